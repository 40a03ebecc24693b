"""The step from a shop's aims and rules to its tables and to the core."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from flowshop import _core
from flowshop._common.checks import Ints, shown
from flowshop._common.documents import located
from flowshop._model.aims import DUE_DATE_AIMS
from flowshop._model.changeovers import ByFamily
from flowshop._model.machine_rules import MachineRules, are_ordinary, least_of, own_rules
from flowshop._model.moments import shop_clock
from flowshop._model.record import stated
from flowshop._model.stage import Stage, named_machines, records_in
from flowshop._model.station_rules import NO_RULES, Visitors, frozen, station_rules
from flowshop._model.stops import Stops
from flowshop._model.tables import NEVER_DUE, Tables
from flowshop._model.times import SKIP, caller_level
from flowshop.errors import InputError

_MOST_NAMED = 5
# What a job cannot do, and the remedy, for each rule that the core may name.
_NO_PLAN = {
    "max_wait": (
        "keeps the max_wait of stage {stage}",
        "relax that rule, or what the job must wait for at its next stage",
    ),
    "pauses": (
        "fits between two stops at stage {stage}, which has pauses=False",
        "let that stage pause, lengthen a shift or split the job",
    ),
    "horizon": (
        "ends at stage {stage} by {horizon}, the horizon up to which shifts are laid out",
        "check the unit, the release times and the downtime, add shifts or plan fewer jobs",
    ),
    "machines": (
        "has a machine at stage {stage}",
        "give it a time on one of the machines, or let it skip the stage in the shop's times",
    ),
    "order": (
        "keeps one job order at stage {stage}, after what has begun or is frozen",
        "allow overtaking, or shorten freeze",
    ),
    "past": (
        "keeps the rules of stage {stage} after what has begun or is frozen",
        "shorten freeze, or relax that stage's max_wait or buffer",
    ),
}


def with_conditions(line: Tables, shop: Any, stages: Mapping[int, Stage], stops: Stops) -> Tables:
    """Add a shop's aims, its jobs' terms and all its rules to the tables of its bare line."""
    weights = stated(shop, "weights")
    tables = replace(
        line,
        aims=shop.objective,
        weight_scale=weights.scale if weights else 1,
        overtaking=shop.overtaking,
        until=stops.until(line.scale),
        _terms=_terms(shop, line.scale),
    )
    if stages or stops.groups:
        _check_named_machines(shop, stages)
        tables = _with_machines(tables, shop, _machines(line, shop, stages, stops))
    _check_due_dates(tables)
    if tables.plain and not tables.overtaking:
        return tables
    _check_waits(tables, shop)
    _check_unbroken(tables, shop)
    rules = [rules.for_core() for rules in tables.rules]
    for station in range(len(rules) if tables.by_machine else 0):
        if not are_ordinary(machines := tables.machines_at(station)):
            rules[station]["machines"] = [machine.for_core() for machine in machines]
    try:
        tables.core = tables.core.with_conditions(
            list(tables.aims), tables.terms, rules, tables.overtaking, tables.until
        )
    except InputError as error:
        if str(error).startswith("objective"):
            raise
        raise InputError(f"times, release, changeovers, setups and min_wait: {error}") from None
    return tables


def no_plan(shop: Any, error: _core.NoPlan) -> InputError:
    """Return the error that names the job, the stage and the rule of the core's ``NoPlan``."""
    job, station, rule = error.args
    return _no_plan(shop, shop._tables, job, station, rule, verdict="found")


def _no_plan(
    shop: Any, tables: Tables, job: int, station: int, rule: str, verdict: str = "there is"
) -> InputError:
    fault, remedy = _NO_PLAN[rule]
    horizon = shop_clock(shop).label(tables.time(tables.until or 0)) if rule == "horizon" else ""
    fault = fault.format(stage=shown(shop.stages[tables.stations[station].stage]), horizon=horizon)
    return InputError(f"{verdict} no plan in which job {shown(shop.jobs[job])} {fault}; {remedy}")


def warn_of_unnamed_families(shop: Any) -> None:
    """Warn of families that meet tables of changeovers but are in none, as after a misspelling."""
    named: set[str] = set()
    last_run: list[str] = []
    meets = np.zeros(shop.num_jobs, bool)
    for index, stage in records_in(shop._values["stages"]).items():
        for owner in named_machines(stage) or [stage]:
            table = owner._values["changeovers"] or stage._values["changeovers"]
            if isinstance(table, ByFamily) and table.names:
                named.update(table.names)
                meets |= shop._values["times"].ticks[:, index] != SKIP
                last_run += filter(None, [owner._values.get("set_up_for")])
    if not named:
        return
    families = shop.families or shop.jobs
    unnamed = dict.fromkeys([families[job] for job in np.flatnonzero(meets).tolist()] + last_run)
    names = [shown(name) for name in unnamed if name not in named]
    if names:
        more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
        what = "job" if shop.families is None else "family"
        remedy = "give families" if shop.families is None else "check the spelling"
        warnings.warn(
            f"no table of changeovers names the {what} {', '.join(names[:_MOST_NAMED])}{more}, "
            f"so changing to or from it takes no time; {remedy}, or list it with a time of 0",
            stacklevel=caller_level(),
        )


