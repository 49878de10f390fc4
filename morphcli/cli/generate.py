import sys

import click

from morphcli.cli import options
from morphcli.cli.progress import progress_bar


@click.command("generate", epilog=options.example("morph generate -f cs --tag 'k1*nP*' pes"))
@click.argument("words", nargs=-1)
@options.matching_options
@click.option("--tag", metavar="GLOB", help="Only forms with this tag; *, ? and [...] match.")
@click.option("--any-form", is_flag=True, help="Start from any form, not only from a lemma.")
@click.option("--no-tags", is_flag=True, help="A line a word: each of its forms once.")
@options.jobs_option
@options.encoding_option
def command(
    words: tuple[str, ...],
    dictionaries: tuple[str, ...],
    tag: str | None,
    any_form: bool,
    no_tags: bool,
    jobs: int | None,
    encoding: str | None,
    **matching: bool,
) -> None:
    """Print the forms of a lemma.

    Prints `lemma TAB form TAB tag` for WORDS, or else for each line of standard input.
    """
    analyzer = options.open_analyzer(dictionaries, **matching)
    sources = [options.words_or_input(words)]
    with progress_bar(sources) as progress:
        analyzer.generate_files(
            sources,
            sys.stdout.buffer,
            tag,
            any_form=any_form,
            with_tags=not no_tags,
            jobs=jobs,
            encoding=None if words else encoding,
            progress=progress,
        )
