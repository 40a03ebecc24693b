"""The step from a shop's aims and rules to its tables and to the core."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from flowshop import _core
from flowshop._common.checks import Ints, shown
from flowshop._common.documents import located
from flowshop._model import rule_checks
from flowshop._model.machine_rules import (
    MachineRules,
    are_ordinary,
    least_of,
    machines_for_core,
    own_rules,
)
from flowshop._model.no_plan import job_has_no_plan
from flowshop._model.record import stated
from flowshop._model.stage import Stage, named_machines
from flowshop._model.station_rules import (
    NO_RULES,
    Visitors,
    frozen,
    numbered_families,
    station_rules,
)
from flowshop._model.stops import ShopStops
from flowshop._model.tables import NEVER_DUE, Tables
from flowshop._model.times import SKIP
from flowshop.errors import InputError


def with_conditions(
    line: Tables, shop: Any, stages: Mapping[int, Stage], stops: ShopStops
) -> Tables:
    """Add a shop's aims, its jobs' terms and all its rules to the tables of its bare line."""
    weights = stated(shop, "weights")
    tables = replace(
        line,
        aims=shop.objective,
        at_most=shop.at_most,
        weight_scale=weights.scale if weights else 1,
        overtaking=shop.overtaking,
        until=stops.until(line.scale),
        _terms=_terms(shop, line.scale),
    )
    if stages or stops.groups:
        rule_checks.check_named_machines(shop, stages)
        tables = _with_machines(tables, shop, _machines(line, shop, stages, stops))
    rule_checks.check_due_dates(tables)
    if tables.plain and not tables.overtaking:
        return tables
    rule_checks.check_waits(tables, shop)
    rule_checks.check_unbroken(tables, shop)
    rules = [rules.for_core() for rules in tables.rules]
    for station in range(len(rules) if tables.by_machine else 0):
        if not are_ordinary(machines := tables.machines_at(station)):
            usual = tables.ticks[:, station], tables.rules[station]
            rules[station]["machines"] = machines_for_core(machines, *usual)
    try:
        tables.core = tables.conditioned(tables.core, tables.terms, rules)
    except InputError as error:
        if str(error).startswith(("objective", "at_most")):
            raise
        raise InputError(f"times, release, changeovers, setups and min_wait: {error}") from None
    return tables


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
    line: Tables, shop: Any, stages: Mapping[int, Stage], stops: ShopStops
) -> list[list[MachineRules]]:
    """Return each station's machines."""
    (names, codes), visits = numbered_families(shop), line.ticks != SKIP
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
        raise job_has_no_plan(shop, tables, job, station, "machines")
    if not np.array_equal(ticks, tables.ticks):
        tables = replace(tables, ticks=ticks, core=_core.Shop(ticks, tables.machines))
    return replace(
        tables,
        by_machine=tables.until is not None or not all(map(are_ordinary, machines)),
        _rules=rules,
        _machine_rules=tuple(machine for each in machines for machine in each),
    )
