"""The two ways to start a study."""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

from flowshop._common import checks
from flowshop._common.extras import require
from flowshop._solver.parallel.executors import checked_workers
from flowshop.report._write import as_path
from flowshop.study import _paper
from flowshop.study._journal import open_journal
from flowshop.study._plan import Plan
from flowshop.study._runner import complete
from flowshop.study._spec import read_spec


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What a finished study left in its folder.

    Attributes
    ----------
    runs
        The rows in ``runs.csv``.
    failed
        How many of them record a failure.
    resumed
        How many of them were there before this call.
    report
        The HTML report.
    """

    runs: int
    failed: int
    resumed: int
    report: Path


def run(
    spec: str | os.PathLike[str] | Mapping[str, object],
    out: str | os.PathLike[str],
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> Summary:
    """Run a comparison, or the part of it that ``out`` still lacks, and write its report.

    Parameters
    ----------
    spec
        A TOML file, or a dict of the same form, which may also hold shops and methods.
    out
        The study's folder. It is made if it is missing.
    executor
        Any ``concurrent.futures`` executor, such as Dask's ``client.get_executor()``. It is left
        open. The default is local processes, which need no ``__main__`` guard.
    workers
        How many runs at once; by default, one a core. With 1 they run in this process. At most
        four processes a core are started. With an executor, how many tasks it runs at once, where
        it is neither the standard library's nor Dask's.
    progress
        Whether to show a bar, where standard error is a terminal or in a notebook.

    Raises
    ------
    InputError
        If the specification is wrong, or the folder is another study's or in use.
    concurrent.futures.BrokenExecutor
        If the executor fails. The finished runs are kept, as they are after Ctrl-C.

    Examples
    --------
    >>> import tempfile
    >>> spec = {"instances": [{"class": 5, "jobs": 20, "count": 3}], "methods": ["neh", "iga"]}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     run(spec, folder, progress=False).runs
    6
    """
    return _run_and_report(read_spec(spec), out, executor, workers, progress)


def paper(
    out: str | os.PathLike[str],
    *,
    only: str | Iterable[str] | None = None,
    quick: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> Summary:
    """Repeat the paper's six experiments, and report our figures beside its own.

    Parameters
    ----------
    only
        The name of an experiment, or several, to run alone.
    quick
        Whether to run a reduced study.
    out, executor, workers, progress
        As for `run`.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     paper(folder, only="convergence", quick=True, progress=False).report.name
    'report.html'
    """
    return _run_and_report(_paper.plan(only, quick), out, executor, workers, progress)


def _run_and_report(
    plan: Plan, out: object, executor: Executor | None, workers: int | None, progress: bool
) -> Summary:
    workers = checked_workers(executor, workers)
    progress = checks.flag("progress", progress)
    folder = as_path(out)
    require("study", "a study's report")
    with open_journal(plan, folder) as journal:
        resumed = journal.finished
        complete(plan, journal, executor, workers, progress)

        # Not at the top: every worker imports this package, and none draws.
        from flowshop.study._report import write_report

        write_report(plan, folder)
    return Summary(
        runs=journal.finished, failed=journal.failed, resumed=resumed, report=folder / "report.html"
    )
