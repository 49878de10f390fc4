from morphcli.morphology.diacritics.spellings import Speller
from morphcli.text.job import Job

class RestoringJob(Job):
    def __init__(self, speller: Speller, by_lines: bool, lists_all: bool) -> None: ...
