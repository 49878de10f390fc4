"""Splitting German compounds, against CharSplit."""

import importlib.util
import re

from benchmarks.bench import Bench, Unavailable

PEER = "CharSplit"


def run(bench: Bench) -> None:
    if importlib.util.find_spec("compound_split") is None:
        raise Unavailable("compound-split is not installed")
    gold = (bench.data / "gold" / "de-compounds.tsv").read_text("utf-8").splitlines()
    heads = {row[0]: row[3] for row in (line.split("\t") for line in gold)}
    compounds, distinct = bench.work / "compounds.txt", bench.work / "de-distinct.txt"
    compounds.write_text("".join(f"{word}\n" for word in heads), "utf-8")
    with bench.unpacked("text/de-novels.txt").open(encoding="utf-8") as lines:
        words = dict.fromkeys(word for line in lines for word in re.findall(r"[^\W\d_]{2,}", line))
    distinct.write_text("".join(f"{word}\n" for word in words), "utf-8")
    ours = bench.morph("split", "-f", bench.installed("de"))
    theirs = bench.peer_script("charsplit")

    shares = []
    for command in (ours, theirs):
        rows = [line.split("\t") for line in bench.output(command, compounds).splitlines()]
        right = sum(row[1].rpartition("|")[2].lower() == heads[row[0]] for row in rows)
        shares.append(f"{right / len(heads):.1%}")
    bench.row("de-compounds.tsv, last member right", shares[0], PEER, shares[1])
    for work, path in (
        (f"the same {len(heads):,} words, `split`", compounds),
        (f"the {len(words):,} distinct words of de-novels.txt", distinct),
    ):
        times = bench.times(path, ours, theirs)
        bench.race(work, times[0], PEER, times[1])
