from typing import Any

import click

from morphcli.cli import options
from morphcli.cli.filtering import run_analyzer


@click.command("generate", epilog=options.example("morph generate -f cs --tag 'k1*nP*' pes"))
@click.argument("words", nargs=-1)
@options.matching_options
@click.option("--tag", metavar="GLOB", help="Only forms with this tag; *, ? and [...] match.")
@click.option("--any-form", is_flag=True, help="Start from any form, not only from a lemma.")
@click.option("--no-tags", is_flag=True, help="A line a word: each of its forms once.")
@options.jobs_option
@options.encoding_option
def command(words: tuple[str, ...], no_tags: bool, encoding: str | None, **given: Any) -> None:
    """Print the forms of a lemma.

    Prints `lemma TAB form TAB tag` for WORDS, or else for each line of standard input.
    """
    sources, encoding = [options.words_or_input(words)], None if words else encoding
    run_analyzer("generate", sources, with_tags=not no_tags, encoding=encoding, **given)
