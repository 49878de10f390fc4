from typing import Any

import click

from morphcli.cli import options
from morphcli.cli.filtering import run_analyzer


@click.command("split", epilog=options.example("morph split -f de Absichtserklärung"))
@click.argument("words", nargs=-1)
@options.dictionary_option
@click.option("--all", is_flag=True, help="Other splits too, and every reading.")
@click.option("--morphemes", is_flag=True, help="Mark prefixes, suffixes and inflection too.")
@click.option(
    "--rules",
    type=click.Path(readable=False),
    metavar="FILE",
    help="Word-formation rules.  [default: those of the dictionary's language]",
)
@options.jobs_option
@options.encoding_option
def command(words: tuple[str, ...], encoding: str | None, **given: Any) -> None:
    """Split compounds and derivations.

    Prints `word TAB split TAB lemma TAB tag` for WORDS, or else for each line of standard input.
    In the split, | stands between members and + before a linking element. With --morphemes, the
    lemma is that of the word's base, and a fifth column says where the reading comes from.
    """
    sources, encoding = [options.words_or_input(words)], None if words else encoding
    run_analyzer("split", sources, encoding=encoding, **given)
