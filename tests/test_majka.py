import copy
import io
import itertools
import lzma
import pickle
import random
import string
from concurrent.futures import ThreadPoolExecutor

import pytest
from majka_files import ALL_TYPES, Library, random_entry, random_word, write_entries

from morphcli import DictionaryError
from morphcli.majka import ADD_DIACRITICS, DISALLOW_LOWERCASE, IGNORE_CASE, Majka

# majka is at fault when DISALLOW_LOWERCASE comes with another flag.
FLAGS = [0, ADD_DIACRITICS, IGNORE_CASE, ADD_DIACRITICS | IGNORE_CASE, DISALLOW_LOWERCASE]
ENTRIES = ["psa:ACes:k1gMnSc2", "psa:ACes:k1gMnSc4", "nedělá:CBat:k5eN", "se:AA:k3c4xPyF"]


@pytest.fixture
def small(tmp_path):
    return write_entries(tmp_path / "small.w-lt", 129, ENTRIES)


def lines_of(dictionary, queries):
    output = io.BytesIO()
    text = "".join(f"{query}\n" for query in queries)
    dictionary.find_lines(io.BytesIO(text.encode()), output, echo=True)
    return output.getvalue().decode().splitlines()


@pytest.mark.parametrize("compounds", [False, True])
@pytest.mark.parametrize("kind", ALL_TYPES)
def test_every_type_answers_as_majka_does(tmp_path, kind, compounds):
    generator = random.Random(kind)
    keys = [random_word(generator) for _ in range(60)]
    entries = [random_entry(generator, kind, key) for key in keys for _ in range(6)]
    if compounds:
        entries += [f"!{random_word(generator, longest=2)}:{rest}" for rest in ["", "x"] * 8]
        entries += ["^" + random_entry(generator, kind, key) for key in keys[:30]]
    path = write_entries(tmp_path / "test", kind, entries)
    queries = [*keys, *(random_word(generator, longest=5) for _ in range(300))]
    if kind % 128 == 3:
        queries += [f"{query}:{tag}" for query in queries for tag in ("k1", "k1gM", "k", "")]
    theirs, ours = Library(path), Majka(path)
    for ours.flags in FLAGS:
        expected = [":".join([query, *theirs.find(query, ours.flags)]) for query in queries]
        assert lines_of(ours, queries) == expected
        assert expected != queries


def test_a_compound_is_tried_only_for_an_unknown_word(tmp_path):
    entries = ["!velko:", "^města:Bo:k1", "^psa:Ces:k1", "velkopsa:A:k9"]
    dictionary = Majka(write_entries(tmp_path / "test", 1, entries))
    assert lines_of(dictionary, ["Velkoměsta", "velkopsa", "města", "velko"]) == [
        "Velkoměsta:velkoměsto:k1",
        "velkopsa:velkopsa:k9",
        "města",
        "velko",
    ]


def test_lt_w_tags_may_hold_colons_or_start_with_a_digit(tmp_path):
    entries = ["pies:subst:sg:gen:Dsa", "pies:1:A"]
    dictionary = Majka(write_entries(tmp_path / "test", 3, entries))
    assert lines_of(dictionary, ["pies:subst:sg:gen", "pies:1", "pies"]) == [
        "pies:subst:sg:gen:psa",
        "pies:1:pies",
        "pies:1:pies:subst:sg:gen:psa",
    ]


def test_results_and_settings(small):
    dictionary = Majka(small)
    assert dictionary.find("Nedělá") == [
        {"lemma": "dělat", "tags": {"pos": "verb", "negation": True}}
    ]
    dictionary.tags, dictionary.compact_tag, dictionary.first_only = False, True, True
    assert dictionary.find(word="psa") == [{"lemma": "pes", "compact_tag": "k1gMnSc2"}]
    dictionary.flags, dictionary.negative = ADD_DIACRITICS, "ne"
    assert dictionary.find("nedela") == [{"lemma": "nedělat", "compact_tag": "k5eN"}]
    assert dictionary.find("") == dictionary.find("psa\0") == []


def test_results_are_the_callers_own(small):
    dictionary = Majka(small)
    tags = dictionary.find("se")[0]["tags"]
    tags["type"].clear()
    del tags["case"]
    assert dictionary.find("se")[0]["tags"] == {
        "pos": "pronomina",
        "case": 4,
        "type": ["personal", "reflective"],
    }


