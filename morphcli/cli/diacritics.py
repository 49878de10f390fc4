import sys

import click

from morphcli.cli import options
from morphcli.cli.progress import progress_bar
from morphcli.diacritics import Restorer


@click.command(
    "diacritics", epilog=options.example("echo 'Zitra pujdu do mesta.' | morph diacritics")
)
@options.files_argument
@options.dictionary_option
@options.input_option("text", "words")
@click.option("--all", is_flag=True, help="Print a line a token, with its spellings, best first.")
@options.jobs_option
@options.encoding_option
def command(
    files: tuple[str, ...],
    dictionaries: tuple[str, ...],
    input: str,
    all: bool,
    jobs: int | None,
    encoding: str | None,
) -> None:
    """Restore diacritics, leaving all else as it was.

    Reads FILES, or else standard input. A dictionary that `morph train` has seen text with
    chooses better.
    """
    restorer = Restorer(options.open_analyzer(dictionaries))
    sources = files or ("-",)
    with progress_bar(sources) as progress:
        restorer.restore_files(
            sources,
            sys.stdout.buffer,
            input=input,
            all=all,
            jobs=jobs,
            encoding=encoding,
            progress=progress,
        )
