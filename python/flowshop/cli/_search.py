"""What ``flowshop solve`` and ``flowshop replan`` share: options, the search and its outputs."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal, NamedTuple

import click

import flowshop as fs
from flowshop._common import checks
from flowshop._model.clock import Clock
from flowshop._solver.methods import DEFAULT, METHODS, resolve
from flowshop._solver.parallel.cores import checked_threads
from flowshop.cli._console import BAD_INPUT, show, tell
from flowshop.cli._input import STANDARD_INPUT, with_options
from flowshop.cli._progress import live_progress
from flowshop.io._json import to_json
from flowshop.report._aims import aims
from flowshop.report._text import to_text
from flowshop.report._write import check_writable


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
        type=click.Path(path_type=Path, readable=False),
        metavar="OUT",
        help="Write the plan: .xlsx, .csv, .json, .html, .png, .svg or .pdf. Repeatable.",
    ),
    click.option(
        "--convergence",
        multiple=True,
        type=click.Path(path_type=Path, readable=False),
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


class _Output(NamedTuple):
    path: Path
    chart: Literal["gantt", "convergence"]


@dataclass(frozen=True)
class Search:
    """The values of the `search_options`."""

    plans: tuple[Path, ...]
    convergence: tuple[Path, ...]
    start: str | None
    as_json: bool
    method: str
    time_limit: float | None
    seed: int
    threads: int

    @classmethod
    def taken_from(cls, options: dict[str, Any], *inputs: str) -> "Search":
        """Remove these options from a command's, and check them before any file is read."""
        search = cls(**{field.name: options.pop(field.name) for field in fields(cls)})
        resolve(search.method)
        if search.time_limit is not None:
            checks.seconds("--time-limit", search.time_limit)
        checks.integer("--seed", search.seed, 0, checks.MAX_SEED)
        _check_outputs(search._outputs(), inputs)
        return search

    def check_fits(self, shop: fs.Instance) -> None:
        """Refuse a shop that the method cannot plan, or whose plan an output cannot hold."""
        resolve(self.method)._check_fits(shop)
        for output in self._outputs():
            check_writable(output.path, instance=shop)

    def run(self, shop: fs.Instance, clock: Clock) -> None:
        """Search, then print and write the best plan, even after Ctrl-C."""
        try:
            with live_progress(aims(shop)[0].noun) as hear:
                result = fs.solve(
                    shop,
                    resolve(self.method),
                    time_limit=self.time_limit,
                    seed=self.seed,
                    threads=self.threads,
                    on_progress=hear,
                )
        except fs.Interrupted as interruption:
            _deliver(interruption.result, self._outputs(), clock, self.as_json)
            raise
        if not _deliver(result, self._outputs(), clock, self.as_json):
            sys.exit(BAD_INPUT)

    def _outputs(self) -> list[_Output]:
        charts = [_Output(path, "convergence") for path in self.convergence]
        return [*(_Output(path, "gantt") for path in self.plans), *charts]


def _check_outputs(outputs: list[_Output], inputs: tuple[str, ...]) -> None:
    files = [Path(name) for name in inputs if name != STANDARD_INPUT]
    folders = {os.path.realpath(name) for name in files if os.path.isdir(name)}
    charts: dict[str, str] = {}
    for path, chart in outputs:
        check_writable(path, chart=chart, inputs=files)
        if STANDARD_INPUT in inputs and _feeds_standard_input(path):
            raise fs.InputError(f"{path}: is the input file; choose another name")
        target = os.path.realpath(path)
        if target.lower().endswith(".csv") and os.path.dirname(target) in folders:
            raise fs.InputError(
                f"{path}: would be one of the plant's tables; choose another folder"
            )
        if charts.setdefault(target, chart) != chart:
            raise fs.InputError(f"{path}: is named by both -o and --convergence; rename one")


def _feeds_standard_input(path: Path) -> bool:
    with suppress(OSError, AttributeError):
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
    return False


def _deliver(result: fs.Result, outputs: list[_Output], clock: Clock, as_json: bool) -> bool:
    """Print the plan and write every output that can be written. Return whether all could."""
    failures = []
    with _interruption_deferred():
        # Files come first, so that they do not wait for a pager.
        try:
            for path, chart in outputs:
                try:
                    fs.write(result, path, start=clock.start, unit=clock.unit, chart=chart)
                except fs.InputError as error:
                    failures.append(f"Error: {error}")
        finally:
            try:
                show(to_json(result, clock, measures=True) if as_json else to_text(result, clock))
            finally:
                for failure in failures:
                    tell(failure)
    return not failures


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
