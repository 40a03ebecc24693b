"""A shop in PyJobShop, on CP-SAT with one worker.

Each kind of rule has a function of its own, and `_refuse_the_rest` names what has none yet.
"""

from itertools import chain, pairwise, permutations
from typing import NamedTuple

import numpy as np
from pyjobshop import Machine, Model, SolveStatus, Task

import flowshop as fs
from flowshop._model.aims import DUE_DATE_AIMS
from flowshop._model.instance import tables_of
from flowshop._model.station_rules import ANY_WAIT, NO_JOB
from flowshop._model.tables import Tables
from tests.support.baseline.evaluation import SKIP

_AIMS = {
    "makespan": "weight_makespan",
    "flow-time": "weight_total_flow_time",
    "tardiness": "weight_total_tardiness",
    "max-tardiness": "weight_max_tardiness",
    "late-jobs": "weight_tardy_jobs",
    "changeover": "weight_total_setup_time",
}
_MODELLED = ({"changeovers", "max_wait", "min_wait", "pauses"}, {"changeovers", "buffer"})
"""The rules that one station may combine."""

Tasks = dict[tuple[int, int], Task]
"""By job and station, in that order."""


class Answer(NamedTuple):
    """A plan as `fs.check` takes it, or None. The seconds leave out building the model."""

    operations: list[tuple[int, int, str, int, int]] | None
    lower_bound: float
    seconds: float


def solve(shop: fs.Instance, seconds: float, one_order: bool = False) -> Answer:
    """Let jobs overtake, unless `one_order` asks for the same order on every machine."""
    tables, model = tables_of(shop), Model()
    _refuse_the_rest(shop, one_order)
    stations = [
        [model.add_machine(list(map(tuple, unit.calendar.stops.tolist()))) for unit in units]
        for units in map(tables.machines_at, range(len(tables.stations)))
    ]
    tasks = _add_jobs(model, tables, stations)
    _add_waits(model, tables, tasks)
    _add_changeovers(model, tables, stations, tasks)
    if one_order:
        _add_one_order(model, tables, stations)
    model.set_objective(**{_AIMS[tables.aims[0]]: 1})

    result = model.solve(time_limit=seconds, display=False, num_workers=1)
    if result.status == SolveStatus.INFEASIBLE:
        raise RuntimeError(f"PyJobShop finds {shop!r} infeasible")
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return Answer(None, 0, result.runtime)
    names, operations = shop.machine_names, []
    for (job, station), task in zip(tasks, result.best.tasks[: len(tasks)], strict=True):
        [unit], end = task.resources, task.end
        if tables.rules[station].buffer == 0:
            # A blocked task lasts until its job leaves, but its operation ends with its work.
            end = task.start + int(tables.machine_rules[unit].times[job])
        operations.append((job, tables.stations[station].stage, names[unit], task.start, end))
    return Answer(operations, result.lower_bound, result.runtime)


def _refuse_the_rest(shop: fs.Instance, one_order: bool) -> None:
    tables = tables_of(shop)
    units = tables.machine_rules
    stated = [set(unit.rules.for_core()) for unit in units]
    missing = {
        "decimals": (tables.scale, tables.weight_scale) != (1, 1),
        "several aims": len(tables.aims) > 1,
        "these rules": not all(any(rules <= known for known in _MODELLED) for rules in stated),
        "places in a buffer": any(rules.buffer for rules in tables.rules),
        "shifts": tables.until is not None,
        # Its changeovers would go on during downtime.
        "downtime with changeovers or blocking": any(
            unit.calendar and (unit.prepares or unit.rules.buffer == 0) for unit in units
        ),
        "one order with skips or parallel machines": one_order
        and (max(tables.machines) > 1 or (tables.ticks == SKIP).any()),
    }
    for what, needed in missing.items():
        if needed:
            raise NotImplementedError(f"{shop!r}: the model for PyJobShop lacks {what}")


def _horizon(tables: Tables) -> int:
    """Return the time to do one thing after another. Without a limit, CP-SAT propagates slowly."""
    last_stop = max(unit.calendar.stops.max(initial=0) for unit in tables.machine_rules)
    total = max(tables.release.max(), last_stop)
    for station, rules in enumerate(tables.rules):
        units = tables.machines_at(station)
        total += np.max([unit.times for unit in units], axis=0).clip(min=0).sum()
        jobs = np.arange(len(tables.ticks))
        before = np.append(jobs, NO_JOB)[:, None]
        longest = [unit.changeover(before, jobs).max() for unit in units if unit.prepares]
        total += len(jobs) * max(longest, default=0)
        total += 0 if rules.min_wait is None else rules.min_wait.sum()
    return int(total)


def _add_jobs(model: Model, tables: Tables, stations: list[list[Machine]]) -> Tasks:
    tasks, dated, horizon = {}, tables.aims[0] in DUE_DATE_AIMS, _horizon(tables)
    for index, (release, due, weight) in enumerate(tables.terms.tolist()):
        job = model.add_job(weight, release, horizon, due_date=due if dated else None)
        for station, time in enumerate(tables.ticks[index].tolist()):
            if time != SKIP:
                rules, units = tables.rules[station], tables.machines_at(station)
                pauses = rules.pauses and any(unit.calendar for unit in units)
                task = model.add_task(job, allow_idle=rules.buffer == 0, allow_breaks=pauses)
                tasks[index, station] = task
                for machine, unit in zip(stations[station], units, strict=True):
                    if unit.times[index] != SKIP:
                        model.add_mode(task, machine, int(unit.times[index]))
    return tasks


def _add_waits(model: Model, tables: Tables, tasks: Tasks) -> None:
    for ((job, station), earlier), ((next_job, _), later) in pairwise(tasks.items()):
        if job != next_job:
            continue
        rules = tables.rules[station]
        least = 0 if rules.min_wait is None else int(rules.min_wait[job])
        most = ANY_WAIT if rules.max_wait is None else int(rules.max_wait[job])
        if rules.buffer == 0 or least == most:
            model.add_end_at_start(earlier, later, least)
        else:
            model.add_end_before_start(earlier, later, least)
            if most != ANY_WAIT:
                model.add_start_before_end(later, earlier, -most)


def _add_changeovers(
    model: Model, tables: Tables, stations: list[list[Machine]], tasks: Tasks
) -> None:
    for machine, unit in zip(chain.from_iterable(stations), tables.machine_rules, strict=True):
        jobs = np.flatnonzero(unit.times != SKIP)
        own = [tasks[job, unit.station] for job in jobs.tolist()]
        if unit.rules.prepares:
            times = unit.changeover(jobs[:, None], jobs).tolist()
            for (row, before), (column, after) in permutations(enumerate(own), 2):
                model.add_setup_time(machine, before, after, times[row][column])
        if unit.first_changeovers is not None:
            last_run = model.add_task(latest_end=0)
            model.add_mode(last_run, machine, 0)
            for task, time in zip(own, unit.first_changeovers[jobs].tolist(), strict=True):
                model.add_setup_time(machine, last_run, task, time)


def _add_one_order(model: Model, tables: Tables, stations: list[list[Machine]]) -> None:
    """A job that cannot wait between two machines cannot be passed, which spares a costly rule."""
    for rules, ([first], [second]) in zip(tables.rules, pairwise(stations), strict=False):
        no_wait = rules.max_wait is not None and not rules.max_wait.any()
        if not (tables.ticks.all() and (no_wait or rules.buffer == 0)):
            model.add_same_sequence(first, second)
