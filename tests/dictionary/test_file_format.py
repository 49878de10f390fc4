import io
import random
from pathlib import Path

import pytest
from dictionary import spec_reader
from samples import random_entries, word_list

from morphcli import Analyzer, DictionaryError, build
from morphcli.dictionary import container

FROZEN = Path(__file__).with_name("frozen")


def frozen_entries():
    lines = (FROZEN / "entries.tsv").read_text(encoding="utf-8").splitlines()
    return sorted(tuple(line.split("\t")) for line in lines)


@pytest.mark.parametrize("seed", range(8))
def test_a_reader_written_from_the_docs_finds_every_entry(seed, tmp_path):
    entries = random_entries(seed)
    build(word_list(entries), tmp_path / "a.morph")
    sections = spec_reader.sections((tmp_path / "a.morph").read_bytes())
    assert sorted(spec_reader.TableReader(sections["analysis"]).entries()) == entries
    generated = spec_reader.TableReader(sections["generation"]).entries()
    assert sorted((form, lemma, tag) for lemma, form, tag in generated) == entries


def test_a_file_of_version_1_opens_whole():
    analyzer = Analyzer(FROZEN / "version-1.morph", exact=True)
    analyzer.info(verify=True)
    entries = frozen_entries()
    assert sorted(analyzer.entries()) == entries
    lemmas = {lemma for _, lemma, _ in entries}
    assert sorted(entry for lemma in lemmas for entry in analyzer.generate(lemma)) == entries


def test_the_same_entries_still_give_the_same_tables(tmp_path):
    build(FROZEN / "entries.tsv", tmp_path / "a.morph")
    old, new = (
        container.unpack(path.read_bytes())
        for path in (FROZEN / "version-1.morph", tmp_path / "a.morph")
    )
    assert (new["analysis"], new["generation"]) == (old["analysis"], old["generation"])


def test_an_unknown_section_is_skipped_and_carried_over(tmp_path):
    sections = container.unpack((FROZEN / "version-1.morph").read_bytes())
    (tmp_path / "a.morph").write_bytes(container.pack(sections | {"future": b"\1\2"}))
    assert Analyzer(tmp_path / "a.morph").analyze("psa")
    build([tmp_path / "a.morph", io.BytesIO(b"nov:A,k2\n")], tmp_path / "b.morph")
    assert container.unpack((tmp_path / "b.morph").read_bytes())["future"] == b"\1\2"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: b"", "empty"),
        (lambda data: data[:8], "cut off"),
        (lambda data: data[:-1], "cut off"),
        (lambda data: data + b"x", "damaged"),
        (lambda data: data[:8] + b"\2" + data[9:], "version 2.*upgrade"),
        (lambda data: data[:16] + b"\xff" * 8 + data[24:], "cut off"),
        (lambda data: b"plain text", "not a .morph"),
    ],
)
def test_a_bad_file_names_its_fault(change, cause, tmp_path):
    (tmp_path / "a.morph").write_bytes(change((FROZEN / "version-1.morph").read_bytes()))
    with pytest.raises(DictionaryError, match=f"a.morph: .*{cause}"):
        Analyzer(tmp_path / "a.morph")


def test_any_changed_byte_is_noticed():
    data = (FROZEN / "version-1.morph").read_bytes()
    rng = random.Random(0)
    for at in range(len(data)):
        with pytest.raises(DictionaryError):
            container.unpack(data[:at] + bytes([data[at] ^ rng.randint(1, 255)]) + data[at + 1 :])


def test_verify_finds_damage_in_a_table_that_analysis_never_reads(morph, tmp_path):
    sections = container.unpack((FROZEN / "version-1.morph").read_bytes())
    sections["generation"] = sections["generation"][:-5]
    (tmp_path / "a.morph").write_bytes(container.pack(sections))
    morph("info", "a.morph")
    assert "damaged" in morph("info", "--verify", "a.morph", status=1).stderr
