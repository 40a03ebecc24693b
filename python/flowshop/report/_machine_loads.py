"""How each machine spends its time in a plan."""

import math
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.instance import tables_of
from flowshop._solver.result import Result, ticks_of
from flowshop._solver.schedule import columns_of, preparations_of


class Load(NamedTuple):
    """One machine over the whole plan. Its four times add up to the makespan.

    ``stopped`` is its downtime and its time off shift; the others are working time. ``share`` is
    that of ``busy`` in the working time. ``changeover`` counts setups too.
    """

    machine: str
    jobs: int
    busy: float
    idle: float
    share: float
    changeover: float
    stopped: float


def loads(result: Result) -> list[Load]:
    """Every machine's load, in line order."""
    shop, whole = result.instance, ticks_of(result).makespan
    tables, machines = tables_of(shop), columns_of(result.schedule)[2]
    starts, ends = working_times(result)
    sums = np.zeros((len(shop.machine_names), 3), np.int64)
    each = [np.ones_like(starts), ends - starts, preparations_of(result.schedule)[2]]
    np.add.at(sums, machines, np.stack(each, axis=1))
    found = []
    for name, machine, row in zip(shop.machine_names, tables.machine_rules, sums, strict=True):
        jobs, work, setup = row.tolist()
        working = int(machine.calendar.worked(whole)) if machine.calendar else whole
        times = work, working - work - setup, setup, whole - working
        busy, idle, changeover, stopped = map(tables.time, times)
        found.append(Load(name, jobs, busy, idle, work / (working or 1), changeover, stopped))
    return found


def working_times(result: Result) -> Ints:
    """Return two rows: each operation's start and end, counted in its machine's working time."""
    columns = columns_of(result.schedule)
    worked = columns[3:].copy()
    for number, machine in enumerate(tables_of(result.instance).machine_rules):
        if machine.calendar:
            here = columns[2] == number
            worked[:, here] = machine.calendar.worked(worked[:, here])
    return worked


def busiest(result: Result) -> Load:
    """The bottleneck: the first of the machines idle for the least share of working time."""

    def idle_share(load: Load) -> float:
        return load.idle / (load.busy + load.changeover + load.idle or 1) if load.jobs else math.inf

    return min(loads(result), key=idle_share)
