"""Plan again from the moment up to which an earlier plan was followed."""

import os
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from time import perf_counter
from typing import Any, Literal

from flowshop._model.instance import Instance, checked
from flowshop._model.replanned import with_past
from flowshop._solver.methods import Method
from flowshop._solver.result import Progress, Result
from flowshop._solver.solve import solve_since
from flowshop.io._plans.history import past_from
from flowshop.report._write import as_path


def replan(
    shop: Instance,
    plan: Result | str | os.PathLike[str] | Iterable[Any],
    method: Method | str | None = None,
    *,
    now: float | date | str,
    freeze: float | timedelta = 0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | Literal["all"] = 1,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Plan today's shop, keeping what an earlier plan has begun.

    The answer is never worse than carrying on as planned with new jobs last.
    [Replanning](replanning.md) says exactly what stays, and what is refused.

    Parameters
    ----------
    shop
        The shop as it is today. Jobs may be new, cancelled or changed, and machines may be down.
        Its times count from the same time 0 as the plan's, so keep its ``start``.
    plan
        A result, the path of a plan, or operations as `check` takes them. Jobs, stages and
        machines are matched by name; an index counts in today's shop.
    now
        A number, or a date and time if the shop has a start. An operation that began earlier keeps
        its machine and start. Nothing else starts earlier.
    freeze
        A number or a ``timedelta``. An operation planned to begin before ``now + freeze`` keeps its
        machine and its turn.
    method, time_limit, seed, threads, on_progress
        As for `solve`.

    Returns
    -------
    Result
        The whole plan, past included. Its ``moved`` says what changed.

    Raises
    ------
    InputError
        If an argument is wrong, or what has begun does not fit the shop.
    NoPlan
        If no plan was found that keeps every rule and limit. Limits hold for the whole plan.

    Examples
    --------
    >>> import flowshop as fs
    >>> plan = fs.solve(fs.Instance([[3, 2], [1, 4]], jobs=["a", "b"]))
    >>> today = fs.Instance([[3, 2], [1, 4], [1, 1]], jobs=["a", "b", "rush"])
    >>> [operation.start for operation in replan(today, plan, "neh", now=2).schedule][:3]
    [0, 1, 1]
    """
    began = perf_counter()
    earlier = as_path(plan) if isinstance(plan, str | os.PathLike) else plan
    held = with_past(checked(shop), past_from(earlier, shop, now, freeze))
    return solve_since(began, held, method, time_limit, seed, threads, None, on_progress)
