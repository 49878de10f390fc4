"""A fast morphological analyser. Whatever is not exported here is private."""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from morphcli.analyzer import Analyzer as Analyzer
    from morphcli.building import build as build
    from morphcli.diacritics import Restorer as Restorer
    from morphcli.dictionary.catalogue import Download as Download
    from morphcli.dictionary.catalogue import downloads as downloads
    from morphcli.dictionary.dictionary import Info as Info
    from morphcli.downloading import download as download
    from morphcli.errors import DictionaryError as DictionaryError
    from morphcli.errors import InputError as InputError
    from morphcli.errors import MorphError as MorphError
    from morphcli.errors import MorphWarning as MorphWarning
    from morphcli.errors import OutputError as OutputError
    from morphcli.errors import UsageError as UsageError
    from morphcli.evaluation import Evaluation as Evaluation
    from morphcli.evaluation import Mistake as Mistake
    from morphcli.evaluation import evaluate as evaluate
    from morphcli.morphology.structure.splitter import Split as Split
    from morphcli.morphology.structure.splitter import Splitter as Splitter
    from morphcli.patterns.drawing import draw_dictionary as draw_dictionary
    from morphcli.patterns.forest import Forest as Forest
    from morphcli.patterns.forest import Tree as Tree
    from morphcli.patterns.fsa import Fsa as Fsa
    from morphcli.patterns.grammar import Grammar as Grammar
    from morphcli.patterns.notation import format_att as format_att
    from morphcli.patterns.notation import format_dot as format_dot
    from morphcli.patterns.notation import format_table as format_table
    from morphcli.patterns.notation import read_att as read_att
    from morphcli.patterns.parsing import Parser as Parser
    from morphcli.patterns.parsing import ParseStats as ParseStats
    from morphcli.patterns.pattern import Match as Match
    from morphcli.patterns.pattern import Pattern as Pattern
    from morphcli.results import Entry as Entry
    from morphcli.results import Reading as Reading
    from morphcli.results import Token as Token
    from morphcli.training import Training as Training
    from morphcli.training import train as train

# A name is imported when it is first used, so that each command loads only its own part.
_EXPORTS = {
    "analyzer": "Analyzer",
    "building": "build",
    "diacritics": "Restorer",
    "dictionary.catalogue": "Download downloads",
    "dictionary.dictionary": "Info",
    "downloading": "download",
    "errors": "DictionaryError InputError MorphError MorphWarning OutputError UsageError",
    "evaluation": "Evaluation Mistake evaluate",
    "morphology.structure.splitter": "Split Splitter",
    "patterns.drawing": "draw_dictionary",
    "patterns.forest": "Forest Tree",
    "patterns.fsa": "Fsa",
    "patterns.grammar": "Grammar",
    "patterns.notation": "format_att format_dot format_table read_att",
    "patterns.parsing": "Parser ParseStats",
    "patterns.pattern": "Match Pattern",
    "results": "Entry Reading Token",
    "training": "Training train",
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
__all__ = sorted(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'morphcli' has no attribute '{name}'")
        globals()[name] = getattr(importlib.import_module(f"morphcli.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
