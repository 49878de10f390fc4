import re
from collections import defaultdict
from pathlib import Path

import pytest

from morphcli import Analyzer
from morphcli.bundled import data_path


@pytest.fixture(scope="module")
def starter():
    return Analyzer("starter-cs")


@pytest.fixture(scope="module")
def entries_by_lemma(starter):
    grouped = defaultdict(set)
    for entry in starter.entries():
        grouped[entry.lemma].add(entry)
    return grouped


def test_the_sample_is_covered(starter):
    words = re.findall(r"\w+", Path(data_path("cs", "sample.txt")).read_text(encoding="utf-8"))
    assert words
    assert [word for word in words if not starter.analyze(word)] == []
    assert starter.analyze("kloučka") == [("klouček", "k1gMnSc2"), ("klouček", "k1gMnSc4")]


@pytest.mark.parametrize(
    ("form", "lemma", "tag"),
    [
        ("kloučci", "klouček", "k1gMnPc1"),
        ("psa", "pes", "k1gMnSc4"),
        ("matce", "matka", "k1gFnSc3"),
        ("sester", "sestra", "k1gFnPc2"),
        ("dětem", "dítě", "k1gFnPc3"),
        ("nejnekrásnější", "krásný", "k2eNgFnSc1d3"),
        ("čeští", "český", "k2eAgMnPc1d1"),
        ("tohoto", "tento", "k3gNnSc2xD"),
        ("nečetli", "číst", "k5eNaImAgMnP"),
        ("vraťte", "vrátit", "k5eAaPmRp2nP"),
        ("odešla", "odejít", "k5eAaPmAgFnS"),
    ],
)
def test_known_readings(starter, form, lemma, tag):
    assert (lemma, tag) in starter.analyze(form)


def test_every_tag_is_well_formed(entries_by_lemma):
    tags = {entry.tag for entries in entries_by_lemma.values() for entry in entries}
    assert [tag for tag in tags if not re.fullmatch(r"k[0-9AY]([a-z][0-9A-Z])*", tag)] == []


@pytest.mark.parametrize("treebank", ["cs_cac-ud-dev", "cs_cltt-ud-train", "cs_fictree-ud-dev"])
def test_coverage_of_treebanks(starter, real_data, treebank):
    text = (real_data / "gold" / f"{treebank}.conllu").read_text(encoding="utf-8")
    tokens = re.findall(r"^\d+\t([^\t]+)", text, re.MULTILINE)
    words = [token for token in tokens if any(map(str.isalpha, token))]
    coverage = sum(map(bool, starter.analyze_many(words))) / len(words)
    print(f"{treebank}: {coverage:.1%} of {len(words):,} words")
    assert coverage >= 0.70


def test_majka_confirms_the_entries(entries_by_lemma, czech):
    reference = Analyzer(czech)
    compared = confirmed = 0
    for lemma, entries in entries_by_lemma.items():
        if theirs := {entry for entry in reference.generate(lemma) if entry.lemma == lemma}:
            compared += len(entries)
            confirmed += len(entries & theirs)
    print(f"confirmed: {confirmed:,} of {compared:,} entries, {confirmed / compared:.1%}")
    assert confirmed / compared >= 0.98
