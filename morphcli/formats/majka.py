"""majka's dictionary files."""

from morphcli.dictionary.dictionary import Dictionary
from morphcli.dictionary.table import Table
from morphcli.errors import DictionaryError
from morphcli.formats.majka_graph import convert

MAGIC = b"\\fsa\x05"
HEADER_SIZE = 20
WITH_PREFIXES = 128

W_LT, W, LT_W, L_WT, L_W, W_L, W_W = range(1, 8)
TYPE_NAMES = dict(enumerate(["w-lt", "w", "lt-w", "l-wt", "l-w", "w-l", "w-w"], start=1))


def is_majka(head: bytes) -> bool:
    """Morfologik's FSA5 has the same magic, and a zero in place of the type."""
    return head.startswith(MAGIC) and head[8:9] != b"\0"


def read_table(data: bytes) -> tuple[int, Table]:
    """A file's type, without the prefix flag, and its entries."""
    if not is_majka(data) or len(data) < HEADER_SIZE:
        raise DictionaryError("this is not a whole majka dictionary")
    width, kind, prefixes = data[7] & 0x0F, data[8] % WITH_PREFIXES, data[8] >= WITH_PREFIXES
    if kind not in TYPE_NAMES or data[9] != 1 or not 1 <= width <= 8:
        raise DictionaryError("this majka dictionary is damaged, or of an unknown type or version")
    if kind in (W, LT_W):
        raise DictionaryError(f"a majka {TYPE_NAMES[kind]} file cannot be used; take w-lt or l-wt")
    return kind, convert(
        data[HEADER_SIZE:],
        width,
        has_head=prefixes and kind in (L_WT, L_W, W_W),
        has_front_cut=prefixes and kind in (W_LT, W_L, W_W),
        has_tag=kind in (W_LT, L_WT),
    )


def read_majka(data: bytes, name: str) -> Dictionary:
    kind, table = read_table(data)
    generates = kind in (L_WT, L_W)
    return Dictionary(
        name,
        f"majka {TYPE_NAMES[kind]}",
        size=len(data),
        analysis=None if generates else table,
        generation=table if generates else None,
    )
