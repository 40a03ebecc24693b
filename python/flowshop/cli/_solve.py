"""``flowshop solve``."""

import math
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple

import click
import numpy as np

import flowshop as fs
from flowshop._common import checks
from flowshop._model.clock import Clock
from flowshop._solver.methods import DEFAULT, METHODS, resolve
from flowshop.cli._console import BAD_INPUT, show, tell
from flowshop.cli._input import STANDARD_INPUT, give_account, read_shop, reading_options
from flowshop.cli._progress import live_progress
from flowshop.io._json import to_json
from flowshop.report._aims import aims
from flowshop.report._text import to_text
from flowshop.report._write import check_writable


class _Output(NamedTuple):
    path: Path
    chart: Literal["gantt", "convergence"]


@click.command(short_help="Find the best order for the jobs in a file.")
@click.argument("file", type=click.Path(allow_dash=True, readable=False))
@click.option(
    "-o",
    "--output",
    "plans",
    multiple=True,
    type=click.Path(path_type=Path, readable=False),
    metavar="OUT",
    help="Write the plan: .xlsx, .csv, .json, .html, .png, .svg or .pdf. Repeatable.",
)
@click.option(
    "--convergence",
    multiple=True,
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Plot the best value and the bound over time: .png, .svg or .pdf.",
)
@click.option(
    "--start",
    metavar="WHEN",
    help="Show clock times from '2027-03-01 06:00' or 06:00.  [default: the file's start]",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of text.")
@click.option(
    "--method", default=DEFAULT, show_default=True, metavar="NAME", help=f"{', '.join(METHODS)}."
)
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help="Stop after this many seconds.  [default: 10 for a method with no end of its own]",
)
@click.option("--seed", default=0, show_default=True, metavar="N", help="Fixes random choices.")
@click.option("--threads", default=1, show_default=True, metavar="N", help="The most to use.")
@reading_options
def solve(
    file: str,
    plans: tuple[Path, ...],
    convergence: tuple[Path, ...],
    start: str | None,
    as_json: bool,
    method: str,
    time_limit: float | None,
    seed: int,
    threads: int,
    **reading: Any,
) -> None:
    """Find the best order for the jobs in FILE.

    FILE is a CSV, TSV, XLSX, XLS, ODS, JSON or benchmark file, or - for standard input. Ctrl-C
    ends the search early, and still prints and writes the best plan.

    \b
    Examples:
      flowshop solve orders.xlsx -o plan.xlsx -o plan.html
      flowshop solve orders.csv --start "2027-03-01 06:00" -o gantt.png
      flowshop solve orders.xlsx --sheet May --stage-columns cut,sew,pack
      flowshop solve orders.csv --machines 2,1,3 --time-limit 60
      flowshop solve shop.json --objective tardiness,makespan
      flowshop solve tai20_5.txt --instance 3 --method ga --json
    """
    chosen = resolve(method)
    if time_limit is not None:
        checks.seconds("--time-limit", time_limit)
    checks.integer("--seed", seed, 0, checks.MAX_SEED)
    checks.integer("--threads", threads, 1, checks.MAX_THREADS)
    outputs = [_Output(path, "gantt") for path in plans]
    outputs += [_Output(path, "convergence") for path in convergence]
    _check_outputs(outputs, file)
    shop, clock, account = read_shop(file, start, **reading)
    chosen._check_fits(shop)
    for output in outputs:
        check_writable(output.path, instance=shop)
    if clock.start is not None:
        # A unit that runs the plan off the calendar is better found before the search.
        as_listed = fs.makespan(shop, np.arange(shop.num_jobs))
        clock.moment(as_listed if math.isfinite(as_listed) else 0)
    give_account(account, as_json)

    try:
        with live_progress(aims(shop)[0].noun) as hear:
            result = fs.solve(
                shop, chosen, time_limit=time_limit, seed=seed, threads=threads, on_progress=hear
            )
    except fs.Interrupted as interruption:
        _deliver(interruption.result, outputs, clock, as_json)
        raise
    if not _deliver(result, outputs, clock, as_json):
        sys.exit(BAD_INPUT)


def _check_outputs(outputs: list[_Output], file: str) -> None:
    charts: dict[str, str] = {}
    for path, chart in outputs:
        check_writable(path, chart=chart, inputs=() if file == STANDARD_INPUT else (Path(file),))
        if file == STANDARD_INPUT and _feeds_standard_input(path):
            raise fs.InputError(f"{path}: is the input file; choose another name")
        if charts.setdefault(os.path.realpath(path), chart) != chart:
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
