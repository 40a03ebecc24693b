"""Find an earlier plan's operations in today's shop, and refuse a past that does not fit it."""

from itertools import pairwise

import numpy as np

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop._model.past import Past, PastTables
from flowshop._model.station_rules import NO_JOB
from flowshop._model.times import SKIP
from flowshop.errors import InputError

_KEEP = "keep it in the shop, with downtime if it is broken"


def past_tables(shop: Instance, past: Past) -> PastTables:
    """Return the past in the shop's ticks and indices."""
    tables = _matched(shop, past)
    _check_routes(shop, tables)
    _check_machines(shop, tables)
    return tables


def _numbered(names: tuple[str, ...]) -> dict[str, int]:
    return {name: index for index, name in enumerate(names)}


def _matched(shop: Instance, past: Past) -> PastTables:
    """Find each planned operation in the shop. One that has not begun may have no place there."""
    tables = shop._tables
    jobs, stages, machines = map(_numbered, (shop.jobs, shop.stages, shop.machine_names))
    now, frozen_until = past.moments.rescaled(tables.scale).tolist()
    visits = np.argwhere(tables.ticks != SKIP).tolist()
    stations = {(job, tables.stations[station].stage): station for job, station in visits}
    cells = np.full((5, *tables.ticks.shape), SKIP, np.int64)
    times = past.times.rescaled(tables.scale).tolist()
    turns = np.full(tables.ticks.shape, len(times), np.int64)
    for turn, (planned, (start, *rest)) in enumerate(zip(past.operations, times, strict=True)):
        if (job := jobs.get(planned.job)) is None:
            continue
        station = stations.get((job, stages.get(planned.stage, SKIP)))
        machine = machines.get(planned.machine, SKIP)
        is_elsewhere = machine != SKIP and tables.machine_rules[machine].station != station
        if start < now and (station is None or machine == SKIP or is_elsewhere):
            fault = f"the shop has no machine {shown(planned.machine)} for it there; {_KEEP}"
            if station is None:
                fault = "it does not visit that stage in the shop; give it its time there"
            elif not planned.machine:
                fault = "the plan does not say on which machine; name it"
            raise InputError(
                f"job {shown(planned.job)} began at {shown(planned.stage)} "
                f"at {tables.time(start)}, but {fault}"
            )
        if station is not None:
            if cells[0, job, station] != SKIP:
                raise InputError(
                    f"the plan has job {shown(planned.job)} at {shown(planned.stage)} twice; "
                    "give each operation once"
                )
            cells[:, job, station] = start, SKIP if is_elsewhere else machine, *rest
            turns[job, station] = turn
    starts, on, ends, since, work = cells
    under_way = (starts >= now) & (since < now) & (work > 0) & (on != SKIP)
    preparing = {on.item(job, at): job for job, at in np.argwhere(under_way).tolist()}
    runs = [run for run in past.last_runs if run.machine in machines]
    last_jobs = {machines[run.machine]: jobs.get(run.job, NO_JOB) for run in runs}
    begun = (starts != SKIP) & (starts < now)
    return PastTables(
        now, frozen_until, starts, on, ends, since, work, turns, begun, preparing, last_jobs
    )


def _in_words(shop: Instance, job: int, station: int) -> str:
    stage = shop.stages[shop._tables.stations[station].stage]
    return f"job {shown(shop.jobs[job])} at {shown(stage)}"


def _check_routes(shop: Instance, past: PastTables) -> None:
    """Refuse an operation that began before the job was through with the one before it."""
    for job in np.flatnonzero(past.begun.any(axis=1)).tolist():
        route = np.flatnonzero(shop._tables.ticks[job] != SKIP).tolist()
        for before, station in pairwise(route):
            ended = past.planned_ends[job, before] <= past.starts[job, station]
            if past.begun[job, station] and not (past.begun[job, before] and ended):
                stage = shop.stages[shop._tables.stations[before].stage]
                raise InputError(
                    f"{_in_words(shop, job, station)} has begun, but by then the plan has not "
                    f"taken it through {shown(stage)}; mend the plan, or let it skip that stage"
                )


def _check_machines(shop: Instance, past: PastTables) -> None:
    """Refuse a state of the line at `now` that cannot be."""
    tables, waiting = shop._tables, [0] * len(shop._tables.stations)
    jobs, stations = np.nonzero(past.begun)
    to_come = ((tables.ticks != SKIP) & ~past.begun).any(axis=1, keepdims=True)
    waits = to_come & (past.begun.cumsum(axis=1) == past.begun.sum(axis=1, keepdims=True))
    # Times leave open the order of visits of no length at one moment. A job that waits for its
    # next operation goes last among them, as it can then stay on the machine.
    keys = (past.machines, past.starts, past.planned_ends, waits)
    turns = sorted(np.stack([*(key[past.begun] for key in keys), jobs, stations], axis=1).tolist())
    for (machine, start, end, is_waiting, job, station), onward in pairwise([*turns, [SKIP]]):
        name, is_followed = shown(shop.machine_names[machine]), onward[0] == machine
        if end < start:
            fault = "ends before it starts; mend the plan"
        elif is_followed and onward[1] < end:
            fault = f"overlaps job {shown(shop.jobs[onward[4]])} on {name}; mend the plan"
        elif end > past.now and tables.machine_rules[machine].times[job] == SKIP:
            fault = f"is running on {name}, which has no time for it; give it that time"
        else:
            waiting[station] += is_followed and is_waiting
            continue
        raise InputError(f"{_in_words(shop, job, station)} {fault}")
    for count, rules, station in zip(waiting, tables.rules, tables.stations, strict=True):
        if rules.buffer is not None and count > rules.buffer:
            raise InputError(
                f"stage {shown(shop.stages[station.stage])}: buffer is {rules.buffer}, but by now "
                f"the plan has put {count} in it; raise buffer"
            )
