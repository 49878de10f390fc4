"""CharSplit: prints `word TAB modifier|head` for each line of standard input."""

import importlib
import sys

char_split = importlib.import_module("compound_split.char_split")

for line in sys.stdin:
    word = line.rstrip("\n")
    _, modifier, head = char_split.split_compound(word)[0]
    sys.stdout.write(f"{word}\t{modifier}|{head}\n")
