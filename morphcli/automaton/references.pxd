cimport cython

from morphcli.automaton.coding cimport Reader, Writer
from morphcli.automaton.pool cimport PairMap, u32

cdef enum:
    SHELVES = 128  # A kind of item takes this many contexts.
    RANKS = 16

cdef struct Row:
    u32* numbers
    u32 count


@cython.final
cdef class ReferenceWriter:
    cdef u32 first_context
    cdef Writer writer
    cdef PairMap uses
    cdef PairMap places
    cdef PairMap numbers
    cdef u32 count
    cdef u32[SHELVES * RANKS] row_sizes

    cdef int start_writing(self, Writer writer) except -1
    cdef bint refer(self, u32 shelf, u32 item) except -1 nogil
    cdef int defined(self, u32 shelf, u32 item) except -1 nogil
    cdef int shelve(self, u32 shelf, u32 item) except -1 nogil


@cython.final
cdef class ReferenceReader:
    cdef u32 first_context
    cdef Reader reader
    cdef u32 count
    cdef Row[SHELVES * RANKS] rows

    cdef u32 refer(self, u32 shelf, u32* row) except? 0xFFFFFFFF nogil
    cdef u32 defined(self, u32 row) except 0 nogil
    cdef int shelve(self, u32 row, u32 number) except -1 nogil
