"""The rules of every shop. Each is a function that yields faults, listed at the foot."""

import heapq
from collections.abc import Iterator
from itertools import pairwise

from flowshop._common.checks import shown
from flowshop._model.times import SKIP
from flowshop._verify.plan import Fault, Plan, Visit, in_units

Faults = Iterator[Fault]


def is_wanted(plan: Plan, visit: Visit) -> Faults:
    """A job visits only the stages on its route, and each of them once."""
    if plan.station[visit.job][visit.stage] == SKIP:
        yield plan.fault("skip", visit, "{operation} is planned, but the job skips that stage")
    elif first := plan.visits[visit.job][visit.stage]:
        message = "{operation} comes again, after {first}"
        yield plan.fault("repeat", visit, message, first=first.place)


def starts_from_zero(plan: Plan, visit: Visit) -> Faults:
    """Nothing starts before the plan does."""
    if visit.start < 0:
        message = "{operation} starts at {start}, before the plan begins at 0"
        yield plan.fault("start", visit, message)


def lasts_its_time(plan: Plan, visit: Visit) -> Faults:
    """An operation lasts as long as the job takes at that stage."""
    lasts, takes = visit.end - visit.start, plan.time(visit.job, visit.stage)
    if visit.end != plan.earliest_end(visit.machine, visit.start, takes):
        message = "{operation} lasts {lasts}, but takes {takes}"
        yield plan.fault("length", visit, message, lasts=in_units(lasts), takes=in_units(takes))


def is_on_its_station(plan: Plan, visit: Visit) -> Faults:
    """An operation runs on a machine of the job's own station."""
    machines = plan.machines_at[plan.station[visit.job][visit.stage]]
    if visit.machine is not None and visit.machine not in machines:
        ends = dict.fromkeys([machines[0], machines[-1]])
        needed = " to ".join(shown(plan.shop.machine_names[machine]) for machine in ends)
        message = "{operation} is on machine {machine}, but belongs on {needed}"
        yield plan.fault("machine", visit, message, needed=needed)


def jobs_follow_their_routes(plan: Plan) -> Faults:
    """A job visits every stage on its route, and starts each after it has left the one before."""
    for job, visits in enumerate(plan.visits):
        last = None
        for stage, visit in enumerate(visits):
            if visit is None:
                if plan.station[job][stage] != SKIP:
                    yield _missing(plan.shop.jobs[job], plan.shop.stages[stage])
                continue
            if last is not None and visit.start < last.end:
                yield plan.fault(
                    "route",
                    visit,
                    "{operation} starts at {start}, before it leaves {before} at {end} ({there})",
                    before=shown(plan.shop.stages[last.stage]),
                    end=in_units(last.end),
                    there=last.place,
                )
            last = visit


def machines_run_one_job_at_a_time(plan: Plan) -> Faults:
    """No two operations on a machine overlap."""
    for visits in plan.on_machine.values():
        for visit, other in _crowded(visits, 1):
            yield plan.fault(
                "overlap",
                visit,
                "job {job} starts on {machine} at {start}, "
                "while job {other} is there until {end} ({there})",
                other=shown(plan.shop.jobs[other.job]),
                end=in_units(other.end),
                there=other.place,
            )


def stations_have_a_free_machine(plan: Plan) -> Faults:
    """Where a plan names no machines, no more operations run at once than there are machines."""
    for station, visits in plan.on_any_machine.items():
        machines = plan.machines_at[station]
        count = str(len(machines))
        for visit, _ in _crowded(visits, len(machines)):
            message = "{operation} starts at {start}, while all {count} machines are busy"
            yield plan.fault("capacity", visit, message, count=count)
        # Counting proves a plan feasible only where every machine is free to be chosen.
        named = next((v for machine in machines for v in plan.on_machine.get(machine, ())), None)
        if named is not None:
            message = "{operation} names none of the {count} machines, though {there} does"
            for visit in visits:
                yield plan.fault("unnamed", visit, message, count=count, there=named.place)


def machines_keep_the_sequence(plan: Plan) -> Faults:
    """On a line of single machines, a plan that states a sequence keeps it on every machine."""
    if plan.sequence is None or max(plan.shop.machines) > 1:
        return
    position = {job: at for at, job in enumerate(plan.sequence)}
    for visits in plan.on_machine.values():
        for earlier, visit in pairwise(sorted(visits, key=lambda visit: position[visit.job])):
            if visit.start < earlier.end:
                message = "job {job} leaves the sequence and overtakes {other} on {machine}"
                other = shown(plan.shop.jobs[earlier.job])
                yield plan.fault("sequence", visit, message, other=other)


def _missing(job: str, stage: str) -> Fault:
    message = f"job {shown(job)} at {shown(stage)} is missing from the plan"
    return Fault("missing", job, None, None, message, {"stage": shown(stage)})


def _crowded(visits: list[Visit], machines: int) -> Iterator[tuple[Visit, Visit]]:
    """Yield each visit that finds every machine taken, with one that is in its way."""
    running: list[tuple[int, Visit]] = []
    for visit in sorted(visits):
        while running and running[0][0] <= visit.start:
            heapq.heappop(running)
        if len(running) >= machines:
            yield visit, running[0][1]
        heapq.heappush(running, (visit.end, visit))


VISIT_RULES = (starts_from_zero, lasts_its_time, is_on_its_station)
"""The rules for each visit that `is_wanted`."""

PLAN_RULES = (
    jobs_follow_their_routes,
    machines_run_one_job_at_a_time,
    stations_have_a_free_machine,
    machines_keep_the_sequence,
)
"""The rules for the plan as a whole."""
