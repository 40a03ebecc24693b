"""Timed runs on one thread each, in turn or side by side."""

import copy
import multiprocessing
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of
from flowshop._verify.judge import require_feasible
from harness import Options

PYJOBSHOP = "PyJobShop"
PLAIN_GREEDY = "plain iterated greedy"


@dataclass(frozen=True)
class Run:
    """A shop, a time limit, and the name of one of our methods or of a peer."""

    shop: fs.Instance
    seconds: float
    method: str = "auto"


@dataclass(frozen=True)
class Outcome:
    """What a run found. With no plan, the makespan is infinite."""

    makespan: float
    lower_bound: float
    any_order: bool
    seconds: float

    @property
    def optimal(self) -> bool:
        return self.makespan == self.lower_bound


def on_scalar_kernel(shop: fs.Instance) -> fs.Instance:
    """Copy a shop, with vector instructions turned off. Pickling turns them on again."""
    plain = copy.copy(shop)
    tables_of(plain).core = _core.Shop(
        tables_of(shop).ticks, tables_of(shop).machines, kernel="scalar"
    )
    return plain


def _perform(run: Run, seed: int) -> Outcome:
    if run.method == PYJOBSHOP:
        from peers import pyjobshop_line

        makespan, bound, seconds = pyjobshop_line.solve(run.shop, run.seconds)
        return Outcome(makespan, bound, True, seconds)
    if run.method == PLAIN_GREEDY:
        from peers import numba_greedy

        return Outcome(
            numba_greedy.solve(tables_of(run.shop).ticks, run.seconds, seed), 0, True, run.seconds
        )
    result = fs.solve(run.shop, run.method, time_limit=run.seconds, seed=seed, threads=1)
    require_feasible(run.shop, result.schedule, result.sequence.tolist(), result.makespan)
    any_order = result.bound_scope == "any_order"
    return Outcome(result.makespan, result.lower_bound, any_order, result.runtime)


def perform(runs: Sequence[Run], options: Options) -> list[Outcome]:
    """Return the runs' outcomes, in order. Each of our schedules is verified."""
    if options.processes == 1:
        return [_perform(run, options.seed) for run in runs]
    # With the longest first, no process is left with a long run at the end.
    order = sorted(range(len(runs)), key=lambda k: -runs[k].seconds)
    pool = ProcessPoolExecutor(options.processes, multiprocessing.get_context("spawn"))
    try:
        tasks = {k: pool.submit(_perform, runs[k], options.seed) for k in order}
        outcomes = {k: task.result() for k, task in tasks.items()}
    finally:
        pool.shutdown(cancel_futures=True)
    return [outcomes[k] for k in range(len(runs))]
