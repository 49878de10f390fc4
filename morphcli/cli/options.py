"""The options that several commands share, and what they open."""

import io
import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

from morphcli.cli.reporting import say
from morphcli.text.streams import Source

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

Command = TypeVar("Command", bound=Callable[..., Any])


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def example(*lines: str) -> str:
    """The end of a command's help."""
    return "\b\nExample:\n" + "\n".join(f"  {line}" for line in lines)


class DictionaryName(click.Path):
    """A path or an installed name. The shell completes both."""

    def __init__(self) -> None:
        super().__init__(readable=False)

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list["CompletionItem"]:
        from morphcli.cli.completion import dictionary_names

        return dictionary_names(incomplete) + super().shell_complete(ctx, param, incomplete)


files_argument = click.argument("files", nargs=-1, type=click.Path(readable=False))
dictionary_option = click.option(
    "-f",
    "--dictionary",
    "dictionaries",
    multiple=True,
    type=DictionaryName(),
    metavar="DICT",
    help="A file or an installed name. Repeat it to stack dictionaries.",
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The input's encoding, such as cp1250, if it is not Unicode."
)
jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Threads.  [default: all cores]"
)
matching_options = together(
    dictionary_option,
    click.option("-l", "--exact", is_flag=True, help="Do not try capitals as small letters."),
    click.option("-i", "--ignore-case", is_flag=True, help="Let each letter match either case."),
    click.option("-d", "--add-diacritics", is_flag=True, help="Let letters match with diacritics."),
)


def input_option(*choices: str) -> Callable[[Command], Command]:
    return click.option(
        "--input",
        type=click.Choice(choices),
        default=choices[0],
        show_default=True,
        help="What the input is; `words` has a token a line.",
    )


def words_or_input(words: Sequence[str]) -> Source:
    """Words given as arguments, as a source with a word a line; else standard input."""
    if not words:
        return "-"
    if os.path.splitext(words[0])[1] and os.path.isfile(words[0]):
        say(f"warning: {words[0]} is taken as a word; to read the file, write < before it")
    return io.BytesIO("".join(f"{word}\n" for word in words).encode("utf-8", "surrogateescape"))
