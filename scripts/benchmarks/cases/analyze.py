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
    novels = bench.unpacked("text/cs-novels.txt")
    for jobs in "12":
        bench.agree("analyze", bench.digest([*ours, jobs], words), expected)
        lemmatize = bench.morph("lemmatize", "-f", w_lt, "-j", jobs)
        run, theirs, lemmas = bench.compare(
            ([*ours, jobs], words), (library, words), (lemmatize, novels)
        )
        work = f"cs-words.txt, majka format, `-j {jobs}`"
        bench.race(work, run.seconds, NAME, theirs.seconds)
        bench.row("its peak memory", f"{run.peak_mb:.0f} MB")
        above = "`analyze`, above"
        bench.race(f"cs-novels.txt, `lemmatize -j {jobs}`", lemmas.seconds, above, run.seconds)
    if program := shutil.which("majka"):
        command = [program, "-f", str(w_lt), "-p"]
        bench.agree("the majka command", bench.digest(command, words), expected)
        times = bench.times(words, [*ours, jobs], command)
        bench.race(work, times[0], "majka's command", times[1])


def _flags(bench: Bench) -> None:
    words, w_lt = bench.unpacked("text/cs-words.txt"), bench.dictionaries / "majka.w-lt"
    for option, flags in [("-d", ADD_DIACRITICS), ("-i", IGNORE_CASE)]:
        ours = bench.morph("-f", w_lt, "-p", option, program="morph-majka")
        theirs = majka_library(bench, "w-lt", flags=flags)
        bench.agree(option, bench.digest(ours, words), bench.digest(theirs, words))
        times = bench.times(words, ours, theirs)
        bench.race(f"cs-words.txt, `morph-majka -p {option}`", times[0], NAME, times[1])


def _calls(bench: Bench) -> None:
    words, w_lt = bench.unpacked("text/cs-words.txt"), bench.dictionaries / "majka.w-lt"
    names = {"morph": "Analyzer.analyze", "morphcli.majka": "morphcli.majka"}
    scripts = [bench.peer_script("calls", tool, w_lt) for tool in ("majka", *names)]
    (theirs, expected), *others = bench.self_timed(words, *scripts)
    for name, (ours, digest) in zip(names.values(), others, strict=True):
        bench.agree(name, digest, expected)
        bench.race(f"a million calls of `{name}`", ours, "`majka.Majka.find`", theirs)


def _start_up(bench: Bench) -> None:
    word = bench.work / "word.txt"
    word.write_text("psa\n")
    czech, click = bench.installed("cs"), [sys.executable, "-c", "import click"]
    for command, name in [("analyze", czech), ("lemmatize", czech), ("analyze", "starter-cs")]:
        ours, bare = bench.times(
            word, bench.morph(command, "-f", name), click, runs=10 * bench.runs
        )
        work, ratio = f"one word, `{command} -f {name}`", f"{ours / bare:.2f}× its time"
        bench.row(work, f"{ours:.3f} s", "`import click`", f"{bare:.3f} s", ratio)
