"""Reads the usual calls of the commonest filters, as importing click is half of a short run.

Any other call, and so every wrong one, is left to click.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

INPUTS = ("text", "words", "conllu")
MATCHING = {"-l": "exact", "-i": "ignore_case", "-d": "add_diacritics"}


class Usage(NamedTuple):
    """What a command's usual calls have besides -f and -j."""

    switches: dict[str, str]
    choices: dict[str, tuple[str, ...]]
    takes_files: bool


USAGES = {
    "analyze": Usage(
        MATCHING, {"--input": INPUTS, "--format": ("tsv", "majka", "jsonl", "conllu")}, True
    ),
    "lemmatize": Usage(MATCHING, {"--input": INPUTS, "--format": ("text", "conllu")}, True),
    "split": Usage({}, {}, False),
}


def usual_call(arguments: Sequence[str]) -> dict[str, Any] | None:
    """The keywords for `run_analyzer`, if the call is a usual one."""
    if not arguments or arguments[0] not in USAGES:
        return None
    switches, choices, takes_files = USAGES[arguments[0]]
    call: dict[str, Any] = {"command": arguments[0], "files": [], "dictionaries": []}
    rest = iter(arguments[1:])
    for argument in rest:
        if argument in switches:
            call[switches[argument]] = True
        elif argument == "-f" and (name := next(rest, "")):
            call["dictionaries"].append(name)
        elif argument in choices and (choice := next(rest, "")) in choices[argument]:
            call[argument.removeprefix("--")] = choice
        elif argument.startswith("-j") and (jobs := _count(argument[2:] or next(rest, ""))):
            call["jobs"] = jobs
        elif takes_files and (argument == "-" or not argument.startswith("-")):
            call["files"].append(argument)
        else:
            return None
    return call


def _count(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 9 else 0
