"""Take the past from an earlier plan in any form, for `replan`."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import shown
from flowshop._model import dates
from flowshop._model.amounts import Amounts, coarsest, exact_amounts
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop._model.moments import Moments, in_unit
from flowshop._model.past import TIMES, LastRun, Past, Planned
from flowshop._model.replanned import past_of
from flowshop._model.shop_clock import clock_of
from flowshop._model.ticks import Place
from flowshop._model.times import SKIP, TOO_LARGE
from flowshop._solver.result import Result
from flowshop._solver.schedule import Schedule, columns_of, preparations_of
from flowshop._verify.matching import Entry, LineNames
from flowshop._verify.names import Names
from flowshop._verify.plan import Plan, moment_in_words
from flowshop._verify.terms import MILLION, tick_length
from flowshop.errors import InputError
from flowshop.io._account import warn_of_doubts
from flowshop.io._json import result_from_document
from flowshop.io._json.header import RESULT
from flowshop.io._plans import Plan as ReadPlan
from flowshop.io._plans import read_frame, read_plan
from flowshop.io._plans.objects import is_frame, plan_of

_MOST_TIME = 2**61


class _Row(NamedTuple):
    """An operation under today's names where it has any, with times in millionths."""

    start: int
    end: int
    planned: Planned
    family: str
    prepared_from: int
    preparation: int


def past_from(plan: object, shop: Instance, now: object, freeze: object) -> Past:
    """Return what a plan, followed until `now`, settles for today's shop."""
    clock = clock_of(shop)
    moment = _now(now, clock)
    frozen_until = moment + _freeze(freeze, clock)
    if isinstance(plan, Path):
        path = plan
        plan = read_plan(path, shop, sheet=None, clock=clock, decimal=None, encoding=None)
        warn_of_doubts(plan.account, str(path), stacklevel=3)
    elif is_frame(plan):
        plan = read_frame(plan, shop, clock)
        warn_of_doubts(plan.account, "the plan", stacklevel=3)
    if isinstance(plan, ReadPlan):
        plan = _result_in(plan) or plan
    if isinstance(plan, Result):
        plan = plan.schedule
    runs: dict[str, LastRun] = {}
    known_until = 0
    if isinstance(plan, Schedule):
        rows = list(_rows_of_schedule(plan, shop))
        if earlier := past_of(plan._instance):
            known_until = int(earlier.moments.rescaled(MILLION)[0])
            names = Names(shop.machine_names)
            for run in earlier.last_runs:
                machine = _today(run.machine, names, shop.machine_names)
                runs[machine] = run._replace(machine=machine)
    else:
        rows = list(_rows_of_entries(_operations_in(plan, shop), shop))
    if moment < known_until:
        raise InputError(
            f"now is {moment_in_words(moment, clock)}, but the plan was itself made at "
            f"{moment_in_words(known_until, clock)}; "
            "give that time or a later one, or the plan before it"
        )
    for row in rows:
        if known_until <= row.start < moment:
            runs[row.planned.machine] = LastRun(row.planned.machine, row.planned.job, row.family)
    jobs, machines = _families(shop), set(shop.machine_names)
    if rows and not any(row.planned.job in jobs or row.planned.machine in machines for row in rows):
        raise InputError(
            "the plan names none of the shop's jobs or machines; give this shop's plan"
        )
    rows = [row for row in rows if row.planned.job in jobs]
    for index, row in enumerate(rows):
        if row.start >= moment and row.family != jobs[row.planned.job]:
            # What is under way is the changeover to another family.
            rows[index] = row._replace(prepared_from=row.start, preparation=0)
    times = [[getattr(row, name) for name in TIMES] for row in rows]
    if max(frozen_until, *map(max, times), 0) > _MOST_TIME:
        raise InputError(f"now, freeze or a time in the plan is {TOO_LARGE}")
    return Past(
        coarsest(np.array([moment, frozen_until], np.int64), MILLION),
        tuple(row.planned for row in rows),
        coarsest(np.array(times, np.int64).reshape(-1, len(TIMES)), MILLION),
        tuple(runs.values()),
    )


def _now(now: object, clock: Clock) -> int:
    moment: date | None = dates.as_date(now)
    if moment is None:
        return _number("now", now, "a number from 0, or a date such as '2027-03-01 14:00'")
    counted = Moments(Amounts(np.zeros(1, np.int64), 1), {0: moment}).counted("now", clock, False)
    if counted.ticks[0] < 0:
        raise InputError(f"now is {moment}, before the shop's start; give {clock.start} or later")
    return _millionths(counted)


