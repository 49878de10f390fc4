"""Strings in a minimal automaton: build, store, walk. Knows nothing of words."""
