"""The commands. Nothing more is imported here, since some calls start without click."""

import gc
import sys

# Collections during the imports would free nothing, and slow the start.
gc.set_threshold(100_000)


def main() -> None:
    from morphcli.cli.reporting import run

    run(_dispatch)


def _dispatch() -> int:
    from morphcli.cli.shortcut import usual_call

    if call := usual_call(sys.argv[1:]):
        from morphcli.cli.filtering import run_analyzer

        run_analyzer(**call)
        return 0
    from morphcli.cli.group import invoke

    return invoke(sys.argv[1:])
