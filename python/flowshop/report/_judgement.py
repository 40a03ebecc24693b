"""What the checker found in a plan, as text and as JSON."""

import json
import math
from fractions import Fraction
from typing import Any

from flowshop._common.checks import shown
from flowshop._common.wording import counted, paragraph
from flowshop._model import record
from flowshop._model.aims import value_of
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._solver.bounds import bound_in_ticks
from flowshop._verify.judge import Judgement
from flowshop._verify.plan import Fault, moment_in_words
from flowshop._verify.terms import MILLION
from flowshop.report._aims import headline_aims, proof
from flowshop.report._summary import aligned, check_lines, hedged, percent


def _lower_bound(shop: Instance) -> Fraction:
    """Return a value of the first aim that no plan beats."""
    tables, aim = tables_of(shop), shop.objective[0]
    return Fraction(bound_in_ticks(tables, aim), tables.scale_of(aim))


def _gap(value: Fraction, bound: Fraction) -> float:
    if value == bound:
        return 0.0
    return float((value - bound) / bound) if bound else math.inf


def judgement_text(shop: Instance, judgement: Judgement, doubts: list[str], clock: Clock) -> str:
    """List the faults or, if there is none, the plan's values and its gap."""
    checks = check_lines(doubts)
    if faults := judgement.faults:
        lines = [
            line for fault in faults for line in (_heading(fault, clock), f"  {fault.message}")
        ]
        end = f"The plan is not feasible: {counted(len(faults), 'fault')}."
        return paragraph([*lines, "", hedged(end, doubts), *checks])
    first, *others = headline_aims(shop)
    value, bound = value_of(first.name, judgement.measures), _lower_bound(shop)
    verdict = [f"The plan is feasible and {proof(shop)}."]
    if value != bound:
        slack = first.amount(_number(value - bound), clock)
        verdict = [
            f"The plan is feasible. At most {slack} is left to gain.",
            "This bound needs no search; `flowshop solve` may prove a higher one.",
        ]
    facts = {
        first.title: first.amount(_number(value), clock),
        "Lower bound": first.amount(_number(bound), clock),
        "Gap": percent(_gap(value, bound)),
        **{
            aim.title: aim.amount(_number(value_of(aim.name, judgement.measures)), clock)
            for aim in others
        },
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


def judgement_json(shop: Instance, judgement: Judgement, doubts: list[str], clock: Clock) -> str:
    """Write the document of ``flowshop check --json``."""
    objective, bound = list(shop.objective), _lower_bound(shop)
    value = None if judgement.faults else value_of(objective[0], judgement.measures)
    gap = math.inf if value is None else _gap(value, bound)
    measures = {aim: _number(exact) for aim, exact in judgement.measures.items()}
    document = {
        "format_version": record.version(shop),
        "feasible": not judgement.faults,
        "faults": [fault.message for fault in judgement.faults],
        "makespan": measures.get("makespan"),
        "lower_bound": _number(bound),
        "gap": gap if math.isfinite(gap) else None,
        "optimal": value == bound,
        "bound_scope": "any_order",
    }
    if record.version(shop) > 1:
        document["objective"] = objective
        document["value"] = None if value is None else _number(value)
        document["measures"] = measures or None
    if shop.at_most:
        document["at_most"] = shop.at_most
    if judgement.faults:
        document["fault_details"] = [_fault_as_json(fault, clock) for fault in judgement.faults]
    if doubts:
        document["checks"] = doubts
    return json.dumps(document)


def _number(value: Fraction) -> float:
    return value.numerator if value.denominator == 1 else float(value)
