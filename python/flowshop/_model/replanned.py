"""A shop that is held to the past of an earlier plan."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from flowshop import _core
from flowshop._common.checks import Ints, shown
from flowshop._model.changeovers import ByFamily
from flowshop._model.conditions import no_plan
from flowshop._model.instance import Instance
from flowshop._model.machine_rules import MachineRules, from_family
from flowshop._model.past import LastRun, Past, PastField, PastTables
from flowshop._model.stage import named_machines
from flowshop._model.station_rules import NO_JOB, Visitors, frozen
from flowshop._model.tables import Tables
from flowshop._model.times import SKIP
from flowshop.errors import InputError

_KEEP = "keep it in the shop, with downtime if it is broken"


class Replanned(Instance):
    """The ``instance`` of a result of `replan`. Whatever takes a shop then respects its past."""

    past = PastField(since=2)
    """The earlier plan, and how far it was followed."""

    def __init__(self, *, past: Past, **arguments: Any) -> None:
        self._given = past
        super().__init__(**arguments)

    def _fill(self, arguments: Mapping[str, Any]) -> None:
        super()._fill({**arguments, "past": self._given})

    def _derive(self) -> None:
        super()._derive()
        past = _matched(self, self._tables)
        _check_routes(self, past)
        _check_machines(self, past)
        try:
            self._tables = _after(_set_up(self, self._tables), past)
        except _core.NoPlan as error:
            raise no_plan(self, error) from None


def with_past(shop: Instance, past: Past) -> Replanned:
    """Return the shop held to this past, in place of any that it has."""
    held = Replanned.__new__(Replanned)
    held.__setstate__({**shop.__getstate__(), "past": past})
    return held


def past_of(shop: Instance) -> Past | None:
    """Return the past to which a shop is held, if any."""
    return shop.past if isinstance(shop, Replanned) else None


def _numbered(names: tuple[str, ...]) -> dict[str, int]:
    return {name: index for index, name in enumerate(names)}


def _matched(shop: Replanned, tables: Tables) -> PastTables:
    """Find each planned operation in the shop. One that has not begun may have no place there."""
    jobs, stages, machines = map(_numbered, (shop.jobs, shop.stages, shop.machine_names))
    now, frozen_until = shop.past.moments.rescaled(tables.scale).tolist()
    visits = np.argwhere(tables.ticks != SKIP).tolist()
    stations = {(job, tables.stations[station].stage): station for job, station in visits}
    cells = np.full((5, *tables.ticks.shape), SKIP, np.int64)
    times = shop.past.times.rescaled(tables.scale).tolist()
    for planned, (start, *rest) in zip(shop.past.operations, times, strict=True):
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
    starts, on, ends, since, work = cells
    under_way = (starts >= now) & (since < now) & (work > 0) & (on != SKIP)
    preparing = {on.item(job, at): job for job, at in np.argwhere(under_way).tolist()}
    runs = [run for run in shop.past.last_runs if run.machine in machines]
    last_jobs = {machines[run.machine]: jobs.get(run.job, NO_JOB) for run in runs}
    begun = (starts != SKIP) & (starts < now)
    return PastTables(now, frozen_until, starts, on, ends, since, work, begun, preparing, last_jobs)


def _operation(shop: Instance, job: int, station: int) -> str:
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
                    f"{_operation(shop, job, station)} has begun, but by then the plan has not "
                    f"taken it through {shown(stage)}; mend the plan, or let it skip that stage"
                )


def _check_machines(shop: Instance, past: PastTables) -> None:
    """Refuse a state of the line at `now` that cannot be."""
    tables, waiting = shop._tables, [0] * len(shop._tables.stations)
    jobs, stations = np.nonzero(past.begun)
    columns = [table[past.begun] for table in (past.machines, past.starts, past.planned_ends)]
    turns = sorted(np.stack([*columns, jobs, stations], axis=1).tolist())
    for (machine, start, end, job, station), onward in pairwise([*turns, [SKIP]]):
        name, is_followed = shown(shop.machine_names[machine]), onward[0] == machine
        if end < start:
            fault = "ends before it starts; mend the plan"
        elif is_followed and onward[1] < end:
            fault = f"overlaps job {shown(shop.jobs[onward[3]])} on {name}; mend the plan"
        elif end > past.now and tables.machine_rules[machine].times[job] == SKIP:
            fault = f"is running on {name}, which has no time for it; give it that time"
        else:
            to_come = (tables.ticks[job] != SKIP) & ~past.begun[job]
            waiting[station] += (
                is_followed and to_come.any() and not past.begun[job, station + 1 :].any()
            )
            continue
        raise InputError(f"{_operation(shop, job, station)} {fault}")
    for count, rules, station in zip(waiting, tables.rules, tables.stations, strict=True):
        if rules.buffer is not None and count > rules.buffer:
            raise InputError(
                f"stage {shown(shop.stages[station.stage])}: buffer is {rules.buffer}, but by now "
                f"the plan has put {count} in it; raise buffer"
            )


def _set_up(shop: Replanned, tables: Tables) -> Tables:
    """Set each machine up for the family that it last ran."""
    runs, line = {run.machine: run for run in shop.past.last_runs}, shop.line
    names = iter(shop.machine_names)
    machines: list[MachineRules] = []
    rules = []
    for station, (index, *_) in enumerate(tables.stations):
        stage, each = line[index], []
        for unit, own in enumerate(tables.machines_at(station)):
            record = named_machines(stage)[unit]._values if named_machines(stage) else {}
            given = record.get("changeovers") or stage._values["changeovers"]
            run = runs.get(next(names))
            if run and given is not None and (run.family or not record.get("set_up_for")):
                ticks = np.where(own.times == SKIP, 0, _changeovers_after(shop, run, given))
                own = replace(own, first_changeovers=frozen(ticks) if ticks.any() else None)
            each.append(own)
        needs_job = stage.setup_needs_job and any(own.prepares for own in each)
        machines += [replace(m, rules=replace(m.rules, setup_needs_job=needs_job)) for m in each]
        rules.append(replace(tables.rules[station], setup_needs_job=needs_job))
    return replace(tables, by_machine=True, _rules=tuple(rules), _machine_rules=tuple(machines))


def _changeovers_after(shop: Instance, run: LastRun, given: Any) -> Ints:
    """Return the changeover from a machine's last job to each job."""
    scale = shop._tables.scale
    by_job = not isinstance(given, ByFamily) and given.ticks.ndim > 0
    if by_job and run.job in shop.jobs:
        row: Ints = given.ticks[shop.jobs.index(run.job)] * (scale // given.scale)
        return row
    if by_job or not run.family:
        lack = "changeovers has no row for it; give them as a dict by (from, to), or"
        if not by_job:
            lack = "its family is unknown; give the plan as a result or its JSON, set_up_for, or"
        raise InputError(
            f"machine {shown(run.machine)} last ran job {shown(run.job)}, which the shop no longer "
            f"has, and {lack} keep the job"
        )
    index: dict[str, int] = {}
    codes = np.array([index.setdefault(f, len(index)) for f in shop.families or shop.jobs], "i8")
    every = np.ones(len(codes), bool)
    return from_family(run.family, given, Visitors(scale, list(index), codes, every, every))


def _after(tables: Tables, past: PastTables) -> Tables:
    """Hand the past to the core. A running operation does today's work, around today's stops."""
    ends = np.where(past.begun, past.planned_ends, SKIP)
    for job, station in np.argwhere(ends > past.now).tolist():
        own = tables.machine_rules[past.machines[job, station]]
        done = own.calendar.end(past.starts[job, station], own.times[job])
        ends[job, station] = max(int(done), past.now)
    units = np.where(
        past.machines == SKIP, SKIP, past.machines - np.cumsum([0, *tables.machines[:-1]])
    )
    preparing = []
    for machine, job in past.preparing.items():
        station = tables.machine_rules[machine].station
        preparing.append((job, station, past.prepared_from.item(job, station)))
    rules = [
        rules.for_core() | {"machines": [own.for_core() for own in tables.machines_at(station)]}
        for station, rules in enumerate(tables.rules)
    ]
    # A job that has begun was released by then, whatever today's shop says.
    terms = tables.terms.copy()
    terms[:, 0] = np.where(past.begun, past.starts, tables.release[:, None]).min(axis=1)
    terms[:, 0] = np.minimum(terms[:, 0], tables.release)
    today = _core.Shop(tables.ticks, tables.machines).with_conditions(
        list(tables.aims), terms, rules, tables.overtaking, tables.until
    )
    spent = sum(past.preparation[past.begun].tolist())
    plan = (past.starts, units, ends)
    core, sequence, timetable = today.after(plan, past.now, past.frozen_until, spent, preparing)
    carrying_on = (sequence, timetable)
    return replace(tables, core=core, past=past, carrying_on=carrying_on, _terms=frozen(terms))
