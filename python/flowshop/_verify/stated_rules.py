"""The rules that hold only where a shop states them. Each is a function, listed at the end."""

import heapq
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

from flowshop._common.checks import shown
from flowshop._common.wording import counted
from flowshop._verify.plan import Fault, Plan, Visit, in_units
from flowshop._verify.rules import Faults
from flowshop._verify.steps import Step, Steps, stay_in_buffer
from flowshop._verify.terms import MILLION

_STARTS = "job {job} starts on {machine} at {start}"


def jobs_wait_for_their_release(plan: Plan) -> Faults:
    """A job's first operation starts no earlier than its release."""
    for release, visits in zip(plan.terms.release, plan.visits, strict=True):
        first = next(filter(None, visits), None)
        if release and first is not None and first.start < release:
            message = _STARTS + ", before its release at {release}"
            yield plan.fault("release", first, message, release=plan.when(release))


def waits_are_long_enough(plan: Plan) -> Faults:
    """After a stage, a job waits at least that stage's least wait."""
    for before, visit, least in _waits(plan, plan.terms.min_wait):
        if 0 <= visit.start - before.end < least:
            yield from _wait_fault(plan, "min_wait", before, visit, "must wait", least)


def waits_are_short_enough(plan: Plan) -> Faults:
    """After a stage, a job waits at most that stage's longest wait."""
    for before, visit, most in _waits(plan, plan.terms.max_wait):
        if visit.start - before.end > most:
            yield from _wait_fault(plan, "max_wait", before, visit, "may wait at most", most)


def machines_have_time_to_prepare(plan: Plan, steps: Steps) -> Faults:
    """A changeover and a setup fit between a machine's previous job, or time 0, and the next."""
    for machine, on_machine in steps.items():
        own = plan.terms.machines[machine]
        for previous, visit, work, begins in on_machine:
            free = max(0 if previous is None else previous.end, plan.terms.now)
            if begins < free <= visit.start:
                rule, since = "set_up_for", "the plan begins"
                if previous is not None and previous.end == free:
                    rule = "changeovers"
                    since = f"job {shown(plan.shop.jobs[previous.job])} ends there"
                is_setup = work == own.setup(visit.job)
                yield plan.fault(
                    "setups" if is_setup else rule,
                    visit,
                    _STARTS + ", but needs a {kind} of {work} after {since} at {free}{stops}",
                    kind="setup" if is_setup else "changeover",
                    work=in_units(work),
                    since=since,
                    free=plan.when(free),
                    stops=", not counting its stops" * (visit.start - free >= work),
                )


def preparations_wait_for_their_job(plan: Plan, steps: Steps) -> Faults:
    """With `setup_needs_job`, a changeover and a setup begin after the job has arrived."""
    for _, visit, work, begins in _every(steps):
        if work and plan.terms.setup_needs_job[plan.station_at(visit)]:
            arrival = plan.arrival(visit)
            if begins < arrival <= visit.start and arrival > 0:
                yield plan.fault(
                    "setup_needs_job",
                    visit,
                    _STARTS + ", but its setup of {work} cannot begin until it arrives at {at}",
                    work=in_units(work),
                    at=plan.when(arrival),
                )


def buffers_have_room(plan: Plan, steps: Steps) -> Faults:
    """A job that must leave its machine before its next operation begins finds a free place."""
    for station, places in enumerate(plan.terms.buffer):
        if places is None:
            continue
        here = (step for machine in plan.machines_at[station] for step in steps.get(machine, ()))
        stays = [(span, step) for step in here if (span := stay_in_buffer(plan, step))]
        taken: list[int] = []
        for (leaves, until), step in sorted(stays, key=lambda stay: stay[0]):
            while taken and taken[0] <= leaves:
                heapq.heappop(taken)
            if len(taken) < places:
                heapq.heappush(taken, until)
            elif step.previous is not None:
                yield plan.fault(
                    "buffer",
                    step.previous,
                    "job {job} must leave {machine} at {leaves} for job {other}, "
                    "but its next operation starts at {until} and {full}",
                    leaves=plan.when(leaves),
                    other=shown(plan.shop.jobs[step.visit.job]),
                    until=plan.when(until),
                    full=f"the buffer of {counted(places, 'place')} is full"
                    if places
                    else "there is no buffer",
                )._replace(time=leaves)


def limits_are_kept(plan: Plan, measures: Mapping[str, Fraction]) -> Faults:
    """No aim's value is above its limit."""
    for aim, limit in plan.shop.at_most.items():
        if measures[aim] > (most := Fraction(str(limit))):
            value, allowed = (
                f"{Decimal(x.numerator) / x.denominator:f}" for x in (measures[aim], most)
            )
            message = f"the plan's {aim} is {value}, but at_most allows {allowed}"
            if aim == "makespan" and plan.shop.start:
                end, latest = (plan.when(int(x * MILLION)) for x in (measures[aim], most))
                message += f": it ends at {end}, after {latest}"
            yield Fault("at_most", None, None, None, message)


def _every(steps: Steps) -> Iterator[Step]:
    return (step for on_machine in steps.values() for step in on_machine)


def _waits(plan: Plan, limits: list[dict[int, int]]) -> Iterator[tuple[Visit, Visit, int]]:
    """Yield each visit with a limit on the wait after it, the job's next visit, and the limit."""
    for station, by_job in enumerate(limits):
        stage = plan.stations[station].stage
        for job, limit in by_job.items():
            before = plan.visits[job][stage] if plan.station[job][stage] == station else None
            if before is not None and (visit := plan.neighbour(before, 1)):
                yield before, visit, limit


def _wait_fault(
    plan: Plan, rule: str, before: Visit, visit: Visit, verb: str, limit: int
) -> Faults:
    yield plan.fault(
        rule,
        visit,
        _STARTS + ", {wait} after it ends {before} ({there}), but {verb} {limit}",
        wait=in_units(visit.start - before.end),
        before=shown(plan.shop.stages[before.stage]),
        there=before.place,
        verb=verb,
        limit=in_units(limit),
    )


JOB_RULES = (jobs_wait_for_their_release, waits_are_long_enough, waits_are_short_enough)
"""The rules that hold whatever the order on each machine."""

STEP_RULES = (machines_have_time_to_prepare, preparations_wait_for_their_job, buffers_have_room)
"""The rules that depend on that order."""
