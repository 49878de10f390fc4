"""simplemma as a filter like `morph lemmatize`, for `text` or for `words`."""

import importlib
import sys


def main(language: str, input: str) -> None:
    simplemma = importlib.import_module("simplemma")
    lemmatizer = simplemma.Lemmatizer()
    for line in sys.stdin:
        if input == "text":
            print(*lemmatizer.get_lemmas_in_text(line, language))
        else:
            print(line.strip() and lemmatizer.lemmatize(line.strip(), language))


if __name__ == "__main__":
    main(*sys.argv[1:])
