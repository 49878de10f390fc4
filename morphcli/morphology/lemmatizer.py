"""Puts a stack of dictionaries, its preference tables and its guessers together."""

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from morphcli.dictionary.dictionary import Dictionary
from morphcli.dictionary.readings import Strategy
from morphcli.morphology.guesser import Fallbacks, Guesser
from morphcli.morphology.guessing import endings_of
from morphcli.morphology.lemmatize import SentenceRanker
from morphcli.morphology.lookup import Lookup
from morphcli.morphology.preference_tables import compile_tables, tables_for
from morphcli.morphology.preferences import Preferences
from morphcli.morphology.ranking import Ranker

if TYPE_CHECKING:
    from morphcli.morphology.structure.particles import ParticleJoiner
    from morphcli.morphology.structure.rules import Rules

Scored = tuple[str, str, int, int]
"""A lemma, a tag, the number of the source, and the score."""


class Lemmatizer:
    """Threads may share it. The largest dictionary settles the language, and gives the guesses."""

    def __init__(
        self, dictionaries: Sequence[Dictionary], lookup: Lookup, rules: "Rules | None" = None
    ) -> None:
        self._dictionaries, self._lookup, self._rules = dictionaries, lookup, rules
        self.main = max(dictionaries, key=lambda d: d.analysis.automaton.arc_count)
        self._idle: dict[bool, list[SentenceRanker]] = {False: [], True: []}

    def ranker(self, guess: bool, preferences: Preferences | None = None) -> Ranker:
        """A new one, for one thread."""
        return Ranker(
            self._lookup,
            self._guesser if guess else None,
            preferences or self._preferences,
            [len(dictionary.analysis.tag_names()) for dictionary in self._dictionaries[:-1]],
            self._dictionaries.index(self.main),
        )

    def lemmas(self, words: Iterable[str], guess: bool, join_particles: bool = False) -> list[str]:
        ranker = self._borrow(guess)
        tokens = list(words)
        lemmas = (
            ranker.joined_lemmas(tokens, self.joiner) if join_particles else ranker.lemmas(tokens)
        )
        self._idle[guess].append(ranker)
        return lemmas

    def ranked(self, words: Iterable[str], guess: bool) -> list[list[Scored]]:
        ranker = self._borrow(guess)
        ranked = ranker.ranked(list(words))
        self._idle[guess].append(ranker)
        return ranked

    def _borrow(self, guess: bool) -> SentenceRanker:
        try:
            return self._idle[guess].pop()
        except IndexError:
            return SentenceRanker(self.ranker(guess))

    @cached_property
    def _preferences(self) -> Preferences:
        return compile_tables(tables_for(self._dictionaries, self.main.language))

    @cached_property
    def _guesser(self) -> Strategy:
        return Fallbacks(
            partial(_fallbacks, self._dictionaries, self._lookup, self.main, self._rules)
        )

    @cached_property
    def joiner(self) -> "ParticleJoiner":
        from morphcli.morphology.structure.loading import joiner_for

        return joiner_for(self._dictionaries, self._rules)


def _fallbacks(
    dictionaries: Sequence[Dictionary], lookup: Lookup, main: Dictionary, rules: "Rules | None"
) -> tuple[Strategy | None, Strategy]:
    from morphcli.morphology.structure.loading import strategy_for

    return strategy_for(dictionaries, lookup, rules), Guesser(main.analysis, endings_of(main))
