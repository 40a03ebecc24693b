"""A study's progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(total: int, finished: int, wanted: bool) -> Iterator[Callable[[int, int], None]]:
    """Yield a function that takes the numbers of finished and of failed runs."""
    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not (wanted and watched):
        yield lambda finished, failed: None
        return

    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.BarColumn(),
        "{task.completed:,}/{task.total:,} runs{task.description}",
        progress.TimeElapsedColumn(),
        "gone",
        progress.TimeRemainingColumn(),
        "left",
        console=Console(stderr=True),
        refresh_per_second=4,
        # Long enough to hold several runs of a minute each.
        speed_estimate_period=300,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=total, completed=finished)
        yield lambda finished, failed: bar.update(
            task, completed=finished, description=f", {failed:,} failed" if failed else ""
        )
