"""Time a job order: every operation as early as the order and the rules allow."""

import heapq
from collections.abc import Iterator, Mapping

from flowshop._model.times import SKIP
from flowshop._verify.plan import Plan, Visit


def timed(plan: Plan, places: Mapping[int, str]) -> Iterator[Visit]:
    """Yield the visits of the jobs, which `places` lists in order with where the plan names each.

    A longest wait that no timing can keep is left broken, for the rules to find.
    """
    parallel = max(plan.shop.machines) > 1
    return _first_come(plan, places) if parallel else _in_one_order(plan, places)


def _first_come(plan: Plan, places: Mapping[int, str]) -> Iterator[Visit]:
    """Each station takes its jobs as they arrive, each on the machine that is free first."""
    ready = list(plan.terms.release)
    for station, machines in enumerate(plan.machines_at):
        stage, free = plan.stations[station].stage, [(0, machine) for machine in machines]
        for job in sorted(places, key=ready.__getitem__):
            if plan.station[job][stage] == station:
                start, machine = max(ready[job], free[0][0]), free[0][1]
                ready[job] = plan.earliest_end(machine, start, plan.time(job, stage))
                heapq.heapreplace(free, (ready[job], machine))
                yield Visit(start, ready[job], job, stage, machine, "", places[job])


def _in_one_order(plan: Plan, places: Mapping[int, str]) -> Iterator[Visit]:
    line = _Line(plan)
    for job, place in places.items():
        visits = line.earliest(job, place)
        line.hold_back(visits)
        line.occupy(visits)
        yield from visits


class _Line:
    """Single machines after some jobs. A machine's index is that of its station."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.terms = plan, plan.terms
        self.free = [0] * len(plan.stations)
        self.last: list[int | None] = [None] * len(plan.stations)
        # For each buffer, a heap of the latest times at which jobs go on: one for each place.
        self.taken: list[list[int]] = [[] for _ in plan.stations]

    def earliest(self, job: int, place: str) -> list[Visit]:
        """Time the job's operations without regard to its longest waits."""
        plan, terms, visits = self.plan, self.terms, []
        arrival = terms.release[job]
        for stage, station in enumerate(plan.station[job]):
            if station != SKIP:
                begins = self.free[station]
                if terms.setup_needs_job[station]:
                    begins = max(begins, arrival)
                work = terms.preparation(station, self.last[station], job)
                start = max(arrival, plan.earliest_end(station, begins, work))
                end = plan.earliest_end(station, start, plan.time(job, stage))
                visits.append(Visit(start, end, job, stage, station, "", place))
                arrival = end + terms.min_wait[station].get(job, 0)
        return visits

    def hold_back(self, visits: list[Visit]) -> None:
        """Delay each operation after which the job would wait too long, the last one first."""
        plan, terms = self.plan, self.terms
        for index in reversed(range(len(visits) - 1)):
            visit, onward = visits[index : index + 2]
            job, here, there = visit.job, plan.station_at(visit), plan.station_at(onward)
            if (most := terms.max_wait[here].get(job)) is None:
                continue
            needed_by = onward.start
            if terms.setup_needs_job[there]:
                work = terms.preparation(there, self.last[there], job)
                needed_by = plan.latest_start(there, onward.start, work)
            end = min(onward.start - most, needed_by - terms.min_wait[here].get(job, 0))
            if end > visit.end:
                start = plan.latest_start(here, end, plan.time(job, visit.stage))
                visits[index] = visit._replace(start=start, end=end)

    def occupy(self, visits: list[Visit]) -> None:
        """Keep each machine until the job has left it."""
        for index, visit in enumerate(visits, 1):
            station = self.plan.station_at(visit)
            places, taken, leaves = self.terms.buffer[station], self.taken[station], visit.end
            if places is not None and index < len(visits):
                heapq.heappush(taken, visits[index].start)
                if len(taken) > places:
                    leaves = max(leaves, heapq.heappop(taken))
            self.free[station], self.last[station] = leaves, visit.job
