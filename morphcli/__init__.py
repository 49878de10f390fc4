"""A fast morphological analyser. Whatever is not exported here is private."""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from morphcli.analyzer import Analyzer as Analyzer
    from morphcli.building import build as build
    from morphcli.dictionary.dictionary import Info as Info
    from morphcli.errors import DictionaryError as DictionaryError
    from morphcli.errors import InputError as InputError
    from morphcli.errors import MorphError as MorphError
    from morphcli.errors import MorphWarning as MorphWarning
    from morphcli.errors import OutputError as OutputError
    from morphcli.errors import UsageError as UsageError
    from morphcli.results import Entry as Entry
    from morphcli.results import Reading as Reading
    from morphcli.results import Token as Token

# A name is imported when it is first used, so that each command loads only its own part.
_EXPORTS = {
    "analyzer": "Analyzer",
    "building": "build",
    "dictionary.dictionary": "Info",
    "errors": "DictionaryError InputError MorphError MorphWarning OutputError UsageError",
    "results": "Entry Reading Token",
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
