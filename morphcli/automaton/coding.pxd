cimport cython
from libc.stdint cimport uint16_t

from morphcli.automaton.pool cimport Buffer, u8, u32, u64

cdef enum:
    CONTEXTS = 2048
    SYMBOLS = 256
    LONGEST_CODE = 15
    QUICK_BITS = 8

cdef struct DecodingTable:
    uint16_t[1 << QUICK_BITS] quick  # symbol << 4 | length, or 0 where the code is longer
    uint16_t[LONGEST_CODE + 1] counts  # of codes, by length
    u8[SYMBOLS] symbols  # in order of their codes


@cython.final
cdef class Writer:
    cdef Buffer fields
    cdef Buffer out
    cdef u64 pending
    cdef u32 pending_bits

    cdef int number(self, u32 context, u32 value) except -1 nogil
    cdef int bits(self, u32 value, u32 count) except -1 nogil
    cdef int index(self, u32 value, u32 limit) except -1 nogil
    cdef int emit(self, u32 value, u32 count) except -1 nogil
    cdef int emit_gamma(self, u32 value) except -1 nogil
    cdef bytes finish(self)


@cython.final
cdef class Reader:
    cdef Buffer data
    cdef size_t position
    cdef Buffer tables
    cdef uint16_t[CONTEXTS] table_of

    cdef int read_table(self) except -1
    cdef u32 gamma(self) except? 0 nogil
    cdef u64 peek(self) except? 0 nogil
    cdef u32 number(self, u32 context) except? 0xFFFFFFFF nogil
    cdef u32 bits(self, u32 count) except? 0xFFFFFFFF nogil
    cdef u32 index(self, u32 limit) except? 0xFFFFFFFF nogil
    cdef int finish(self) except -1


cdef int damaged(const char* cause) except -1 nogil
