from morphcli.automaton.pool cimport Buffer, Span
from morphcli.dictionary.readings cimport Readings, Strategy
from morphcli.text.job cimport Job


cdef class ReadingsJob(Job):
    cdef Strategy strategy
    cdef Readings readings
    cdef bint show_source

    cdef int write(self, Span word, Buffer out) except -1 nogil