def _terms(shop: Any, scale: int) -> Ints:
    terms = np.tile(np.array([0, NEVER_DUE, 1], np.int64), (shop.num_jobs, 1))
    for column, name in enumerate(("release", "due")):
        if times := stated(shop, name):
            terms[:, column] = times.rescaled(scale)
    if weights := stated(shop, "weights"):
        terms[:, 2] = weights.ticks
    terms.flags.writeable = False
    return terms


def _machines(
    line: Tables, shop: Any, stages: Mapping[int, Stage], stops: Stops
) -> list[list[MachineRules]]:
    """Return each station's machines."""
    index: dict[str, int] = {}
    codes = np.array([index.setdefault(f, len(index)) for f in shop.families or shop.jobs], "i8")
    names, codes, visits = list(index), frozen(codes), line.ticks != SKIP
    last = len(line.stations) - 1 - visits[:, ::-1].argmax(axis=1)
    machines = []
    for column, station in enumerate(line.stations):
        stage, here = stages.get(station.stage), visits[:, column]
        jobs = Visitors(line.scale, names, codes, here, here & (last > column))
        with located(f"stage {shown(shop.stages[station.stage])}"):
            rules = NO_RULES if stage is None else station_rules(stage, jobs)
        usual = MachineRules(column, frozen(line.ticks[:, column]), rules)
        each = []
        for machine in named_machines(stage) or [None]:
            own, name = usual, machine.name if machine else None
            if stage and machine:
                with located(f"machine {shown(name)}"):
                    own = own_rules(usual, machine, stage, jobs)
            each.append(replace(own, calendar=stops.calendar(station.stage, name, line.scale)))
        if stage:
            flags: dict[str, Any] = {
                "setup_needs_job": stage.setup_needs_job and any(own.prepares for own in each),
                "pauses": stage.pauses or not any(own.calendar for own in each),
            }
            each = [replace(own, rules=replace(own.rules, **flags)) for own in each]
        machines.append(each * (station.machines // len(each)))
    return machines


def _with_machines(tables: Tables, shop: Any, machines: list[list[MachineRules]]) -> Tables:
    """Add the machines, and give each station the least that any of its own asks."""
    times, rules = zip(*map(least_of, machines), strict=True)
    ticks = frozen(np.stack(times, axis=1))
    for job, station in np.argwhere((ticks == SKIP) & (tables.ticks != SKIP))[:1].tolist():
        raise _no_plan(shop, tables, job, station, "machines")
    if not np.array_equal(ticks, tables.ticks):
        tables = replace(tables, ticks=ticks, core=_core.Shop(ticks, tables.machines))
    return replace(
        tables,
        by_machine=tables.until is not None or not all(map(are_ordinary, machines)),
        _rules=rules,
        _machine_rules=tuple(machine for each in machines for machine in each),
    )


def _check_named_machines(shop: Any, stages: Mapping[int, Stage]) -> None:
    seen: set[str | None] = set()
    for index, stage in stages.items():
        for machine in named_machines(stage):
            if index in shop.dedicated:
                raise InputError(
                    f"stage {shown(stage.name)} is dedicated and has named machines; leave it out "
                    "of dedicated, and give each machine None as its time for the others' jobs"
                )
            if machine.name in seen:
                raise InputError(
                    f"stage {shown(stage.name)} has a second machine named {shown(machine.name)}; "
                    "give each machine of the shop a name of its own"
                )
            seen.add(machine.name)


def _check_due_dates(tables: Tables) -> None:
    for aim in tables.aims:
        if aim in DUE_DATE_AIMS and len(tables.due) and (tables.due == NEVER_DUE).all():
            raise InputError(
                f"objective has {shown(aim)}, but no job has a due time; "
                "give due times, or choose another aim"
            )


def _check_unbroken(tables: Tables, shop: Any) -> None:
    """Refuse an operation that may not pause and is longer than any shift."""
    for station, rules in enumerate(tables.rules):
        if tables.until is not None and not rules.pauses:
            fits = tables.ticks[:, station] == SKIP
            for machine in {id(each): each for each in tables.machines_at(station)}.values():
                longest = machine.calendar.longest_stretch(tables.until)
                fits |= (machine.times != SKIP) & (machine.times <= longest)
            for job in np.flatnonzero(~fits)[:1].tolist():
                raise _no_plan(shop, tables, job, station, "pauses")


def _check_waits(tables: Tables, shop: Any) -> None:
    """Refuse a job that must wait longer than it may, whatever the sequence."""
    next_setup = np.zeros(shop.num_jobs, np.int64)
    for column, rules in reversed(list(enumerate(tables.rules))):
        if rules.max_wait is not None:
            needed = next_setup if rules.min_wait is None else next_setup + rules.min_wait
            for job in np.flatnonzero(needed > rules.max_wait)[:1].tolist():
                causes = ["min_wait"] * bool(needed[job] > next_setup[job])
                causes += ["next setup"] * bool(next_setup[job])
                raise InputError(
                    f"stage {shown(shop.stages[tables.stations[column].stage])}: max_wait is "
                    f"{tables.time(int(rules.max_wait[job]))} for job {shown(shop.jobs[job])}, "
                    f"which must wait {tables.time(int(needed[job]))} for its "
                    f"{' and '.join(causes)}; raise max_wait, or shorten that wait"
                )
        setups = rules.setups if rules.setup_needs_job and rules.setups is not None else 0
        next_setup = np.where(tables.ticks[:, column] == SKIP, next_setup, setups)
