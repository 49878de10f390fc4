"""`match` against `analyze`, and `parse` against NLTK's chart parsers."""

from pathlib import Path

from benchmarks.bench import Bench

NOUN_PHRASE = '[tag="ART.*"] ([tag="ADV.*"]* [tag="ADJ.*"])* [tag="SUB.*"]'
CZECH_PATTERNS = {
    "tags": '[tag="k2.*"]+ [tag="k1.*"]',
    "tags, lemmas and forms": '[tag=".*c4.*" & lemma=".*ý"]+ [word=".*u" & lemma!=".*ost"]',
}
SENTENCES = 300


def run(bench: Bench) -> None:
    german = bench.work / "patterns-de.morph"
    word_list = bench.dictionaries / "de.wordlist.xz"
    bench.output(bench.morph("build", word_list, "--analysis-only", "-o", german))
    for name, pattern in CZECH_PATTERNS.items():
        _match(bench, bench.dictionaries / "majka.w-lt", "cs-novels.txt", name, pattern)
    _match(bench, german, "de-novels.txt", "noun phrases", NOUN_PHRASE)
    _parse(bench, german)


def _match(bench: Bench, dictionary: Path, corpus: str, name: str, pattern: str) -> None:
    text = bench.unpacked(f"text/{corpus}")
    match = {jobs: bench.morph("match", pattern, "-f", dictionary, "-j", jobs) for jobs in "12"}
    bench.agree("match -j", bench.digest(match["1"], text), bench.digest(match["2"], text))
    for jobs, command in match.items():
        analyze = bench.morph("analyze", "-f", dictionary, "-j", jobs)
        ours, theirs = bench.times(text, command, analyze)
        bench.race(f"{corpus}, `match -j {jobs}`, {name}", ours, "`analyze`", theirs)


def _parse(bench: Bench, german: Path) -> None:
    treebank = (bench.data / "gold" / "de_gsd-ud-dev.conllu").read_text("utf-8").splitlines()
    texts = [line.removeprefix("# text = ") for line in treebank if line.startswith("# text = ")]
    sentences = bench.work / "de-sentences.txt"
    sentences.write_text("\n".join(texts[:SENTENCES]), "utf-8")

    parsers = ("ChartParser", "EarleyChartParser")
    scripts = [bench.peer_script("chart_parsers", name, german) for name in ("morph", *parsers)]
    (ours, digest), *others = bench.self_timed(sentences, *scripts)
    for parser, (theirs, expected) in zip(parsers, others, strict=True):
        bench.agree(f"the trees of {parser}", digest, expected)
        work = f"parsing {SENTENCES} sentences of German GSD, without start-up"
        bench.race(work, ours, f"`nltk.{parser}`", theirs)
