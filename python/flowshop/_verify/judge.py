"""Judge a schedule or a job order in plain Python, sharing no timing code with the solver."""

import heapq
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP
from flowshop._verify import rules
from flowshop._verify.matching import Entry as Entry
from flowshop._verify.matching import Turn as Turn
from flowshop._verify.matching import match_entries, match_order
from flowshop._verify.plan import MILLION as MILLION
from flowshop._verify.plan import NO_SUCH_MACHINE, Fault, Plan, Visit, in_units, tick_length


class Judgement(NamedTuple):
    """The faults, and the makespan in millionths, which means nothing where there are faults."""

    faults: list[Fault]
    makespan: int


class InfeasibleError(Exception):
    """A schedule that the solver made breaks a rule of its shop."""


def judge_order(shop: Instance, order: Sequence[Turn]) -> Judgement:
    """Check that each job comes once, and start every operation as early as the order allows."""
    sequence, faults = match_order(shop, order)
    return Judgement(faults, 0 if faults else _makespan(shop, sequence))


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
) -> None:
    """Raise `InfeasibleError` unless a result's schedule is feasible and ends at its makespan."""
    if sorted(sequence) != list(range(shop.num_jobs)):
        raise InfeasibleError(f"{shop!r}: the sequence does not hold every job once")
    machines = {name: index for index, name in enumerate(shop.machine_names)}
    visits = (
        Visit(
            _millionths(start),
            _millionths(end),
            job,
            stage,
            machines.get(machine, NO_SUCH_MACHINE),
            machine,
            f"schedule[{index}]",
        )
        for index, (job, stage, machine, start, end) in enumerate(schedule)
    )
    faults, end = judge_visits(shop, visits, sequence)
    if faults:
        raise InfeasibleError(f"{shop!r}: {faults[0].message}")
    if end != _millionths(makespan):
        raise InfeasibleError(f"{shop!r}: the schedule ends at {in_units(end)}, not {makespan}")


def _judge(plan: Plan, found: Iterable[Visit | Fault]) -> Judgement:
    """Add the visits to the plan and apply every rule. Faults among them are passed on."""
    faults: list[Fault] = []
    makespan = 0
    for item in found:
        if isinstance(item, Fault):
            faults.append(item)
        elif unwanted := [*rules.is_wanted(plan, item)]:
            faults += unwanted
        else:
            plan.add(item)
            if item.end > makespan:
                makespan = item.end
            for visit_rule in rules.VISIT_RULES:
                faults += visit_rule(plan, item)
    for plan_rule in rules.PLAN_RULES:
        faults += plan_rule(plan)
    return Judgement(faults, makespan)


def _makespan(shop: Instance, sequence: list[int]) -> int:
    tables = tables_of(shop)
    times = tables.ticks.tolist()
    first_come = max(tables.machines) > 1
    ready = [0] * shop.num_jobs
    for station, machines in enumerate(tables.machines):
        free = [0] * machines
        for job in sorted(sequence, key=ready.__getitem__) if first_come else sequence:
            if times[job][station] != SKIP:
                ready[job] = max(ready[job], free[0]) + times[job][station]
                heapq.heapreplace(free, ready[job])
    return max(ready, default=0) * tick_length(shop)


def _millionths(time: float) -> int:
    return time * MILLION if isinstance(time, int) else round(Fraction(str(time)) * MILLION)
