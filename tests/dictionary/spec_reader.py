"""Reads a .morph file by docs/file-format.md alone, with none of morph's code."""

import struct
import zlib
from collections import defaultdict


def sections(data):
    magic, version, checksum, size, count = struct.unpack_from("<8sIIQI", data)
    assert (magic, version, size) == (b"\x89MORPH\r\n", 1, len(data))
    assert checksum == zlib.crc32(data[16:])
    found, start = {}, 28 + 24 * count
    for name, length in struct.iter_unpack("<16sQ", data[28:start]):
        found[name.rstrip(b"\0").decode()] = data[start : start + length]
        start += length
    return found


class TableReader:
    def __init__(self, data):
        self.stream = iter("".join(f"{byte:08b}" for byte in data))
        self.items = defaultdict(list)
        self.rows = defaultdict(list)
        self.codes = {context: self.huffman() for context in self.ascending(self.gamma)}
        self.alphabet = [chr(point) for point in self.ascending(lambda: self.number(0))]
        self.root = self.state(0) if self.bits(1) else ([], {})

    def bits(self, count):
        return int("0" + "".join(next(self.stream) for _ in range(count)), 2)

    def gamma(self):
        zeros = 0
        while not self.bits(1):
            zeros += 1
        return 2**zeros + self.bits(zeros) - 1

    def index(self, limit):
        width = limit.bit_length() - 1
        value, short = self.bits(width), 2 ** (width + 1) - limit
        return value if value < short else 2 * value + self.bits(1) - short

    def ascending(self, read):
        value = -1
        for _ in range(read()):
            value += read() + 1
            yield value

    def huffman(self):
        symbols, code, last_length = {}, 0, 0
        for length, symbol in sorted((self.bits(4), s) for s in self.ascending(self.gamma)):
            code <<= length - last_length
            symbols[f"{code:0{length}b}"] = symbol
            code, last_length = code + 1, length
        return symbols

    def number(self, context):
        code = ""
        while code not in self.codes[context]:
            code += next(self.stream)
        symbol = self.codes[context][code]
        return symbol if symbol < 224 else 2 ** (symbol - 224) + self.bits(symbol - 224)

    def reference(self, base, shelf, define, *arguments):
        way, row_number = divmod(self.number(base + shelf), 16)
        items, row = self.items[base], self.rows[base, shelf, row_number]
        if way == 2:
            return row[self.index(len(row))]
        item = define(*arguments) if way == 0 else items[self.index(len(items))]
        if way == 0:
            items.append(item)
        if row_number:
            row.append(item)
        return item

    def state(self, shelf):
        shape = self.number(128 + shelf)
        groups = self.reference(640, shelf, self.reading_set) if shape % 2 else []
        arcs, letter, context = {}, -1, 256 + shelf
        for _ in range(shape // 2):
            letter += self.number(context) + 1
            context = 384 + letter % 128
            arcs[self.alphabet[letter]] = self.reference(
                512, letter % 128, self.state, letter % 128
            )
        return groups, arcs

    def reading_set(self):
        return [
            (self.reference(768, 0, self.code), self.reference(896, 0, self.tag_set))
            for _ in range(self.number(1))
        ]

    def code(self):
        return self.number(3), self.number(4), self.text(5, 1152), self.text(6, 1152)

    def tag_set(self):
        return [self.reference(1024, 0, self.text, 7, 1408) for _ in range(self.number(2))]

    def text(self, size_context, base):
        data = [0]
        for _ in range(self.number(size_context)):
            data.append(self.number(base + data[-1]))
        return bytes(data[1:]).decode()

    def entries(self, state=None, word=""):
        groups, arcs = state or self.root
        for (front, back, head, tail), tags in groups:
            yield from ((word, head + word[front : len(word) - back] + tail, tag) for tag in tags)
        for letter, target in arcs.items():
            yield from self.entries(target, word + letter)
