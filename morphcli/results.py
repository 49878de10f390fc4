"""What the Python API returns."""

from typing import NamedTuple


class Reading(NamedTuple):
    """A lemma and a tag. The tag is empty where the dictionary has none."""

    lemma: str
    tag: str

    @property
    def source(self) -> str:
        """`dictionary`; for other words `compound`, `derived`, `respelled` or `guess`."""
        return "dictionary"


class CompoundReading(Reading):
    __slots__ = ()
    source = "compound"


class DerivedReading(Reading):
    __slots__ = ()
    source = "derived"


class RespelledReading(Reading):
    __slots__ = ()
    source = "respelled"


class GuessedReading(Reading):
    __slots__ = ()
    source = "guess"


READING_KINDS = (Reading, CompoundReading, DerivedReading, RespelledReading, GuessedReading)
"""By the number that compiled code has for the source."""


class Entry(NamedTuple):
    """A line of a dictionary."""

    form: str
    lemma: str
    tag: str


class Token(NamedTuple):
    """A token as it was typed, with its offsets in characters: `text[start:end] == form`."""

    form: str
    start: int
    end: int
