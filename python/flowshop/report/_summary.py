"""What every report says about a result: the verdict, the machines' loads and the saving."""

import math
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._model.tables import INFEASIBLE
from flowshop._solver.result import Result, ticks_of, value_figure
from flowshop._solver.schedule import changeover_columns, columns_of
from flowshop.report._aims import aims, proof

_PLAIN = Clock()


class Load(NamedTuple):
    """One machine over the whole plan. Its three times add up to the makespan.

    ``share`` is that of ``busy``. ``changeover`` counts setups too.
    """

    machine: str
    jobs: int
    busy: float
    idle: float
    share: float
    changeover: float


class Saving(NamedTuple):
    """The first aim against the jobs in their given order. A worse plan has a negative amount."""

    before: float
    amount: float
    share: float


def loads(result: Result) -> list[Load]:
    """Every machine's load, in line order."""
    shop, whole = result.instance, ticks_of(result).makespan
    time = tables_of(shop).time
    _, _, machines, starts, ends = columns_of(result.schedule)
    busy = np.zeros(len(shop.machine_names), np.int64)
    np.add.at(busy, machines, ends - starts)
    visits = np.bincount(machines, minlength=len(busy))
    preparing = np.zeros_like(busy)
    np.add.at(preparing, machines, preparations(result))
    return [
        Load(name, jobs, time(work), time(whole - work - setup), work / (whole or 1), time(setup))
        for name, jobs, work, setup in zip(
            shop.machine_names, visits.tolist(), busy.tolist(), preparing.tolist(), strict=True
        )
    ]


def preparations(result: Result) -> Ints:
    """Return the ticks of changeover and setup before each operation of the schedule."""
    shop = result.instance
    lengths = np.zeros((shop.num_jobs, shop.num_stages), np.int64)
    jobs, stages, _, starts, ends, _ = changeover_columns(result.schedule)
    lengths[jobs, stages] = ends - starts
    jobs, stages = columns_of(result.schedule)[:2]
    before: Ints = lengths[jobs, stages]
    return before


def busiest(result: Result) -> Load:
    """The bottleneck: the machine that works longest, the first of them in a tie."""
    return min(loads(result), key=lambda load: load.idle)


def saving(result: Result) -> Saving | None:
    """Compare the plan with running the jobs in the order of the file, if that keeps the rules."""
    tables = tables_of(result.instance)
    before = tables.core.value(np.arange(result.instance.num_jobs, dtype=np.int64))
    if before == INFEASIBLE:
        return None
    saved = before - value_figure(result)
    share = saved / before if before else -math.inf if saved else 0.0
    aim = tables.aims[0]
    return Saving(tables.value(aim, before), tables.value(aim, saved), share)


def verdict(result: Result, clock: Clock = _PLAIN) -> str:
    """Say whether the plan is proven best, or how much at most is left to gain."""
    rival = "no schedule"
    if result.bound_scope == "same_order":
        rival += " that keeps one job order on all machines"
    if result.optimal:
        return f"This plan is {proof(result.instance, rival)}."
    aim, above = aims(result.instance)[0], value_figure(result) - ticks_of(result).lower_bound
    slack = tables_of(result.instance).value(aim.name, above)
    opening = f"This plan is not proven best. At most {aim.amount(slack, clock)} is left to gain"
    if not result.lower_bound:
        return f"{opening}."
    if aim.name == "makespan":
        return f"{opening}: {rival} finishes before {clock.label(result.lower_bound)}."
    return f"{opening}: {rival} has a {aim.noun} below {aim.amount(result.lower_bound, clock)}."


def bottleneck(result: Result, clock: Clock = _PLAIN) -> str:
    """Name the machine that is idle least."""
    load = busiest(result)
    more = f", and changes over for {clock.duration(load.changeover)}" if load.changeover else ""
    return (
        f"The bottleneck is {load.machine}: it works for {_PLAIN.label(load.busy)} of "
        f"{clock.duration(result.makespan)} ({load.share:.1%}){more}."
    )


def saving_in_words(result: Result, clock: Clock = _PLAIN) -> str:
    """Say what the plan gains, or loses, against the order in the file."""
    found, aim = saving(result), aims(result.instance)[0]
    if found is None:
        return "The order in the file cannot keep every rule."
    before, amount, share = found
    has, worse = f"has a {aim.noun} of", "worse"
    if aim.name == "makespan":
        has, worse = "takes", "longer"
    opening = f"The order in the file {has} {aim.amount(before, clock)}"
    if amount == 0:
        return f"{opening}, the same as this plan."
    change = aim.amount(abs(amount), clock) + f" ({percent(abs(share), 1)})" * bool(before)
    if amount > 0:
        return f"{opening}; this plan saves {change}."
    return f"{opening}; this plan is {worse} by {change}."


def runtime(result: Result) -> str:
    """How long the solve took. Most proofs take less than a millisecond."""
    seconds = result.runtime
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.2f} ms"


def percent(share: float, places: int = 2) -> str:
    """A share as text. It is never rounded to zero, which for a gap would read as a proof."""
    if math.isinf(share):
        return "undefined"
    least = 10 ** -(places + 2)
    return f"under {least:.{places}%}" if 0 < share < least else f"{share:.{places}%}"


def aligned(facts: dict[str, str]) -> list[str]:
    """Write a line for each label, with the values under one another."""
    width = max(map(len, facts)) + 1
    return [f"{label + ':':{width}} {value}" for label, value in facts.items()]
