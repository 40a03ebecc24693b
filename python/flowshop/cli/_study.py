"""``flowshop study``."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import click

from flowshop._common.wording import paragraph
from flowshop.cli._arguments import INPUT_FILE, OUTPUT_FILE, with_options
from flowshop.cli._console import show, tell
from flowshop.errors import InputError

_run_options = with_options(
    click.option(
        "-o",
        "--out",
        required=True,
        type=OUTPUT_FILE,
        metavar="DIR",
        help="The study's folder. An unfinished study in it is completed.",
    ),
    click.option(
        "--workers", type=int, metavar="N", help="Local runs at once.  [default: one a core]"
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers."),
)


@click.group(short_help="Repeat the paper's experiments, or compare methods.")
def study() -> None:
    """Run many solves, keep a row for each, and report on them.

    After an interruption, the same command completes the study.

    \b
    Examples:
      flowshop study paper --quick --out paper
      flowshop study run examples/study.toml --out comparison
    """


@study.command(short_help="Repeat the paper's experiments.")
@click.option("--only", multiple=True, metavar="NAME", help="Run this experiment; repeatable.")
@click.option("--quick", is_flag=True, help="Run a reduced study.")
@_run_options
def paper(only: tuple[str, ...], quick: bool, **options: Any) -> None:
    """Repeat the six experiments of Ouled Bedhief and Dridi (2020).

    Their names are crossovers, mutations, factorial, variants, convergence and iga.

    \b
    Examples:
      flowshop study paper --out paper
      flowshop study paper --only iga --quick --out trial
    """
    import flowshop.study

    _run_study(partial(flowshop.study.paper, only=only or None, quick=quick), **options)


@study.command(short_help="Compare the methods in a TOML file.")
@click.argument("spec", type=INPUT_FILE)
@_run_options
def run(spec: str, **options: Any) -> None:
    """Run every method in the TOML file SPEC on each of its instances, with each seed.

    \b
    Examples:
      flowshop study run study.toml --out comparison
      flowshop study run study.toml --out comparison --scheduler tcp://HOST:8786

    \b
    A small study.toml:
      seeds = 3
      instances = [{class = 5, jobs = [40, 80], count = 10}]
      methods = ["iga", {method = "ga", crossover = "lox"}]
    """
    import flowshop.study

    _run_study(partial(flowshop.study.run, spec), **options)


def _run_study(
    start: Callable[..., Any], out: Path, workers: int | None, scheduler: str | None
) -> None:
    from concurrent.futures import BrokenExecutor

    from flowshop.study._cluster import connected
    from flowshop.study._rows import RUNS

    if scheduler is not None and workers is not None:
        raise InputError("--workers counts local processes; leave out it or --scheduler")
    try:
        with ExitStack() as stack:
            executor = None if scheduler is None else stack.enter_context(connected(scheduler))
            summary = start(out, executor=executor, workers=workers)
    except BrokenExecutor as error:
        raise InputError(str(error)) from None
    except KeyboardInterrupt:
        tell("Finished runs are saved; the same command completes the study.")
        raise
    if summary.failed:
        tell(f"Warning: {summary.failed:,} of the runs failed; see the error column of {RUNS}")
    earlier = f" ({summary.resumed:,} from before)" if summary.resumed else ""
    lines = [
        f"Runs:   {summary.runs:,}{earlier}",
        f"Rows:   {out / RUNS}",
        f"Report: {summary.report}",
    ]
    show(paragraph(lines))
