"""The words for a shop in which some job cannot keep a rule, or no plan a limit."""

from typing import Any

from flowshop._common.checks import shown
from flowshop._model.clock import number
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


def why_no_plan(
    shop: Any, tables: Tables, job: int, station: int, rule: str, verdict: str = "found"
) -> str:
    """Name the job, the stage, one of the rules above and the remedy."""
    fault, remedy = _NO_PLAN.get(rule, (f"keeps the {rule} of stage {{stage}}", "relax that rule"))
    horizon = clock_of(shop).label(tables.time(tables.until or 0)) if rule == "horizon" else ""
    fault = fault.format(stage=shown(shop.stages[tables.stations[station].stage]), horizon=horizon)
    return f"{verdict} no plan in which job {shown(shop.jobs[job])} {fault}; {remedy}"


def job_has_no_plan(shop: Any, tables: Tables, job: int, station: int, rule: str) -> InputError:
    """Return the error for a job that breaks the rule in every plan, which needs no search."""
    return InputError(why_no_plan(shop, tables, job, station, rule, "there is"))


def why_over_limit(tables: Tables, aim: str, value: float) -> str:
    """Name the limit, the value that the least bad plan has, and the remedy."""
    return (
        f"found no plan that keeps at_most {aim}={number(tables.at_most[aim])}, and the nearest "
        f"has {number(value)}; raise the limit, or search for longer"
    )
