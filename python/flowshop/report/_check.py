"""Judge a plan from any source against a shop."""

import os
from collections.abc import Iterable
from datetime import date
from typing import Any

from flowshop._model.instance import Instance, checked
from flowshop._model.replanned import past_of
from flowshop._model.shop_clock import clock_of
from flowshop._solver.result import Result
from flowshop._verify.judge import Judgement, judge_order, judge_schedule
from flowshop._verify.verdict import Verdict, verdict_of
from flowshop.errors import InputError
from flowshop.io._account import warn_of_doubts
from flowshop.io._plans import Plan, read_plan
from flowshop.io._plans.objects import plan_of
from flowshop.report._write import as_path


def check(
    shop: Instance,
    plan: Result | str | os.PathLike[str] | Iterable[Any],
    *,
    start: date | str | None = None,
) -> Verdict:
    """Judge a plan against every rule of a shop, with no timing code of the solver's.

    Parameters
    ----------
    shop
        The jobs, the line and the rules.
    plan
        A result, of this shop or of one with the same names; the path of any file that
        ``flowshop check`` reads; a data frame such as `Result.to_frame` gives, with jobs and stages
        by name; operations, each a tuple or a dict of job, stage, machine, start
        and end; or a job order. An int is the index of a job or a stage, and a string its name.
    start
        When a file's plan in clock times begins. The default is the shop's start or, if it has
        none, the plan's earliest.

    Returns
    -------
    Verdict
        The faults or, if there are none, every aim's value.

    Raises
    ------
    InputError
        If the plan cannot be read.

    Examples
    --------
    >>> import flowshop as fs
    >>> shop = fs.Instance([[3], [1]], release=[0, 4])
    >>> check(shop, fs.solve(shop, "neh")).measures["makespan"]
    5
    >>> check(shop, ["J1", "J2"]).measures["flow-time"]
    4
    >>> print(*check(shop, [(0, 0, "M1", 0, 3), (1, 0, "M1", 3, 4)]).faults)
    plan[1]: job 'J2' starts on 'M1' at 3, before its release at 4
    """
    clock = clock_of(checked(shop), start)
    if isinstance(plan, str | os.PathLike):
        path = as_path(plan)
        found = read_plan(path, shop, sheet=None, clock=clock, decimal=None, encoding=None)
        warn_of_doubts(found.account, str(path), stacklevel=2)
    else:
        found = plan_of(plan, shop, clock)
        warn_of_doubts(found.account, "the plan", stacklevel=2)
    shop = found.held(shop)
    return verdict_of(shop, judge(shop, found))


def judge(shop: Instance, plan: Plan) -> Judgement:
    """Judge a plan's operations or, if it has none, its order."""
    if plan.order is None:
        return judge_schedule(shop, plan.entries)
    if past_of(shop):
        raise InputError("a job order does not say what has begun; give the plan's operations")
    return judge_order(shop, plan.order)
