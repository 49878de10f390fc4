import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from samples import random_entries, word_list

import morphcli
from morphcli import Analyzer, MorphError, Reading, build

ENTRIES = [("kloučka", "klouček", "k1gMnSc2"), ("kloučka", "klouček", "k1gMnSc4")]


def test_the_api_of_the_readme(make_analyzer):
    analyzer = make_analyzer(ENTRIES)
    assert analyzer.analyze("kloučka")[0] == Reading(lemma="klouček", tag="k1gMnSc2")
    assert analyzer.analyze("kloučka")[1].tag == "k1gMnSc4"
    assert analyzer.lemmatize("kloučka") == "klouček"
    assert analyzer.analyze_many(["x", "kloučka"]) == [[], analyzer.analyze("kloučka")]
    assert analyzer.lemmatize_many(["x", "kloučka"]) == ["x", "klouček"]


def test_every_exported_name_exists_and_every_error_is_a_morph_error():
    errors = [getattr(morphcli, name) for name in morphcli.__all__ if name.endswith("Error")]
    assert len(errors) > 1 and all(issubclass(error, MorphError) for error in errors)
    assert all(getattr(morphcli, name).__name__ == name for name in morphcli.__all__)
    assert str(pickle.loads(pickle.dumps(MorphError("bad", "a.txt", 3)))) == "a.txt:3: bad"


def test_an_analyzer_is_immutable(make_analyzer):
    with pytest.raises(AttributeError, match="immutable"):
        make_analyzer(ENTRIES).exact = True


def test_a_pickle_keeps_the_flags_and_needs_no_file(make_dictionary):
    path = make_dictionary(ENTRIES)
    data = pickle.dumps(Analyzer(path, f"{path}.tsv", add_diacritics=True))
    path.unlink()
    assert len(pickle.loads(data).analyze("kloucka")) == 2
    assert len(pickle.loads(data).generate("kloucek")) == 2


def test_threads_and_spawned_processes_answer_as_one_does(tmp_path):
    entries = random_entries(1, count=3000)
    build(word_list(entries), path := tmp_path / "a.morph")
    words = [form for form, _, _ in entries]
    expected, shared = Analyzer(path).analyze_many(words), Analyzer(path)
    with ThreadPoolExecutor(8) as threads:
        own = threads.map(lambda _: Analyzer(path).analyze_many(words), range(8))
        assert [*threads.map(shared.analyze_many, [words] * 8), *own] == [expected] * 16
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert pool.map(shared.analyze, words) == expected


def test_a_repeated_word_gets_a_list_of_its_own(make_analyzer):
    entries = {f"w{number}": [(f"l{number}", "t")] for number in range(50_000)}
    analyzer = make_analyzer([(word, *readings[0]) for word, readings in entries.items()])
    for word, readings in [*entries.items(), ("unknown", [])]:
        for _ in range(4):
            found = analyzer.analyze(word)
            assert found == readings
            found.append("the caller's")


def test_tokens_serve_as_words_and_a_string_does_not():
    analyzer = Analyzer("starter-cs")
    assert analyzer.lemmatize_sentence(analyzer.tokenize("Psi čekali")) == ["pes", "čekat"]
    for many in (analyzer.analyze_many, analyzer.lemmatize_many, analyzer.generate_many):
        with pytest.raises(morphcli.UsageError, match="a list"):
            many("psi")


def test_a_name_serves_as_an_analyzer():
    assert morphcli.Splitter("starter-de").split("Kinderbuch").members == ("Kind", "buch")
    assert morphcli.Restorer("starter-cs").restore("zitra") == "zítra"
    parser = morphcli.Parser(morphcli.Grammar('S -> [tag="k1.*"]'), "starter-cs", max_length=1)
    copy = pickle.loads(pickle.dumps(parser))
    assert copy.parse(["pes"]).count == 1
    with pytest.raises(MorphError, match="limit of 1"):
        copy.parse(["pes", "pes"])
