"""Timed runs, in turn or side by side."""

import copy
import math
import multiprocessing
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import earlier_release
import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of
from flowshop._solver.methods import resolve
from harness import Options

BASELINE = "an earlier release"
PYJOBSHOP = "PyJobShop"
PYJOBSHOP_IN_ONE_ORDER = "PyJobShop in one order"
PLAIN_GREEDY = "plain iterated greedy"

Task = TypeVar("Task")
Found = TypeVar("Found")


@dataclass(frozen=True)
class Run:
    """A shop, a time limit, and the name of one of our methods or of a peer."""

    shop: fs.Instance
    seconds: float
    method: str = "auto"
    threads: int = 1


@dataclass(frozen=True)
class Outcome:
    """What a run found. With no plan, the value is infinite."""

    value: float
    lower_bound: float
    any_order: bool
    seconds: float

    @property
    def optimal(self) -> bool:
        return self.value == self.lower_bound

    @classmethod
    def of(cls, result: fs.Result) -> "Outcome":
        """Verify one of our results, and keep its figures."""
        verify(result)
        any_order = result.bound_scope == "any_order"
        return cls(result.value, result.lower_bound, any_order, result.runtime)


def on_scalar_kernel(shop: fs.Instance) -> fs.Instance:
    """Copy a shop, with vector instructions turned off. Pickling turns them on again."""
    plain = copy.copy(shop)
    tables_of(plain).core = _core.Shop(
        tables_of(shop).ticks, tables_of(shop).machines, kernel="scalar"
    )
    return plain


def checked(shop: fs.Instance, plan: fs.Result | list[tuple]) -> Mapping[str, float]:
    """Return the checker's values for a plan, or end the run with its first fault."""
    verdict = fs.check(shop, plan)
    if not verdict.feasible:
        raise SystemExit(f"{shop!r}: {verdict.faults[0]}")
    return verdict.measures


def verify(result: fs.Result) -> None:
    """End the run unless the checker accepts a result and measures the same values."""
    found = checked(result.instance, result)
    if found != result.measures or found[result.instance.objective[0]] != result.value:
        raise SystemExit(f"{result!r} has {result.measures}, but the checker finds {found}.")


def _perform(run: Run, options: Options) -> Outcome:
    seed = options.seed
    if run.method == BASELINE and options.baseline:
        plan = earlier_release.solve(options.baseline, run.shop, run.seconds, seed)
        return Outcome(checked(run.shop, plan)[run.shop.objective[0]], 0, True, run.seconds)
    if run.method in (PYJOBSHOP, PYJOBSHOP_IN_ONE_ORDER):
        from peers import pyjobshop_line

        one_order = run.method == PYJOBSHOP_IN_ONE_ORDER
        plan, bound, seconds = pyjobshop_line.solve(run.shop, run.seconds, one_order)
        value = math.inf if plan is None else checked(run.shop, plan)[run.shop.objective[0]]
        return Outcome(value, bound, not one_order, seconds)
    if run.method == PLAIN_GREEDY:
        from peers import numba_greedy

        return Outcome(
            numba_greedy.solve(tables_of(run.shop).ticks, run.seconds, seed), 0, True, run.seconds
        )
    return Outcome.of(
        fs.solve(run.shop, run.method, time_limit=run.seconds, seed=seed, threads=run.threads)
    )


def suits(method: str, shop: fs.Instance) -> bool:
    """Whether one of our methods takes this shop. Only the method itself can say."""
    chosen = resolve(method)
    try:
        chosen._check_fits(shop)
    except fs.InputError:
        return False
    return True


def in_new_process(work: Callable[..., Found], *arguments: object) -> Found:
    """Call a function in a fresh interpreter, so that its peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(work, *arguments).result()


def side_by_side(
    work: Callable[[Task], Found], tasks: Sequence[Task], options: Options
) -> list[Found]:
    """Do the tasks on as many processes as the options allow, and return the results in order."""
    if options.processes == 1:
        return list(map(work, tasks))
    pool = ProcessPoolExecutor(options.processes, multiprocessing.get_context("spawn"))
    try:
        return list(pool.map(work, tasks))
    finally:
        pool.shutdown(cancel_futures=True)


def perform(runs: Sequence[Run], options: Options) -> list[Outcome]:
    """Return the runs' outcomes, in order. Each schedule is verified."""
    # With the longest first, no process is left with a long run at the end.
    order = sorted(range(len(runs)), key=lambda k: -runs[k].seconds)
    found = side_by_side(partial(_perform, options=options), [runs[k] for k in order], options)
    outcomes = dict(zip(order, found, strict=True))
    return [outcomes[k] for k in range(len(runs))]
