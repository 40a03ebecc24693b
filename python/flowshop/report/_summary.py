"""What every report says about a result: the verdict, the machines' loads and the saving."""

from typing import NamedTuple

import numpy as np

from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._solver.result import Result, ticks_of
from flowshop._solver.schedule import columns_of

_PLAIN = Clock()


class Load(NamedTuple):
    """One machine over the whole plan. ``busy + idle`` is the makespan; ``share`` is busy's."""

    machine: str
    jobs: int
    busy: float
    idle: float
    share: float


class Saving(NamedTuple):
    """The plan against the jobs in their given order. ``time`` is negative if the plan is worse."""

    before: float
    time: float
    share: float


def loads(result: Result) -> list[Load]:
    """Every machine's load, in line order."""
    shop, whole = result.instance, ticks_of(result).makespan
    time = tables_of(shop).time
    _, _, machines, starts, ends = columns_of(result.schedule)
    busy = np.zeros(len(shop.machine_names), np.int64)
    np.add.at(busy, machines, ends - starts)
    visits = np.bincount(machines, minlength=len(busy))
    return [
        Load(name, jobs, time(ticks), time(whole - ticks), ticks / (whole or 1))
        for name, jobs, ticks in zip(
            shop.machine_names, visits.tolist(), busy.tolist(), strict=True
        )
    ]


def busiest(result: Result) -> Load:
    """The bottleneck: the machine that works longest, the first of them in a tie."""
    return max(loads(result), key=lambda load: load.busy)


def saving(result: Result) -> Saving:
    """Compare the plan with running the jobs in the order of the file."""
    tables = tables_of(result.instance)
    before = tables.core.makespan(np.arange(result.instance.num_jobs, dtype=np.int64))
    saved = before - ticks_of(result).makespan
    return Saving(tables.time(before), tables.time(saved), saved / (before or 1))


def verdict(result: Result, clock: Clock = _PLAIN) -> str:
    """Say whether the plan is proven best, or how much at most is left to gain."""
    rival = "no schedule"
    if result.bound_scope == "same_order":
        rival += " that keeps one job order on all machines"
    if result.optimal:
        return f"This plan is proven best: {rival} finishes sooner."
    ticks = ticks_of(result)
    slack = tables_of(result.instance).time(ticks.makespan - ticks.lower_bound)
    return (
        f"This plan is not proven best. At most {clock.duration(slack)} is left to gain: "
        f"{rival} finishes before {clock.label(result.lower_bound)}."
    )


def bottleneck(result: Result, clock: Clock = _PLAIN) -> str:
    """Name the machine that works longest."""
    load = busiest(result)
    return (
        f"The bottleneck is {load.machine}: it works for {_PLAIN.label(load.busy)} of "
        f"{clock.duration(result.makespan)} ({load.share:.1%})."
    )


def saving_in_words(result: Result, clock: Clock = _PLAIN) -> str:
    """Say what the plan gains, or loses, against the order in the file."""
    before, time, share = saving(result)
    opening = f"The order in the file takes {clock.duration(before)}"
    if time == 0:
        return f"{opening}, the same as this plan."
    change = f"{clock.duration(abs(time))} ({percent(abs(share), 1)})"
    if time > 0:
        return f"{opening}; this plan saves {change}."
    return f"{opening}; this plan is longer by {change}."


def runtime(result: Result) -> str:
    """How long the solve took. Most proofs take less than a millisecond."""
    seconds = result.runtime
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.2f} ms"


def percent(share: float, places: int = 2) -> str:
    """A share as text. It is never rounded to zero, which for a gap would read as a proof."""
    least = 10 ** -(places + 2)
    return f"under {least:.{places}%}" if 0 < share < least else f"{share:.{places}%}"
