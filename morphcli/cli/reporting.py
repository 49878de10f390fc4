"""Runs a click command so that whatever goes wrong is one line and an exit status."""

import io
import os
import sys
import warnings
from typing import NoReturn

import click

from morphcli.errors import MorphError, UsageError

INTERRUPTED = 130
COMPLETION_VARIABLE = "_MORPH_COMPLETE"


def say(message: object) -> None:
    """Writes a line that is not data."""
    print(message, file=sys.stderr, flush=True)


def run(command: click.Command) -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    status = _status_of(command)
    # Skipping the interpreter's teardown is quicker, and waits for no thread that reads input.
    os._exit(status)


def complete(command: click.Command, instruction: str) -> int:
    """Answers a shell's request, such as `bash_source`. Returns the exit status."""
    from morphcli.cli.completion import answer

    return answer(command, COMPLETION_VARIABLE, instruction)


def _status_of(command: click.Command) -> int:
    try:
        try:
            return _invoke(command)
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except BrokenPipeError:
        return 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.UsageError as error:
        path = error.ctx.command_path if error.ctx else command.name
        say(f"{path}: {' '.join(error.format_message().split())} (see '{path} --help')")
        return error.exit_code
    except MorphError as error:
        say(error if error.file else f"{command.name}: {error}")
        return 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        say(f"{error.filename or command.name}: {error.strerror or error}")
        return 1
    except MemoryError:
        say(f"{command.name}: out of memory")
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED


def _invoke(command: click.Command) -> int:
    if instruction := os.environ.get(COMPLETION_VARIABLE):
        return complete(command, instruction)
    try:
        with command.make_context(command.name, sys.argv[1:]) as context:
            command.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except SystemExit as stop:
        return int(stop.code or 0)
    return 0
