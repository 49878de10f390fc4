"""All the parses of a sentence, packed: counted without being listed, and listed on demand."""

import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from morphcli.errors import InputError

# With a few rules such as A -> B B over empty constituents, a tree's size doubles at each rule,
# and so do the digits of the count.
MAX_COUNT_DIGITS = 30_000
MAX_CONSTITUENTS = 200_000
_MAX_COUNT_BITS = MAX_COUNT_DIGITS * math.log2(10)
_REMEDY = "let fewer of the grammar's rules derive ε"
_LEAF_ESCAPES = str.maketrans({"(": "-LRB-", ")": "-RRB-", " ": "_"})


class Tree(NamedTuple):
    """A constituent. Its children are trees, and tokens as they were typed."""

    label: str
    children: tuple["Tree | str", ...]

    def __str__(self) -> str:
        """Penn Treebank brackets, on one line."""
        pieces = []
        pending: list[Tree | str | None] = [self]
        while pending:
            part = pending.pop()
            if isinstance(part, Tree):
                pieces.append(f" ({part.label}")
                pending += [None, *reversed(part.children)]
            else:
                pieces.append(")" if part is None else f" {part.translate(_LEAF_ESCAPES)}")
        return "".join(pieces)[1:]


class Node:
    """A constituent if it has a label, else the part of a rule before some dot.

    Each way to make it is two neighbours in `parts`: a flat list, as there can be millions.
    The first way refers only to older nodes, so following first ways comes to an end even if the
    grammar has cycles.
    """

    __slots__ = ("label", "parts")

    def __init__(self, label: str | None, parts: "list[Node | str]") -> None:
        self.label = label
        self.parts = parts


NOTHING = Node(None, [])


@dataclass(frozen=True)
class Forest:
    """The result of parsing `tokens`, for which the chart took `edges` edges."""

    tokens: Sequence[str]
    edges: int
    _root: Node | None

    @cached_property
    def count(self) -> int | float:
        """The number of trees: `math.inf` if a constituent can consist of itself."""
        if self._root is None:
            return 0
        counts: dict[Node | str, int] = dict.fromkeys([*self.tokens, NOTHING], 1)
        opened = set()
        pending = [self._root]
        while pending:
            node = pending[-1]
            if node not in opened:
                opened.add(node)
                parts = set(node.parts).difference(counts)
                if not opened.isdisjoint(parts):
                    return math.inf
                pending += [part for part in parts if isinstance(part, Node)]
            elif pending.pop() not in counts:
                factors = map(counts.__getitem__, node.parts)
                counts[node] = sum(map(operator.mul, factors, factors))
                if counts[node].bit_length() > _MAX_COUNT_BITS:
                    raise InputError(
                        f"the number of trees has over {MAX_COUNT_DIGITS:,} digits; {_REMEDY}"
                    )
        return counts[self._root]

    def trees(self) -> Iterator[Tree]:
        """Each tree once, lazily. The choices of a way, in preorder, turn like an odometer."""
        choices: list[int] = []
        while self._root is not None:
            tree, last_choices = _unpack(self._root, choices)
            yield tree
            while choices and choices[-1] == last_choices[len(choices) - 1]:
                choices.pop()
            if not choices:
                return
            choices[-1] += 1


def _unpack(root: Node, choices: list[int]) -> tuple[Tree, list[int]]:
    """The tree for `choices`, which it extends with zeros, and the highest value of each."""
    last_choices: list[int] = []
    built: list[Tree | str] = []
    pending: list[Node | str | tuple[str, int]] = [root]
    constituents = 0
    while pending:
        part = pending.pop()
        if isinstance(part, Node):
            if part.label is not None:
                constituents += 1
                if constituents > MAX_CONSTITUENTS:
                    raise InputError(
                        f"a tree has over {MAX_CONSTITUENTS:,} constituents; {_REMEDY}"
                    )
                pending.append((part.label, len(built)))
            way = 0
            if len(part.parts) > 2:
                if len(choices) == len(last_choices):
                    choices.append(0)
                way = choices[len(last_choices)]
                last_choices.append(len(part.parts) // 2 - 1)
            pending += reversed(part.parts[2 * way : 2 * way + 2])
        elif isinstance(part, str):
            built.append(part)
        else:
            label, first_child = part
            built[first_child:] = [Tree(label, tuple(built[first_child:]))]
    assert isinstance(built[0], Tree)
    return built[0], last_choices
