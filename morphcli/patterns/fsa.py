"""Finite automata over characters: searching, determinising, minimising."""

import itertools
import unicodedata
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from morphcli.patterns.subsets import MAX_STATES, Edge, Numbering, Subsets, reachable


class Configuration(NamedTuple):
    """A state, and how many characters of the word were read on the way to it."""

    state: int
    position: int


@dataclass(frozen=True)
class Fsa:
    """An automaton whose edges are `(source, label, target)`; a label is a string, or None: ε."""

    start: int
    edges: tuple[Edge[str], ...]
    finals: frozenset[int]

    @classmethod
    def of(
        cls, start: int, edges: Iterable[tuple[int, str | None, int]], finals: Iterable[int]
    ) -> "Fsa":
        """Makes an automaton from plain triples, in which "" is ε too."""
        unique = dict.fromkeys(
            Edge(source, unicodedata.normalize("NFC", label) if label else None, target)
            for source, label, target in edges
        )
        return cls(start, tuple(unique), frozenset(finals))

    @cached_property
    def states(self) -> list[int]:
        """The start, then the others in order."""
        others = {state for source, _, target in self.edges for state in (source, target)}
        return [self.start, *sorted((others | self.finals) - {self.start})]

    @cached_property
    def alphabet(self) -> list[str]:
        return sorted({symbol for edge in self.edges for symbol in edge.label or ""})

    @cached_property
    def leaving(self) -> Mapping[int, list[tuple[str, int]]]:
        """Each state's edges as (label, target), with "" for ε."""
        found: dict[int, list[tuple[str, int]]] = {state: [] for state in self.states}
        for source, label, target in self.edges:
            found[source].append((label or "", target))
        return found

    def accepts(
        self,
        word: str,
        *,
        breadth_first: bool = False,
        trace: Callable[[list[Configuration]], object] | None = None,
    ) -> bool:
        """Searches for an accepting path. `trace` is shown the agenda, next first, at each step."""
        word = unicodedata.normalize("NFC", word)
        agenda = deque([Configuration(self.start, 0)])
        seen = set(agenda)
        while agenda:
            if trace:
                trace(list(agenda))
            state, position = agenda.popleft()
            if position == len(word) and state in self.finals:
                return True
            successors = []
            for label, target in self.leaving[state]:
                successor = Configuration(target, position + len(label))
                if word.startswith(label, position) and successor not in seen:
                    seen.add(successor)
                    successors.append(successor)
            if breadth_first:
                agenda.extend(successors)
            else:
                agenda.extendleft(reversed(successors))
        return False

    def determinize(
        self, *, minimize: bool = False, complete: bool = False, max_states: int = MAX_STATES
    ) -> "Fsa":
        """The equivalent DFA, numbered breadth-first from 0. `complete` adds the trap state."""
        subsets = Subsets(self._single_symbol_edges(), max_states, "raise --max-states")
        start = subsets.number([self.start])
        edges = []
        subset = start
        while subset < len(subsets.members):
            targets = defaultdict(list)
            for _, symbol, target in subsets.leaving(subset):
                targets[symbol].append(target)
            edges += [Edge(subset, symbol, subsets.number(to)) for symbol, to in targets.items()]
            subset += 1
        finals = (n for n, states in enumerate(subsets.members) if self.finals.intersection(states))
        dfa = Fsa(start, tuple(edges), frozenset(finals))
        dfa = (_minimal(dfa) if minimize else dfa).renumbered()
        return _completed(dfa, self.alphabet) if complete else dfa

    def renumbered(self) -> "Fsa":
        """The part that the start leads to, numbered from 0, breadth-first in label order."""
        order = Numbering(self.start, len(self.states))
        edges = tuple(
            Edge(source, label or None, order.number(target))
            for source, state in enumerate(order.items)
            for label, target in sorted(self.leaving[state])
        )
        return Fsa(0, edges, frozenset(n for n, s in enumerate(order.items) if s in self.finals))

    def _single_symbol_edges(self) -> Iterator[Edge[str]]:
        unused = itertools.count(max(self.states) + 1)
        for source, label, target in self.edges:
            for symbol in (label or "")[:-1]:
                yield Edge(source, symbol, source := next(unused))
            yield Edge(source, label and label[-1], target)


def _minimal(dfa: Fsa) -> Fsa:
    """Hopcroft's partition refinement, over the states that lead to a final one."""
    entering = defaultdict(list)
    for edge in dfa.edges:
        entering[edge.target].append(edge)
    live = reachable(dfa.finals, lambda state: (edge.source for edge in entering[state]))
    if not live:
        return Fsa(0, (), frozenset())
    blocks = [set(dfa.finals), live - dfa.finals]
    block_of = {state: number for number, block in enumerate(blocks) for state in block}
    # Some transitions are missing, so neither first block stands in for the other.
    splitters = [0, 1]
    while splitters:
        sources = defaultdict(list)
        for state in blocks[splitters.pop()]:
            for source, symbol, _ in entering[state]:
                sources[symbol].append(source)
        for group in sources.values():
            parts = defaultdict(set)
            for source in group:
                parts[block_of[source]].add(source)
            for number, part in parts.items():
                if len(part) == len(blocks[number]):
                    continue
                blocks[number] -= part
                if len(part) > len(blocks[number]):
                    part, blocks[number] = blocks[number], part
                block_of.update(dict.fromkeys(part, len(blocks)))
                splitters.append(len(blocks))
                blocks.append(part)
    edges = {Edge(block_of[s], label, block_of[t]) for s, label, t in dfa.edges if t in live}
    return Fsa(block_of[dfa.start], tuple(edges), frozenset(block_of[s] for s in dfa.finals))


def _completed(dfa: Fsa, alphabet: list[str]) -> Fsa:
    # A DFA that accepts nothing and goes nowhere is its own trap.
    trap = len(dfa.states) if dfa.edges or dfa.finals else dfa.start
    targets = {(source, label): target for source, label, target in dfa.edges}
    if len(targets) == len(dfa.states) * len(alphabet):
        return dfa
    edges = tuple(
        Edge(state, symbol, targets.get((state, symbol), trap))
        for state in range(trap + 1)
        for symbol in alphabet
    )
    return Fsa(dfa.start, edges, dfa.finals)
