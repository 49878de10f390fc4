"""Reads every section of a dictionary, as the commands that need them would."""

from morphcli.dictionary import conversions, counts, frequencies
from morphcli.dictionary.dictionary import Dictionary
from morphcli.morphology import guessing
from morphcli.morphology.diacritics import neighbours
from morphcli.morphology.preference_tables import compile_tables, tables_for


def verify(dictionary: Dictionary) -> None:
    dictionary.verify()
    if guessing.SECTION in dictionary.sections:
        guessing.endings_of(dictionary)
    compile_tables(tables_for([dictionary], None))
    conversions.query_converter([dictionary])
    for section in (frequencies.SECTION, neighbours.SECTION):
        frequencies.stored_automaton(dictionary, section)
    for _ in counts.load_counts(dictionary):
        pass
