"""What ``flowshop solve`` and ``flowshop replan`` share: their options, and the search itself."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import click

import flowshop as fs
from flowshop._common import checks
from flowshop._model.clock import Clock
from flowshop._solver.methods import DEFAULT, METHODS, Method, resolve
from flowshop._solver.parallel.cores import checked_threads
from flowshop.cli._arguments import OUTPUT_FILE, with_options
from flowshop.cli._console import BAD_INPUT
from flowshop.cli._outputs import Outputs
from flowshop.cli._progress import live_progress
from flowshop.cli._settings import with_settings
from flowshop.io._notes import Note
from flowshop.report._aims import aims


def _threads(text: str) -> int:
    threads: int | str = text
    with suppress(ValueError):
        threads = int(text)
    return checked_threads("--threads", threads)


search_options = with_options(
    click.option(
        "-o",
        "--output",
        "plans",
        multiple=True,
        type=OUTPUT_FILE,
        metavar="OUT",
        help="Write the plan: .xlsx, .csv, .json, .html, .png, .svg or .pdf. Repeatable.",
    ),
    click.option(
        "--convergence",
        multiple=True,
        type=OUTPUT_FILE,
        metavar="FILE",
        help="Plot the best value and the bound over time: .png, .svg or .pdf.",
    ),
    click.option(
        "--start",
        metavar="WHEN",
        help="Show clock times from '2027-03-01 06:00' or 06:00.  [default: the file's start]",
    ),
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of text."),
    click.option(
        "--method",
        default=DEFAULT,
        show_default=True,
        metavar="NAME",
        help=f"{', '.join(METHODS)}.",
    ),
    click.option(
        "--set",
        "settings",
        multiple=True,
        metavar="FIELD=VALUE",
        help="A setting of the method, such as crossover=lox for ga. Repeatable. "
        "A wrong field lists the right ones.",
    ),
    click.option(
        "--time-limit",
        type=float,
        metavar="S",
        help="Stop after this many seconds.  [default: up to 10 if the method has no end]",
    ),
    click.option("--seed", default=0, show_default=True, metavar="N", help="Fixes random choices."),
    click.option(
        "--threads",
        default="1",
        show_default=True,
        callback=lambda _context, _option, text: _threads(text),
        metavar="N",
        help="The most to use, or 'all' for one a core.",
    ),
)


@dataclass(frozen=True)
class Search:
    """The values of the `search_options`, checked."""

    outputs: Outputs
    start: str | None
    method: Method
    time_limit: float | None
    seed: int
    threads: int

    @classmethod
    def taken_from(cls, options: dict[str, Any], *inputs: str) -> "Search":
        """Remove these options from a command's, and check them before any file is read."""
        take = options.pop
        limit = take("time_limit")
        search = cls(
            outputs=Outputs(take("plans"), take("convergence"), take("as_json")),
            start=take("start"),
            method=with_settings(resolve(take("method")), take("settings")),
            time_limit=None if limit is None else checks.seconds("--time-limit", limit),
            seed=checks.integer("--seed", take("seed"), 0, checks.MAX_SEED),
            threads=take("threads"),
        )
        search.outputs.check_paths(inputs)
        return search

    def check_fits(self, shop: fs.Instance) -> None:
        """Refuse a shop that the method cannot plan, or whose plan an output cannot hold."""
        self.method._check_fits(shop)
        self.outputs.check_fits(shop)

    def run(self, shop: fs.Instance, clock: Clock, account: list[Note]) -> None:
        """Say what was understood, search, and deliver the best plan.

        That goes for a search that Ctrl-C ends too, and for a plan that breaks a rule.
        """
        self.outputs.begin(account)
        result = None
        try:
            with live_progress(aims(shop)[0].noun) as on_progress:
                try:
                    result = fs.solve(
                        shop,
                        self.method,
                        time_limit=self.time_limit,
                        seed=self.seed,
                        threads=self.threads,
                        on_progress=on_progress,
                    )
                except (fs.NoPlan, KeyboardInterrupt) as error:
                    # Ctrl-C before any plan keeps the rules has a NoPlan as its cause.
                    result = getattr(error.__cause__ or error, "result", None)
                    raise
        finally:
            if result is not None:
                with _interruption_deferred():
                    self.outputs.deliver(result, clock)
        if self.outputs.failures:
            sys.exit(BAD_INPUT)


@contextmanager
def _interruption_deferred() -> Iterator[None]:
    """Hold back one Ctrl-C, which may have been meant for a search that has just ended."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(
        signal.SIGINT, lambda *_: signal.signal(signal.SIGINT, signal.default_int_handler)
    )
    try:
        yield
    finally:
        heard = signal.signal(signal.SIGINT, signal.default_int_handler)
    if heard is signal.default_int_handler:
        raise KeyboardInterrupt
