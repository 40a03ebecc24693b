"""A line of live progress, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter

from flowshop._model.clock import number
from flowshop._solver.result import Progress
from flowshop.cli._console import abandon


@contextmanager
def live_progress(aim: str) -> Iterator[Callable[[Progress], None] | None]:
    """Yield the ``on_progress`` of a solve, or None where nobody is watching.

    `aim` names what the values measure, such as "flow time".
    """
    # Asked here, as rich would take FORCE_COLOR to mean that a pipe is a terminal.
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return

    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    began = perf_counter()
    state = "starting"

    label = "" if aim == "makespan" else f"{aim}: "

    # Drawing happens on rich's thread, so that a burst of improvements costs the search little.
    def on_progress(progress: Progress) -> None:
        nonlocal state
        state = f"{label}best {number(progress.value)}  bound {number(progress.lower_bound)}"

    def line() -> Text:
        text = f"{perf_counter() - began:.1f} s  {state}  (Ctrl-C keeps the best plan)"
        return Text(text, no_wrap=True, overflow="crop")

    live = Live(
        console=Console(stderr=True),
        get_renderable=line,
        refresh_per_second=5,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    _try_drawing(live.start)
    try:
        yield on_progress
    finally:
        _try_drawing(live.stop)


def _try_drawing(draw: Callable[[], None]) -> None:
    """Go on without the line if the terminal has gone, as after a logout."""
    try:
        draw()
    except OSError:
        abandon(sys.stderr)
