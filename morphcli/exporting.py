"""Writes a dictionary out in another format."""

from collections.abc import Callable, Iterable

from morphcli.dictionary.table import Table
from morphcli.errors import UsageError
from morphcli.formats.wordlist import WordListWriter

EXPORTS: dict[str, Callable[[Table], Iterable[bytes]]] = {
    "wordlist": lambda table: WordListWriter(table, as_tsv=False),
    "tsv": lambda table: WordListWriter(table, as_tsv=True),
}


def export_table(table: Table, format: str) -> Iterable[bytes]:
    if format not in EXPORTS:
        raise UsageError(f"unknown format '{format}'; choose from {', '.join(EXPORTS)}")
    return EXPORTS[format](table)
