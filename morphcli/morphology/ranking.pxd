cimport cython

from morphcli.automaton.pool cimport Buffer, Pool, Span, u8, u32
from morphcli.dictionary.readings cimport Readings, Strategy
from morphcli.morphology.choices cimport Setting, setting_between
from morphcli.morphology.preferences cimport Preferences
from morphcli.morphology.verdicts cimport Verdict

cdef enum:
    PUNCTUATION, NUMBER, LOWER_CASE, TITLE_CASE, UPPER_CASE

cdef enum:
    RECENT_TAGS = 1024

cdef struct RecentTag:
    Span tag
    u32 number


@cython.final
cdef class Ranker:
    cdef readonly Strategy lookup
    cdef readonly Strategy guesser
    cdef Preferences preferences
    cdef list table_sizes
    cdef u32 main_table
    cdef Buffer table_ends
    cdef Buffer start, end  # The descriptions of a sentence's edges.

    cdef Readings readings
    cdef Buffer form
    cdef u32 shape
    cdef Buffer form_rules, lemma_rules, rewritten_rules, tag_rules
    cdef Buffer rewritten, scratch
    cdef Buffer verdicts, cues
    cdef Pool tags, seen
    cdef Buffer tag_verdicts, tag_cues
    cdef RecentTag[RECENT_TAGS] recent_tags  # By address, as a tag's text never moves.

    cdef int describe(self, Span word, Buffer out, bint lemmas_only) except -1 nogil
    cdef int order(
        self, const u8* description, Setting setting, size_t most, Readings out
    ) except -1 nogil
    cdef int read_form(self, Span word) except -1 nogil
    cdef int collect(self, Span word) except -1 nogil
    cdef int add_listed(self, u32 kind, u32 source) except -1 nogil
    cdef int add_reading(self, Span lemma, Span tag, u32 source) except -1 nogil
    cdef int judge(self, Span word, size_t first) except -1 nogil
    cdef int weigh(self, Span tag, Buffer rules, Verdict* verdict) except -1 nogil
    cdef Verdict* judge_tag(self, Span tag) except NULL nogil
    cdef int consider_name(self, Span word) except -1 nogil
    cdef int guess_name(self, Span word) except -1 nogil
    cdef void drop_losers(self) noexcept nogil
    cdef int drop_repeats(self) except -1 nogil
    cdef int write_choices(self, Buffer out, bint with_tags) except -1 nogil

    cdef inline Setting setting(self, const u8* previous, const u8* following) noexcept nogil:
        """From the neighbours' descriptions; NULL stands for the edge of a sentence."""
        return setting_between(
            previous if previous else self.start.data,
            following if following else self.end.data,
            self.preferences.looks_back,
        )
