"""A progress bar for long runs, on a terminal only."""

import contextlib
import sys
import time
from collections.abc import Iterator, Sequence

from morphcli.text.streams import Progress, Source, total_size

DELAY_SECONDS = 0.5


@contextlib.contextmanager
def progress_bar(
    sources: Sequence[Source], *, writes_data: bool = True, delay: float = DELAY_SECONDS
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
                from tqdm import tqdm

                bar = tqdm(
                    total=total_size(sources), initial=done, unit="B", unit_scale=True, leave=False
                )
                stack.callback(bar.close)

        yield show
