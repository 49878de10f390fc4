"""The quoted regular expressions in token tests, read into an NFA over characters."""

import re
import unicodedata
from collections.abc import Callable

from morphcli.patterns.syntax import Cursor, Fragment, Nfa, RegularParser

CharacterTest = Callable[[str], bool]


def _category(*prefixes: str) -> CharacterTest:
    return lambda character: unicodedata.category(character).startswith(prefixes)


_ESCAPES: dict[str, CharacterTest] = {
    "d": str.isdecimal,
    "s": str.isspace,
    "w": lambda character: character == "_" or _category("L", "M", "N")(character),
}
_POSIX: dict[str, CharacterTest] = {
    "alnum": str.isalnum,
    "alpha": str.isalpha,
    "digit": str.isdecimal,
    "lower": str.islower,
    "punct": _category("P", "S"),
    "space": str.isspace,
    "upper": str.isupper,
}
_CATEGORY = r"L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfson]?"


class ValueParser(RegularParser[CharacterTest]):
    """Reads from the cursor to `end`, where the closing quote is."""

    group = r"\((?:\?:)?"

    def __init__(self, cursor: Cursor, nfa: Nfa[CharacterTest], end: int, fold: bool) -> None:
        super().__init__(cursor, nfa)
        # Inside the value its own quote is always escaped, so a bare one is the end.
        self.stop = cursor.text[end]
        self._end = end
        self._fold = fold
        self._open_sequences = 0

    def literal(self) -> Fragment:
        """The value as plain text, in which only quotes and backslashes can be escaped."""
        first = last = self.nfa.state()
        for character in re.sub(
            r"\\([\\\"'])", r"\1", self.cursor.text[self.cursor.at : self._end]
        ):
            entry, end = self.nfa.symbol(self._any_of([character.__eq__]))
            self.nfa.link(last, entry)
            last = end
        return first, last

    def sequence(self) -> Fragment:
        self._open_sequences += 1
        if self._open_sequences == 1:
            self.cursor.take(r"\^")
        fragment = super().sequence()
        self._open_sequences -= 1
        return fragment

    def after_repetition(self) -> None:
        # A lazy repetition accepts the same whole strings as a greedy one.
        self.cursor.take(r"\?")
        super().after_repetition()

    def atom(self) -> CharacterTest | None:
        cursor = self.cursor
        if self._open_sequences == 1 and cursor.take(rf"\$(?=\||{self.stop})"):
            return None
        if cursor.sees(r"(?<=\()\?[=!<P]"):
            cursor.fail("look-around and named groups are not supported; join tests with & and !")
        if found := cursor.sees(r"[?*+{]"):
            cursor.fail(f"nothing to repeat; write \\{found[0]} for the sign, or .* for any text")
        if found := cursor.sees(r"[$^]"):
            cursor.fail(f"a value always matches whole; write \\{found[0]} for the sign")
        if cursor.take(r"\."):
            return lambda _: True
        if cursor.sees(r"\["):
            return self._set()
        return self._any_of([self._named_class() or self._character().__eq__])

    def _set(self) -> CharacterTest:
        cursor, at = self.cursor, self.cursor.at
        if cursor.sees(r"\[:\w+:\]"):
            cursor.fail("a named class goes inside a set, as in [[:upper:]]")
        cursor.take(r"\[")
        negated = cursor.take(r"\^")
        members: list[CharacterTest] = []
        while not (members and cursor.take(r"\]")):
            if cursor.at >= self._end:
                cursor.fail("this [ is never closed; write \\[ for the sign", at)
            members.append(self._posix_class() or self._named_class() or self._range())
        test = self._any_of(members)
        return (lambda character: not test(character)) if negated else test

    def _range(self) -> CharacterTest:
        at = self.cursor.at
        low = high = self._character()
        if self.cursor.take(rf"-(?!\]|{self.stop})"):
            high = self._character()
        if high < low:
            self.cursor.fail("the range runs backwards", at)
        return lambda character: low <= character <= high

    def _posix_class(self) -> CharacterTest | None:
        found = self.cursor.take(r"\[:(\w+):\]")
        if found and found[1] not in _POSIX:
            self.cursor.fail(f"the classes are {', '.join(_POSIX)}", found.start())
        return _POSIX[found[1]] if found else None

    def _named_class(self) -> CharacterTest | None:
        found = self.cursor.take(rf"\\([dswDSW])|\\([pP])\{{({_CATEGORY})\}}")
        if not found:
            return None
        test = _ESCAPES[found[1].lower()] if found[1] else _category(found[3])
        return test if (found[1] or found[2]).islower() else lambda character: not test(character)

    def _character(self) -> str:
        if found := self.cursor.take(r"\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4}))"):
            return chr(int(found[1] or found[2], 16))
        found = self.cursor.take(r"\\[^a-zA-Z0-9]|[^\\]")
        if not found:
            self.cursor.fail(r"unknown escape; there are \d, \s, \w, \p{Lu}, \xHH and \uHHHH")
        return found[0][-1]

    def _any_of(self, tests: list[CharacterTest]) -> CharacterTest:
        fold = self._fold

        def fits(character: str) -> bool:
            cases = {character}
            if fold:
                cases |= {character.lower(), character.upper(), character.upper().lower()}
            return any(test(case) for case in cases if len(case) == 1 for test in tests)

        return fits
