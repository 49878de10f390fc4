"""Seeded random entries, and the plain way of writing them down."""

import io
import random
import re
import unicodedata

ALPHABETS = [
    "ab",
    "abcčřžůě",
    "ab:, \\",
    "абвгд",
    "αβγς",
    "日本語한글",
    "a😀𐐨",
    "".join(map(chr, range(0x4E00, 0x5000))),
]


def random_word(rng, alphabet, longest=8):
    word = "".join(rng.choices(alphabet, k=rng.randint(1, longest)))
    return unicodedata.normalize("NFC", word)


def random_entries(seed, count=150):
    """Forms share stems, prefixes and endings, as in a real dictionary."""
    rng = random.Random(seed)
    alphabet = ALPHABETS[seed % len(ALPHABETS)]
    affixes = ["", "", *(random_word(rng, alphabet, 3) for _ in range(5))]
    stems = [random_word(rng, alphabet) for _ in range(count // 5)]
    tags = ["", "k1", "a:b,c", "x y", *(random_word(rng, alphabet) + "." for _ in range(4))]
    entries = set()
    while len(entries) < count:
        stem = rng.choice(stems)
        ending = random_word(rng, alphabet, 300) if rng.random() < 0.03 else rng.choice(affixes)
        lemma = stem + rng.choice(affixes) if rng.random() < 0.9 else random_word(rng, alphabet)
        # A space that ends a line is padding.
        tag = rng.choice(tags[1:] if lemma.endswith(" ") else tags)
        entries.add((rng.choice(affixes) + stem + ending, lemma, tag))
    return sorted(entries)


def shared_length(first, second):
    differences = (at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


def coded_line(form, lemma, tag):
    def escaped(text):
        return text.replace("\\", "\\\\").replace(":", "\\:").replace(",", "\\,")

    stem = shared_length(form, lemma)
    code = chr(ord("A") + len(form) - stem) + escaped(lemma[stem:])
    return f"{escaped(form)}:{code},{tag}\n"


def word_list(entries):
    return io.BytesIO("".join(coded_line(*entry) for entry in entries).encode())


def parse_tsv(text):
    """Rows of TSV, by the escapes that the docs give."""
    escapes = {"t": "\t", "n": "\n", "r": "\r", "\\": "\\"}
    return [
        tuple(re.sub(r"\\([tnr\\])", lambda m: escapes[m[1]], field) for field in line.split("\t"))
        for line in text.split("\n")[:-1]
    ]


class Dribble(io.RawIOBase):
    """A file that gives its bytes in pieces of random sizes, as a pipe may."""

    def __init__(self, data, seed, largest=40):
        self.rest, self.rng, self.largest = io.BytesIO(data), random.Random(seed), largest

    def read(self, size=-1):
        return self.rest.read(min(size, self.rng.randint(1, self.largest)))


def output_of(method, data, *arguments, **options):
    """What one of the Analyzer's `_files` methods writes for text, bytes or a file."""
    data = data.encode() if isinstance(data, str) else data
    output = io.BytesIO()
    method(io.BytesIO(data) if isinstance(data, bytes) else data, output, *arguments, **options)
    return output.getvalue().decode()
