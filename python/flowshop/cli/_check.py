"""``flowshop check``."""

import sys
from typing import Any

import click

from flowshop._model.instance import doubts_of
from flowshop._verify.plan import in_units
from flowshop.cli._arguments import INPUT_FILE
from flowshop.cli._console import FAULTY_PLAN, show, tell
from flowshop.cli._input import give_account, read_shop, reading_options
from flowshop.cli._plan_input import PlanInput, plan_options
from flowshop.io._notes import Note
from flowshop.report._check import judge
from flowshop.report._judgement import judgement_json, judgement_text


@click.command(short_help="Judge a plan or a job order from any source.")
@click.argument("file", type=INPUT_FILE)
@plan_options
@click.option(
    "--start",
    metavar="WHEN",
    help="When a plan in clock times begins.  [default: the shop's start, or its earliest]",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of text.")
@reading_options
def check(file: str, start: str | None, as_json: bool, **options: Any) -> None:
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
    given = PlanInput.taken_from(options, file)
    shop, clock, account = read_shop(file, start, **options)
    plan = given.read(shop, clock, options)
    shop = plan.held(shop)
    judgement = judge(shop, plan)
    give_account([*account, Note(""), *plan.account], as_json)
    if not judgement.faults and plan.claim not in (None, judgement.makespan):
        tell(f"Warning: the plan states a makespan other than {in_units(judgement.makespan)}")

    doubts = [*doubts_of(shop), *(note.text for note in plan.account if note.is_doubt)]
    show((judgement_json if as_json else judgement_text)(shop, judgement, doubts, clock))
    if judgement.faults:
        sys.exit(FAULTY_PLAN)
