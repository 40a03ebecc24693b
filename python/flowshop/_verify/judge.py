"""Judge a schedule or a job order in plain Python, sharing no timing code with the solver."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import NamedTuple

from flowshop._model.instance import Instance
from flowshop._verify import past, rules, stated_rules
from flowshop._verify.matching import Entry, Turn, match_entries, match_order
from flowshop._verify.measures import measure
from flowshop._verify.plan import Fault, Plan, Visit
from flowshop._verify.steps import Steps, steps_as_listed, with_ties_reordered
from flowshop._verify.terms import MILLION
from flowshop._verify.timing import timed


class Judgement(NamedTuple):
    """The faults and, where there are none, the makespan in millionths and every aim's value."""

    faults: list[Fault]
    makespan: int
    measures: dict[str, Fraction]


def judge_order(shop: Instance, order: Sequence[Turn]) -> Judgement:
    """Check that each job comes once, and start every operation as early as the order allows."""
    places, faults = match_order(shop, order)
    if faults:
        return Judgement(faults, 0, {})
    plan = Plan(shop, list(places))
    return _judge(plan, timed(plan, places))


def judge_schedule(shop: Instance, entries: Iterable[Entry]) -> Judgement:
    """Judge operations as a plan from any source names them."""
    plan = Plan(shop)
    return _judge(plan, match_entries(plan, entries))


def judge_visits(shop: Instance, visits: Iterable[Visit], sequence: Sequence[int]) -> Judgement:
    """Judge a result's operations. Its `sequence` must hold every job once."""
    return _judge(Plan(shop, sequence), visits)


def _judge(plan: Plan, found: Iterable[Visit | Fault]) -> Judgement:
    """Add the visits to the plan and apply every rule. Faults among them are passed on."""
    faults: list[Fault] = []
    for item in found:
        if isinstance(item, Fault):
            faults.append(item)
        elif unwanted := [*rules.is_wanted(plan, item)]:
            faults += unwanted
        else:
            plan.add(item)
            for visit_rule in rules.VISIT_RULES:
                faults += visit_rule(plan, item)
    for plan_rule in rules.PLAN_RULES:
        faults += plan_rule(plan)
    steps: Steps = {}
    if plan.terms.has_rules:
        for job_rule in stated_rules.JOB_RULES:
            faults += job_rule(plan)
        steps, step_faults = _judge_steps(plan)
        faults += step_faults
    faults = [fault for fault in faults if not past.is_excused(plan, fault)]
    faults += past.the_past_is_kept(plan)
    measures = measure(plan, steps)
    faults += stated_rules.limits_are_kept(plan, measures)
    if faults:
        return Judgement(faults, 0, {})
    return Judgement([], int(measures["makespan"] * MILLION), measures)


def _judge_steps(plan: Plan) -> tuple[Steps, list[Fault]]:
    """Apply the rules that depend on each machine's order. Times leave some of that order open."""

    def faults_of(steps: Steps) -> list[Fault]:
        found = (fault for rule in stated_rules.STEP_RULES for fault in rule(plan, steps))
        return [fault for fault in found if not past.is_excused(plan, fault)]

    steps = steps_as_listed(plan)
    faults = faults_of(steps)
    if faults and plan.sequence is None:
        other = with_ties_reordered(plan, steps)
        if other != steps and len(fewer := faults_of(other)) < len(faults):
            return other, fewer
    return steps, faults


def millionths(time: float | Real | Decimal) -> int:
    """Convert a time in the shop's unit, by the digits with which it prints."""
    return time * MILLION if isinstance(time, int) else round(Fraction(str(time)) * MILLION)
