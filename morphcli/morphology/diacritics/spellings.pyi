from morphcli.automaton.graph import Automaton
from morphcli.morphology.diacritics.search import Search
from morphcli.morphology.ranking import Ranker

class Model:
    def __init__(
        self, common: Automaton | None, weights: Automaton | None, neighbours: Automaton | None
    ) -> None: ...

class Speller:
    def __init__(self, model: Model, search: Search, ranker: Ranker, keeps_all: bool) -> None: ...
