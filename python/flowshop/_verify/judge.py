"""Judge a schedule or a job order in plain Python, sharing no timing code with the solver."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import NamedTuple

from flowshop._model.instance import Instance
from flowshop._verify import past, rules, stated_rules
from flowshop._verify.matching import Entry as Entry
from flowshop._verify.matching import Turn as Turn
from flowshop._verify.matching import match_entries, match_order
from flowshop._verify.measures import measure
from flowshop._verify.plan import NO_SUCH_MACHINE, Fault, Plan, Visit, in_units
from flowshop._verify.steps import Steps, steps_as_listed, with_ties_reordered
from flowshop._verify.terms import MILLION as MILLION
from flowshop._verify.timing import timed


class Judgement(NamedTuple):
    """The faults and, where there are none, the makespan in millionths and every aim's value."""

    faults: list[Fault]
    makespan: int
    measures: dict[str, Fraction]


class InfeasibleError(Exception):
    """A schedule that the solver made breaks a rule of its shop."""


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


def require_feasible(
    shop: Instance,
    schedule: Iterable[tuple[int, int, str, float, float]],
    sequence: Sequence[int],
    makespan: float,
    value: float | None = None,
) -> None:
    """Raise `InfeasibleError` unless a result's schedule is feasible and ends at its makespan.

    A `value`, if given, must be that of the shop's first aim.
    """
    if sorted(sequence) != list(range(shop.num_jobs)):
        raise InfeasibleError(f"{shop!r}: the sequence does not hold every job once")
    machines = {name: index for index, name in enumerate(shop.machine_names)}
    visits = (
        Visit(
            millionths(start),
            millionths(end),
            job,
            stage,
            machines.get(machine, NO_SUCH_MACHINE),
            machine,
            f"schedule[{index}]",
        )
        for index, (job, stage, machine, start, end) in enumerate(schedule)
    )
    faults, end, measures = judge_visits(shop, visits, sequence)
    if faults:
        raise InfeasibleError(f"{shop!r}: {faults[0].message}")
    if end != millionths(makespan):
        raise InfeasibleError(f"{shop!r}: the schedule ends at {in_units(end)}, not {makespan}")
    aim = shop.objective[0]
    if value is not None and value not in (measures[aim], float(measures[aim])):
        raise InfeasibleError(f"{shop!r}: the {aim} is {float(measures[aim])}, not {value}")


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
    if faults:
        return Judgement(faults, 0, {})
    measures = measure(plan, steps)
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
