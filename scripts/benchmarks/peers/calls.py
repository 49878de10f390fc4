"""Times a Python call a word. Prints the seconds, and a digest of the lemmas found."""

import hashlib
import importlib
import itertools
import sys
import time
from collections.abc import Callable
from typing import Any

WORDS = 1_000_000


def main(tool: str, dictionary: str) -> None:
    find: Callable[[str], list[Any]]
    lemma: int | str
    if tool == "morph":
        find, lemma = importlib.import_module("morphcli").Analyzer(dictionary).analyze, 0
    else:
        majka = importlib.import_module(tool).Majka(dictionary)
        majka.tags, majka.negative = False, ""
        find, lemma = majka.find, "lemma"
    words = [line.rstrip("\n") for line in itertools.islice(sys.stdin, WORDS)]
    started = time.perf_counter()
    for word in words:
        find(word)
    seconds = time.perf_counter() - started
    lemmas = [[reading[lemma] for reading in find(word)] for word in sorted(set(words))]
    print(seconds, hashlib.sha256(repr(lemmas).encode()).hexdigest())


main(*sys.argv[1:])
