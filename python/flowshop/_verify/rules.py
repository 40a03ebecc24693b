"""The rules of every shop. Each is a function that yields faults, listed at the end."""

import heapq
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise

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
        message = "{operation} starts at {start}, before the plan begins at {zero}"
        yield plan.fault("start", visit, message, zero=plan.when(0))


def ends_within_the_horizon(plan: Plan, visit: Visit) -> Faults:
    """Nothing ends beyond the time up to which shifts are known."""
    if visit.end > plan.terms.until:
        message = "{operation} ends at {end}, but shifts are laid out only up to {until}"
        until = plan.when(int(plan.terms.until))
        yield plan.fault("horizon", visit, message, end=plan.when(visit.end), until=until)


def lasts_its_time(plan: Plan, visit: Visit) -> Faults:
    """An operation starts at a moment of work, pauses if it may, and ends when its work is done."""
    station = plan.station_at(visit)
    if (own := plan.runs_on(visit.job, station, visit.machine)) is None:
        return
    lasts, takes = visit.end - visit.start, own.time(visit.job)
    stop = own.calendar.stop_within(visit.start, takes)
    if stop is None:
        if lasts != takes:
            message = "{operation} lasts {lasts}, but takes {takes}"
            yield plan.fault("length", visit, message, lasts=in_units(lasts), takes=in_units(takes))
        return
    cause, done = own.cause_at(max(stop[0], visit.start)), own.calendar.end_of(visit.start, takes)
    if stop[0] <= visit.start:
        rule, message = cause, "while it {stops}"
    elif not plan.terms.pauses[station]:
        rule, message = "pauses", "and must not pause, but takes {takes} and the machine {stops}"
    elif visit.end != done:
        rule = cause
        message = "and ends at {end}, but the machine {stops}, so {takes} of work ends at {done}"
    else:
        return
    state = "is down" if cause == "downtime" else "is off shift"
    yield plan.fault(
        rule,
        visit,
        "job {job} starts on {on} at {start}, " + message,
        on=shown(plan.machine_name(visit) or plan.shop.stages[visit.stage]),
        stops=f"{state} from {plan.when(stop[0])} to {plan.when(stop[1])}",
        takes=in_units(takes),
        end=plan.when(visit.end),
        done=plan.when(done),
    )


def is_on_its_station(plan: Plan, visit: Visit) -> Faults:
    """An operation runs on a machine of the job's own station that can run it."""
    machines = plan.machines_at[plan.station[visit.job][visit.stage]]
    if visit.machine is None:
        return
    if visit.machine not in machines:
        ends = dict.fromkeys([machines[0], machines[-1]])
        needed = " to ".join(shown(plan.shop.machine_names[machine]) for machine in ends)
        message = "{operation} is on machine {machine}, but belongs on {needed}"
        yield plan.fault("machine", visit, message, needed=needed)
    elif not plan.terms.machines[visit.machine].can_run(visit.job):
        message = "{operation} starts at {start} on machine {machine}, which cannot run it"
        yield plan.fault("machine", visit, message)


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
                    end=plan.when(last.end),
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
                end=plan.when(other.end),
                there=other.place,
            )


def stations_have_a_free_machine(plan: Plan) -> Faults:
    """Where a plan names no machines, no more operations run at once than there are machines."""
    for station, visits in plan.on_any_machine.items():
        machines = plan.machines_at[station]
        count = str(len(machines))
        if not plan.terms.interchangeable[station]:
            message = (
                "{operation} names none of the {count} machines, but the rules depend on which"
            )
            yield from (plan.fault("unnamed", visit, message, count=count) for visit in visits)
            continue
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
    """Where jobs may not overtake, a plan that states a sequence keeps it on every machine."""
    if plan.sequence is None or not plan.terms.one_order:
        return
    position = {job: at for at, job in enumerate(plan.sequence)}
    for visits in plan.on_machine.values():
        for earlier, visit in pairwise(sorted(visits, key=lambda visit: position[visit.job])):
            if visit.start < earlier.end:
                message = "job {job} leaves the sequence and overtakes {other} on {machine}"
                other = shown(plan.shop.jobs[earlier.job])
                yield plan.fault("sequence", visit, message, other=other)


def machines_keep_one_order(plan: Plan) -> Faults:
    """Where jobs may not overtake, some sequence agrees with the order on every machine.

    A shop that states no rule and no aim does not ask this of a plan from elsewhere.
    """
    if plan.sequence is not None or not plan.terms.one_order or plan.terms.plain:
        return
    # Between two turns on a machine stands a gate. Visits of no length may share a turn.
    graph: TopologicalSorter[int | tuple[int, int]] = TopologicalSorter()
    for machine, visits in plan.on_machine.items():
        for turn, (_, tied) in enumerate(groupby(sorted(visits), lambda visit: visit[:2])):
            for visit in tied:
                graph.add(visit.job, (machine, turn))
                graph.add((machine, turn + 1), visit.job)
    try:
        graph.prepare()
    except CycleError as error:
        ring = error.args[1][:-1]
        gates = [(gate, at) for at, gate in enumerate(ring) if isinstance(gate, tuple)]
        (machine, _), at = max(gates)
        ahead, behind = ring[at - 1], ring[(at + 1) % len(ring)]
        yield plan.fault(
            "overtaking",
            next(visit for visit in plan.on_machine[machine] if visit.job == ahead),
            "job {job} starts on {machine} at {start}, ahead of job {other}, against the order on "
            "earlier machines; keep one job order, or allow overtaking",
            other=shown(plan.shop.jobs[behind]),
        )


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


VISIT_RULES = (starts_from_zero, ends_within_the_horizon, lasts_its_time, is_on_its_station)
"""The rules for each visit that `is_wanted`."""

PLAN_RULES = (
    jobs_follow_their_routes,
    machines_run_one_job_at_a_time,
    stations_have_a_free_machine,
    machines_keep_the_sequence,
    machines_keep_one_order,
)
"""The rules for the plan as a whole."""
