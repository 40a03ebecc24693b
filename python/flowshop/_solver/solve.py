"""The one entry point to every method."""

from collections.abc import Callable
from contextvars import ContextVar
from time import perf_counter
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from flowshop import _core
from flowshop._common import checks
from flowshop._common.checks import Ints
from flowshop._model.instance import Instance, checked, tables_of
from flowshop._model.no_plan import why_no_plan, why_over_limit
from flowshop._solver.methods import Method, resolve
from flowshop._solver.parallel.cores import checked_threads
from flowshop._solver.result import Progress, Result, ResultTicks, ticks_of
from flowshop.errors import InputError, Interrupted, NoPlan

RELAY: ContextVar[Callable[[], None] | None] = ContextVar("relay", default=None)
"""What this thread's solves ask about Ctrl-C, which only the main thread hears by itself."""


def solve(
    instance: Instance,
    method: Method | str | None = None,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | Literal["all"] = 1,
    initial: Result | ArrayLike | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find a good plan for the shop's aims, and a bound on how good any plan can be.

    Parameters
    ----------
    instance
        The shop.
    method
        A `Method`, or [its name](methods.md) for its default settings. The default is `Auto`.
    time_limit
        Seconds from this call. Without one, `Auto`, `BranchAndBound` and a method whose
        ``iterations`` is ``None`` get 10, and the others end by their own rules. A small shop
        may then [stall](methods.md#stalling) sooner. ``math.inf`` lifts the limit.
    seed
        From 0 to 2**64 - 1. One seed gives one result, unless
        [the clock steers or ends the run](embedding.md#repeatable-runs).
    threads
        The most threads to use, from 1 to 1,024, or "all" for one on each
        [usable core](embedding.md#threads-and-processes). For `GA` and `IGA` the number does not
        change the result.
    initial
        A sequence or an earlier result to start from. The answer is never worse.
    on_progress
        Called with a `Progress` at improvements and a few times a second. Returning ``True``
        stops the run; other values do not. Its exceptions propagate.

    Returns
    -------
    Result
        The best plan found, with its bound.

    Raises
    ------
    InputError
        If an argument is wrong.
    NoPlan
        If no plan was found that keeps every rule and limit. Its ``result`` breaks them least.
    Interrupted
        On Ctrl-C. Its ``result`` is the best plan so far. If no plan keeps the rules yet, it is a
        plain ``KeyboardInterrupt``.

    Examples
    --------
    >>> solve(Instance([[3, 2], [1, 4]]))
    Result(makespan=7, lower_bound=7, optimal=True, stop_reason='optimal')
    >>> import flowshop as fs
    >>> shop = fs.generate(problem_class=5, jobs=40, seed=1)
    >>> first = fs.solve(shop, fs.GA(crossover="lox", generations=50), seed=1)
    >>> fs.solve(shop, time_limit=2, initial=first).makespan <= first.makespan
    True
    """
    began = perf_counter()
    shop = checked(instance)
    return solve_since(began, shop, method, time_limit, seed, threads, initial, on_progress)


def solve_since(
    began: float,
    instance: Instance,
    method: Method | str | None,
    time_limit: float | None,
    seed: int,
    threads: int | Literal["all"],
    initial: object,
    on_progress: Callable[[Progress], object] | None,
) -> Result:
    """Do as `solve`, on a clock that started when ``perf_counter`` read `began`."""
    method = resolve(method)
    method._check_fits(instance)
    may_stall = time_limit is None
    if time_limit is None:
        time_limit = method._default_time_limit()
    else:
        time_limit = checks.seconds("time_limit", time_limit)
    seed = checks.integer("seed", seed, 0, checks.MAX_SEED)
    threads = checked_threads("threads", threads)
    sequence, timetable, turns = _warm_start(instance, initial)
    listener = None if on_progress is None else _listener(instance, on_progress)

    try:
        outcome = _core.solve(
            tables_of(instance).core,
            method._name,
            method._settings(),
            perf_counter() - began,
            time_limit,
            seed,
            threads,
            sequence,
            timetable,
            listener,
            RELAY.get(),
            turns,
            may_stall,
        )
    except _core.NoPlan as error:
        raise InputError(why_no_plan(instance, tables_of(instance), *error.args)) from None
    except InputError:
        if sequence is not None:
            _check_initial(instance, sequence)
        raise
    result = Result(
        instance=instance,
        method=method,
        seed=seed,
        sequence=outcome.sequence,
        bound_scope="any_order" if outcome.any_order else "same_order",
        stop_reason=outcome.stop_reason,
        _ticks=ResultTicks(
            outcome.makespan,
            outcome.lower_bound,
            outcome.schedule,
            outcome.improvements,
            outcome.generations,
            outcome.value,
            outcome.turns,
            feasible=not outcome.fault,
        ),
        runtime=perf_counter() - began,
    )
    no_plan = outcome.fault and NoPlan(_why(result, *outcome.fault), result)
    if result.stop_reason == "interrupted":
        # A caller who catches Interrupted would take its plan for a feasible one.
        raise (KeyboardInterrupt() if no_plan else Interrupted(result)) from no_plan
    if no_plan:
        raise no_plan
    return result


def _why(result: Result, job: Any, where: Any, rule: str) -> str:
    """Word the core's fault, in which `where` is a station or, for a limit, an aim."""
    tables = tables_of(result.instance)
    if rule == "at_most":
        return why_over_limit(tables, where, result.measures[where])
    return why_no_plan(result.instance, tables, job, where, rule)


def _warm_start(
    instance: Instance, initial: object
) -> tuple[Ints | None, tuple[Ints, Ints] | None, Ints | None]:
    if initial is None:
        sequence, timetable = tables_of(instance).carrying_on or (None, None)
        return sequence, timetable, None
    timetable = turns = None
    if isinstance(initial, Result):
        ticks = ticks_of(initial)
        if ticks.feasible and tables_of(instance).allows_plans_of(tables_of(initial.instance)):
            timetable, turns = ticks.timetable, ticks.turns
        initial = initial.sequence
    return checks.indices("initial", initial), timetable, turns


def _check_initial(instance: Instance, sequence: Ints) -> None:
    """Raise an error that names ``initial`` if the sequence is at fault, and not a callback."""
    try:
        tables_of(instance).core.makespan(sequence)
    except InputError as error:
        raise InputError(f"initial: {error}") from None


def _listener(
    instance: Instance, on_progress: Callable[[Progress], object]
) -> Callable[[float, int, int, int, bool, int], bool]:
    if not callable(on_progress):
        raise InputError(f"on_progress is {checks.shown(on_progress)}; give a function")

    def listen(
        elapsed: float, best: int, bound: int, iterations: int, improved: bool, value: int
    ) -> bool:
        tables = tables_of(instance)
        makespan = tables.value("makespan", best)
        low, worth = (tables.value(tables.aims[0], figure) for figure in (bound, value))
        answer = on_progress(Progress(elapsed, makespan, low, iterations, improved, worth))
        # Not any true value: a callback that ends in ``log.write(...)`` returns a count.
        return answer is True or answer is np.True_

    return listen
