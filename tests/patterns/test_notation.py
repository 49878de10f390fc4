import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from morphcli.errors import InputError, MorphWarning
from morphcli.patterns.fsa import Fsa
from morphcli.patterns.notation import format_att, format_dot, format_table, read_att


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "a.att").write_bytes(text.encode())
        return read_att(tmp_path / "a.att")

    return read


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("1 2 ab\n2", "ab"),
        ("\ufeff# comment\r\n\r\n1\t2\tab\tab  \r\n2 \r\n", "ab"),
        ("1\t2\ta\ta\t0.500000\n2\t0.000000\n", "a"),
        ("1 2 a 0.5\n2", "a"),
        ("1 2 7 7\n2", "7"),
        ("1 2 #\n2", "#"),
        ("1 2 @0@ @_EPSILON_SYMBOL_@\n2", None),
        ("1 2 <eps>\n2", None),
        ("1 2 ε\n2", None),
        ("1\t2\t \t \n2", " "),
        ("1 2 @_SPACE_@\n2", " "),
    ],
)
def test_dialects(read, text, label):
    assert read(text) == Fsa.of(1, [(1, label, 2)], [2])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("q0 q1 a", "a state is a number, not 'q0'"),
        ("0 a 1", "a state is a number, not 'a'"),
        ("0 a", "unexpected 'a'"),
        ("0 1 a b", "a:b is a transducer's edge"),
        ("0 1 a a 1 2", "unexpected '1 2'"),
        ("0 1 @_IDENTITY_SYMBOL_@", "not supported"),
    ],
)
def test_bad_lines_are_named(read, line, cause):
    with pytest.raises(InputError, match=rf"a\.att:2: .*{cause}"):
        read(f"0 1 a\n{line}\n")


def test_doubtful_files_get_a_warning(read):
    with pytest.warns(MorphWarning, match="ε is read as a letter"):
        assert read("0 1 ε\n1 2 ν\n2").accepts("εν")
    with pytest.warns(MorphWarning, match="the start is state 1"):
        assert read("1 0 a\n0").accepts("a")
    with pytest.warns(MorphWarning, match="accepts nothing"):
        assert read(format_att(Fsa.of(0, [(1, "a", 2)], [2]))) == Fsa.of(0, [], [])


@pytest.mark.parametrize(
    "fsa",
    [
        Fsa.of(0, [], [0]),
        Fsa.of(0, [(1, "a", 2)], [0, 2]),
        Fsa.of(5, [(2, " ", 5), (5, "", 2), (5, "žu", 2), (5, "\t", 5)], [2]),
    ],
)
def test_att_round_trip(read, fsa):
    assert read(format_att(fsa)) == fsa.renumbered()


def test_table():
    fsa = Fsa.of(0, [(0, "a", 0), (0, "a", 1), (1, "b", 0)], [1])
    assert format_table(fsa) == "state\ta\tb\n>0\t0,1\t-\n*1\t-\t0\n"


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_shows_labels_as_they_are():
    fsa = Fsa.of(0, [(0, '"', 1), (0, "\\N", 1), (1, "&lt;", 1), (1, "", 0)], [1])
    svg = subprocess.check_output(["dot", "-Tsvg"], input=format_dot(fsa).encode())
    texts = {text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")}
    assert texts == {"0", "1", '", \\N', "&lt;", "ε"}
