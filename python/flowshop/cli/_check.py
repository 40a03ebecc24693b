"""``flowshop check``."""

import json
import sys
from typing import Any

import click

from flowshop._common.wording import counted, paragraph
from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._solver.bounds import bound_in_ticks
from flowshop._verify.judge import Judgement, judge_order, judge_schedule
from flowshop._verify.plan import MILLION, in_units, tick_length
from flowshop.cli._console import FAULTY_PLAN, show, tell
from flowshop.cli._input import STANDARD_INPUT, give_account, read_shop, reading_options, source
from flowshop.errors import InputError
from flowshop.io._notes import Note
from flowshop.io._plans import read_plan
from flowshop.report._summary import percent

_FORMAT_VERSION = 1


@click.command(short_help="Judge a plan or a job order from any source.")
@click.argument("file", type=click.Path(allow_dash=True, readable=False))
@click.argument("plan_file", metavar="PLAN", type=click.Path(allow_dash=True, readable=False))
@click.option("--plan-sheet", metavar="NAME", help="The sheet of PLAN to judge.")
@click.option(
    "--start",
    metavar="WHEN",
    help="When a plan in clock times begins.  [default: its earliest start]",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of text.")
@reading_options
def check(
    file: str,
    plan_file: str,
    plan_sheet: str | None,
    start: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Say whether PLAN is feasible for the jobs in FILE, and how far it is from the bound.

    PLAN is a file from `flowshop solve`, a table with the columns job, stage, machine, start and
    end, or job names in order. Every fault is listed, and the exit status is then 1. Either file
    may be - for standard input.

    \b
    Examples:
      flowshop check orders.xlsx plan.xlsx
      flowshop check orders.csv plan.json --machines 2,1,3
      echo "J3, J1, J2" | flowshop check orders.csv -
    """
    if file == plan_file == STANDARD_INPUT:
        raise InputError("FILE and PLAN are both standard input; give a file's name for one")
    clock = Clock(start, reading["unit"])
    shop, account = read_shop(file, reading)
    plan = read_plan(
        source(plan_file),
        shop,
        sheet=plan_sheet,
        clock=clock,
        decimal=reading["decimal"],
        encoding=reading["encoding"],
    )
    if plan.order is None:
        judgement = judge_schedule(shop, plan.entries)
    else:
        judgement = judge_order(shop, plan.order)
    give_account([*account, Note(""), *plan.account], as_json)
    if not judgement.faults and plan.claim not in (None, judgement.makespan):
        tell(f"Warning: the plan states a makespan other than {in_units(judgement.makespan)}")

    least = bound_in_ticks(tables_of(shop)) * tick_length(shop)
    show(_as_json(judgement, least) if as_json else paragraph(_as_text(judgement, least)))
    if judgement.faults:
        sys.exit(FAULTY_PLAN)


def _gap(makespan: int, least: int) -> float | None:
    """None where a shop with no work at all is given a plan that waits."""
    if makespan == least:
        return 0.0
    return (makespan - least) / least if least else None


def _as_text(judgement: Judgement, least: int) -> list[str]:
    faults, makespan = judgement
    if faults:
        return [
            *(fault.message for fault in faults),
            "",
            f"The plan is not feasible: {counted(len(faults), 'fault')}.",
        ]
    gap = _gap(makespan, least)
    verdict = ["The plan is feasible and proven best: no schedule finishes sooner."]
    if makespan != least:
        verdict = [
            f"The plan is feasible. At most {in_units(makespan - least)} is left to gain.",
            "This bound needs no search; `flowshop solve` may prove a higher one.",
        ]
    return [
        f"Makespan:    {in_units(makespan)}",
        f"Lower bound: {in_units(least)}",
        f"Gap:         {'undefined' if gap is None else percent(gap)}",
        "",
        *verdict,
    ]


def _as_json(judgement: Judgement, least: int) -> str:
    faults, makespan = judgement
    return json.dumps(
        {
            "format_version": _FORMAT_VERSION,
            "feasible": not faults,
            "faults": [fault.message for fault in faults],
            "makespan": None if faults else _number(makespan),
            "lower_bound": _number(least),
            "gap": None if faults else _gap(makespan, least),
            "optimal": not faults and makespan == least,
            "bound_scope": "any_order",
        }
    )


def _number(time: int) -> float:
    return time / MILLION if time % MILLION else time // MILLION
