"""The `morph-majka` command. It has majka's exit statuses, and starts sooner without click."""

import getopt
import os
import signal
import sys
import warnings

from morphcli import __version__, majka
from morphcli.errors import MorphError

NAME = "morph-majka"
FAILED, CANNOT_OPEN, NOT_A_DICTIONARY = 1, 2, 5
FLAGS = {"-d": majka.ADD_DIACRITICS, "-i": majka.IGNORE_CASE, "-l": majka.DISALLOW_LOWERCASE}

HELP = f"""\
Usage: {NAME} -f DICT [-p] [-d] [-i] [-l]

  Stands in for majka: reads a query a line, and prints a result a line.

Options:
  -f DICT          A majka dictionary of any type, a .morph file, or an
                   installed name such as cs.
  -p               Print a line a query: the query, then :result for each.
  -d               Let a letter match itself with a diacritic too.
  -i               Ignore case.
  -l               Do not try a capitalised word in lower case too.
  -j N             Threads.  [default: one a core]
  --encoding NAME  The input's encoding.  [default: utf-8]
  --version        Show the version and exit.
  -h, --help       Show this message and exit.

Example:
  echo psa | {NAME} -f majka.w-lt -p
"""


def main() -> None:
    # Like majka, it ends at once and silently on Ctrl-C, or when its reader goes away.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
    # Skipping the interpreter's teardown is quicker, and waits for no thread that reads input.
    os._exit(_status(sys.argv[1:]))


def _status(arguments: list[str]) -> int:
    try:
        _run(arguments)
    except getopt.GetoptError as error:
        _say(f"{NAME}: {error} (see '{NAME} -h')")
    except MorphError as error:
        _say(str(error) if error.file else f"{NAME}: {error}")
        if isinstance(error, majka.UnusableDictionary):
            return CANNOT_OPEN if isinstance(error, majka.MissingDictionary) else NOT_A_DICTIONARY
    except OSError as error:
        _say(f"{NAME}: {error.strerror or error}")
    except MemoryError:
        _say(f"{NAME}: out of memory")
    else:
        return 0
    return FAILED


def _run(arguments: list[str]) -> None:
    given, rest = getopt.gnu_getopt(arguments, "f:pdilhj:", ["help", "version", "encoding="])
    options = dict(given)
    with open(1, "wb", buffering=0, closefd=False) as output:
        if "-h" in options or "--help" in options:
            output.write(HELP.encode())
        elif "--version" in options:
            output.write(f"{NAME}, version {__version__}\n".encode())
        else:
            _check(given, rest)
            dictionary = majka.Majka(options["-f"])
            dictionary.flags = sum(flag for name, flag in FLAGS.items() if name in options)
            dictionary.find_lines(
                "-",
                output,
                echo="-p" in options,
                jobs=int(options["-j"]) if "-j" in options else None,
                encoding=options.get("--encoding", "utf-8"),
            )


def _check(given: list[tuple[str, str]], rest: list[str]) -> None:
    files = [value for name, value in given if name == "-f"]
    if not files:
        raise getopt.GetoptError("name a dictionary with -f")
    if rest:
        raise getopt.GetoptError(f"unexpected '{rest[0]}'; queries come from standard input")
    if not dict(given).get("-j", "1").isdecimal():
        raise getopt.GetoptError("option -j takes a number")
    if len(files) > 1:
        _say("warning: only the last -f counts; merge dictionaries with 'morph build'")


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
