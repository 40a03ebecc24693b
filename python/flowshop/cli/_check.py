"""``flowshop check``."""

import json
import math
import sys
from fractions import Fraction
from typing import Any

import click

from flowshop._common.checks import shown
from flowshop._common.wording import counted, paragraph
from flowshop._model import record
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, doubts_of, tables_of
from flowshop._solver.bounds import bound_in_ticks
from flowshop._verify.judge import Judgement
from flowshop._verify.plan import MILLION, Fault, in_units, moment_in_words
from flowshop.cli._arguments import INPUT_FILE
from flowshop.cli._console import FAULTY_PLAN, show, tell
from flowshop.cli._input import give_account, read_shop, reading_options
from flowshop.cli._plan_input import PlanInput, plan_options
from flowshop.io._notes import Note
from flowshop.report._aims import headline_aims, proof
from flowshop.report._check import judge
from flowshop.report._summary import aligned, check_lines, hedged, percent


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
    if as_json:
        show(_as_json(shop, judgement, _bound(shop), doubts, clock))
    else:
        show(_as_text(shop, judgement, _bound(shop), doubts, clock))
    if judgement.faults:
        sys.exit(FAULTY_PLAN)


def _bound(shop: Instance) -> Fraction:
    """Return a value of the first aim that no plan beats."""
    tables, aim = tables_of(shop), shop.objective[0]
    return Fraction(bound_in_ticks(tables, aim), tables.scale_of(aim))


def _gap(value: Fraction, least: Fraction) -> float:
    if value == least:
        return 0.0
    return float((value - least) / least) if least else math.inf


def _as_text(
    shop: Instance, judgement: Judgement, least: Fraction, doubts: list[str], clock: Clock
) -> str:
    checks = check_lines(doubts)
    if faults := judgement.faults:
        lines = [
            line for fault in faults for line in (_heading(fault, clock), f"  {fault.message}")
        ]
        end = f"The plan is not feasible: {counted(len(faults), 'fault')}."
        return paragraph([*lines, "", hedged(end, doubts), *checks])
    first, *others = headline_aims(shop)
    value = judgement.measures[first.name]
    verdict = [f"The plan is feasible and {proof(shop)}."]
    if value != least:
        slack = first.amount(_number(value - least), clock)
        verdict = [
            f"The plan is feasible. At most {slack} is left to gain.",
            "This bound needs no search; `flowshop solve` may prove a higher one.",
        ]
    facts = {
        first.title: first.amount(_number(value), clock),
        "Lower bound": first.amount(_number(least), clock),
        "Gap": percent(_gap(value, least)),
        **{aim.title: aim.amount(_number(judgement.measures[aim.name]), clock) for aim in others},
    }
    return paragraph([*aligned(facts), "", hedged(verdict[0], doubts), *checks, *verdict[1:]])


def _heading(fault: Fault, clock: Clock) -> str:
    """Name the rule, and the job, the machine and the time where there are any."""
    parts = [f"Rule {fault.rule}"]
    parts += [
        f"{kind} {shown(name)}"
        for kind, name in (("job", fault.job), ("machine", fault.machine))
        if name
    ]
    if fault.time is not None:
        parts.append(f"at {moment_in_words(fault.time, clock)}")
    return ", ".join(parts) + ":"


def _fault_as_json(fault: Fault, clock: Clock) -> dict[str, Any]:
    rule, job, machine, time, *_ = fault
    keys: dict[str, Any] = {"rule": rule, "job": job, "machine": machine, "time": None}
    if time is not None:
        keys["time"] = _number(Fraction(time, MILLION))
        if clock.start is not None:
            keys["time_clock"] = moment_in_words(time, clock)
    return keys


def _as_json(
    shop: Instance, judgement: Judgement, least: Fraction, doubts: list[str], clock: Clock
) -> str:
    objective = list(shop.objective)
    value = judgement.measures.get(objective[0])
    gap = math.inf if value is None else _gap(value, least)
    measures = {aim: _number(exact) for aim, exact in judgement.measures.items()}
    document = {
        "format_version": record.version(shop),
        "feasible": not judgement.faults,
        "faults": [fault.message for fault in judgement.faults],
        "makespan": measures.get("makespan"),
        "lower_bound": _number(least),
        "gap": gap if math.isfinite(gap) else None,
        "optimal": value == least,
        "bound_scope": "any_order",
    }
    if record.version(shop) > 1:
        document["objective"] = objective
        document |= {"value": measures.get(objective[0]), "measures": measures or None}
    if judgement.faults:
        document["fault_details"] = [_fault_as_json(fault, clock) for fault in judgement.faults]
    if doubts:
        document["checks"] = doubts
    return json.dumps(document)


def _number(value: Fraction) -> float:
    return value.numerator if value.denominator == 1 else float(value)
