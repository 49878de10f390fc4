import sys

import click

from morphcli.cli import options
from morphcli.exporting import EXPORTS


@click.command("export", epilog=options.example("morph export -f cs --to tsv | head"))
@click.argument("names", nargs=-1, metavar="[DICT]...", type=click.Path(readable=False))
@options.dictionary_option
@click.option(
    "--to",
    "format",
    type=click.Choice(list(EXPORTS)),
    default="wordlist",
    show_default=True,
    help="The format to write.",
)
@click.option(
    "-o", "--output", type=click.Path(readable=False), help="A file in place of standard output."
)
def command(
    names: tuple[str, ...], dictionaries: tuple[str, ...], format: str, output: str | None
) -> None:
    """Write a dictionary out in another format.

    Lists are streamed. Mind their size: majka's Czech has 7.9 billion entries.
    """
    target = sys.stdout.buffer if output in (None, "-") else str(output)
    options.open_analyzer(dictionaries + names).export(target, format)
