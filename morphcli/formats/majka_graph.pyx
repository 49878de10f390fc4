"""Takes over the automaton of a majka file, state for state; it is far too large to list."""

cimport cython

from morphcli.automaton.coding cimport damaged
from morphcli.automaton.graph cimport MAX_KEY
from morphcli.automaton.pool cimport Buffer, Span, span_of, u8, u32, u64
from morphcli.automaton.utf8 cimport encode
from morphcli.dictionary.table cimport Code, Table

cdef enum:
    FINAL = 1
    LAST = 2
    NEXT = 4
    MAX_ENTRY = 4096
    OPEN = 0x7FFFFFFF  # Marks a node whose conversion is under way.
    STEPS_A_BYTE = 200  # Bounds the work that a damaged file can cause.

cdef struct FileArc:
    u8 label
    u8 flags
    size_t target
    size_t end

cdef u32[256] latin2
for _byte, _letter in enumerate(bytes(range(256)).decode("iso8859_2")):
    latin2[_byte] = ord(_letter)


@cython.final
cdef class Conversion:
    cdef Table table
    cdef bytes data
    cdef Span body
    cdef size_t width
    cdef bint has_head, has_front_cut, has_tag
    cdef Buffer states, sets, head, tail, tag
    cdef u32[MAX_ENTRY] entry
    cdef u64 steps_left

    def __cinit__(self, bytes body not None, width, has_head, has_front_cut, has_tag):
        self.table = Table()
        self.data, self.body, self.width = body, span_of(body), width
        self.has_head, self.has_front_cut, self.has_tag = has_head, has_front_cut, has_tag
        self.states, self.sets = Buffer(), Buffer()
        self.head, self.tail, self.tag = Buffer(), Buffer(), Buffer()
        self.states.zeros(len(body))
        self.sets.zeros(len(body))
        self.steps_left = STEPS_A_BYTE * len(body) + 1000000

    cdef inline int read_arc(self, size_t at, FileArc* arc) except -1 nogil:
        cdef size_t byte
        self.steps_left -= 1
        if at + 2 > self.body.size or self.steps_left == 0:
            damaged("an arc leads out of the file" if self.steps_left else "too many paths")
        arc.label, arc.flags = self.body.data[at], self.body.data[at + 1]
        arc.end = arc.target = at + 2
        if not arc.flags & NEXT:
            arc.end, arc.target = at + 1 + self.width, 0
            if arc.end > self.body.size:
                damaged("the file is cut off")
            for byte in range(self.width):
                arc.target |= <size_t>self.body.data[at + 1 + byte] << 8 * byte
            arc.target >>= 3
        if arc.target >= self.body.size:
            damaged("an arc leads out of the file")
        return 0

    cdef u32 convert(self, size_t node, size_t depth) except? 0 nogil:
        cdef u32* known = <u32*>self.states.data + node
        if node == 0:
            return 0
        if known[0] == OPEN:
            damaged("the automaton has a cycle")
        if known[0] == 0:
            known[0] = OPEN
            known[0] = self.convert_arcs(node, depth, 256) + 1
        return known[0] - 1

    cdef u32 convert_arcs(self, size_t node, size_t depth, u32 label_limit) except? 0 nogil:
        """A colon ends the key where a count follows it; before anything else it is a letter."""
        cdef FileArc arc = FileArc(0, 0, 0, node)
        cdef size_t mark = self.table.automaton.open_state(0)
        cdef u32 value, target
        if depth > MAX_KEY:
            damaged("a word is too long")
        while not arc.flags & LAST:
            self.read_arc(arc.end, &arc)
            if arc.label >= label_limit:
                continue
            if arc.flags & FINAL:
                damaged("an entry has no code")
            if arc.label != c':':
                target = self.convert(arc.target, depth + 1)
            elif arc.target:
                value = self.reading_set(arc.target) if depth else 0
                (<u32*>(self.table.automaton.stack.data + mark))[0] = value
                target = self.convert_arcs(arc.target, depth + 1, c'A')
            else:
                continue
            if has_arc(self.table.automaton.stack, mark, latin2[arc.label]):
                damaged("a node has a letter twice")
            self.table.automaton.add_arc(latin2[arc.label], target)
        return self.table.automaton.close_state(mark)

    cdef u32 reading_set(self, size_t node) except? 0 nogil:
        cdef u32* known = <u32*>self.sets.data + node
        if known[0] == 0:
            self.list_readings(node, 0)
            known[0] = self.table.close_set() + 1
        return known[0] - 1

    cdef int list_readings(self, size_t node, size_t depth) except -1 nogil:
        cdef FileArc arc = FileArc(0, 0, 0, node)
        if depth == MAX_ENTRY:
            damaged("an entry is too long")
        while not arc.flags & LAST:
            self.read_arc(arc.end, &arc)
            if depth == 0 and arc.label < c'A':
                continue
            self.entry[depth] = arc.label
            if arc.flags & FINAL:
                self.add_reading(depth + 1)
            if arc.target:
                self.list_readings(arc.target, depth + 1)
        return 0

    cdef size_t take_count(self, size_t* at, size_t end) except? 0 nogil:
        if at[0] >= end or self.entry[at[0]] < c'A':
            damaged("an entry has a bad code")
        at[0] += 1
        return self.entry[at[0] - 1] - c'A'

    cdef int take_text(self, size_t* at, size_t end, Buffer text) except -1 nogil:
        text.size = 0
        while at[0] < end:
            encode(text, latin2 + self.entry[at[0]], 1)
            at[0] += 1
        return 0

    cdef int add_reading(self, size_t end) except -1 nogil:
        cdef size_t stop, at = 0
        cdef Code code
        if self.has_head:
            stop = self.take_count(&at, end)
            self.take_text(&at, min(at + stop, end), self.head)
        code.front_cut = self.take_count(&at, end) if self.has_front_cut else 0
        code.back_cut = self.take_count(&at, end)
        stop = at
        while stop < end and not (self.has_tag and self.entry[stop] == c':'):
            stop += 1
        self.take_text(&at, stop, self.tail)
        at += 1
        self.take_text(&at, end, self.tag)
        code.head, code.tail = self.head.span(), self.tail.span()
        return self.table.add_reading(
            self.table.add_code(code), self.table.tags.intern(self.tag.data, self.tag.size)
        )


cdef bint has_arc(Buffer stack, size_t mark, u32 letter) noexcept nogil:
    cdef size_t at
    for at in range(mark + 4, stack.size, 8):
        if (<u32*>(stack.data + at))[0] == letter:
            return True
    return False


def convert(bytes body not None, size_t width, *, has_head, has_front_cut, has_tag):
    """The table in a majka file's body, whose codes have the parts named."""
    cdef Conversion conversion = Conversion(body, width, has_head, has_front_cut, has_tag)
    cdef FileArc start
    with nogil:
        conversion.read_arc(1 + width, &start)
        conversion.table.automaton.root = conversion.convert(start.target, 0)
    if conversion.table.automaton.height() > MAX_KEY:
        damaged("a word is too long")
    return conversion.table
