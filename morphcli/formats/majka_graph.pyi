from morphcli.dictionary.table import Table

def convert(
    body: bytes, width: int, *, has_head: bool, has_front_cut: bool, has_tag: bool
) -> Table: ...
