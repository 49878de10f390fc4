"""The subset construction, a state at a time. `fsa` runs it to the end; patterns, on demand."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Generic, NamedTuple, TypeVar

from morphcli.errors import InputError

MAX_STATES = 50_000
# Few states can still be a blow-up, if each is a huge subset.
_MEMBERS_PER_STATE = 100
_SIMPLIFY = "simplify the pattern, as by writing {0,20} for an exact count like {20}"

Label = TypeVar("Label")
Item = TypeVar("Item", bound=Hashable)


class Edge(NamedTuple, Generic[Label]):
    """A transition. The label of an ε-edge is None."""

    source: int
    label: Label | None
    target: int


def reachable(seeds: Iterable[Item], neighbours: Callable[[Item], Iterable[Item]]) -> set[Item]:
    found = set(seeds)
    agenda = list(found)
    while agenda:
        for neighbour in neighbours(agenda.pop()):
            if neighbour not in found:
                found.add(neighbour)
                agenda.append(neighbour)
    return found


class Numbering(Generic[Item]):
    """Numbers the states of a DFA as they turn up, from 0 for `first`, up to a limit."""

    def __init__(self, first: Item, limit: int = MAX_STATES, remedy: str = _SIMPLIFY) -> None:
        self.items = [first]
        self._numbers = {first: 0}
        self._limit = limit
        self._remedy = remedy

    def number(self, item: Item) -> int:
        if item not in self._numbers:
            if len(self.items) > self._limit:
                raise InputError(f"the DFA needs over {self._limit:,} states; {self._remedy}")
            self._numbers[item] = len(self.items)
            self.items.append(item)
        return self._numbers[item]


class Subsets(Generic[Label]):
    """The ε-closed sets of an NFA's states, by number. The empty set is 0."""

    def __init__(
        self, edges: Iterable[Edge[Label]], limit: int = MAX_STATES, remedy: str = _SIMPLIFY
    ) -> None:
        self._numbering: Numbering[tuple[int, ...]] = Numbering((), limit, remedy)
        self._room = _MEMBERS_PER_STATE * max(limit, MAX_STATES)
        self._overflow = f"the DFA's subsets hold over {self._room:,} states in all; {remedy}"
        self.members = self._numbering.items
        self._free: defaultdict[int, list[int]] = defaultdict(list)
        self._labelled: defaultdict[int, list[tuple[int, Label, int]]] = defaultdict(list)
        for source, label, target in edges:
            if label is None:
                self._free[source].append(target)
            else:
                self._labelled[source].append((source, label, target))

    def number(self, states: Iterable[int]) -> int:
        """The subset of `states` and all that ε-edges lead to from them."""
        known = len(self.members)
        subset = self._numbering.number(tuple(sorted(reachable(states, self._free.__getitem__))))
        if subset == known:
            self._room -= len(self.members[subset])
        if self._room < 0:
            raise InputError(self._overflow)
        return subset

    def leaving(self, subset: int) -> Iterator[tuple[int, Label, int]]:
        """The labelled edges that start in a subset."""
        for state in self.members[subset]:
            yield from self._labelled[state]
