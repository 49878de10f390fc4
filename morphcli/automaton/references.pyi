from morphcli.automaton.coding import Reader

class ReferenceWriter:
    def __init__(self, first_context: int, item_count: int) -> None: ...

class ReferenceReader:
    def __init__(self, reader: Reader, first_context: int) -> None: ...
