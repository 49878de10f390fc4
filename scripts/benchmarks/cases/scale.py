"""Time and memory on much larger inputs."""

import shlex
import shutil

from benchmarks.bench import Bench, Command

LINES = 80_000_000
GERMAN_LINES = 4_988_730


def run(bench: Bench) -> None:
    _build(bench)
    _corpus(bench)


def _quoted(command: Command) -> str:
    return shlex.join(map(str, command))


def _build(bench: Bench) -> None:
    built = bench.work / "large.morph"
    build = _quoted(bench.morph("build", "-", "-o", built))
    german = f"cat {_quoted([bench.unpacked('dictionaries/de.wordlist')])}"
    czech = _quoted(bench.morph("export", "-f", bench.dictionaries / "majka.w-lt"))
    small = bench.measure(["sh", "-c", f"{german} | {build}"])
    large = bench.measure(["sh", "-c", f"{czech} | head -n {LINES} | {build}"], runs=1)
    described = bench.output(bench.morph("info", "--json", built))
    bench.agree("the number of entries", f'"entries": {LINES},' in described, True)
    ours, theirs = 1e9 * large.seconds / LINES, 1e9 * small.seconds / GERMAN_LINES
    bench.row(
        "building 80 million Czech entries from a pipe",
        f"{ours:.0f} ns an entry",
        "de.wordlist from a pipe",
        f"{theirs:.0f} ns",
        f"{ours / theirs:.2f}× its time",
    )
    bench.row("its peak memory and size", f"{large.peak_mb:.0f} MB, {built.stat().st_size:,} B")


def _corpus(bench: Bench) -> None:
    once, tenfold = bench.unpacked("text/cs-novels.txt"), bench.work / "tenfold.txt"
    with tenfold.open("wb") as target:
        for _ in range(10):
            with once.open("rb") as source:
                shutil.copyfileobj(source, target)
    for name in ("analyze", "lemmatize"):
        command = bench.morph(name, "-f", bench.installed("cs"))
        small, large = bench.compare((command, once), (command, tenfold))
        bench.row(
            f"ten times cs-novels.txt, `{name}`",
            f"{large.seconds:.2f} s, {large.peak_mb:.0f} MB",
            "once",
            f"{small.seconds:.2f} s, {small.peak_mb:.0f} MB",
            f"{large.seconds / small.seconds:.1f}× its time",
        )
    tenfold.unlink()
