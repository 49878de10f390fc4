"""Each module has a `run(bench)`, and its name selects it on the command line."""
