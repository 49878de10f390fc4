"""Every error that morph raises. Each reads as one line: `file:line: cause`."""


class MorphError(Exception):
    """The base of all of morph's errors."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class InputError(MorphError):
    """A word list, lexicon, corpus, pattern or grammar cannot be read."""


class DictionaryError(MorphError):
    """A dictionary is missing or damaged, or lacks what was asked of it."""


class OutputError(MorphError):
    """A result cannot be written."""


class UsageError(MorphError, ValueError):
    """An argument makes no sense. The command exits with status 2."""


class MorphWarning(UserWarning):
    """Something was wrong with the input, and the work went on."""
