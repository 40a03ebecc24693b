"""Seeded random lines in the core's own terms, each beside its plain reference."""

from dataclasses import dataclass

import numpy as np

from flowshop import _core
from flowshop._model.instance import tables_of
from tests.support.baseline.evaluation import SKIP, any_line

KINDS = ["three-stage", "one-type", "permutation", "skipping", "parallel"]
MAKESPAN_EDGES = [2**bits + step for bits in (15, 16, 31, 32) for step in (-1, 0, 1)]
TIME_EDGES = [2**bits + step for bits in (7, 8, 15, 16, 31, 32) for step in (-1, 0)]


@dataclass
class Line:
    ticks: np.ndarray
    machines: list[int]

    @property
    def jobs(self):
        return len(self.ticks)

    @property
    def reference(self):
        if max(self.machines) > 1:
            return any_line(self.ticks.tolist(), self.machines)
        return _single_machines(self.ticks)

    def variants(self):
        """Yield a label and a core shop for every kernel and lane width."""
        for kernel in _core.kernels():
            for bits in (16, 32, 64):
                yield f"{kernel}/{bits}", _core.Shop(self.ticks, self.machines, kernel, bits)


def _single_machines(ticks):
    """Do as `any_line` does where no job overtakes, several times as fast."""
    routes = [[visit for visit in enumerate(row) if visit[1] != SKIP] for row in ticks.tolist()]

    def makespan(sequence):
        free = [0] * ticks.shape[1]
        for job in sequence:
            clock = 0
            for station, time in routes[job]:
                since = free[station]
                clock = free[station] = (clock if clock > since else since) + time
        return max(free)

    return makespan


def random_line(kind, jobs, rng, high=20):
    if kind in ("three-stage", "one-type"):
        ticks = rng.integers(0, high + 1, (jobs, 4))
        idle = rng.integers(2, 4, jobs if kind == "three-stage" else 1)
        ticks[np.arange(jobs), idle] = SKIP
        return Line(ticks, [1] * 4)
    stations = int(rng.integers(1, 8))
    ticks = rng.integers(0, high + 1, (jobs, stations))
    ticks[rng.random(ticks.shape) < 0.1] = 0
    if kind != "permutation":
        skipped = rng.random(ticks.shape) < 0.3
        skipped[np.arange(jobs), rng.integers(0, stations, jobs)] = False
        ticks[skipped] = SKIP
    machines = [1] * stations
    if kind == "parallel":
        machines = rng.integers(1, 4, stations).tolist()
        machines[rng.integers(stations)] += 1
    return Line(ticks, machines)


def plain_jobs(shop):
    """Return a three-stage shop as the baseline takes it: (a, b, c, type) for each job."""
    return [(a, b, max(c0, c1), int(c1 > c0)) for a, b, c0, c1 in tables_of(shop).ticks.tolist()]


def random_sequences(count, jobs, rng):
    return rng.permuted(np.tile(np.arange(jobs, dtype=np.int64), (count, 1)), axis=1)


def lines_at_makespan(kind, edge, jobs, rng):
    """Yield lines that press on ``edge`` in each way that a choice of lane width could miss."""
    everyone = range(jobs)

    # Times spread over all jobs, with the makespans of different sequences on both sides of it.
    line = random_line(kind, jobs, rng, high=1000)
    visited = line.ticks != SKIP
    line.ticks[visited] = line.ticks[visited] * edge // line.reference(everyone)
    yield line

    # All times together add up to it, nearly all of them in one operation.
    line = random_line(kind, jobs, rng, high=3)
    visited = line.ticks != SKIP
    line.ticks[tuple(rng.choice(np.argwhere(visited)))] += edge - line.ticks[visited].sum()
    yield line

    # One station does all the work, so on a single machine every makespan is exactly the edge.
    line = random_line(kind, jobs, rng, high=0)
    station = rng.choice(np.argwhere(line.ticks != SKIP))[1]
    visitors = np.flatnonzero(line.ticks[:, station] != SKIP)
    line.ticks[visitors, station] = edge // len(visitors)
    line.ticks[visitors[0], station] += edge % len(visitors)
    yield line


def lines_with_time(kind, time, jobs, rng):
    """Yield, for each station, a line of short times but for one operation there of ``time``."""
    line = random_line(kind, jobs, rng)
    for station, column in enumerate(line.ticks.T):
        if len(visitors := np.flatnonzero(column != SKIP)):
            ticks = line.ticks.copy()
            ticks[rng.choice(visitors), station] = time
            yield Line(ticks, line.machines)
