"""Numbers as bits: a Huffman code for each context. docs/file-format.md specifies the stream."""

import heapq

cimport cython
from libc.string cimport memset

from morphcli.automaton.pool cimport Buffer, u8, u32, u64

from morphcli.errors import DictionaryError

cdef extern from *:
    int __builtin_clz(unsigned int) nogil

cdef enum:
    DIRECT = 224  # Numbers below this are their own symbols; the others go by their top bit.
    RAW = CONTEXTS  # A field's kind is a context, or RAW plus a number of plain bits.

cdef struct Field:
    u32 kind
    u32 value


cdef int damaged(const char* cause) except -1 nogil:
    with gil:
        raise DictionaryError(
            f"the dictionary is damaged ({cause.decode()}); build or fetch it anew"
        )


cdef inline u32 top_bit(u32 value) noexcept nogil:
    return 31 - __builtin_clz(value)


cdef dict code_lengths(dict counts):
    """Huffman code lengths by symbol. Counts are flattened until the longest code fits."""
    while True:
        lengths = dict.fromkeys(counts, 0 if len(counts) > 1 else 1)
        heap = sorted([(count, [symbol]) for symbol, count in counts.items()])
        while len(heap) > 1:
            first, second = heapq.heappop(heap), heapq.heappop(heap)
            for symbol in first[1] + second[1]:
                lengths[symbol] += 1
            heapq.heappush(heap, (first[0] + second[0], first[1] + second[1]))
        if max(lengths.values()) <= LONGEST_CODE:
            return lengths
        counts = {symbol: count // 2 + 1 for symbol, count in counts.items()}


cdef int assign_codes(const u8* lengths, u32* codes) except -1:
    """Canonical codes: counting up, by length and then by symbol."""
    cdef u32[LONGEST_CODE + 1] following
    cdef u32 length, symbol, count, code = 0
    for length in range(LONGEST_CODE + 1):
        following[length] = 0
    for symbol in range(SYMBOLS):
        following[lengths[symbol]] += 1
    for length in range(1, LONGEST_CODE + 1):
        count = following[length]
        following[length] = code
        if code + count > <u32>1 << length:
            damaged("impossible code lengths")
        code = (code + count) << 1
    for symbol in range(SYMBOLS):
        codes[symbol] = following[lengths[symbol]]
        following[lengths[symbol]] += 1
    return 0


@cython.final
cdef class Writer:
    """Collects all fields first, since the codes depend on their counts."""

    def __cinit__(self):
        self.fields = Buffer()
        self.out = Buffer()

    cdef int number(self, u32 context, u32 value) except -1 nogil:
        cdef Field field = Field(context, value if value < DIRECT else DIRECT + top_bit(value))
        self.fields.put(&field, sizeof(Field))
        if value >= DIRECT:
            self.bits(value ^ <u32>1 << top_bit(value), top_bit(value))
        return 0

    cdef int bits(self, u32 value, u32 count) except -1 nogil:
        cdef Field field = Field(RAW + count, value)
        return self.fields.put(&field, sizeof(Field))

    cdef int index(self, u32 value, u32 limit) except -1 nogil:
        """One of `limit` equally likely numbers, in truncated binary."""
        cdef u32 width = top_bit(limit)
        cdef u32 short_codes = (<u32>2 << width) - limit
        if value < short_codes:
            return self.bits(value, width)
        return self.bits(value + short_codes, width + 1)

    cdef int emit(self, u32 value, u32 count) except -1 nogil:
        self.pending = self.pending << count | value
        self.pending_bits += count
        while self.pending_bits >= 8:
            self.pending_bits -= 8
            self.out.put_byte(self.pending >> self.pending_bits)
        return 0

    cdef int emit_gamma(self, u32 value) except -1 nogil:
        return self.emit(value + 1, 2 * top_bit(value + 1) + 1)

    cdef bytes finish(self):
        cdef Buffer count_memory = Buffer(), code_memory = Buffer(), length_memory = Buffer()
        cdef u32* counts = count_memory.zeros(CONTEXTS * SYMBOLS)
        cdef u32* codes = code_memory.zeros(CONTEXTS * SYMBOLS)
        cdef u8* lengths = <u8*>length_memory.zeros(CONTEXTS * SYMBOLS // 4)
        cdef const Field* fields = <const Field*>self.fields.data
        cdef size_t at, slot, total = self.fields.size // sizeof(Field)
        cdef u32 context, symbol
        used = set()
        for at in range(total):
            if fields[at].kind < RAW:
                slot = fields[at].kind * SYMBOLS + fields[at].value
                if counts[slot] == 0:
                    used.add(fields[at].kind)
                counts[slot] += 1
        self.emit_gamma(len(used))
        last_context = -1
        for context in sorted(used):
            slot = context * SYMBOLS
            by_symbol = code_lengths(
                {at: counts[slot + at] for at in range(SYMBOLS) if counts[slot + at]}
            )
            self.emit_gamma(context - last_context - 1)
            self.emit_gamma(len(by_symbol))
            last_context, last_symbol = context, -1
            for symbol in by_symbol:
                lengths[slot + symbol] = by_symbol[symbol]
                self.emit_gamma(symbol - last_symbol - 1)
                self.emit(lengths[slot + symbol], 4)
                last_symbol = symbol
            assign_codes(lengths + slot, codes + slot)
        for at in range(total):
            if fields[at].kind < RAW:
                slot = fields[at].kind * SYMBOLS + fields[at].value
                self.emit(codes[slot], lengths[slot])
            else:
                self.emit(fields[at].value, fields[at].kind - RAW)
        self.emit(0, 7)
        return self.out.to_bytes()


@cython.final
cdef class Reader:
    """Reads what a Writer wrote, and never past it."""

    def __cinit__(self, bytes data not None):
        cdef u64 padding = 0
        cdef u32 context = 0, table
        self.data = Buffer()
        self.data.put(<const u8*>data, len(data))
        self.data.put(&padding, 8)
        self.data.size -= 8
        # Unused contexts get table 0, which holds no code.
        self.tables = Buffer()
        self.tables.zeros(sizeof(DecodingTable) // 4)
        for table in range(self.gamma()):
            context += self.gamma()
            if context >= CONTEXTS:
                damaged("no such context")
            self.read_table()
            self.table_of[context] = table + 1
            context += 1

    cdef int read_table(self) except -1:
        cdef DecodingTable table
        cdef u8[SYMBOLS] lengths
        cdef u32[SYMBOLS] codes
        cdef u32[LONGEST_CODE + 2] starts
        cdef u32 symbol = 0, length, at
        memset(&table, 0, sizeof(table))
        memset(lengths, 0, sizeof(lengths))
        for _ in range(self.gamma()):
            symbol += self.gamma()
            if symbol >= SYMBOLS:
                damaged("no such symbol")
            lengths[symbol] = self.bits(4)
            table.counts[lengths[symbol]] += 1
            symbol += 1
        assign_codes(lengths, codes)
        starts[1] = 0
        for length in range(1, LONGEST_CODE + 1):
            starts[length + 1] = starts[length] + table.counts[length]
        for symbol in range(SYMBOLS):
            length = lengths[symbol]
            if length:
                table.symbols[starts[length]] = symbol
                starts[length] += 1
            if 0 < length <= QUICK_BITS:
                for at in range(<u32>1 << QUICK_BITS - length):
                    table.quick[codes[symbol] << QUICK_BITS - length | at] = symbol << 4 | length
        return self.tables.put(&table, sizeof(table))

    cdef u32 gamma(self) except? 0 nogil:
        cdef u32 ahead = self.peek() >> 48
        if ahead == 0:
            damaged("a number is too large")
        return self.bits(2 * (15 - top_bit(ahead)) + 1) - 1

    cdef u64 peek(self) except? 0 nogil:
        """The next 57 bits or more, at the top of a word."""
        if self.position > 8 * self.data.size:
            damaged("a section ends early")
        cdef const u8* at = self.data.data + self.position // 8
        return (
            <u64>at[0] << 56 | <u64>at[1] << 48 | <u64>at[2] << 40 | <u64>at[3] << 32
            | <u64>at[4] << 24 | <u64>at[5] << 16 | <u64>at[6] << 8 | at[7]
        ) << self.position % 8

    cdef u32 number(self, u32 context) except? 0xFFFFFFFF nogil:
        cdef const DecodingTable* table = <DecodingTable*>self.tables.data + self.table_of[context]
        cdef u64 ahead = self.peek()
        cdef u32 found = table.quick[ahead >> 64 - QUICK_BITS] or find_long_code(table, ahead)
        if found == 0:
            damaged("no such code")
        self.position += found & 15
        cdef u32 symbol = found >> 4
        if symbol < DIRECT:
            return symbol
        return <u32>1 << symbol - DIRECT | self.bits(symbol - DIRECT)

    cdef u32 bits(self, u32 count) except? 0xFFFFFFFF nogil:
        cdef u32 value = self.peek() >> 32 >> 32 - count
        self.position += count
        return value

    cdef u32 index(self, u32 limit) except? 0xFFFFFFFF nogil:
        if limit == 0:
            damaged("a reference leads nowhere")
        cdef u32 width = top_bit(limit)
        cdef u32 short_codes = (<u32>2 << width) - limit
        cdef u32 value = self.peek() >> 63 - width
        cdef bint is_long = value >> 1 >= short_codes
        self.position += width + is_long
        return value - short_codes if is_long else value >> 1

    cdef int finish(self) except -1:
        if (self.position + 7) // 8 != self.data.size:
            damaged("a section has the wrong length")
        return 0


cdef u32 find_long_code(const DecodingTable* table, u64 ahead) noexcept nogil:
    cdef u32 length, code, first = 0, passed = 0
    for length in range(1, LONGEST_CODE + 1):
        code = ahead >> 64 - length
        if code - first < table.counts[length]:
            return table.symbols[passed + code - first] << 4 | length
        passed += table.counts[length]
        first = (first + table.counts[length]) << 1
    return 0
