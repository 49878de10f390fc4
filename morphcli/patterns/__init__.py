"""Finite automata, the tag patterns compiled to them, and the chart parser."""
