"""Restoring Czech diacritics: speed against majka's library, and accuracy on the treebanks."""

import json
import unicodedata
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.peers.majka_library import ADD_DIACRITICS, NAME, majka_library


def run(bench: Bench) -> None:
    novels, trained = bench.unpacked("text/cs-novels.txt"), bench.work / "cs-trained.morph"
    czech = bench.installed("cs")
    training = bench.measure(bench.morph("train", novels, "-f", czech, "-o", trained), runs=1)
    bench.row(
        "`train -f cs` on cs-novels.txt",
        f"{training.seconds:.1f} s, {training.peak_mb:.0f} MB, {trained.stat().st_size:,} B",
    )
    dictionaries: dict[str, str | Path] = {"`cs`": czech, "`cs` trained on the novels": trained}
    for name, dictionary in dictionaries.items():
        for gold in sorted((bench.data / "gold").glob("cs_*.conllu")):
            command = bench.morph("evaluate", "--task", "diacritics", "--json", "-f", dictionary)
            accuracy = json.loads(bench.output(command, gold))["accuracy"]
            bench.row(f"`diacritics`, {name}, words right in {gold.name}", f"{accuracy:.2%}")
    # The library only lists each word's candidates, and is given the words ready cut.
    library = majka_library(bench, "w-lt", flags=ADD_DIACRITICS)
    words, text = _stripped(bench.unpacked("text/cs-words.txt")), _stripped(novels)
    for name, dictionary in dictionaries.items():
        ours = [(bench.morph("diacritics", "-f", dictionary, "-j", jobs), text) for jobs in "12"]
        theirs, *runs = bench.compare((library, words), *ours)
        for jobs, run in enumerate(runs, 1):
            work = f"cs-novels.txt stripped, `diacritics -j {jobs}`, {name}"
            bench.race(work, run.seconds, f"{NAME}, `-d`", theirs.seconds)


def _stripped(source: Path) -> Path:
    target = source.with_suffix(".stripped")
    marks = dict.fromkeys(range(0x300, 0x370))
    with source.open(encoding="utf-8") as lines, target.open("w", encoding="utf-8") as file:
        file.writelines(unicodedata.normalize("NFD", line).translate(marks) for line in lines)
    return target
