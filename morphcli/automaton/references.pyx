"""Writes each shared item once, where it is first used, and refers to it cheaply afterwards.

A use has a shelf, such as the letter of the arc that leads to a state. An item used again from
the same shelf is put in one of the shelf's rows, with others that are used about as often. Naming
the row and the place in it then costs close to the item's entropy, with no table of counts.
"""

cimport cython
from libc.stdlib cimport free, realloc

from morphcli.automaton.coding cimport Reader, Writer
from morphcli.automaton.pool cimport PairMap, u32


cdef u32 rank_of(u32 uses) noexcept nogil:
    """0 for an item used once, and one more each time that the further uses double."""
    cdef u32 rank = 0
    while (uses - 1) >> rank and rank < RANKS - 1:
        rank += 1
    return rank


@cython.final
cdef class ReferenceWriter:
    """Takes the same calls twice: first to count the uses, then to write."""

    def __cinit__(self, u32 first_context):
        self.first_context = first_context
        self.uses = PairMap()
        self.places = PairMap()
        self.numbers = PairMap()

    cdef int start_writing(self, Writer writer) except -1:
        self.writer = writer
        self.numbers = PairMap()
        self.count = 0
        return 0

    cdef bint refer(self, u32 shelf, u32 item) except -1 nogil:
        """Writes a use. If the result is true, write the item itself and then call `defined`."""
        cdef u32 number = self.numbers.at(0, item)[0]
        shelf %= SHELVES
        if self.writer is None:
            self.uses.at(shelf, item)[0] += 1
            return number == 0
        cdef u32 rank = rank_of(self.uses.at(shelf, item)[0])
        cdef u32 place = self.places.at(shelf, item)[0]
        cdef u32 way = SHELVED if place else NUMBERED if number else NEW
        self.writer.number(self.first_context + shelf, way * RANKS + rank)
        if way == SHELVED:
            self.writer.index(place - 1, self.row_sizes[shelf * RANKS + rank])
        elif way == NUMBERED:
            self.writer.index(number - 1, self.count)
            self.shelve(shelf, item)
        return way == NEW

    cdef int defined(self, u32 shelf, u32 item) except -1 nogil:
        self.count += 1
        self.numbers.at(0, item)[0] = self.count
        return self.shelve(shelf % SHELVES, item) if self.writer is not None else 0

    cdef int shelve(self, u32 shelf, u32 item) except -1 nogil:
        cdef u32 rank = rank_of(self.uses.at(shelf, item)[0])
        if rank:
            self.row_sizes[shelf * RANKS + rank] += 1
            self.places.at(shelf, item)[0] = self.row_sizes[shelf * RANKS + rank]
        return 0


@cython.final
cdef class ReferenceReader:
    """Numbers the items from 1 as their definitions end."""

    def __cinit__(self, Reader reader not None, u32 first_context):
        self.reader = reader
        self.first_context = first_context

    def __dealloc__(self):
        for row in range(SHELVES * RANKS):
            free(self.rows[row].numbers)

    cdef int shelve(self, u32 row, u32 number) except -1 nogil:
        cdef Row* to = self.rows + row
        cdef void* grown
        if to.count & (to.count - 1) == 0:
            grown = realloc(to.numbers, 8 * <size_t>to.count + 4)
            if grown == NULL:
                raise MemoryError()
            to.numbers = <u32*>grown
        to.numbers[to.count] = number
        to.count += 1
        return 0
