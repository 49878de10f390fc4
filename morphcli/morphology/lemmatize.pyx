"""One lemma a token, and a line out for a line in."""

cimport cython

from morphcli.automaton.pool cimport Buffer, Span
from morphcli.text.job cimport Block
from morphcli.text.writers cimport ReadingsJob


@cython.final
cdef class LemmaJob(ReadingsJob):
    def __init__(self, strategy, by_lines, show_source=False):
        super().__init__(strategy, by_lines, show_source)
        self.looks_behind = not by_lines

    cdef int write(self, Span word, Buffer out) except -1 nogil:
        """In text a lemma comes after a space, which `emit` skips at the start of a line."""
        if word.size and not self.by_lines:
            out.put_byte(c' ')
        out.put_span(self.readings.lemma(0) if self.readings.count() else word)
        return out.put_byte(c'\n') if self.by_lines or word.size == 0 else 0

    cdef int emit(self, Block block) except -1 nogil:
        cdef size_t index
        cdef bint starts_line
        for index in range(block.first, block.last):
            starts_line = index == 0 or block.tokens[index - 1].size == 0
            block.put_answer(index, starts_line & (block.tokens[index].size > 0) & ~self.by_lines)
        return 0
