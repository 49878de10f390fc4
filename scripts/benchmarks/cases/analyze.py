"""Analysis of Czech, against majka."""

import shutil
import sys

from benchmarks.bench import Bench
from benchmarks.peers.majka_library import ADD_DIACRITICS, IGNORE_CASE, NAME, majka_library


def run(bench: Bench) -> None:
    _commands(bench)
    _flags(bench)
    _calls(bench)
    _start_up(bench)


def _commands(bench: Bench) -> None:
    words, w_lt = bench.unpacked("text/cs-words.txt"), bench.dictionaries / "majka.w-lt"
    library = majka_library(bench, "w-lt")
    expected = bench.digest(library, words)
    ours = bench.morph("analyze", "-f", w_lt, "--input", "words", "--format", "majka", "-j")
    for jobs in "12":
        bench.agree("analyze", bench.digest([*ours, jobs], words), expected)
        run = bench.measure([*ours, jobs], words)
        work = f"cs-words.txt, majka format, `-j {jobs}`"
        bench.race(work, run.seconds, NAME, bench.measure(library, words).seconds)
    bench.row("its peak memory", f"{run.peak_mb:.0f} MB")
    if command := shutil.which("majka"):
        theirs = [command, "-f", str(w_lt), "-p"]
        bench.agree("the majka command", bench.digest(theirs, words), expected)
        bench.race(work, run.seconds, "majka's command", bench.measure(theirs, words).seconds)
    novels = bench.unpacked("text/cs-novels.txt")
    for jobs in "12":
        lemmatize = bench.measure(bench.morph("lemmatize", "-f", w_lt, "-j", jobs), novels)
        above = bench.measure([*ours, jobs], words)
        work = f"cs-novels.txt, `lemmatize -j {jobs}`"
        bench.race(work, lemmatize.seconds, "`analyze`, above", above.seconds)


def _flags(bench: Bench) -> None:
    words, w_lt = bench.unpacked("text/cs-words.txt"), bench.dictionaries / "majka.w-lt"
    for option, flags in [("-d", ADD_DIACRITICS), ("-i", IGNORE_CASE)]:
        ours = bench.morph("-f", w_lt, "-p", option, program="morph-majka")
        theirs = majka_library(bench, "w-lt", flags=flags)
        bench.agree(option, bench.digest(ours, words), bench.digest(theirs, words))
        times = [bench.measure(command, words).seconds for command in (ours, theirs)]
        bench.race(f"cs-words.txt, `morph-majka -p {option}`", times[0], NAME, times[1])


def _calls(bench: Bench) -> None:
    def measure(tool: str) -> tuple[float, str]:
        command = bench.peer_script("calls", tool, bench.dictionaries / "majka.w-lt")
        words = bench.unpacked("text/cs-words.txt")
        runs = [bench.output(command, words).split() for _ in range(bench.runs)]
        return min((float(seconds), digest) for seconds, digest in runs)

    theirs, expected = measure("majka")
    for tool, name in [("morph", "Analyzer.analyze"), ("morphcli.majka", "morphcli.majka")]:
        ours, digest = measure(tool)
        bench.agree(name, digest, expected)
        bench.race(f"a million calls of `{name}`", ours, "`majka.Majka.find`", theirs)


def _start_up(bench: Bench) -> None:
    word = bench.work / "word.txt"
    word.write_text("psa\n")
    bare = bench.measure([sys.executable, "-c", "import click"], runs=10 * bench.runs).seconds
    czech = bench.installed("cs")
    for command, name in [("analyze", czech), ("lemmatize", czech), ("analyze", "starter-cs")]:
        ours = bench.measure(bench.morph(command, "-f", name), word, 10 * bench.runs).seconds
        work, ratio = f"one word, `{command} -f {name}`", f"{ours / bare:.2f}× its time"
        bench.row(work, f"{ours:.3f} s", "`import click`", f"{bare:.3f} s", ratio)
