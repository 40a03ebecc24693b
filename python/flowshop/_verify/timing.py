"""Time a job order: every operation as early as the order and the rules allow."""

import heapq
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP
from flowshop._verify.plan import Plan, Visit

_MOST_CHOICES = 256
"""The choices of machines that are tried for a job that waits too long on the fastest."""


def timed(plan: Plan, places: Mapping[int, str]) -> Iterator[Visit]:
    """Yield the visits of the jobs, which `places` lists in order with where the plan names each.

    A rule that no timing can keep is left broken, for the rules to find.
    """
    place_all = _first_come if takes_jobs_as_they_come(plan.shop) else _job_by_job
    for job, slot in place_all(_Line(plan), list(places)):
        stage = plan.stations[slot.station].stage
        yield Visit(slot.start, slot.end, job, stage, slot.machine, "", places[job])


def takes_jobs_as_they_come(shop: Instance) -> bool:
    """Return whether there are parallel machines, and no later station can hold a job back."""
    rules = tables_of(shop).rules
    return max(shop.machines) > 1 and all(r.max_wait is None and r.buffer is None for r in rules)


class _Slot(NamedTuple):
    """An operation on one machine. The best of a station's slots for a job sorts first."""

    end: int
    preparation: int
    free: int
    machine: int
    station: int
    start: int


def _first_come(line: "_Line", order: list[int]) -> Iterator[tuple[int, _Slot]]:
    """Each station takes its jobs as they arrive. Those that begin there keep their order."""
    plan, terms = line.plan, line.terms
    ready: dict[int, int] = {}
    for station, (stage, *_) in enumerate(plan.stations):
        turns, entry = {}, 0
        for job in order:
            if plan.station[job][stage] == station:
                if job not in ready:
                    entry = max(entry, terms.release[job])
                turns[job] = ready.get(job, entry)
        for job in sorted(turns, key=turns.__getitem__):
            slot = line.soonest(job, station, ready.get(job, terms.release[job]))
            line.free[slot.machine], line.last[slot.machine] = slot.end, job
            ready[job] = line.onward(job, slot)
            yield job, slot


def _job_by_job(line: "_Line", order: list[int]) -> Iterator[tuple[int, _Slot]]:
    """Each job goes through the whole line, behind those before it on every machine it takes."""
    for job in order:
        slots, arrival = [], line.terms.release[job]
        for station in line.plan.station[job]:
            if station != SKIP:
                slots.append(line.soonest(job, station, arrival))
                arrival = line.onward(job, slots[-1])
        if any(job in line.terms.max_wait[slot.station] for slot in slots):
            slots = line.within_waits(job, [slot.machine for slot in slots])
        line.occupy(job, slots)
        yield from ((job, slot) for slot in slots)


class _Line:
    """The machines after some jobs."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.terms = plan, plan.terms
        self.free = [0] * len(plan.station_of)
        self.last: list[int | None] = [None] * len(plan.station_of)
        # For each buffer, a heap of the latest times at which jobs go on: one for each place.
        self.taken: list[list[int]] = [[] for _ in plan.stations]

    def soonest(self, job: int, station: int, arrival: int) -> _Slot:
        """Return the job's slot on the machine that ends it soonest."""
        if self.terms.interchangeable[station]:
            first_free = min(self.plan.machines_at[station], key=self.free.__getitem__)
            return self._slot(job, first_free, arrival)
        return min(self._slot(job, machine, arrival) for machine in self.plan.able(job, station))

    def onward(self, job: int, slot: _Slot) -> int:
        """Return when the job arrives at its next station."""
        return slot.end + self.terms.min_wait[slot.station].get(job, 0)

    def within_waits(self, job: int, fastest: list[int]) -> list[_Slot]:
        """Time a job on these machines or, if a wait is then too long, on others around it."""
        choices = [fastest]
        for machines in choices:
            slots, broken = self._held_back(job, machines)
            if broken is None:
                return slots
            for index, slot in enumerate(slots[broken : broken + 2], broken):
                for machine in self.plan.able(job, slot.station):
                    other = [*machines[:index], machine, *machines[index + 1 :]]
                    if len(choices) < _MOST_CHOICES and other not in choices:
                        choices.append(other)
        return self._held_back(job, fastest)[0]

    def occupy(self, job: int, slots: list[_Slot]) -> None:
        """Keep each machine until the job has left it."""
        for index, slot in enumerate(slots, 1):
            places, taken = self.terms.buffer[slot.station], self.taken[slot.station]
            leaves = slot.end
            if places is not None and index < len(slots):
                heapq.heappush(taken, slots[index].start)
                if len(taken) > places:
                    leaves = max(leaves, heapq.heappop(taken))
            self.free[slot.machine], self.last[slot.machine] = leaves, job

    def _slot(self, job: int, machine: int, arrival: int, least_end: int = 0) -> _Slot:
        """Time an operation as early as it can be, if it must not end before `least_end`."""
        terms, station, free = self.terms, self.plan.station_of[machine], self.free[machine]
        own = terms.machines[machine]
        calendar, time, work = own.calendar, own.time(job), own.preparation(self.last[machine], job)
        begins = max(free, arrival) if terms.setup_needs_job[station] else free
        start = max(arrival, calendar.end_of(begins, work))
        unbroken = 0 if terms.pauses[station] else time
        if least_end and time and not unbroken:
            # Work that is not done a tick before that end has at least its last tick to go.
            start = max(start, calendar.begin_of(least_end - terms.tick, time - terms.tick))
        else:
            start = max(start, least_end - time)
        start = calendar.first_start(start, unbroken)
        return _Slot(calendar.end_of(start, time), work, free, machine, station, start)

    def _held_back(self, job: int, machines: list[int]) -> tuple[list[_Slot], int | None]:
        """Delay operations until no wait is too long. Also say after which one that fails."""
        least_ends, held = [0] * len(machines), 0
        while True:
            slots, arrival = [], self.terms.release[job]
            for machine, least_end in zip(machines, least_ends, strict=True):
                slots.append(self._slot(job, machine, arrival, least_end))
                arrival = self.onward(job, slots[-1])
            if slots[-1].end > self.terms.until:
                return slots, held
            broken, settled = None, True
            for index in reversed(range(len(slots) - 1)):
                slot = slots[index]
                end = self._least_end(job, slot, slots[index + 1])
                if end is None:
                    broken = index
                elif end > slot.end:
                    slots[index] = self._slot(job, slot.machine, 0, end)
                    least_ends[index], held, settled = end, index, False
            if settled:
                return slots, broken

    def _least_end(self, job: int, slot: _Slot, onward: _Slot) -> int | None:
        """Return an end before which the wait for `onward` is too long; None if it always is."""
        terms = self.terms
        most = terms.max_wait[slot.station].get(job)
        if most is None or onward.start - slot.end <= most:
            return slot.end
        least = terms.min_wait[slot.station].get(job, 0)
        lead = onward.preparation if terms.setup_needs_job[onward.station] else 0
        if least + lead > most:
            return None
        end, calendar = onward.start - most, terms.machines[onward.machine].calendar
        # Any arrival from then until a stop that makes the preparation too long meets that stop.
        if calendar.end_of(end + least, lead) > onward.start:
            stop = calendar.next_stop(end + least)
            return max(end, stop[0] - least) if stop else end
        return end
