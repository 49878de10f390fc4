"""What the Python API returns."""

from typing import NamedTuple


class Reading(NamedTuple):
    """A lemma and a tag. The tag is empty where the dictionary has none."""

    lemma: str
    tag: str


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
