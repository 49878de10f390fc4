"""The commands. Nothing more is imported here, since `morph-majka` starts without click."""

import gc

# Collections during the imports would free nothing, and slow the start.
gc.set_threshold(100_000)


def main() -> None:
    from morphcli.cli.group import morph
    from morphcli.cli.reporting import run

    run(morph)
