from collections.abc import Sequence

from morphcli.dictionary.readings import Strategy
from morphcli.morphology.structure.grammar import Grammar
from morphcli.morphology.structure.rules import Name

class Formation(Strategy):
    def __init__(
        self, grammar: Grammar, names: Sequence[Name], foreign: Sequence[Name]
    ) -> None: ...
    @property
    def capitalized_nouns(self) -> bool: ...
