"""Automata as text: AT&T format in and out, transition tables and Graphviz DOT out."""

import re
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence

from morphcli.errors import InputError, MorphWarning
from morphcli.patterns.fsa import Fsa
from morphcli.text.decoding import read_lines
from morphcli.text.streams import Source, name_of

_SPELLINGS = {"": "@0@", " ": "@_SPACE_@", "\t": "@_TAB_@"}
_MEANINGS = {spelling: label for label, spelling in _SPELLINGS.items()} | {
    "@_EPSILON_SYMBOL_@": "",
    "<eps>": "",
}
_WILDCARD_OR_FLAG = re.compile(r"@_[A-Z_]+_@|@[PNRDCU]\..+@")
_WEIGHT = re.compile(r"-?\d+(\.\d*)?(e[-+]?\d+)?")
_SHAPE = "write 'SOURCE TARGET LABEL' for an edge, or 'STATE' for a final state"


def read_att(source: Source, encoding: str | None = None) -> Fsa:
    """Reads an acceptor in AT&T text format. The first line's first state is the start."""
    name = name_of(source)
    start = None
    edges, finals = [], []
    for number, line in enumerate(read_lines(source, encoding), 1):
        # foma writes a space as it is.
        fields = re.findall(r"[^ \t]+", line.replace("\t \t ", "\t@_SPACE_@\t@_SPACE_@"))
        if not fields or fields[0].startswith("#"):
            continue
        try:
            state = _state(fields[0])
            if len(fields) > 2:
                edges.append((state, _label(fields[2:]), _state(fields[1])))
            else:
                _skip_weight(fields[1:])
                finals.append(state)
        except InputError as error:
            raise InputError(error.cause, name, number) from None
        start = state if start is None else start
    if not any(_is_greek(c) for _, label, _ in edges if label != "ε" for c in label):
        edges = [(source, "" if label == "ε" else label, target) for source, label, target in edges]
    elif any(label == "ε" for _, label, _ in edges):
        _warn(name, "among Greek labels, ε is read as a letter; the empty label is @0@")
    fsa = Fsa.of(start or 0, edges, finals)
    if start is None:
        _warn(name, "the file is empty, so the automaton accepts nothing")
    elif start and 0 in fsa.states:
        _warn(name, f"the start is state {start}; to start at 0, put one of its lines first")
    return fsa


def _warn(name: str, message: str) -> None:
    warnings.warn(f"{name}: {message}", MorphWarning, stacklevel=3)


def _is_greek(character: str) -> bool:
    return unicodedata.name(character, "").startswith("GREEK")


def _state(field: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", field):
        raise InputError(f"a state is a number, not {field[:30]!r}; {_SHAPE}")
    return int(field)


def _skip_weight(fields: list[str]) -> None:
    if len(fields) > 1 or not all(map(_WEIGHT.fullmatch, fields)):
        raise InputError(f"unexpected {' '.join(fields)[:30]!r}; {_SHAPE}")


def _label(fields: list[str]) -> str:
    label, *rest = (_MEANINGS.get(field, field) for field in fields)
    if _WILDCARD_OR_FLAG.fullmatch(label):
        raise InputError(f"{label} is not supported; list the symbols that it stands for")
    if rest and rest[0] == label:
        rest = rest[1:]
    elif rest and not (len(rest) == 1 and "." in rest[0] and _WEIGHT.fullmatch(rest[0])):
        raise InputError(f"{fields[0]}:{fields[1]} is a transducer's edge; keep one side of it")
    _skip_weight(rest)
    return label


def _spelling(label: str) -> str:
    return _SPELLINGS.get(label, label)


def format_att(fsa: Fsa) -> str:
    """AT&T text that foma and HFST read too: the start is 0, and each label is written twice."""
    fsa = fsa if fsa.start == 0 and fsa.leaving[0] else fsa.renumbered()
    lines = [
        f"{state}\t{target}\t{_spelling(label)}\t{_spelling(label)}\n"
        for state in fsa.states
        for label, target in fsa.leaving[state]
    ]
    return "".join(lines + [f"{state}\n" for state in sorted(fsa.finals)])


def format_table(fsa: Fsa) -> str:
    """A row a state and a column a label. `>` marks the start and `*` the final states."""
    labels = sorted({edge.label or "" for edge in fsa.edges})
    rows = [["state", *map(_spelling, labels)]]
    for state in fsa.states:
        targets = defaultdict(list)
        for label, target in fsa.leaving[state]:
            targets[label].append(str(target))
        marks = ">" * (state == fsa.start) + "*" * (state in fsa.finals)
        rows.append([f"{marks}{state}", *(",".join(targets[label]) or "-" for label in labels)])
    return "".join("\t".join(row) + "\n" for row in rows)


def format_dot(fsa: Fsa, notes: Mapping[int, Sequence[str]] | None = None) -> str:
    """Graphviz source, with an arrow for all the edges between two states, and lines of notes."""
    lines = ["rankdir=LR", "node [shape=circle]", "start [shape=point]", f"start -> {fsa.start}"]
    lines += [f"{state} [shape=doublecircle]" for state in sorted(fsa.finals)]
    arrows = defaultdict(list)
    for source, label, target in fsa.edges:
        arrows[source, target].append("".join(map(_drawn, label)) if label else "ε")
    for (source, target), labels in arrows.items():
        lines.append(f'{source} -> {target} [label="{", ".join(labels)}"]')
    for state, note in (notes or {}).items():
        text = "".join("".join(c if c == " " else _drawn(c) for c in line) + "\\l" for line in note)
        lines.append(f'note{state} [shape=note, fontsize=10, label="{text}"]')
        lines.append(f"{state} -> note{state} [style=dotted, arrowhead=none]")
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _drawn(symbol: str) -> str:
    if not symbol.isprintable():
        return f"U+{ord(symbol):04X}"
    return {" ": "␣", '"': '\\"', "\\": "\\\\", "&": "&amp;"}.get(symbol, symbol)
