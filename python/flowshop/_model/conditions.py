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
from flowshop._model.record import stated
from flowshop._model.stage import Stage, records_in
from flowshop._model.station_rules import NO_RULES, StationRules, station_rules
from flowshop._model.tables import NEVER_DUE, Tables
from flowshop._model.times import SKIP, caller_level
from flowshop.errors import InputError

_MOST_NAMED = 5


def with_conditions(line: Tables, shop: Any, stages: Mapping[int, Stage]) -> Tables:
    """Add a shop's aims, its jobs' terms and its stages' rules to the tables of its bare line."""
    weights = stated(shop, "weights")
    tables = replace(
        line,
        aims=shop.objective,
        weight_scale=weights.scale if weights else 1,
        _terms=_terms(shop, line.scale),
        _rules=_rules(line, shop, stages) if stages else (),
    )
    _check_due_dates(tables)
    if tables.plain:
        return tables
    _check_single_machines(tables, shop)
    _check_waits(tables, shop)
    try:
        rules = [rules.for_core() for rules in tables.rules]
        tables.core = line.core.with_conditions(list(tables.aims), tables.terms, rules)
    except InputError as error:
        if str(error).startswith("objective"):
            raise
        raise InputError(f"times, release, changeovers, setups and min_wait: {error}") from None
    return tables


def no_plan(shop: Any, error: _core.NoPlan) -> InputError:
    """Return the error that names the job, the stage and the rule of the core's ``NoPlan``."""
    job, station, rule = error.args
    stage = shop.stages[shop._tables.stations[station].stage]
    return InputError(
        f"found no plan in which job {shown(shop.jobs[job])} keeps the {rule} of stage "
        f"{shown(stage)}; relax that rule, or what the job must wait for at its next stage"
    )


def warn_of_unnamed_families(shop: Any) -> None:
    """Warn of families that meet tables of changeovers but are in none, as after a misspelling."""
    named: set[str] = set()
    meets = np.zeros(shop.num_jobs, bool)
    for index, stage in records_in(shop._values["stages"]).items():
        if isinstance(table := stage._values["changeovers"], ByFamily) and table.names:
            named.update(table.names)
            meets |= shop._values["times"].ticks[:, index] != SKIP
    if not named:
        return
    families = shop.families or shop.jobs
    unnamed = dict.fromkeys(families[job] for job in np.flatnonzero(meets).tolist())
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


def _rules(line: Tables, shop: Any, stages: Mapping[int, Stage]) -> tuple[StationRules, ...]:
    index: dict[str, int] = {}
    codes = np.array([index.setdefault(f, len(index)) for f in shop.families or shop.jobs], "i8")
    codes.flags.writeable = False
    families, visits = (list(index), codes), line.ticks != SKIP
    last = len(line.stations) - 1 - visits[:, ::-1].argmax(axis=1)
    rules = [NO_RULES] * len(line.stations)
    for column, station in enumerate(line.stations):
        if stage := stages.get(station.stage):
            here = visits[:, column]
            with located(f"stage {shown(stage.name)}"):
                goes_on = here & (last > column)
                rules[column] = station_rules(stage, line.scale, families, here, goes_on)
    return tuple(rules)


def _check_due_dates(tables: Tables) -> None:
    for aim in tables.aims:
        if aim in DUE_DATE_AIMS and len(tables.due) and (tables.due == NEVER_DUE).all():
            raise InputError(
                f"objective has {shown(aim)}, but no job has a due time; "
                "give due times, or choose another aim"
            )


def _check_single_machines(tables: Tables, shop: Any) -> None:
    for station in tables.stations:
        if station.machines > 1:
            given = [name for rules in tables.rules for name in rules.for_core()]
            given += ["release"] * bool(tables.release.any())
            given += [f"the objective {shown(aim)}" for aim in tables.aims if aim != "makespan"]
            raise InputError(
                f"stage {shown(shop.stages[station.stage])} has {station.machines} machines, but "
                f"{given[0]} needs a single machine at every station; "
                "give the stage one machine or dedicated ones, or leave that out"
            )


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
