"""Checks of rules that are each valid alone, but may not fit together."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from flowshop._common.checks import shown
from flowshop._model.aims import due_date_aim
from flowshop._model.changeovers import ByFamily
from flowshop._model.no_plan import job_has_no_plan
from flowshop._model.stage import Stage, named_machines, records_in
from flowshop._model.tables import NEVER_DUE, Tables
from flowshop._model.times import SKIP
from flowshop._model.warn import warn
from flowshop.errors import InputError

_MOST_NAMED = 5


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
        warn(
            f"no table of changeovers names the {what} {', '.join(names[:_MOST_NAMED])}{more}, "
            f"so changing to or from it takes no time; {remedy}, or list it with a time of 0"
        )


def check_named_machines(shop: Any, stages: Mapping[int, Stage]) -> None:
    """Refuse named machines at a dedicated stage, and two machines of one name."""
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


def check_due_dates(tables: Tables) -> None:
    """Refuse an aim that needs due times, where no job has one."""
    for place, tiers in (("objective", tables.aims), ("at_most", tables.at_most)):
        if (aim := due_date_aim(tiers)) and len(tables.due) and (tables.due == NEVER_DUE).all():
            raise InputError(
                f"{place} has {shown(aim)}, but no job has a due time; "
                "give due times, or choose another aim"
            )


def check_unbroken(tables: Tables, shop: Any) -> None:
    """Refuse an operation that may not pause and is longer than any shift."""
    for station, rules in enumerate(tables.rules):
        if tables.until is not None and not rules.pauses:
            fits = tables.ticks[:, station] == SKIP
            for machine in {id(each): each for each in tables.machines_at(station)}.values():
                longest = machine.calendar.longest_stretch(tables.until)
                fits |= (machine.times != SKIP) & (machine.times <= longest)
            for job in np.flatnonzero(~fits)[:1].tolist():
                raise job_has_no_plan(shop, tables, job, station, "pauses")


def check_waits(tables: Tables, shop: Any) -> None:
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