def _freeze(freeze: object, clock: Clock) -> int:
    if isinstance(freeze, np.timedelta64):
        freeze = freeze.astype("m8[us]").item()
    if not isinstance(freeze, timedelta) or freeze < timedelta():
        return _number("freeze", freeze, "a number or a timedelta, from 0")
    if clock.unit is None:
        raise InputError(f"freeze is {freeze}, but the shop has no unit; give it one, or a number")
    microseconds = min(freeze // timedelta(microseconds=1), _MOST_TIME)
    return _millionths(in_unit(np.array([microseconds]), clock))


def _number(name: str, value: object, wanted: str) -> int:
    if (
        not isinstance(value, Real | Decimal)
        or isinstance(value, bool)
        or not 0 <= float(value) < np.inf
    ):
        raise InputError(f"{name} is {shown(value)}; give {wanted}")
    return _millionths(exact_amounts(Place(name), value))


def _millionths(number: Amounts) -> int:
    return int(number.ticks.item()) * (MILLION // number.scale)


def _result_in(plan: ReadPlan) -> Result | None:
    """Load one of our own results whole, as it knows its jobs' families and its changeovers."""
    is_ours = isinstance(plan.document, dict) and plan.document.get("format") == RESULT
    return result_from_document(plan.document, "the plan") if is_ours else None


def _operations_in(plan: object, shop: Instance) -> ReadPlan:
    found = plan if isinstance(plan, ReadPlan) else plan_of(plan, shop)
    if found.order is not None:
        raise InputError("the plan is a job order, with no times; give a result or its operations")
    return found


def _families(shop: Instance) -> dict[str, str]:
    return dict(zip(shop.jobs, shop.families or shop.jobs, strict=True))


def _today(written: str, names: Names, known: tuple[str, ...]) -> str:
    index = names.find(written)
    return written if index is None else known[index]


def _rows_of_schedule(schedule: Schedule, shop: Instance) -> Iterator[_Row]:
    own, tick = schedule._instance, tick_length(schedule._instance)
    if own.start and shop.start and own.start != shop.start:
        raise InputError(
            f"the plan counts from {own.start} and the shop from {shop.start}; "
            "keep the shop's start, and say with now how far the plan has come"
        )
    units = clock_of(own).unit, clock_of(shop).unit
    if all(units) and units[0] != units[1]:
        raise InputError(f"the plan is in {units[0]} and the shop in {units[1]}; use one unit")
    renamed = []
    for kind in ("jobs", "stages", "machine_names"):
        known, names = getattr(shop, kind), Names(getattr(shop, kind))
        # A name that the plan has too, to the letter, stands for nothing that only resembles it.
        taken = set(getattr(own, kind))
        found = ((name, _today(name, names, known)) for name in getattr(own, kind))
        renamed.append([name if new in taken else new for name, new in found])
    jobs, stages, machines = renamed
    today = _families(shop)
    families = [today.get(job, "" if shop.families else job) for job in jobs]
    if own.families and shop.families:
        families = list(own.families)
    _, begins, work = preparations_of(schedule)
    for job, stage, on, *times in np.vstack([columns_of(schedule), begins, work]).T.tolist():
        start, end, since, preparation = (time * tick for time in times)
        planned = Planned(jobs[job], stages[stage], machines[on])
        yield _Row(start, end, planned, families[job], since, preparation)


def _rows_of_entries(found: ReadPlan, shop: Instance) -> Iterator[_Row]:
    """Such a plan shows no changeovers. Today's are taken to run just before their operations."""
    plan, jobs = Plan(shop), Names(shop.jobs)
    line = LineNames(plan)
    last: dict[int, tuple[int | None, int]] = {}
    for place, name, stage_name, machine_name, start, end in sorted(found.entries, key=_by_time):
        if start < 0 and shop.start:
            raise InputError(
                f"{place}: starts at {plan.when(start)}, before the shop's start; keep the start "
                "that the plan was made with, and say with now how far the plan has come"
            )
        if start < 0 or (end is not None and end < start):
            raise InputError(f"{place}: starts before 0 or ends before it starts; mend its times")
        job, stage = jobs.find(name), line.stage(stage_name, machine_name)
        machine, work = line.machines.find(machine_name), 0
        if stage is not None:
            stage_name, here = shop.stages[stage], [s.stage for s in plan.stations].index(stage)
            station = here if job is None else plan.station[job][stage]
            if station == SKIP and end in (None, start):
                continue  # Other tools list a skipped stage as an operation of no length.
            if station != SKIP and (job is not None or stage not in shop.dedicated):
                machine = line.machine(machine_name, station)
        if machine is not None and machine >= 0:
            machine_name, own = shop.machine_names[machine], plan.terms.machines[machine]
            previous, free = last.get(machine, (None, 0))
            if job is not None and own.can_run(job):
                work = min(own.preparation(previous, job), max(start - free, 0))
                end = own.calendar.end_of(start, own.time(job)) if end is None else end
            last[machine] = job, start if end is None else end
        elif machine is None and stage is not None and job is not None:
            machine_name = ""
        stated = found.families.get(name) if shop.families else None
        family = "" if shop.families else name
        if job is not None:
            name, family = shop.jobs[job], (shop.families or shop.jobs)[job]
        planned = Planned(name, stage_name, machine_name)
        yield _Row(
            start, start if end is None else end, planned, stated or family, start - work, work
        )


def _by_time(entry: Entry) -> tuple[int, float]:
    return entry.start, np.inf if entry.end is None else entry.end
