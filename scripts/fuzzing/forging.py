"""Writes tables and automata that follow docs/file-format.md, but that no build would make.

A changed bit seldom leaves a Huffman stream readable. These reach the code behind the reader.
"""

from collections import defaultdict
from collections.abc import Callable
from random import Random

from fuzzing.mutators import EDGE_NUMBERS

# The guesser's keys are made with the letters 1 to 8.
LETTERS = "aeknpsPSčČ:-" * 3 + "\0\1\1\2\3\3\4\10\t\n !^,\\ß\u0301İ😀\U0010ffff"
TEXTS = ["", "", "a", "es", "N", "V", "ž", ":", ",", "\t", "\n", "\0", "\u0301", "x" * 1030]
CUTS = [0] * 12 + [1, 1, 1, 2, 2, 3, 7, 64, 500]
_DIRECT = 224
_NEW, _NUMBERED = 0, 16
_STATES, _VALUES, _CODES, _TAG_SETS, _TAGS = 512, 640, 768, 896, 1024


def _gamma(number: int) -> str:
    return f"{number + 1:b}".zfill(2 * (number + 1).bit_length() - 1)


def _bits(number: int, count: int) -> str:
    return f"{number:0{count}b}" if count else ""


class Stream:
    """A bit stream in which every Huffman code has eight bits."""

    def __init__(self) -> None:
        self._fields: list[tuple[int, int] | str] = []
        self._symbols: defaultdict[int, set[int]] = defaultdict(set)

    def bits(self, number: int, count: int) -> None:
        self._fields.append(_bits(number, count))

    def number(self, context: int, number: int) -> None:
        width = number.bit_length() - 1
        symbol = number if number < _DIRECT else _DIRECT + width
        self._symbols[context].add(symbol)
        self._fields.append((context, symbol))
        if number >= _DIRECT:
            self.bits(number - (1 << width), width)

    def index(self, number: int, limit: int) -> None:
        width = limit.bit_length() - 1
        short = (2 << width) - limit
        self.bits(*((number, width) if number < short else (number + short, width + 1)))

    def to_bytes(self) -> bytes:
        parts, codes, next_context = [_gamma(len(self._symbols))], {}, 0
        for context, symbols in sorted(self._symbols.items()):
            parts += _gamma(context - next_context), _gamma(len(symbols))
            next_context, next_symbol = context + 1, 0
            for code, symbol in enumerate(sorted(symbols)):
                parts += _gamma(symbol - next_symbol), _bits(8, 4)
                codes[context, symbol], next_symbol = _bits(code, 8), symbol + 1
        parts += (field if isinstance(field, str) else codes[field] for field in self._fields)
        bits = "".join(parts)
        return (int(bits, 2) << -len(bits) % 8).to_bytes((len(bits) + 7) // 8)


class _Forger:
    def __init__(self, random: Random, has_readings: bool) -> None:
        self._random, self._has_readings = random, has_readings
        self._stream = Stream()
        self._alphabet = sorted(set(map(ord, random.choices(LETTERS, k=random.randint(1, 14)))))
        self._defined: defaultdict[int, int] = defaultdict(int)
        self._states_left = random.choice([1, 3, 10, 10, 30, 30, 70])
        self._cuts = random.choice([[0], [0, 0, 1], CUTS])

    def forge(self) -> bytes:
        self._stream.number(0, len(self._alphabet))
        for previous, letter in zip([-1, *self._alphabet], self._alphabet, strict=False):
            self._stream.number(0, letter - previous - 1)
        has_root = self._random.random() < 0.97
        self._stream.bits(has_root, 1)
        if has_root:
            self._state(0, is_root=True)
        return self._stream.to_bytes()

    def _refer(self, kind: int, shelf: int, define: Callable[[], None], is_new: bool) -> None:
        count = self._defined[kind]
        self._stream.number(kind + shelf, _NEW if is_new or not count else _NUMBERED)
        if is_new or not count:
            define()
            self._defined[kind] += 1
        else:
            # Arcs to the latest state make ladders, whose paths double at each rung.
            self._stream.index(
                self._random.choice([self._random.randrange(count), count - 1]), count
            )

    def _item(self, kind: int, define: Callable[[], None], shelf: int = 0) -> None:
        self._refer(kind, shelf, define, self._random.random() < 0.4)

    def _state(self, arrival: int, is_root: bool = False) -> None:
        self._states_left -= 1
        goes_on = self._states_left > 0 or self._defined[_STATES]
        degree = min(self._random.choice([0, 1, 1, 2, 2, 3, 9]) + is_root, len(self._alphabet))
        letters = sorted(self._random.sample(range(len(self._alphabet)), degree * bool(goes_on)))
        is_final = not letters or self._random.random() < (0.05 if is_root else 0.4)
        self._shape(arrival, len(letters), is_final)
        context, lowest = 256 + arrival, 0
        for letter in letters:
            self._stream.number(context, letter - lowest)
            self._target(letter)
            context, lowest = 384 + letter, letter + 1

    def _shape(self, arrival: int, degree: int, is_final: bool) -> None:
        self._stream.number(128 + arrival, 2 * degree + is_final)
        if is_final and self._has_readings:
            self._item(_VALUES, self._reading_set, arrival)
        elif is_final:
            self._stream.number(_VALUES + arrival, self._random.choice(EDGE_NUMBERS) % (2**32 - 1))

    def _target(self, letter: int) -> None:
        is_new = self._states_left > 0 and self._random.random() < 0.8
        self._refer(_STATES, letter, lambda: self._state(letter), is_new)

    def _several(self, context: int) -> range:
        self._stream.number(context, count := self._random.choice([1, 1, 1, 2, 3]))
        return range(count)

    def _reading_set(self) -> None:
        for _ in self._several(1):
            self._item(_CODES, self._code)
            self._item(_TAG_SETS, self._tag_set)

    def _code(self) -> None:
        self._stream.number(3, self._random.choice(self._cuts))
        self._stream.number(4, self._random.choice(self._cuts))
        self._text(5, 1152, chance=0.1)
        self._text(6, 1152)

    def _tag_set(self) -> None:
        for _ in self._several(2):
            self._item(_TAGS, lambda: self._text(7, 1408))

    def _text(self, size_context: int, byte_contexts: int, chance: float = 1) -> None:
        text = self._random.choice(TEXTS).encode() if self._random.random() < chance else b""
        self._stream.number(size_context, len(text))
        for before, byte in zip(b"\0" + text, text, strict=False):
            self._stream.number(byte_contexts + before, byte)


class _LadderForger(_Forger):
    """Words as long as they can be, and with every spelling at each place."""

    def __init__(self, random: Random, has_readings: bool) -> None:
        super().__init__(random, has_readings)
        self._alphabet = sorted(map(ord, random.choice(["a", "az", "aázž", "AaZz", "Ssßẞ"])))
        self._rungs = random.choice([12, 40, 60, 1023, 1024, 1025])
        self._final_every = random.choice([1, 7, self._rungs])

    def _state(self, arrival: int, is_root: bool = False) -> None:
        """Written without recursion: all first arcs on the way down, the others on the way up."""
        size = len(self._alphabet)
        for depth in range(self._rungs + 1):
            is_last = depth == self._rungs
            self._shape(0, 0 if is_last else size, is_last or (depth + 1) % self._final_every == 0)
            if not is_last:
                self._stream.number(256, 0)
                self._stream.number(_STATES, _NEW)
        for defined in range(1, self._rungs + 1):
            for letter in range(1, size):
                self._stream.number(384 + letter - 1, 0)
                self._stream.number(_STATES + letter, _NUMBERED)
                self._stream.index(defined - 1, defined)


def forge_table(random: Random) -> bytes:
    return _forge(random, has_readings=True)


def forge_automaton(random: Random) -> bytes:
    return _forge(random, has_readings=False)


def _forge(random: Random, has_readings: bool) -> bytes:
    return (_LadderForger if random.random() < 0.1 else _Forger)(random, has_readings).forge()
