import re
from pathlib import Path

import pytest

from morphcli.bundled import data_path
from morphcli.morphology.paradigms import parse_lexicon

DATA = Path(data_path("cs"))


@pytest.fixture(scope="module")
def readings():
    by_form = {}
    for path in DATA.glob("*.lexicon"):
        lexicon = parse_lexicon(path.read_text(encoding="utf-8").splitlines(), path.name)
        for form, lemma, tag in lexicon.entries():
            by_form.setdefault(form, set()).add((lemma, tag))
    return by_form


def is_known(token, readings):
    spellings = {token, token[0] + token[1:].lower(), token.lower()}
    return any(spelling in readings for spelling in spellings)


def test_the_sample_is_covered(readings):
    words = re.findall(r"\w+", (DATA / "sample.txt").read_text(encoding="utf-8"))
    assert words
    assert [word for word in words if not is_known(word, readings)] == []
    assert readings["kloučka"] == {("klouček", "k1gMnSc2"), ("klouček", "k1gMnSc4")}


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
def test_known_readings(readings, form, lemma, tag):
    assert (lemma, tag) in readings[form]


def test_every_tag_is_well_formed(readings):
    tags = {tag for pairs in readings.values() for _, tag in pairs}
    assert [tag for tag in tags if not re.fullmatch(r"k[0-9AY]([a-z][0-9A-Z])*", tag)] == []
