from collections.abc import Sequence

from morphcli.dictionary.table import Table
from morphcli.morphology.structure.rules import Rules

class Grammar:
    def __init__(self, rules: Rules, tables: Sequence[Table]) -> None: ...
