cimport cython
from libc.string cimport memcmp, memcpy

from morphcli.automaton.pool cimport Span, hash_bytes, u8, u32, u64
from morphcli.text.tokenizer cimport Token

cdef extern from * nogil:
    """
    #define load_slot(slot) __atomic_load_n(slot, __ATOMIC_ACQUIRE)
    #define store_slot(slot, value) __atomic_store_n(slot, value, __ATOMIC_RELEASE)
    #define claim(used, size) __atomic_fetch_add(used, size, __ATOMIC_RELAXED)
    static const unsigned char HEAD_MASK[32] = {
        255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255};
    """
    u32 load_slot(const u32* slot)
    void store_slot(u32* slot, u32 value)
    size_t claim(size_t* used, size_t size)
    const u8* HEAD_MASK
    void prefetch "__builtin_prefetch" (const void* address)

cdef enum:
    SLOT_COUNT = 1 << 20
    HEAD = 16  # A token's first bytes are compared as two words.
    # A slot holds a record's place, in units of 8 bytes, under the top bits of the token's hash.
    PLACE_MASK = (1 << 22) - 1

# The rest of the token follows, and then its answer.
cdef struct Record:
    u64[2] head
    u32 token_size
    u32 answer_size


cdef inline void read_head(const u8* text, size_t size, u64* head) noexcept nogil:
    cdef u64[2] mask
    memcpy(head, text, HEAD)
    memcpy(mask, HEAD_MASK + HEAD - min(size, HEAD), HEAD)
    head[0] &= mask[0]
    head[1] &= mask[1]


cdef inline u32 hash_token(const u8* text, size_t size) noexcept nogil:
    """Needs HEAD readable bytes at `text`, like all that takes a token here."""
    cdef u64[2] head
    if size > HEAD:
        return hash_bytes(text, size)
    read_head(text, size, head)
    cdef u64 hash = (head[0] * 0x9E3779B97F4A7C15ULL + head[1]) * 0xD6E8FEB86659FD93ULL
    return (hash ^ hash >> 32) * 0x9E3779B97F4A7C15ULL >> 32


@cython.final
cdef class Memo:
    cdef u8* memory
    cdef size_t memory_size
    cdef u32* slots
    cdef u8* records
    cdef size_t capacity
    cdef u8[64] apart  # Keeps the often-written count off the cache line of what is only read.
    cdef size_t used

    cdef bint add(self, const u8* text, Token* token, Span answer) noexcept nogil

    cdef inline void expect_slot(self, u32 hash) noexcept nogil:
        prefetch(self.slots + hash % SLOT_COUNT)

    cdef inline void expect_record(self, u32 hash) noexcept nogil:
        cdef size_t place = load_slot(self.slots + hash % SLOT_COUNT) & PLACE_MASK
        prefetch(self.records + 8 * place)
        prefetch(self.records + 8 * place + sizeof(Record) - 1)

    cdef inline bint find(self, const u8* text, Token* token) noexcept nogil:
        """Sets the token's answer if it is here."""
        cdef u64[2] head
        cdef const Record* record
        cdef u32 slot, at = token.hash
        cdef size_t rest = max(token.size, HEAD) - HEAD
        read_head(text, token.size, head)
        while True:
            slot = load_slot(self.slots + at % SLOT_COUNT)
            if slot == 0:
                return False
            at += 1
            if slot ^ token.hash > PLACE_MASK:
                continue
            record = <const Record*>(self.records + 8 * (slot & PLACE_MASK))
            if record.head[0] ^ head[0] | record.head[1] ^ head[1] | record.token_size ^ token.size:
                continue
            if rest == 0 or memcmp(record + 1, text + HEAD, rest) == 0:
                token.answer = <const u8*>(record + 1) + rest
                token.answer_size = record.answer_size
                return True
