"""Run the part of a study that has no rows yet."""

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import ExitStack, closing

import numpy as np

from flowshop._common.wording import printable
from flowshop._model.instance import Instance, tables_of
from flowshop._solver.bounds import lower_bound
from flowshop._solver.parallel.batches import in_batches
from flowshop._solver.parallel.cores import cores
from flowshop._solver.parallel.executors import Inline
from flowshop._solver.parallel.processes import Processes
from flowshop._solver.result import Result, ticks_of
from flowshop._solver.solve import solve
from flowshop.errors import InputError
from flowshop.study._journal import Entry, Journal
from flowshop.study._plan import Plan, Run
from flowshop.study._progress import progress_bar
from flowshop.study._rows import FAILED, OK, Row, blank_row, encode

_LONGEST_ERROR = 500
# More would be no faster, and thousands of interpreters would exhaust the memory.
_PROCESSES_PER_CORE = 4


def complete(
    plan: Plan, journal: Journal, executor: Executor | None, workers: int | None, progress: bool
) -> None:
    """Send the missing runs to the workers, and append each one's row as it finishes."""
    count = len(plan) - journal.finished
    if not count:
        return
    missing = (run for run in plan.runs() if run.number not in journal)
    with ExitStack() as stack:
        if executor is None:
            workers = min(workers or cores(), _PROCESSES_PER_CORE * cores())
            executor = stack.enter_context(Inline() if workers == 1 else Processes(workers))
        show = stack.enter_context(progress_bar(len(plan), journal.finished, progress))
        batches = in_batches(perform, missing, count, executor, workers, _worker_kept_dying)
        try:
            for entries in stack.enter_context(closing(batches)):
                journal.add(entries)
                show(journal.finished, journal.failed)
        except InputError:
            raise
        except Exception as error:
            # A run's own errors are in its row, so this one is the executor's.
            cause = str(error) if type(error) is BrokenExecutor else _described(error)
            raise BrokenExecutor(
                f"the workers failed ({cause}); {journal.finished:,} of "
                f"{len(plan):,} runs are saved, so run the study again to finish it"
            ) from error


def perform(runs: list[Run]) -> Iterator[Entry]:
    """Solve, on a worker. Neighbouring runs mostly share a shop, which is made once."""
    source = None
    for run in runs:
        try:
            if run.source is not source:
                shop = run.source.load()
                root_bound, source = _root_bound(shop), run.source
            result = solve(shop, run.method, time_limit=run.time_limit, seed=run.seed)
            entry = run.number, False, encode(_row(run, result, root_bound))
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in the core is not an Exception.
            entry = _failure(run, _described(error))
        yield entry


def _root_bound(shop: Instance) -> float:
    tables = tables_of(shop)
    # On a plain shop the core's bound is the same, without NumPy's overhead.
    return tables.time(tables.core.lower_bound()) if tables.plain else lower_bound(shop)


def _row(run: Run, result: Result, root_bound: float) -> Row:
    generations = len(ticks_of(result).generations)
    return blank_row(run, OK)._replace(
        value=result.value,
        measures=tuple(result.measures.items()) if run.names_aims else (),
        makespan=result.makespan,
        lower_bound=result.lower_bound,
        root_bound=root_bound,
        optimal=result.optimal,
        bound_scope=result.bound_scope,
        stop_reason=result.stop_reason,
        runtime=result.runtime,
        generations=generations - 1 if generations else None,
        curve=_curve(result) if run.keep_curve else (),
    )


def _curve(result: Result) -> tuple[tuple[float, float], ...]:
    """Return the best value at each improvement and at the end, by generation or by second."""
    best = result.history.generations
    if len(best):
        steps = sorted({0, *(np.flatnonzero(np.diff(best)) + 1).tolist(), len(best) - 1})
        return tuple(zip(steps, best[steps].tolist(), strict=True))
    first_seen: dict[float, float] = {}
    for step in result.history:
        first_seen.setdefault(step.value, step.elapsed)
    points = [*((at, best) for best, at in first_seen.items()), (result.runtime, result.value)]
    return tuple((round(at, 6), best) for at, best in points)


def _worker_kept_dying(run: Run) -> Entry:
    return _failure(run, "its worker died each time it was tried; it may need more memory")


def _failure(run: Run, error: str) -> Entry:
    return run.number, True, encode(blank_row(run, FAILED)._replace(error=error))


def _described(error: BaseException) -> str:
    return printable(f"{type(error).__name__}: {error}"[:_LONGEST_ERROR])
