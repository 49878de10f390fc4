"""marisa-trie as a dictionary: `build LIST TRIE`, and `find TRIE`, which prints `analyze`'s TSV."""

import sys

import marisa_trie


def build(word_list: str, path: str) -> None:
    with open(word_list, encoding="utf-8") as lines:
        marisa_trie.Trie(line.rstrip("\n") for line in lines).save(path)


def find(path: str) -> None:
    trie = marisa_trie.Trie().mmap(path)
    for line in sys.stdin:
        form = line.rstrip("\n")
        rows = []
        for entry in trie.keys(f"{form}:"):
            code, _, tag = entry[len(form) + 1 :].partition(",")
            lemma = form[: len(form) - ord(code[0]) + ord("A")] + code[1:]
            rows.append(f"{form}\t{lemma}\t{tag}\n")
        sys.stdout.write("".join(rows) or f"{form}\t{form}\t?\n")


if sys.argv[1] == "build":
    build(*sys.argv[2:])
else:
    find(*sys.argv[2:])
