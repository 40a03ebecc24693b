"""Match the names in a plan from any source to the shop's jobs, stages and machines."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop._model.times import SKIP
from flowshop._verify.names import Names, folded
from flowshop._verify.plan import NO_SUCH_MACHINE, Fault, Plan, Visit


class Entry(NamedTuple):
    """An operation as a plan states it. What the plan leaves out is empty, or None."""

    place: str
    job: str
    stage: str
    machine: str
    start: int
    end: int | None


class Turn(NamedTuple):
    """One name in a job order."""

    place: str
    job: str


def match_order(shop: Instance, order: Iterable[Turn]) -> tuple[dict[int, str], list[Fault]]:
    """Return each job's place, in order, and faults for unknown, repeated or absent jobs."""
    jobs, faults = Names(shop.jobs), []
    places: dict[int, str] = {}
    for place, name in order:
        job = jobs.find(name)
        if job is None:
            faults.append(_unknown(place, "job", name))
        elif job in places:
            message = f"{place}: job {shown(name)} comes again, after {places[job]}"
            faults.append(Fault("repeat", shop.jobs[job], None, None, message))
        else:
            places[job] = place
    faults += [
        Fault("missing", name, None, None, f"job {shown(name)} is missing from the order")
        for job, name in enumerate(shop.jobs)
        if job not in places
    ]
    return places, faults


def match_entries(plan: Plan, entries: Iterable[Entry]) -> Iterator[Visit | Fault]:
    """Yield each entry as a visit, or as a fault for each name that the shop lacks."""
    jobs, line = Names(plan.shop.jobs), LineNames(plan)
    # A long plan repeats a few names of stages and machines, so each is looked up once.
    stage_of, machine_of = cache(line.stage), cache(line.machine)
    for place, job_name, stage_name, machine_name, start, end in entries:
        job, stage = jobs.find(job_name), stage_of(stage_name, machine_name)
        if job is None:
            yield _unknown(place, "job", job_name)
        if stage is None:
            kind = "stage" if stage_name.strip() else "machine"
            yield _unknown(place, kind, stage_name.strip() or machine_name)
        if job is None or stage is None:
            continue
        station = plan.station[job][stage]
        if station != SKIP:
            machine = machine_of(machine_name, station)
            if machine is None and not plan.terms.alike[station]:
                able = plan.able(job, station)
                machine = able[0] if len(able) == 1 else None
            if end is None:
                own = plan.runs_on(job, station, machine)
                end = own.calendar.end_of(start, own.time(job)) if own else start
            yield Visit(start, end, job, stage, machine, machine_name, place)
        # Other tools list a skipped stage as an operation of no length.
        elif end is not None and end != start:
            yield Visit(start, end, job, stage, None, machine_name, place)


def _unknown(place: str, kind: str, name: str) -> Fault:
    return Fault("name", None, None, None, f"{place}: the shop has no {kind} {shown(name)}")


class LineNames:
    """The ways in which a plan may name a stage or a machine."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.stages, self.machines = Names(plan.shop.stages), Names(plan.shop.machine_names)

    def stage(self, written: str, machine_written: str) -> int | None:
        """Return the stage that is named or, where none is, the machine's."""
        if written.strip():
            return self.stages.find(written)
        machine = self.machines.find(machine_written)
        if machine is None:
            return self.stages.find(machine_written)
        return self.plan.stations[self.plan.station_of[machine]].stage

    def machine(self, written: str, station: int) -> int | None:
        """Return the station's machine that is meant: by name, by number, or as the only one."""
        machines = self.plan.machines_at[station]
        stage, label, _ = self.plan.stations[station]
        vague = ["", self.plan.shop.stages[stage], "" if label is None else str(label)]
        left_open = folded(written) in map(folded, vague)
        if left_open and len(machines) == 1:
            return machines[0]
        machine = self.machines.find(written)
        if machine is not None and machine in machines:
            return machine
        number = written.strip().removeprefix("#")
        # At a dedicated stage a number might be another type's label.
        by_number = label is None and number.isdecimal() and len(number) < 9
        if by_number and 1 <= int(number) <= len(machines):
            return machines[int(number) - 1]
        return None if left_open else NO_SUCH_MACHINE
