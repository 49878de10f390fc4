import hashlib
import itertools
import lzma
import subprocess
import sys

import pytest
from majka_files import write_entries

COMMAND = [sys.executable, "-c", "from morphcli.cli.majka import main; main()"]
ENTRIES = ["psa:Ces:k1c2", "psa:Ces:k1c4", "Praha:A:k1", "žena:A:k1", "a" * 101 + ":A:k9"]


@pytest.fixture
def run(tmp_path):
    write_entries(tmp_path / "small", 1, ENTRIES)

    def run(*arguments, input=b"", status=0):
        result = subprocess.run(
            [*COMMAND, *map(str, arguments)],
            input=input.encode() if isinstance(input, str) else input,
            capture_output=True,
            cwd=tmp_path,
            timeout=100,
        )
        assert result.returncode == status, result.stderr
        return result.stdout.decode(), result.stderr.decode()

    return run


@pytest.mark.parametrize(
    ("flags", "queries", "output"),
    [
        ([], "Psa\nx\n\nžena", "pes:k1c2\npes:k1c4\nžena:k1\n"),
        (["-p"], "psa\r\n\n psa \nx\n", "psa:pes:k1c2:pes:k1c4\n\n psa \nx\n"),
        (["-p"], "a" * 101, "a" * 101 + "\n"),
        (["-l"], "Psa\nPraha\n", "Praha:k1\n"),
        (["-i"], "praha\n", "Praha:k1\n"),
        (["-ld"], "Zena\nzena\n", "žena:k1\n"),
        (["--encoding", "iso-8859-2"], b"\xbeena\n", "žena:k1\n"),
    ],
)
def test_output(run, flags, queries, output):
    assert run("-f", "small", *flags, input=queries) == (output, "")


def test_a_bad_byte_does_not_stop_it(run):
    output, message = run("-f", "small", "-p", input=b"\xbe\xbe\nPraha\n")
    assert output == "\ufffd\ufffd\nPraha:Praha:k1\n"
    assert message.startswith("warning: <stdin>:1: ")


def test_it_takes_morph_files(run, make_dictionary):
    path = make_dictionary([("коти", "кіт", "N"), ("psa", "pes", "")])
    assert run("-f", path, input="Коти\npsa\n")[0] == "кіт:N\npes\n"


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["-p"], 1),
        (["-f"], 1),
        (["-f", "small", "-x"], 1),
        (["-f", "small", "words.txt"], 1),
        (["-f", "small", "-j", "many"], 1),
        (["-f", "missing"], 2),
        (["-f", "."], 2),
        (["-f", "text"], 5),
        (["-f", "cut"], 5),
    ],
)
def test_exit_statuses(run, tmp_path, arguments, status):
    (tmp_path / "text").write_text("psa:Ces,k1\n")
    (tmp_path / "cut").write_bytes((tmp_path / "small").read_bytes()[:-7])
    output, message = run(*arguments, status=status)
    assert (output, message.count("\n")) == ("", 1)


def test_help(run):
    assert "Example:" in run("-h")[0]


def test_it_answers_before_it_reads_on(tmp_path):
    command = [*COMMAND, "-f", write_entries(tmp_path / "small", 1, ENTRIES), "-p"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for query, answer in [(b"", b""), (b"x", b"x"), (b"Praha", b"Praha:Praha:k1")]:
            process.stdin.write(query + b"\n")
            process.stdin.flush()
            assert process.stdout.readline() == answer + b"\n"
    assert process.returncode == 0


def test_every_hash_of_majkas_output(real_data):
    with lzma.open(real_data / "text" / "cs-words.txt.xz") as file:
        words = b"".join(itertools.islice(file, 200_000))
    lines = (real_data / "gold" / "majka-outputs.tsv").read_text().splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    assert rows
    for name, flags, expected in rows:
        command = [*COMMAND, "-f", real_data / "dictionaries" / name, *flags.split()]
        output = subprocess.run(command, input=words, capture_output=True, check=True).stdout
        assert hashlib.sha256(output).hexdigest() == expected, (name, flags)