@pytest.mark.parametrize("kind", ALL_TYPES)
def test_every_type_gives_the_bindings_objects(tmp_path, kind):
    generator = random.Random(kind)
    keys = [random_word(generator, "aábAÁ") for _ in range(20)]
    entries = [random_entry(generator, kind, key) for key in keys * 3]
    entries += [f"{entry}:k2eN" for entry in entries[:5] if kind % 128 in (2, 5, 6, 7)]
    path = write_entries(tmp_path / "test", kind, entries)
    theirs, ours = pytest.importorskip("majka").Majka(str(path)), Majka(path)
    if kind % 128 == 3:  # The binding may crash when it decodes a form as a tag.
        theirs.tags = ours.tags = False
        keys += [f"{key}:k1" for key in keys]
    theirs.compact_tag = ours.compact_tag = True
    assert list(map(ours.find, keys)) == list(map(theirs.find, keys))


def test_it_takes_dictionaries_of_our_own(make_dictionary):
    untagged = Majka(make_dictionary([("psa", "pes", "")]))
    assert untagged.find("psa") == [{"lemma": "pes", "tags": {}}]
    assert Majka("starter-cs").find("ženami")[0]["lemma"] == "žena"


class Named(Majka):
    def __init__(self, name, file):
        super().__init__(file)
        self.name = name


def test_it_pickles_with_its_settings_and_without_its_file(small):
    dictionary = Named("mine", small)
    dictionary.flags, dictionary.tags, dictionary.negative = ADD_DIACRITICS, False, "ne"
    small.unlink()
    for twin in pickle.loads(pickle.dumps(dictionary)), copy.deepcopy(dictionary):
        assert (twin.name, twin.find("nedela")) == ("mine", [{"lemma": "nedělat"}])


def test_threads_share_it(small):
    dictionary = Majka(small)
    words = ["psa", "se", "nedělá", "x"] * 500
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(dictionary.find, words)) == list(map(Majka(small).find, words))


@pytest.mark.parametrize("content", [None, b"", b"psa:Ces,k1\n", b"\\fsa\x05_+\x03\x81"])
def test_an_unusable_file_is_an_os_error_too(tmp_path, content):
    if content is not None:
        (tmp_path / "bad").write_bytes(content)
    with pytest.raises(OSError, match="bad: ") as caught:
        Majka(tmp_path / "bad")
    assert isinstance(caught.value, DictionaryError)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_tags_are_decoded_as_by_the_binding(tmp_path):
    binding = pytest.importorskip("majka")
    values = string.ascii_uppercase + string.digits + '.,"()~'
    pairs = [a + v for a in "keamgnxytzwr" for v in values]
    pairs += [a + v for a in "pcd~" for v in string.digits]
    generator = random.Random(0)
    tags = [*pairs, *(f"k{pos}x{value}" for pos in "0123456789I" for value in values)]
    common = ["k3", "eN", "aP", "mI", "p1", "gM", "nS", "c2", "p3", "d1", "xP", "yF", "tA", "zS"]
    tags += ["".join(pair for pair in common if generator.random() < 0.5) for _ in range(300)]
    tags += ["".join(generator.choices([*common, "wH", "~2"], k=3)) for _ in range(600)]
    path = write_entries(tmp_path / "tags", 1, [f"w{n}:A:{tag}" for n, tag in enumerate(tags)])
    theirs, ours = binding.Majka(str(path)), Majka(path)
    for theirs.tags in True, False:
        ours.tags = theirs.tags
        for number, tag in enumerate(tags):
            assert repr(ours.find(f"w{number}")) == repr(theirs.find(f"w{number}")), tag


@pytest.mark.parametrize("name", ["majka.w-lt", "majka.l-wt"])
def test_real_words_get_the_bindings_answers(real_data, name):
    binding = pytest.importorskip("majka")
    with lzma.open(real_data / "text" / "cs-words.txt.xz", "rt", encoding="utf-8") as file:
        words = sorted({line.strip() for line in itertools.islice(file, 3000)})
    path = str(real_data / "dictionaries" / name)
    theirs, ours = binding.Majka(path), Majka(path)
    modes = [{}, {"compact_tag": True, "flags": 3}, {"tags": False, "flags": 1}]
    for mode in [*modes, {"first_only": True, "negative": "ne", "flags": 4}, {"flags": 2}]:
        for dictionary, (setting, value) in itertools.product([theirs, ours], mode.items()):
            setattr(dictionary, setting, value)
        for word in words:
            assert ours.find(word) == theirs.find(word), (word, mode)
