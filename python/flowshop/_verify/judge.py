"""Judge a plan or a job order in plain Python, sharing no timing code with the solver."""

import heapq
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop._model.stations import machine_names
from flowshop._model.times import SKIP
from flowshop._solver.bounds import _bounds

MILLION = 10**6
"""Times here are whole millionths of the shop's unit, as a plan may be finer than its shop."""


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


class Judgement(NamedTuple):
    """The makespan means nothing where there are faults."""

    faults: list[str]
    makespan: int


class Names:
    """Finds a name as written or, failing that, the only one that it resembles."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {name: index for index, name in enumerate(names)}
        self._loose: dict[str, int | None] = {}
        for name, index in self._exact.items():
            key = folded(name)
            self._loose[key] = None if key in self._loose else index

    def find(self, name: str) -> int | None:
        index = self._exact.get(name)
        return self._loose.get(folded(name)) if index is None else index


def folded(name: str) -> str:
    """A name without its letter case, stray spaces or Unicode form."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def in_units(time: int) -> str:
    """Millionths as exact digits."""
    return f"{Decimal(f'{time}e-6'):f}".rstrip("0").rstrip(".")


def bound(shop: Instance) -> int:
    """A bound for every schedule. A search's bound may not hold once jobs overtake."""
    return max(_bounds(shop)) * (MILLION // shop._scale)


def judge_order(shop: Instance, order: Sequence[Turn]) -> Judgement:
    """Check that each job comes once, and start every operation as early as the order allows."""
    jobs, faults = Names(shop.jobs), []
    places: dict[int, str] = {}
    for place, name in order:
        job = jobs.find(name)
        if job is None:
            faults.append(f"{place}: the shop has no job {shown(name)}")
        elif job in places:
            faults.append(f"{place}: job {shown(name)} comes again, after {places[job]}")
        else:
            places[job] = place
    faults += [
        f"job {shown(name)} is missing from the order"
        for job, name in enumerate(shop.jobs)
        if job not in places
    ]
    return Judgement(faults, 0 if faults else _makespan(shop, list(places)))


def _makespan(shop: Instance, sequence: list[int]) -> int:
    times = shop._ticks.tolist()
    first_come = max(shop._machines) > 1
    ready = [0] * shop.num_jobs
    for station, machines in enumerate(shop._machines):
        free = [0] * machines
        for job in sorted(sequence, key=ready.__getitem__) if first_come else sequence:
            if times[job][station] != SKIP:
                ready[job] = max(ready[job], free[0]) + times[job][station]
                heapq.heapreplace(free, ready[job])
    return max(ready, default=0) * (MILLION // shop._scale)


def judge_schedule(shop: Instance, entries: Iterable[Entry]) -> Judgement:
    """Check every operation's machine and length, each job's route, and each machine's queue."""
    floor = _Floor(shop)
    faults = [f"{entry.place}: {fault}" for entry in entries for fault in floor.enter(entry)]
    faults += [*floor.route_faults(), *floor.queue_faults()]
    return Judgement(faults, max((visit.end for visit in floor.visits.values()), default=0))


class _Visit(NamedTuple):
    start: int
    end: int
    job: int
    place: str


class _Floor:
    """A shop, and the operations entered into it so far."""

    def __init__(self, shop: Instance) -> None:
        self.shop = shop
        self.jobs, self.stages = Names(shop.jobs), Names(shop.stages)
        self.machines = Names(shop.machine_names)
        self.names = machine_names(shop._stations, shop.stages)
        self.station_of = [station for station, names in enumerate(self.names) for _ in names]
        tick = MILLION // shop._scale
        # For each job and each stage on its route, the station and the time.
        self.routes = [
            {
                shop._stations[station].stage: (station, time * tick)
                for station, time in enumerate(row)
                if time != SKIP
            }
            for row in shop._ticks.tolist()
        ]
        self.visits: dict[tuple[int, int], _Visit] = {}
        self.by_machine: dict[str, list[_Visit]] = defaultdict(list)
        self.by_station: dict[int, list[_Visit]] = defaultdict(list)

    def enter(self, entry: Entry) -> Iterator[str]:
        job, stage = self.jobs.find(entry.job), self._stage(entry)
        if job is None:
            yield f"the shop has no job {shown(entry.job)}"
        if stage is None:
            kind = "stage" if entry.stage.strip() else "machine"
            yield f"the shop has no {kind} {shown(entry.stage.strip() or entry.machine)}"
        if job is None or stage is None:
            return
        what = self._operation(job, stage)
        if stage not in self.routes[job]:
            # Other tools list a skipped stage as an operation of no length.
            if entry.end not in (None, entry.start):
                yield f"{what} is planned, but the job skips that stage"
            return
        if (job, stage) in self.visits:
            yield f"{what} comes again, after {self.visits[job, stage].place}"
            return

        station, time = self.routes[job][stage]
        end = entry.start + time if entry.end is None else entry.end
        visit = self.visits[job, stage] = _Visit(entry.start, end, job, entry.place)
        if entry.start < 0:
            yield f"{what} starts at {in_units(entry.start)}, before the plan begins at 0"
        if end - entry.start != time:
            yield f"{what} lasts {in_units(end - entry.start)}, but takes {in_units(time)}"
        machine = self._machine(entry.machine, station)
        if machine is not None:
            self.by_machine[machine].append(visit)
        elif self._leaves_open(entry.machine, station):
            self.by_station[station].append(visit)
        else:
            names = self.names[station]
            needed = shown(names[0]) + (f" to {shown(names[-1])}" if names[1:] else "")
            yield f"{what} is on machine {shown(entry.machine)}, but belongs on {needed}"

    def _stage(self, entry: Entry) -> int | None:
        if entry.stage.strip():
            return self.stages.find(entry.stage)
        machine = self.machines.find(entry.machine)
        if machine is None:
            return self.stages.find(entry.machine)
        return self.shop._stations[self.station_of[machine]].stage

    def _machine(self, written: str, station: int) -> str | None:
        """The station's machine that is meant: by its name, its number, or as the only one."""
        names = self.names[station]
        if len(names) == 1 and self._leaves_open(written, station):
            return names[0]
        machine = self.machines.find(written)
        if machine is not None and self.station_of[machine] == station:
            return self.shop.machine_names[machine]
        number = written.strip().removeprefix("#")
        # At a dedicated stage a number might be another type's label.
        by_number = self.shop._stations[station].label is None and number.isdecimal()
        if by_number and len(number) < 9 and 1 <= int(number) <= len(names):
            return names[int(number) - 1]
        return None

    def _leaves_open(self, written: str, station: int) -> bool:
        """Whether a plan names no more than the stage, or the job's type."""
        stage, label, _ = self.shop._stations[station]
        allowed = ["", self.shop.stages[stage], "" if label is None else str(label)]
        return folded(written) in map(folded, allowed)

    def route_faults(self) -> Iterator[str]:
        for job, route in enumerate(self.routes):
            last: tuple[int, _Visit] | None = None
            for stage in route:
                visit = self.visits.get((job, stage))
                if visit is None:
                    yield f"{self._operation(job, stage)} is missing from the plan"
                    continue
                if last is not None and visit.start < last[1].end:
                    yield (
                        f"{visit.place}: {self._operation(job, stage)} starts at "
                        f"{in_units(visit.start)}, before it leaves "
                        f"{shown(self.shop.stages[last[0]])} at {in_units(last[1].end)} "
                        f"({last[1].place})"
                    )
                last = stage, visit

    def queue_faults(self) -> Iterator[str]:
        for machine, visits in self.by_machine.items():
            for visit, other in _crowded(visits, 1):
                yield (
                    f"{visit.place}: job {shown(self.shop.jobs[visit.job])} starts on "
                    f"{shown(machine)} at {in_units(visit.start)}, while job "
                    f"{shown(self.shop.jobs[other.job])} is there until {in_units(other.end)} "
                    f"({other.place})"
                )
        for station, visits in self.by_station.items():
            names, stage = self.names[station], self.shop._stations[station].stage
            assigned = [visit for name in names for visit in self.by_machine.get(name, ())]
            for visit, _ in _crowded(visits, len(names)):
                yield (
                    f"{visit.place}: {self._operation(visit.job, stage)} starts at "
                    f"{in_units(visit.start)}, while all {len(names)} machines are busy"
                )
            if assigned:
                # Counting proves a plan feasible only where every machine is free to be chosen.
                for visit in visits:
                    yield (
                        f"{visit.place}: {self._operation(visit.job, stage)} names none of the "
                        f"{len(names)} machines, though {assigned[0].place} does"
                    )

    def _operation(self, job: int, stage: int) -> str:
        return f"job {shown(self.shop.jobs[job])} at {shown(self.shop.stages[stage])}"


def _crowded(visits: list[_Visit], machines: int) -> Iterator[tuple[_Visit, _Visit]]:
    """Yield each visit that finds every machine taken, with one that is in its way."""
    running: list[tuple[int, _Visit]] = []
    for visit in sorted(visits):
        while running and running[0][0] <= visit.start:
            heapq.heappop(running)
        if len(running) >= machines:
            yield visit, running[0][1]
        heapq.heappush(running, (visit.end, visit))
