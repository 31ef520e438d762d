"""A progress bar for long work, on a terminal only."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

QUIET_SECONDS = 0.5  # work that ends sooner shows nothing


@contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with how much of `total` is done."""
    due = time.monotonic() + QUIET_SECONDS
    live = sys.stderr is not None and sys.stderr.isatty()
    bar: Any = None
    with ExitStack() as stack:

        def reached(done: int) -> None:
            nonlocal bar
            if bar is None and live and time.monotonic() >= due:
                import click

                bar = stack.enter_context(click.progressbar(length=total, label=label, file=sys.stderr))
            if bar is not None:
                bar.update(done - bar.pos)

        yield reached
        if bar is not None:
            reached(total)


def batches(label: str, total: int, size: int) -> Iterator[tuple[int, int]]:
    """The start and stop of each run of `size` items, with a bar if they take long."""
    size = max(size, 1)
    with progress(label, total) as reached:
        for start in range(0, total, size):
            reached(start)
            yield start, min(start + size, total)
