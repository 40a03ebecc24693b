"""The past of a replanned shop: what a plan must keep of it, and what it is excused from."""

from collections.abc import Iterator
from itertools import chain

from flowshop._common.checks import shown
from flowshop._model.times import SKIP
from flowshop._verify.plan import Fault, Plan, Visit

_EXCUSED = {
    *("length", "machine", "downtime", "shifts", "pauses", "release", "min_wait", "max_wait"),
    *("changeovers", "setups", "set_up_for", "setup_needs_job", "buffer"),
}


def is_excused(plan: Plan, fault: Fault) -> bool:
    """What happened before now is held to the earlier plan, and not to today's times and rules."""
    now = plan.terms.now
    return fault.rule in _EXCUSED and fault.time is not None and 0 <= fault.time < now


def preparation(plan: Plan, machine: int, previous: Visit | None, visit: Visit) -> tuple[int, int]:
    """Return the changeover and setup before a visit, and how much of it lies after now."""
    own, past, now = plan.terms.machines[machine], plan.terms.past, plan.terms.now
    if past is None or (previous is not None and previous.start >= now):
        work = own.preparation(None if previous is None else previous.job, visit.job)
        return work, work
    cell = visit.job, plan.station_at(visit)
    if visit.start < now:
        return max(past.preparation.item(cell), 0) * plan.terms.tick, 0
    work, done = own.preparation(None, visit.job), 0
    if past.preparing.get(machine) == visit.job:
        since = past.prepared_from.item(cell) * plan.terms.tick
        done = own.calendar.worked_by(now) - own.calendar.worked_by(since)
    return work, max(work - done, 0)


def the_past_is_kept(plan: Plan) -> Iterator[Fault]:
    """What has begun stays, nothing else starts before now, and what is frozen keeps its turn."""
    if (past := plan.terms.past) is None:
        return
    tick, now = plan.terms.tick, plan.terms.now
    turns: dict[int, list[tuple[Visit, int]]] = {}
    for visit in filter(None, chain.from_iterable(plan.visits)):
        job, station = visit.job, plan.station_at(visit)
        start, end = (table.item(job, station) * tick for table in (past.starts, past.planned_ends))
        machine = past.machines.item(job, station)
        own = plan.terms.machines[machine]
        on = shown(plan.shop.machine_names[machine])
        if past.begun[job, station]:
            if end > now:
                end = max(now, own.calendar.end_of(start, own.time(job)))
            if (visit.machine, visit.start, visit.end) != (machine, start, end):
                message = "{operation} has begun, so it stays on {on} from {since} to {end}"
                yield plan.fault(
                    "past", visit, message, on=on, since=plan.when(start), end=plan.when(end)
                )
            continue
        if visit.start < now:
            message = "{operation} starts at {start}, but had not begun by {now}"
            yield plan.fault("past", visit, message, now=plan.when(now))
        is_frozen = machine != SKIP and start < past.frozen_until * tick and own.can_run(job)
        if is_frozen and visit.machine != machine:
            yield plan.fault("freeze", visit, "{operation} is frozen, so it stays on {on}", on=on)
        elif visit.machine is not None:
            turn = start if is_frozen else past.frozen_until * tick
            turns.setdefault(visit.machine, []).append((visit, turn))
    for on_machine in turns.values():
        latest, ahead = 0, 0
        for visit, turn in sorted(on_machine, key=lambda each: (each[0][:2], each[1])):
            if turn < latest:
                message = "{operation} is frozen, but job {other} takes its turn on {machine}"
                yield plan.fault("freeze", visit, message, other=shown(plan.shop.jobs[ahead]))
            else:
                latest, ahead = turn, visit.job
