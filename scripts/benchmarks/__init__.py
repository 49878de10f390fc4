"""The benchmark: `bench.py` measures, and each module of `cases` is one comparison."""
