"""Readings as Python objects, for those who call a word at a time."""

cimport cython
from cpython.object cimport PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM

from morphcli.automaton.pool cimport Span, same, u8
from morphcli.automaton.utf8 cimport to_str
from morphcli.dictionary.readings cimport Reading, Readings, Strategy

from morphcli.results import READING_KINDS

cdef extern from "Python.h":
    const char* PyUnicode_AsUTF8AndSize(object text, Py_ssize_t* size) except NULL
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t size)
    void PyObject_GC_UnTrack(void* instance)

cdef enum:
    REMEMBERED = 1 << 18  # Words and their readings together; a text repeats its words.


cdef inline object new_tuple(object kind, Py_ssize_t size):
    """An instance of a named tuple, made without its Python constructor. It will hold only text."""
    instance = PyType_GenericAlloc(<PyTypeObject*>kind, size)
    PyObject_GC_UnTrack(<void*>instance)
    return instance


cdef inline void set_item(object instance, Py_ssize_t at, object item) noexcept:
    Py_INCREF(item)
    PyTuple_SET_ITEM(instance, at, item)


@cython.final
cdef class Finder:
    cdef Strategy strategy
    cdef list tags
    cdef Readings spare
    cdef dict recent
    cdef size_t recent_size

    def __init__(self, Strategy strategy not None, list tag_names not None):
        self.strategy = strategy
        self.tags = tag_names
        self.recent = {}

    cdef Readings find(self, str word):
        """Put the result back in `spare`. It is taken out meanwhile, as another thread may run."""
        cdef Readings readings = self.spare if self.spare is not None else Readings()
        cdef Py_ssize_t size = 0
        cdef const char* data
        self.spare = None
        readings.clear()
        try:
            data = PyUnicode_AsUTF8AndSize(word, &size)
        except UnicodeEncodeError:
            return readings
        if size:
            self.strategy.find(Span(<const u8*>data, size), readings)
        return readings

    cdef inline str tag_of(self, const Reading* reading):
        return self.tags[reading.tag_number] if reading.tag_number else to_str(reading.tag)

    def pairs(self, str word not None):
        """(lemma, tag) for each reading, as the named tuple for its source."""
        known = self.recent.get(word)
        if known is None:
            known = self.make_pairs(word)
            self.recent_size += len(known) + len(word) // 32 + 1
            if self.recent_size > REMEMBERED:
                self.recent, self.recent_size = {}, 0
            self.recent[word] = known
        return list(known)

    cdef tuple make_pairs(self, str word):
        cdef Readings readings = self.find(word)
        cdef size_t at
        cdef tuple result = PyTuple_New(readings.count())
        lemma = None
        for at in range(readings.count()):
            if at == 0 or not same(readings.lemma(at), readings.lemma(at - 1)):
                lemma = to_str(readings.lemma(at))
            tag = self.tag_of(readings.at(at))
            pair = new_tuple(READING_KINDS[readings.at(at).source], 2)
            set_item(pair, 0, lemma)
            set_item(pair, 1, tag)
            set_item(result, at, pair)
        self.spare = readings
        return result

    def triples(self, str word not None):
        """(key, lemma, tag) for each reading."""
        cdef Readings readings = self.find(word)
        result = [
            (
                to_str(readings.get(readings.at(at).key)),
                to_str(readings.lemma(at)),
                self.tag_of(readings.at(at)),
            )
            for at in range(readings.count())
        ]
        self.spare = readings
        return result
