"""Context-free grammars whose terminals are token tests, with their FIRST and FOLLOW sets."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from morphcli.errors import InputError
from morphcli.patterns.conditions import TokenTests
from morphcli.patterns.subsets import reachable
from morphcli.patterns.syntax import Cursor
from morphcli.text.decoding import read_lines
from morphcli.text.streams import Source, name_of

_NAME = r"\w(?:[\w/^.]|-(?!-?>))*"
_LINE_END = r"#.*|\Z"

# A nonterminal's name, or the number of a token test.
Symbol = str | int


class Rule(NamedTuple):
    left: str
    right: tuple[Symbol, ...]


class Grammar:
    """Rules such as `NP -> Det N | [tag="EIG.*"]`. The first rule's left side is the start."""

    def __init__(self, text: str, name: str = "<grammar>") -> None:
        self._text, self.name = text, name
        self._tests = TokenTests()
        self._defined_at: dict[str, int] = {}
        self._used_at: dict[str, int] = {}
        self.rules = list(dict.fromkeys(self._read(unicodedata.normalize("NFC", text))))
        if not self.rules:
            raise InputError("no rules; write them as in: S -> NP VP", name)
        self.start = self.rules[0].left
        self.terminals = self._tests.sources
        self.classes = self._tests.classes()
        # Sets of terminals are bit masks, with one more bit for the end of the sentence.
        self.end_bit = 1 << len(self.terminals)
        self.nullable = self._deriving(terminals=False)
        self._first = self._first_masks()
        self._follow = self._follow_masks()

    def __reduce__(self) -> tuple[object, ...]:
        return Grammar, (self._text, self.name)

    @classmethod
    def read(cls, source: Source, encoding: str | None = None) -> "Grammar":
        name = name_of(source)
        return cls("\n".join(read_lines(source, encoding)), name)

    @property
    def nonterminals(self) -> list[str]:
        return list(self._defined_at)

    def first(self, nonterminal: str) -> list[str]:
        """The tests that can begin it, as they were written; "ε" if it can be empty."""
        return self._names(self._first[nonterminal]) + ["ε"] * (nonterminal in self.nullable)

    def follow(self, nonterminal: str) -> list[str]:
        """The tests that can come after it; "$" if the end of the sentence can."""
        return self._names(self._follow[nonterminal])

    def problems(self) -> list[str]:
        """A line for each symbol that is undefined, unproductive or unreachable."""
        productive, reached = self._deriving(terminals=True), self._reached()
        found = [
            (line, f"{symbol} is unproductive: it has no rule; add one, or check its spelling")
            for symbol, line in self._used_at.items()
            if symbol not in self._defined_at
        ]
        for symbol, line in self._defined_at.items():
            if symbol not in productive:
                found.append((line, f"{symbol} is unproductive: none of its rules ends in tokens"))
            if symbol not in reached:
                found.append((line, f"{symbol} is unreachable from {self.start}"))
        return [f"{self.name}:{line}: {problem}" for line, problem in sorted(found)]

    def lookahead(self, rule: Rule, dot: int) -> int:
        """The mask of what can come next when a rule has been read up to `dot`."""
        return self._beginning(rule.right[dot:], self._follow[rule.left])

    def _read(self, text: str) -> Iterator[Rule]:
        left = None
        for number, line in enumerate(text.split("\n"), 1):
            cursor = Cursor(line, self.name, number)
            if cursor.token(_LINE_END):
                continue
            if left is None or not cursor.take(r"\|"):
                left = cursor.expect(_NAME, "a rule such as S -> NP VP")[0]
                cursor.expect("--?>|→", "->")
                self._defined_at.setdefault(left, number)
            yield Rule(left, tuple(self._symbols(cursor, number)))
            while cursor.take(r"\|"):
                yield Rule(left, tuple(self._symbols(cursor, number)))

    def _symbols(self, cursor: Cursor, line: int) -> Iterator[Symbol]:
        while not cursor.token(rf"(?=\|)|{_LINE_END}"):
            if name := cursor.take(_NAME):
                if name[0] != "ε":
                    self._used_at.setdefault(name[0], line)
                    yield name[0]
            elif (test := self._tests.read(cursor)) is not None:
                yield test
            elif cursor.sees(r"[?*+({]"):
                cursor.fail("rules have no groups or repetition; use a rule such as As -> As A | ε")
            else:
                cursor.fail('expected a symbol, a test such as [tag="SUB.*"], or |')

    def _names(self, mask: int) -> list[str]:
        return [name for bit, name in enumerate([*self.terminals, "$"]) if mask >> bit & 1]

    def _reached(self) -> set[str]:
        used: defaultdict[str, list[str]] = defaultdict(list)
        for left, right in self.rules:
            used[left] += [symbol for symbol in right if isinstance(symbol, str)]
        return reachable([self.start], used.__getitem__)

    def _deriving(self, terminals: bool) -> set[str]:
        """The nonterminals that derive some string of tokens, or else the empty one."""
        found: set[str] = set()
        while new := {
            left
            for left, right in self.rules
            if left not in found
            and all(terminals if isinstance(s, int) else s in found for s in right)
        }:
            found |= new
        return found

    def _leading(self, symbols: Sequence[Symbol]) -> Iterator[Symbol]:
        """The symbols up to and with the first that cannot be empty."""
        for symbol in symbols:
            yield symbol
            if symbol not in self.nullable:
                return

    def _beginning(self, symbols: Sequence[Symbol], if_empty: int) -> int:
        mask = if_empty if self.nullable.issuperset(symbols) else 0
        for symbol in self._leading(symbols):
            mask |= self._first[symbol]
        return mask

    def _first_masks(self) -> defaultdict[Symbol, int]:
        flows = [(symbol, left) for left, right in self.rules for symbol in self._leading(right)]
        return _spread([(test, 1 << test) for test in range(len(self.terminals))], flows)

    def _follow_masks(self) -> defaultdict[Symbol, int]:
        reached = self._reached()
        rules = [rule for rule in self.rules if rule.left in reached]
        seeds = [
            (symbol, self._beginning(right[dot:], 0))
            for _, right in rules
            for dot, symbol in enumerate(right, 1)
        ]
        flows = [(left, symbol) for left, right in rules for symbol in self._leading(right[::-1])]
        return _spread([(self.start, self.end_bit), *seeds], flows)


def _spread(
    seeds: Iterable[tuple[Symbol, int]], flows: Iterable[tuple[Symbol, Symbol]]
) -> defaultdict[Symbol, int]:
    """The least masks that hold the seeds, and in which each flow's target holds its source's."""
    targets = defaultdict(set)
    for source, target in flows:
        targets[source].add(target)
    masks: defaultdict[Symbol, int] = defaultdict(int)
    agenda = list(seeds)
    while agenda:
        symbol, mask = agenda.pop()
        if mask & ~masks[symbol]:
            masks[symbol] |= mask
            agenda += [(target, masks[symbol]) for target in targets[symbol]]
    return masks
