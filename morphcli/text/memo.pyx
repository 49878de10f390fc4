"""Each distinct token's answer, kept once for all threads.

Records are only ever added, so readers take no lock. Two threads may race for a slot; the loser's
answer is merely worked out again. A full memo is replaced, which keeps memory constant.
"""

cimport cython
from libc.string cimport memcpy
from posix.mman cimport MAP_ANON, MAP_FAILED, MAP_PRIVATE, PROT_READ, PROT_WRITE, mmap, munmap

from morphcli.automaton.pool cimport SLACK, Span, u8, u32
from morphcli.text.tokenizer cimport Token

cdef extern from *:
    """
    #include <sys/mman.h>
    #ifdef MADV_HUGEPAGE
    #define prefer_huge_pages(memory, size) madvise(memory, size, MADV_HUGEPAGE)
    #else
    #define prefer_huge_pages(memory, size)
    #endif
    """
    void prefer_huge_pages(void* memory, size_t size)

cdef enum:
    CAPACITY = 8 * PLACE_MASK
    SMALLEST_RECORD = 48  # So that a third of the slots stay empty, and every search ends soon.


@cython.final
cdef class Memo:
    def __cinit__(self, size_t first_record=0):
        """A first record may be of any size; it fills the memo if it is over the capacity."""
        self.capacity = max(<size_t>CAPACITY, first_record + 2 * SMALLEST_RECORD)
        self.memory_size = 4 * SLOT_COUNT + self.capacity + SLACK
        cdef void* memory = mmap(
            NULL, self.memory_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0
        )
        if memory == MAP_FAILED:
            raise MemoryError()
        self.memory = <u8*>memory
        self.slots = <u32*>memory
        self.records = self.memory + 4 * SLOT_COUNT
        self.used = 8  # Place 0 marks an empty slot.
        prefer_huge_pages(memory, self.memory_size)

    def __dealloc__(self):
        if self.memory:
            munmap(self.memory, self.memory_size)

    cdef bint add(self, const u8* text, Token* token, Span answer) noexcept nogil:
        """Keeps an answer and points the token at it. False means that the memo is full."""
        cdef size_t rest = max(token.size, HEAD) - HEAD
        cdef size_t size = max((sizeof(Record) + rest + answer.size + 7) // 8 * 8, SMALLEST_RECORD)
        cdef size_t place = claim(&self.used, size)
        if place > CAPACITY or place + size > self.capacity:
            return False
        cdef Record* record = <Record*>(self.records + place)
        read_head(text, token.size, record.head)
        record.token_size = token.size
        record.answer_size = token.answer_size = answer.size
        memcpy(record + 1, text + HEAD, rest)
        token.answer = <u8*>memcpy(<u8*>(record + 1) + rest, answer.data, answer.size)
        cdef u32 at = token.hash
        while load_slot(self.slots + at % SLOT_COUNT):
            at += 1
        store_slot(self.slots + at % SLOT_COUNT, token.hash & ~<u32>PLACE_MASK | place // 8)
        return True
