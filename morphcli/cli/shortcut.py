"""Reads the usual calls of the commonest filters, as importing click is half of a short run.

Any other call, and so every wrong one, is left to click.
"""

from collections.abc import Sequence
from typing import Any

INPUTS = ("text", "words", "conllu")
FORMATS = {"analyze": ("tsv", "majka", "jsonl", "conllu"), "lemmatize": ("text", "conllu")}
SWITCHES = {"-l": "exact", "-i": "ignore_case", "-d": "add_diacritics"}


def usual_call(arguments: Sequence[str]) -> dict[str, Any] | None:
    """The keywords for `run_analyzer`, if the call is a usual one."""
    if len(arguments) == 3 and arguments[2] and [*arguments[:2]] == ["split", "-f"]:
        return {"command": "split", "files": ["-"], "dictionaries": [arguments[2]]}
    if not arguments or arguments[0] not in FORMATS:
        return None
    choices = {"--input": INPUTS, "--format": FORMATS[arguments[0]]}
    call: dict[str, Any] = {"command": arguments[0], "files": [], "dictionaries": []}
    rest = iter(arguments[1:])
    for argument in rest:
        if argument in SWITCHES:
            call[SWITCHES[argument]] = True
        elif argument == "-f" and (name := next(rest, "")):
            call["dictionaries"].append(name)
        elif argument in choices and (choice := next(rest, "")) in choices[argument]:
            call[argument.removeprefix("--")] = choice
        elif argument.startswith("-j") and (jobs := _count(argument[2:] or next(rest, ""))):
            call["jobs"] = jobs
        elif argument == "-" or not argument.startswith("-"):
            call["files"].append(argument)
        else:
            return None
    return call


def _count(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 9 else 0
