"""Earley's chart parser, looking one token ahead."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from morphcli.patterns.forest import NOTHING, Forest, Node
from morphcli.patterns.grammar import Grammar, Symbol

# A dotted rule, the column where it began, and what it has found.
_Edge = tuple[int, int, Node]


class Earley:
    """A grammar's rules, indexed for filling charts.

    With `lookahead`, an edge enters the chart only if the next token is in the FIRST set of what
    the edge still needs, or, where that can be empty, in the FOLLOW set of its left side.
    """

    def __init__(self, grammar: Grammar, *, lookahead: bool) -> None:
        self.grammar = grammar
        # Dotted rules are numbered so that moving the dot adds one.
        self._left: list[str] = []
        self._needed: list[Symbol | None] = []
        self._admitted: list[int] = []
        self._beginnings: defaultdict[str, list[int]] = defaultdict(list)
        for rule in grammar.rules:
            self._beginnings[rule.left].append(len(self._needed))
            for dot, symbol in enumerate([*rule.right, None]):
                self._left.append(rule.left)
                self._needed.append(symbol)
                self._admitted.append(grammar.lookahead(rule, dot) if lookahead else -1)

    def parse(self, forms: Sequence[str], passed: Iterable[int]) -> Forest:
        """Parses tokens, given the mask of the tests that each has passed."""
        grammar = self.grammar
        # The spare bit lets a token that passes no test through the filter that admits all.
        masks = [tests | grammar.end_bit << 1 for tests in passed]
        waiting: list[dict[str, list[_Edge]]] = []
        scanned: list[_Edge] = []
        edges = 0
        for column, ahead in enumerate([*masks, grammar.end_bit]):
            form = forms[column - 1] if column else ""
            size, scanned, constituents = self._fill_column(waiting, scanned, form, ahead)
            edges += size
            if not scanned:
                break
        root = constituents.get((grammar.start, 0)) if column == len(forms) else None
        return Forest(forms, edges, root)

    def _fill_column(
        self, waiting: list[dict[str, list[_Edge]]], scanned: list[_Edge], form: str, ahead: int
    ) -> tuple[int, list[_Edge], dict[tuple[str, int], Node]]:
        """Adds a column to `waiting`, which indexes edges by the nonterminal that they need.

        Gives its size, the edges that take the next token, and the constituents that end in it.
        """
        needed, admitted, beginnings = self._needed, self._admitted, self._beginnings
        column = len(waiting)
        waiting_here: dict[str, list[_Edge]] = {}
        waiting.append(waiting_here)
        agenda: list[_Edge] = []
        advanced: dict[tuple[int, int], Node] = {}
        constituents: dict[tuple[str, int], Node] = {}
        scanning = []

        def predict(symbol: str) -> None:
            waiting_here[symbol] = []
            for dotted in beginnings.get(symbol, ()):
                if admitted[dotted] & ahead:
                    agenda.append((dotted, column, NOTHING))

        def advance(edges: Iterable[_Edge], over: Node | str) -> None:
            for dotted, origin, found in edges:
                if admitted[dotted + 1] & ahead:
                    if node := advanced.get((dotted, origin)):
                        node.parts += found, over
                    else:
                        advanced[dotted, origin] = node = Node(None, [found, over])
                        agenda.append((dotted + 1, origin, node))

        if column == 0:
            predict(self.grammar.start)
        advance(scanned, form)
        for edge in agenda:
            dotted, origin, found = edge
            symbol = needed[dotted]
            if symbol is None:
                left = self._left[dotted]
                if constituent := constituents.get((left, origin)):
                    constituent.parts += found, NOTHING
                else:
                    constituents[left, origin] = constituent = Node(left, [found, NOTHING])
                    advance(waiting[origin][left], constituent)
            elif isinstance(symbol, str):
                if symbol not in waiting_here:
                    predict(symbol)
                waiting_here[symbol].append(edge)
                # An empty constituent may have been finished before this edge asked for it.
                if empty := constituents.get((symbol, column)):
                    advance([edge], empty)
            elif ahead >> symbol & 1:
                scanning.append(edge)
        return len(agenda), scanning, constituents
