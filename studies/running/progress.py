"""Shows how far a study is, on standard error: a bar on a terminal, plain lines in a log."""

import contextlib
import sys
import time
from collections.abc import Iterator

import rich.console
import rich.progress

from ...graphs.text import terminal_safe
from .runner import Progress

_SECONDS_BETWEEN_LINES = 10


@contextlib.contextmanager
def shown_progress() -> Iterator[Progress]:
    bar = rich.progress.Progress(
        rich.progress.BarColumn(bar_width=24),
        rich.progress.MofNCompleteColumn(),
        rich.progress.TimeElapsedColumn(),
        rich.progress.TextColumn("{task.description}", markup=False),
        console=rich.console.Console(stderr=True),
        # Drawing more often would disturb the timings.
        refresh_per_second=1,
    )
    task = bar.add_task("", total=None)
    last_line = -float("inf")

    def show(done: int, total: int, graph: str) -> None:
        nonlocal last_line
        if not graph:
            start = f"{done:,} stored already" if done else "a first run also compiles the kernels"
            print(f"mwmlab: {total:,} runs; {start}", file=sys.stderr)
        elif not sys.stderr.isatty() and time.monotonic() - last_line > _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            print(f"mwmlab: {done:,} of {total:,} runs; {terminal_safe(graph)}", file=sys.stderr)
        bar.update(task, completed=done, total=total, description=terminal_safe(graph))

    with bar if sys.stderr.isatty() else contextlib.nullcontext():
        yield show
