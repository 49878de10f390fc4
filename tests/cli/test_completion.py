"""Completion as real shells do it. A shell that is not installed is skipped."""

import os
import pty
import select
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PATIENCE_SECONDS = 60
SET_UP = {
    "bash": (["--norc", "-i"], 'eval "$(morph --completion bash)"'),
    "zsh": (["-f", "-i"], 'autoload compinit; compinit -D -u; eval "$(morph --completion zsh)"'),
}
COMPLETED = {
    "morph lemm": "lemmatize",
    "morph analyze --form": "--format",
    "morph analyze --format js": "jsonl",
    "morph analyze -f inst": "installed",
    "morph analyze -f starter-c": "starter-cs",
    "morph analyze -f my": "my words.morph",
    "morph analyze -f fold": "folder",
    "morph analyze -f installed corp": "corpus.txt",
    "morph analyze --input=words -f inst": "installed",
    "morph analyze -f shared-": "shared-name",
}


@pytest.fixture
def environment(tmp_path, monkeypatch):
    """`shared-name` is all that an installed name and a file have in common."""
    for name in ("home", "folder"):
        (tmp_path / name).mkdir()
    installed = ["home/installed.morph", "home/install.log", "home/shared-name1.morph"]
    for name in [*installed, "my words.morph", "corpus.txt", "shared-name2"]:
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    return os.environ | {
        "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]),
        "MORPH_HOME": str(tmp_path / "home"),
        "HOME": str(tmp_path / "home"),
        "TERM": "dumb",
    }


def require(shell):
    return shutil.which(shell) or pytest.skip(f"{shell} is not installed")


def type_into(command, lines, environment):
    """Runs a shell on a terminal, and types each line at its prompt."""
    keyboard, terminal = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    with subprocess.Popen(
        command, env=environment | {"PS1": "ready 0:"}, start_new_session=True, **streams
    ) as shell:
        try:
            for done, line in enumerate([*lines, ""]):
                screen = b""
                while f"ready {done}:".encode() not in screen:
                    assert select.select([keyboard], [], [], PATIENCE_SECONDS)[0], screen
                    screen += os.read(keyboard, 4096)
                os.write(keyboard, f'{line}; PS1="ready $(({done} + 1)):"\n'.encode())
        finally:
            shell.kill()
            os.close(keyboard)
            os.close(terminal)


@pytest.mark.parametrize("shell", SET_UP)
def test_tab_completes_commands_options_names_and_files(shell, environment):
    flags, set_up = SET_UP[shell]
    record = 'last() { printf "%s\\n" "${@: -1}" >>typed; }; set -o emacs'
    # After Tab, Ctrl-A puts the recording function in front, and Ctrl-E goes back.
    lines = [f"{set_up}; {record}", *(f"{typed}\t\x01last \x05" for typed in COMPLETED)]
    type_into([require(shell), *flags], lines, environment)
    words = [word.rstrip("/") for word in Path("typed").read_text().splitlines()]
    assert words == list(COMPLETED.values())


def test_fish_offers_the_same(environment):
    asks = "; ".join(f"complete -C '{typed}'; echo" for typed in COMPLETED)
    printed = subprocess.check_output(
        [require("fish"), "--no-config", "-c", f"morph --completion fish | source; {asks}"],
        env=environment,
        text=True,
    )
    offers = [
        [line.split("\t")[0].rstrip("/") for line in group.splitlines()]
        for group in printed.strip().split("\n\n")
    ]
    both = {"shared-name": ["shared-name1", "shared-name2"]}
    assert [sorted(group) for group in offers] == [both.get(w, [w]) for w in COMPLETED.values()]


def test_an_ordinary_run_imports_no_completion(morph):
    imports = morph("analyze", "--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "morphcli.cli.options" in imports
    assert "completion" not in imports
