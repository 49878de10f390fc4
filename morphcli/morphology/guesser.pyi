from collections.abc import Callable

from morphcli.dictionary.readings import Strategy
from morphcli.dictionary.table import Table

class Chain(Strategy):
    def __init__(self, first: Strategy, second: Strategy) -> None: ...

class Guesser(Strategy):
    def __init__(self, words: Table, load_endings: Callable[[], Table]) -> None: ...
