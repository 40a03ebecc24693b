"""What one station on its own says about each aim.

For an aim that is a maximum, a finding is a bound. For the changeover it is the station's own part.
For a sum over jobs it is what the station's jobs must cost beyond their earliest ends.
"""

import heapq
from collections.abc import Callable, Iterator

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.tables import NEVER_DUE
from flowshop._solver.bounds.plain import station_bound
from flowshop._solver.bounds.visits import Visits

_MOST_LAYERS = 4


def finding(aim: str, visits: Visits) -> int:
    """Return the best finding of a whole station and of its parts."""
    find = _FINDINGS[aim]
    parts = [(find(part), is_apart) for part, is_apart in visits.parts if aim != "changeover"]
    adds_up = aim not in ("makespan", "max-tardiness")
    together = sum(found for found, is_apart in parts if is_apart and adds_up)
    return max(find(visits), together, *(found for found, _ in parts))


def _makespan(visits: Visits) -> int:
    """Put the longest tails first (Jackson, 1955), or count every family's entry."""
    order = np.argsort(-visits.tails)
    by_tails = int((_last_ends(visits, order) + visits.tails[order]).max())
    times = visits.times.copy()
    times[0] += visits.all_entries
    whole = station_bound(visits.heads - visits.entries, times, visits.tails, visits.machines)
    return max(by_tails, whole)


def _flow_time(visits: Visits) -> int:
    """Use Smith's order, and where machines stop the ends of the shortest visits too."""
    layered = 0
    if visits.capacity is not None:
        for _, step, jobs in _layers(visits, due_only=False):
            ends = visits.capacity.moments_of(np.sort(visits.times[jobs]).cumsum())
            beyond = ends + visits.tails[jobs] - visits.ends[jobs]
            layered += step * max(sum(beyond.tolist()), 0)
    return max(layered, _smith(visits, np.flatnonzero(visits.weights > 0)))


def _smith(visits: Visits, jobs: Ints) -> int:
    """Use Smith's order (1956), on several machines as Eastman, Even and Isaacs do (1964)."""
    # Python's integers: 128 binary places tell any two ratios apart, and sums may exceed 64 bits.
    waits = visits.heads.min() + visits.tails[jobs] - visits.ends[jobs]
    rows = np.column_stack([visits.times[jobs], visits.weights[jobs], waits]).tolist()
    load = queued = own = rest = 0
    for time, weight, wait in sorted(rows, key=lambda row: (row[0] << 128) // row[1]):
        load += time
        queued += weight * load
        own += weight * time
        rest += weight * wait
    return max((own + (2 * queued - own) // visits.machines + 1) // 2 + rest, 0)


def _tardiness(visits: Visits) -> int:
    """Pair the ends of the shortest visits with the earliest deadlines."""
    alone, paired = (visits.ends - visits.due).clip(min=0), 0
    for _, step, jobs in _layers(visits):
        ends = _last_ends(visits, jobs[np.argsort(visits.times[jobs])])
        tardiness = (ends - visits.deadlines[jobs]).clip(min=0)
        paired += step * max(int(tardiness.sum()) - int(alone[jobs].sum()), 0)
    return max(paired, _smith(visits, np.flatnonzero((alone > 0) & (visits.weights > 0))))


def _max_tardiness(visits: Visits) -> int:
    """Put the earliest deadlines first (Jackson, 1955)."""
    each = (
        weight * int((_last_ends(visits, jobs) - visits.deadlines[jobs]).max(initial=0))
        for weight, _, jobs in _layers(visits)
    )
    return max(each, default=0)


def _late_jobs(visits: Visits) -> int:
    """Drop the longest visit whenever one misses its deadline (Moore, 1968)."""
    late, in_time = 0, visits.ends <= visits.due
    for _, step, jobs in _layers(visits):
        kept: list[int] = []
        load, hopeful = 0, jobs[in_time[jobs]]
        for time, limit in zip(visits.times[hopeful].tolist(), _room(visits, hopeful), strict=True):
            heapq.heappush(kept, -time)
            load += time
            if load > limit:
                load += heapq.heappop(kept)
                late += step
    return late


def _room(visits: Visits, jobs: Ints) -> list[int]:
    """Return the most work that can be done by each of these visits' deadlines."""
    deadlines = visits.deadlines[jobs]
    room = [span * visits.machines for span in (deadlines - visits.heads.min()).tolist()]
    if visits.capacity is None:
        return room
    return list(map(min, room, visits.capacity.work_by(deadlines).tolist()))


def _changeover(visits: Visits) -> int:
    """Count the least before each job, but none before the first on each machine."""
    spared = int(np.sort(visits.changeovers + visits.entries)[-visits.machines :].sum())
    if visits.most_spared is not None:
        spared = min(spared, visits.most_spared)
    least = int((visits.setups + visits.changeovers).sum()) + visits.all_entries
    return max(least - spared, 0)


def _last_ends(visits: Visits, order: Ints) -> Ints:
    """Return, for each prefix of these visits, a time before which they cannot all have ended."""
    loads = visits.times[order].cumsum()
    ends: Ints = visits.heads.min() - (-loads // visits.machines)
    return ends if visits.capacity is None else np.maximum(ends, visits.capacity.moments_of(loads))


def _layers(visits: Visits, *, due_only: bool = True) -> Iterator[tuple[int, int, Ints]]:
    """Yield weights, each with its step from the last, and the jobs as heavy, by deadline."""
    everyone = np.sort(visits.weights[visits.weights > 0])
    weights = np.unique(everyone)
    if len(weights) > _MOST_LAYERS:
        weights = np.unique(everyone[np.arange(_MOST_LAYERS) * len(everyone) // _MOST_LAYERS])
    order = np.argsort(visits.deadlines, kind="stable")
    if due_only:
        order = order[visits.due[order] < NEVER_DUE]
    for weight, step in zip(weights.tolist(), np.diff(weights, prepend=0).tolist(), strict=True):
        yield weight, step, order[visits.weights[order] >= weight]


_FINDINGS: dict[str, Callable[[Visits], int]] = {
    "makespan": _makespan,
    "flow-time": _flow_time,
    "tardiness": _tardiness,
    "max-tardiness": _max_tardiness,
    "late-jobs": _late_jobs,
    "changeover": _changeover,
}
