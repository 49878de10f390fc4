cimport cython

from morphcli.automaton.pool cimport Buffer, Span, u32, u64
from morphcli.dictionary.table cimport Code, Group, Table

cdef extern from *:
    """
    #define load_relaxed(place) __atomic_load_n(place, __ATOMIC_RELAXED)
    #define store_relaxed(place, value) __atomic_store_n(place, value, __ATOMIC_RELAXED)
    #define lowest_bit(bits) __builtin_ctzll(bits)
    """
    u64 load_relaxed(u64* place) noexcept nogil
    void store_relaxed(u64* place, u64 value) noexcept nogil
    int lowest_bit(u64 bits) noexcept nogil

# rules.py has the same numbers.
cdef enum:
    UNKNOWN = 1
    BOUND = 2
    MAX_LINK = 7
    LENGTH_COSTS = 5

cdef enum:
    PREFIX, MEMBER, RARE, RARE_MODIFIER, RARE_HEAD, ONSET, WHOLE, LINK, SUFFIX, SPELLING, MUTATION

cdef struct Letters:
    const u32* data
    size_t size

# A rule that applies where its text is found.
cdef struct Rule:
    u64 kinds
    u64 stems  # The stem rules that give those kinds, a bit each.
    float cost
    u32 role
    u32 context  # Letters that must come before the text.
    u32 length
    u32 next  # Another rule with the same context and text.
    bint mutating
    Letters listed  # A spelling in the dictionary; for a suffix, its model from the suffix on.
    u32 lexicon  # Of a suffix: where its model is, and the state after the suffix there.
    u32 state
    bint capital

cdef struct Stem:
    u64 kind
    u64 classes
    Letters typed
    Letters listed

cdef struct Price:
    u64 kinds
    float cost

# A cost that grows with the number of letters.
cdef struct Slope:
    float base
    float per_letter

cdef struct Edge:
    u64 key
    u32 node
    u32 rule


@cython.final
cdef class Lexicon:
    cdef Table table
    cdef u32 first_tag
    cdef list globs
    cdef Buffer classes
    cdef Buffer of_tags
    cdef Buffer of_sets
    cdef Buffer failed_stems  # By state, the stem rules that were tried there and gave nothing.

    cdef u64 classify_tag(self, u32 tag, bint is_lemma) noexcept nogil
    cdef u64 classify_group(self, Group group) noexcept nogil
    cdef u64 classify(self, u32 reading_set) noexcept nogil


@cython.final
cdef class Grammar:
    cdef list lexicon_list
    cdef Buffer lexicons
    cdef Buffer rules
    cdef Buffer edges
    cdef size_t edge_mask
    cdef u32 node_count
    cdef Buffer stems
    cdef Buffer modifiers
    cdef Buffer heads
    cdef u64 modifier_kinds, head_kinds
    cdef u64 inner_stems, final_stems, stems_with_tails
    cdef float member, wrong_case, frequency
    cdef float[LENGTH_COSTS] length_costs
    cdef Slope listed_limit, unlisted_limit, unknown_modifier, unknown_head
    cdef size_t whole_head
    cdef list kept

    cdef Letters keep(self, str text) except *
    cdef int add_rule(self, rule) except -1
    cdef bint find_model(self, Rule* compiled, rule) except -1
    cdef bint is_whole(self, const u32* letters, size_t count) noexcept nogil

    cdef inline size_t lexicon_count(self) noexcept nogil:
        return self.lexicons.size // sizeof(void*)

    cdef inline void* lexicon(self, size_t index) noexcept nogil:
        return (<void**>self.lexicons.data)[index]

    cdef inline const Rule* rule(self, u32 number) noexcept nogil:
        return <const Rule*>self.rules.data + number

    cdef inline Edge* edge(self, u32 node, u32 letter) noexcept nogil:
        """An edge of the trie of rules' texts; where there is none, its `node` is 0."""
        cdef u64 key = <u64>node << 32 | letter
        cdef size_t at = (key * 0x9E3779B97F4A7C15ULL) >> 40
        cdef Edge* edges = <Edge*>self.edges.data
        while edges[at & self.edge_mask].node and edges[at & self.edge_mask].key != key:
            at += 1
        return edges + (at & self.edge_mask)


cdef bint matches_glob(Span glob, Span text) noexcept nogil


cdef inline bint changes_nothing(Code code) noexcept nogil:
    return not (code.front_cut or code.back_cut or code.head.size or code.tail.size)
