"""Lemmas of Czech and German: speed and accuracy, against simplemma."""

from pathlib import Path

from benchmarks.bench import Bench, Command
from benchmarks.peers.majka_library import NAME, majka_library

STRETCH = 100
"""Sentences. Every second stretch of a treebank was not looked at when the tables were written."""


def run(bench: Bench) -> None:
    for language in ("cs", "de"):
        for treebank in sorted((bench.data / "gold").glob(f"{language}_*.conllu")):
            _accuracy(bench, language, treebank)
        _speed(bench, language)


def _accuracy(bench: Bench, language: str, treebank: Path) -> None:
    sentences = [
        [row[1:3] for line in block.splitlines() if (row := line.split("\t"))[0].isdigit()]
        for block in treebank.read_text(encoding="utf-8").strip().split("\n\n")
    ]
    for half, name in enumerate(["seen", "held-out"]):
        gold = [
            word
            for number, sentence in enumerate(sentences)
            if number // STRETCH % 2 == half
            for word in [*sentence, ["", ""]]
        ]
        words = bench.work / "gold-words.txt"
        words.write_text("".join(f"{form}\n" for form, _ in gold), encoding="utf-8")
        ours = bench.morph("lemmatize", "-f", bench.installed(language), "--input", "words")
        theirs = bench.peer_script("simplemma_lemmas", language, "words")
        bench.row(
            f"lemmas right, {treebank.stem}, {name} half",
            _share_right(bench, ours, words, gold),
            "simplemma",
            _share_right(bench, theirs, words, gold),
        )


def _share_right(bench: Bench, command: Command, words: Path, gold: list[list[str]]) -> str:
    """Of the tokens that have a letter, compared without case."""
    lemmas = bench.output(command, words).split("\n")[:-1]
    right = [
        lemma.lower() == expected.lower()
        for lemma, (form, expected) in zip(lemmas, gold, strict=True)
        if any(map(str.isalpha, form))
    ]
    return f"{sum(right) / len(right):.2%}"


def _speed(bench: Bench, language: str) -> None:
    novels = bench.unpacked(f"text/{language}-novels.txt")
    theirs = bench.measure(bench.peer_script("simplemma_lemmas", language, "text"), novels, runs=1)
    for jobs in "12":
        command = bench.morph("lemmatize", "-f", bench.installed(language), "-j", jobs)
        work = f"{novels.name}, `lemmatize -f {language} -j {jobs}`"
        ours = bench.measure(command, novels)
        bench.race(work, ours.seconds, "simplemma", theirs.seconds)
    if language == "cs":
        words = bench.unpacked("text/cs-words.txt")
        ours, library = bench.compare((command, novels), (majka_library(bench, "w-lt"), words))
        bench.race(work, ours.seconds, f"{NAME} on cs-words.txt", library.seconds)
    bench.row("its peak memory", f"{ours.peak_mb:.0f} MB", "simplemma", f"{theirs.peak_mb:.0f} MB")
