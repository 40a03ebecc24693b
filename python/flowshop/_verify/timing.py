"""Time a job order: every operation as early as the order and the rules allow."""

import heapq
import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP
from flowshop._verify.plan import Plan, Visit

# The limits of the core's search for machines, which are part of what a job order means.
_MOST_CHOICES = 256
"""The choices of machines that each search tries for a job that breaks a rule on the fastest."""
_HOLDS_PER_LIMIT = 24
"""How often an operation may hold earlier ones back, for each station that has a longest wait."""
_SPARE_HOLDS = 500_000
"""The holds that a whole order may spend on following calendars further than that."""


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


class _Route(NamedTuple):
    """A job on one choice of machines: where it breaks a rule, if at all, and the holds made."""

    slots: list[_Slot]
    broken: int | None
    holds: int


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
        if slots and line.patience:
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
        self.patience = _HOLDS_PER_LIMIT * sum(map(bool, self.terms.max_wait))
        self.spare_holds, self.has_failed = _SPARE_HOLDS, False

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
        """Time a job on the first machines that keep every rule, or else on the fastest.

        The search changes the machines beside the broken rule, then any, and then follows the
        calendars further. Once a job has failed, later ones get only the first of these.
        """
        slots = self._search(job, fastest)
        if not (slots or self.has_failed):
            slots = self._search(job, fastest, anywhere=True)
            slots = slots or self._search(job, fastest, anywhere=True, far=True)
        self.has_failed |= not slots
        return slots or self._held_back(job, fastest, self.patience).slots

    def _search(
        self, job: int, fastest: list[int], *, anywhere: bool = False, far: bool = False
    ) -> list[_Slot] | None:
        """Search breadth first, changing one machine at a time."""
        choices, seen = [fastest], {tuple(fastest)}
        for machines in choices:
            if far and self.spare_holds <= 0:
                break
            patience = self.spare_holds if far else self.patience
            slots, broken, holds = self._held_back(job, machines, patience)
            self.spare_holds -= holds * far
            if broken is None:
                return slots
            for index in range(len(slots))[slice(None) if anywhere else slice(broken, broken + 2)]:
                for machine in self.plan.able(job, slots[index].station):
                    if len(choices) == _MOST_CHOICES:
                        break
                    other = [*machines[:index], machine, *machines[index + 1 :]]
                    if tuple(other) not in seen:
                        seen.add(tuple(other))
                        choices.append(other)
        return None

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
        start = max(start, self._floor(job, machine, least_end))
        start = calendar.first_start(start, 0 if terms.pauses[station] else time)
        return _Slot(calendar.end_of(start, time), work, free, machine, station, start)

    def _floor(self, job: int, machine: int, least_end: int) -> int:
        """Return the moment before which an operation cannot start, if it must not end sooner."""
        terms, own = self.terms, self.terms.machines[machine]
        time = own.time(job)
        if least_end and time and terms.pauses[self.plan.station_of[machine]]:
            # Work that is not done a tick before that end has at least its last tick to go.
            return own.calendar.begin_of(least_end - terms.tick, time - terms.tick)
        return least_end - time

    def _held_back(self, job: int, machines: list[int], patience: int) -> _Route:
        """Add a job's operations one by one, each holding earlier ones back at most so often."""
        slots: list[_Slot] = []
        least_ends, given_up, holds = [0] * len(machines), set(), 0
        for newest in range(len(machines)):
            before, most = (slots.copy(), least_ends.copy()), holds + patience
            while (index := len(slots)) <= newest:
                arrival = self.onward(job, slots[-1]) if slots else self.terms.release[job]
                slot = self._slot(job, machines[index], arrival, least_ends[index])
                is_bound = slots and index not in given_up
                end = self._least_end(job, slots[-1], slot) if is_bound else None
                if end is None or end <= slots[-1].end:
                    slots.append(slot)
                elif holds < most and self._floor(job, slots[-1].machine, end) <= self.terms.until:
                    least_ends[index - 1], holds = end, holds + 1
                    slots.pop()
                else:
                    slots, least_ends = before[0].copy(), before[1].copy()
                    given_up.add(newest)
        return _Route(slots, self._first_broken(job, slots), holds)

    def _first_broken(self, job: int, slots: list[_Slot]) -> int | None:
        """Return the place of the operation before the first that starts or ends too late."""
        for index, (slot, onward) in enumerate(pairwise(slots)):
            if onward.start - slot.end > self.terms.max_wait[slot.station].get(job, math.inf):
                return index
        return max(len(slots) - 2, 0) if slots[-1].end > self.terms.until else None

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
