"""Runs a command so that whatever goes wrong is one line and an exit status."""

import io
import os
import sys
import warnings
from collections.abc import Callable
from typing import NoReturn

from morphcli.errors import MorphError, UsageError

INTERRUPTED = 130


def say(message: object) -> None:
    """Writes a line that is not data."""
    print(message, file=sys.stderr, flush=True)


def run(command: Callable[[], int]) -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    status = _status_of(command)
    # Skipping the interpreter's teardown is quicker, and waits for no thread that reads input.
    os._exit(status)


def _status_of(command: Callable[[], int]) -> int:
    try:
        try:
            return command()
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except BrokenPipeError:
        return 0
    except MorphError as error:
        say(error if error.file else f"morph: {error}")
        return 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        say(f"{error.filename or 'morph'}: {error.strerror or error}")
        return 1
    except MemoryError:
        say("morph: out of memory")
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
