from morphcli.automaton.graph import Automaton
from morphcli.morphology.lookup import Lookup
from morphcli.morphology.structure.rules import Rules

class Grammar:
    def __init__(self, rules: Rules, lookup: Lookup, weights: Automaton | None = None) -> None: ...
