"""Damages bytes and text. All chance comes from the `Random` that is passed in."""

import gzip
import lzma
import re
from collections.abc import Sequence
from random import Random

EDGE_NUMBERS = [0, 1, 2, 127, 128, 255, 1024, 65535, 2**24, 2**31 - 1, 2**31, 2**32 - 1, 2**64 - 1]
ODD_TEXT = [
    *"\0\1\t\n\r \"'\\,;:#_-+*?|/<>=~^$!.()[]{}%&",
    # Spaces, joiners and marks; letters whose other case or composed form has another length.
    *"\x7f\x85\xa0\xad\u200b\u200d\u2028\ufeff\ufffd\U0010ffff\u0301\u0344\u0958\ufb2c\U0001d160",
    *"ßẞİıŉǰǅΐΣȺ각\u1100\u1161😀²٣…„“’",
    *("\r\n", "\n\n", "-1", "999", "1024", "4294967296", "9" * 5000, "a" * 1023, "ž" * 1025),
]
REPEATS = [2, 2, 3, 3, 10, 60, 300, 1100]
LONGEST = 100_000
_PIECE = re.compile(r"\w+|.", re.DOTALL)


def _how_many(random: Random) -> range:
    return range(random.choice([1, 1, 1, 2, 2, 3, 8]))


def mutate_bytes(random: Random, original: bytes) -> bytes:
    data = bytearray(original)
    for _ in _how_many(random):
        at, other = (random.randrange(len(data) or 1) for _ in range(2))
        size = random.choice([1, 1, 2, 4, 8])
        match random.randrange(12) if data else 0:
            case 0:
                data[at:at] = random.randbytes(size)
            case 1:
                del data[at : at + size]
            case 2:
                del data[at:]
            case 3:
                data[at:at] = data[other : other + size] * random.choice(REPEATS)
            case 4:
                data[at : at + size] = data[other : other + size]
            case 5:
                data[at : at + size] = random.choice(EDGE_NUMBERS).to_bytes(8, "little")[:size]
            case 6:
                data[at] = random.randrange(256)
            case _:
                data[at] ^= 1 << random.randrange(8)
    return bytes(data[:LONGEST])


def mutate_text(random: Random, text: str, keywords: Sequence[str] = ()) -> str:
    """Changes whole words, signs and lines, so that much of the syntax survives."""
    for _ in _how_many(random):
        by_lines = random.random() < 0.2
        pieces = (text.splitlines(keepends=True) if by_lines else _PIECE.findall(text)) or [""]
        at, other = (random.randrange(len(pieces)) for _ in range(2))
        size = random.choice([1, 1, 1, 2, 5])
        end = at + random.choice([0, size])
        match random.randrange(7):
            case 0:
                del pieces[at : at + size]
            case 1:
                pieces[at : at + size] *= random.choice(REPEATS)
            case 2 | 3:
                pieces[at:end] = pieces[other : other + size]
            case 4:
                pieces[at:end] = [random.choice(keywords or ODD_TEXT)]
            case 5:
                pieces[at:end] = [random.choice(ODD_TEXT)]
            case _:
                pieces[at] = random.choice([str.upper, str.title, str.lower])(pieces[at])
        text = "".join(pieces)[:LONGEST]
    return text


def mutate_file(random: Random, text: str, keywords: Sequence[str] = ()) -> bytes:
    """Mutated text, now and then in another encoding, compressed, or damaged as bytes."""
    encoding = random.choice(["utf-8"] * 16 + ["utf-8-sig", "utf-16", "utf-16-be", "cp1250"])
    data = mutate_text(random, text, keywords).encode(encoding, "replace")
    if random.random() < 0.05:
        data = random.choice([gzip.compress(data, mtime=0), lzma.compress(data, preset=0)])
    return mutate_bytes(random, data) if random.random() < 0.15 else data
