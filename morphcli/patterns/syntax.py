"""What patterns, their quoted values and grammars share: a cursor, and the regular operators."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic, NoReturn

from morphcli.errors import InputError
from morphcli.patterns.subsets import Edge, Label

MAX_DEPTH = 50
MAX_EDGES = 100_000
MAX_REPEAT = 1000
_EXCERPT = 30
_BOUNDS = {"?": (0, 1), "*": (0, None), "+": (1, None)}

# The states by which a part of an NFA is entered and left.
Fragment = tuple[int, int]


class Cursor:
    """A place in one line of source, at which errors point."""

    def __init__(self, text: str, file: str | None = None, line: int | None = None) -> None:
        self.text = text
        self.at = 0
        self._file = file
        self._line = line
        self._depth = 0

    def sees(self, expression: str) -> re.Match[str] | None:
        return re.compile(expression, re.DOTALL).match(self.text, self.at)

    def take(self, expression: str) -> re.Match[str] | None:
        if found := self.sees(expression):
            self.at = found.end()
        return found

    def token(self, expression: str) -> re.Match[str] | None:
        """As `take`, after any white space."""
        self.take(r"\s*")
        return self.take(expression)

    def expect(self, expression: str, what: str) -> re.Match[str]:
        return self.token(expression) or self.fail(f"expected {what}")

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self.fail(f"nested over {MAX_DEPTH} deep; remove some brackets")
        yield
        self._depth -= 1

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        at = self.at if at is None else at
        before = "…" * (at > _EXCERPT) + self.text[max(0, at - _EXCERPT) : at]
        after = self.text[at : at + _EXCERPT] + "…" * (at + _EXCERPT < len(self.text))
        excerpt = "".join(c if c.isprintable() else " " for c in f"{before}▶{after}")
        raise InputError(f"column {at + 1}: {cause}: {excerpt}", self._file, self._line)


class Nfa(Generic[Label]):
    """An NFA that grows by Thompson's construction."""

    def __init__(self) -> None:
        self.edges: list[Edge[Label]] = []
        self.size = 0

    def state(self) -> int:
        self.size += 1
        return self.size - 1

    def link(self, source: int, *targets: int) -> None:
        self.edges += [Edge(source, None, target) for target in targets]

    def symbol(self, label: Label | None) -> Fragment:
        """One edge. Nothing else will ever leave its source, which matching relies on."""
        source, target = self.state(), self.state()
        self.edges.append(Edge(source, label, target))
        return source, target


class RegularParser(Generic[Label]):
    """Reads alternatives, sequences, groups and repetitions. Subclasses read the atoms."""

    space = ""
    stop = r"\Z"
    group = r"\("

    def __init__(self, cursor: Cursor, nfa: Nfa[Label]) -> None:
        self.cursor = cursor
        self.nfa = nfa

    def atom(self) -> Label | None:
        raise NotImplementedError

    def after_repetition(self) -> None:
        if self.cursor.sees(r"[?*+]"):
            self.cursor.fail("a repetition is repeated; put the first in ( )")

    def whole(self) -> Fragment:
        fragment = self._alternatives()
        if not self.cursor.sees(self.stop):
            self.cursor.fail("this ) closes nothing")
        return fragment

    def sequence(self) -> Fragment:
        first = last = self.nfa.state()
        while self.cursor.take(self.space) and not self.cursor.sees(rf"[|)]|{self.stop}"):
            entry, end = self._repetition()
            self.nfa.link(last, entry)
            last = end
        return first, last

    def _alternatives(self) -> Fragment:
        first, last = self.nfa.state(), self.nfa.state()
        while True:
            entry, end = self.sequence()
            self.nfa.link(first, entry)
            self.nfa.link(end, last)
            if not self.cursor.take(r"\|"):
                return first, last

    def _operand(self) -> Fragment:
        at = self.cursor.at
        if len(self.nfa.edges) > MAX_EDGES:
            self.cursor.fail("too large with its repetitions written out; use * or lower counts")
        if not self.cursor.take(self.group):
            return self.nfa.symbol(self.atom())
        with self.cursor.nested():
            fragment = self._alternatives()
        if not self.cursor.take(r"\)"):
            self.cursor.fail("this ( is never closed", at)
        return fragment

    def _repetition(self) -> Fragment:
        operand_at = self.cursor.at
        copies = [self._operand()]
        self.cursor.take(self.space)
        bounds = self._bounds()
        if bounds is None:
            return copies[0]
        self.after_repetition()
        least, most = bounds
        resume_at = self.cursor.at
        # Reading the operand again is the simplest way to copy it.
        while len(copies) < (most or least):
            self.cursor.at = operand_at
            copies.append(self._operand())
        self.cursor.at = resume_at
        first, last = self.nfa.state(), self.nfa.state()
        current = first
        for done, (entry, end) in enumerate(copies[:most]):
            self.nfa.link(current, entry, *[last] * (done >= least))
            current = end
        self.nfa.link(current, last, *[copies[-1][0]] * (most is None))
        return first, last

    def _bounds(self) -> tuple[int, int | None] | None:
        if found := self.cursor.take(r"[?*+]"):
            return _BOUNDS[found[0]]
        if not self.cursor.sees(r"\{"):
            return None
        at = self.cursor.at
        found = self.cursor.take(r"\{\s*(?=[\d,])(\d{0,9})\s*(?:(,)\s*(\d{0,9})\s*)?\}")
        if not found:
            self.cursor.fail("expected a count such as {2}, {1,3} or {2,}")
        least = int(found[1] or 0)
        most = int(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            self.cursor.fail("the lower count must come first", at)
        if (most or least) > MAX_REPEAT:
            self.cursor.fail(f"a count is at most {MAX_REPEAT}; use * or +", at)
        return least, most
