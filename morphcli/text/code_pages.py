"""Tells legacy code pages apart by which of them yields words that the dictionary knows."""

import re
from collections.abc import Callable

WESTERN = "cp1252"
CANDIDATES = ("cp1250", "iso8859_2", WESTERN)
SAMPLE = 2000
MANY_WORDS = 20

_CONTROL = re.compile("[\x80-\x9f\ufffd]")
_HIGH_RUN = re.compile(rb"[A-Za-z]{0,40}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_WORD = re.compile(r"[^\W\d_]+")


class CodePages:
    """The code pages that fit a text so far. They may agree for long before they part."""

    def __init__(self, knows: Callable[[str], bool], on_assuming: Callable[[str], None]) -> None:
        self._knows = knows
        self._on_assuming = on_assuming
        self._fitting = list(CANDIDATES)
        self._known = 0

    def decode(self, raw: bytes) -> str | None:
        """The next piece of the text, or None where its reading is not certain."""
        texts = {page: raw.decode(page, "replace") for page in self._fitting}
        texts = {page: text for page, text in texts.items() if not _CONTROL.search(text)} or texts
        if self._known < MANY_WORDS or len(set(texts.values())) > 1:
            runs = list(dict.fromkeys(_HIGH_RUN.findall(raw)))
            if self._known >= MANY_WORDS:
                runs = [r for r in runs if len({r.decode(page, "replace") for page in texts}) > 1]
            scores = {page: self._count_known(runs[:SAMPLE], page) for page in texts}
            best = max(scores.values())
            # A few chance words must not pass text in some fourth encoding.
            if not self._known and 3 * best < max(len(runs[:SAMPLE]), 1):
                return None
            self._known += best
            texts = {page: text for page, text in texts.items() if scores[page] == best}
        if len(set(texts.values())) > 1:
            # So many words, and none with a Central European letter: they part in a foreign name.
            if self._known < MANY_WORDS or WESTERN not in texts:
                return None
            self._on_assuming(WESTERN)
            texts = {WESTERN: texts[WESTERN]}
        self._fitting = list(texts)
        return texts[self._fitting[0]]

    def agreed_start(self, raw: bytes) -> bytes:
        """What precedes the first byte that the code pages read differently."""
        for at in range(len(raw)):
            if len({raw[at : at + 1].decode(page, "replace") for page in self._fitting}) > 1:
                return raw[:at]
        return raw

    def _count_known(self, runs: list[bytes], page: str) -> int:
        texts = (run.decode(page, "replace") for run in runs)
        return sum(
            any(not word.isascii() and self._knows(word) for word in _WORD.findall(text))
            for text in texts
        )
