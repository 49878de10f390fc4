"""A progress bar for long runs, on a terminal only."""

import contextlib
import os
import sys
import time
import warnings
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from morphcli.text.streams import Progress, Source, total_size

if TYPE_CHECKING:
    from tqdm import tqdm

DELAY_SECONDS = 0.5


@contextlib.contextmanager
def progress_bar(
    sources: Sequence[Source] = (),
    *,
    total: int | None = None,
    writes_data: bool = True,
    delay: float = DELAY_SECONDS,
) -> Iterator[Progress | None]:
    """Yields the `progress` argument of the API. A bar never mixes with data on one screen."""
    if not sys.stderr.isatty() or (writes_data and sys.stdout.isatty()):
        yield None
        return
    due = time.monotonic() + delay
    bar = None
    with contextlib.ExitStack() as stack:

        def show(done: int) -> None:
            nonlocal bar
            if bar is not None:
                bar.update(done - bar.n)
            elif time.monotonic() >= due:
                bar = _new_bar(total_size(sources) if total is None else total, done)
                stack.callback(bar.close)

        def warn(*arguments: Any, **options: Any) -> None:
            if bar is not None:
                bar.clear()
            show_warning(*arguments, **options)

        show_warning, warnings.showwarning = warnings.showwarning, warn
        stack.callback(setattr, warnings, "showwarning", show_warning)
        yield show


def _new_bar(total: int | None, done: int) -> "tqdm[NoReturn]":
    from tqdm import tqdm

    # A terminal that has not been told its size says 0, and tqdm would then draw nothing.
    columns, rows = os.get_terminal_size(sys.stderr.fileno())
    return tqdm(
        total=total,
        initial=done,
        unit="B",
        unit_scale=True,
        leave=False,
        ncols=(columns or 80) - 1,
        nrows=rows or 24,
    )
