"""A shop that is held to the past of an earlier plan."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from flowshop import _core
from flowshop._common.checks import Ints, shown
from flowshop._model.changeovers import ByFamily
from flowshop._model.instance import Instance
from flowshop._model.machine_rules import MachineRules, from_family, machines_for_core
from flowshop._model.no_plan import why_no_plan
from flowshop._model.past import LastRun, Past, PastField, PastTables
from flowshop._model.past_matching import past_tables
from flowshop._model.stage import named_machines
from flowshop._model.station_rules import Visitors, frozen, numbered_families
from flowshop._model.tables import Tables
from flowshop._model.times import SKIP
from flowshop.errors import InputError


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
        past = past_tables(self, self.past)
        try:
            self._tables = _held_to(_with_last_families(self, self._tables), past)
        except _core.NoPlan as error:
            raise InputError(why_no_plan(self, self._tables, *error.args)) from None


def with_past(shop: Instance, past: Past) -> Replanned:
    """Return the shop held to this past, in place of any that it has."""
    held = Replanned.__new__(Replanned)
    held.__setstate__({**shop.__getstate__(), "past": past})
    return held


def past_of(shop: Instance) -> Past | None:
    """Return the past to which a shop is held, if any."""
    return shop.past if isinstance(shop, Replanned) else None


def _with_last_families(shop: Replanned, tables: Tables) -> Tables:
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
    every = np.ones(shop.num_jobs, bool)
    return from_family(run.family, given, Visitors(scale, *numbered_families(shop), every, every))


def _held_to(tables: Tables, past: PastTables) -> Tables:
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
    rules = []
    for station, usual in enumerate(tables.rules):
        machines = machines_for_core(tables.machines_at(station), tables.ticks[:, station], usual)
        rules.append(usual.for_core() | {"machines": machines})
    # A job that has begun was released by then, whatever today's shop says.
    terms = tables.terms.copy()
    terms[:, 0] = np.where(past.begun, past.starts, tables.release[:, None]).min(axis=1)
    terms[:, 0] = np.minimum(terms[:, 0], tables.release)
    today = tables.conditioned(_core.Shop(tables.ticks, tables.machines), terms, rules)
    spent = sum(past.preparation[past.begun].tolist())
    plan = (past.starts, units, ends)
    core, sequence, timetable = today.after(
        plan, past.turns, past.now, past.frozen_until, spent, preparing
    )
    carrying_on = (sequence, timetable)
    return replace(tables, core=core, past=past, carrying_on=carrying_on, _terms=frozen(terms))
