"""The error for a shop in which some job cannot keep a rule."""

from typing import Any

from flowshop import _core
from flowshop._common.checks import shown
from flowshop._model.shop_clock import clock_of
from flowshop._model.tables import Tables
from flowshop.errors import InputError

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


def no_plan(shop: Any, error: _core.NoPlan) -> InputError:
    """Return the error that names the job, the stage and the rule of the core's ``NoPlan``."""
    job, station, rule = error.args
    return job_has_no_plan(shop, shop._tables, job, station, rule, verdict="found")


def job_has_no_plan(
    shop: Any, tables: Tables, job: int, station: int, rule: str, verdict: str = "there is"
) -> InputError:
    """Return that error for a job, a station and one of the rules above."""
    fault, remedy = _NO_PLAN[rule]
    horizon = clock_of(shop).label(tables.time(tables.until or 0)) if rule == "horizon" else ""
    fault = fault.format(stage=shown(shop.stages[tables.stations[station].stage]), horizon=horizon)
    return InputError(f"{verdict} no plan in which job {shown(shop.jobs[job])} {fault}; {remedy}")
