"""The exact counts behind a trained dictionary, which are read only to train it further.

docs/training.md describes the section.
"""

import struct
import zlib
from collections.abc import Callable, Iterable, Iterator

import marisa_trie

from morphcli.dictionary.dictionary import Dictionary
from morphcli.errors import DictionaryError

SECTION = "counts"

_HEADER = struct.Struct("<QI")
_NUMBER = struct.Struct("<Q")
_LARGE = 255
_MOST = 1 << 48  # Far above any corpus, and sums of it fit 64 bits.
_LONGEST_KEY = 121  # two words and a tab


def dump_counts(items: Callable[[], Iterable[tuple[str, int]]]) -> bytes:
    """`items` is called twice, so that the keys need not all be Python strings at once."""
    trie = marisa_trie.BinaryTrie(
        (key.encode() for key, _ in items()), order=marisa_trie.LABEL_ORDER
    )
    small, large = bytearray(len(trie)), {}
    for key, count in items():
        number = trie[key.encode()]
        small[number] = min(count, _LARGE)
        if count >= _LARGE:
            large[number] = _NUMBER.pack(count)
    keys = trie.tobytes()
    header = _HEADER.pack(len(keys), zlib.crc32(keys))
    return b"".join([header, keys, small, *map(large.__getitem__, sorted(large))])


def load_counts(dictionary: Dictionary) -> Iterator[tuple[str, int]]:
    if not (data := dictionary.sections.get(SECTION)):
        return
    try:
        size, checksum = _HEADER.unpack_from(data)
        keys_end = _HEADER.size + size
        keys = data[_HEADER.size : keys_end]  # The trie points into these bytes.
        if not keys or zlib.crc32(keys) != checksum:  # marisa-trie crashes on a damaged trie.
            raise ValueError
        trie = marisa_trie.BinaryTrie().frombytes(keys)
        small = data[keys_end : keys_end + len(trie)]
        large = [count for (count,) in _NUMBER.iter_unpack(data[keys_end + len(trie) :])]
        if len(small) != len(trie) or len(large) != small.count(_LARGE):
            raise ValueError
        rest = iter(large)
        for number, byte in enumerate(small):
            key, count = trie.restore_key(number).decode(), next(rest) if byte == _LARGE else byte
            if not 0 < count < _MOST or not 0 < len(key) <= _LONGEST_KEY or key.count("\t") > 1:
                raise ValueError
            yield key, count
    except (struct.error, RuntimeError, ValueError):
        raise DictionaryError("its counts are damaged; train it anew", dictionary.name) from None
