"""A plain scalar iterated greedy for permutation flow shops, compiled by Numba.

It is the method of Ruiz and Stützle (2007) with their settings: an NEH start, four jobs removed,
insertion local search with Taillard's acceleration, and a temperature of 0.4.
"""

import time

import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]


@njit
def _insert(times: Ints, order: Ints, size: int, job: int, tails: Ints, heads: Ints) -> int:
    """Put a job at its best place among the first ``size``, and return the makespan."""
    stages = times.shape[1]
    tails[size] = 0
    for place in range(size - 1, -1, -1):
        clock, row, here, later = 0, times[order[place]], tails[place], tails[place + 1]
        for stage in range(stages - 1, -1, -1):
            clock = max(clock, later[np.uint64(stage)]) + row[np.uint64(stage)]
            here[np.uint64(stage)] = clock
    heads[:] = 0
    best, best_place, own = 1 << 62, 0, times[job]
    for place in range(size + 1):
        clock = own_clock = makespan = 0
        row, here = times[order[min(place, len(order) - 1)]], tails[place]
        for stage in range(stages):
            own_clock = max(own_clock, heads[stage]) + own[stage]
            makespan = max(makespan, own_clock + here[stage])
            clock = max(clock, heads[stage]) + row[stage]
            heads[stage] = clock
        if makespan < best:
            best, best_place = makespan, place
    for place in range(size, best_place, -1):
        order[place] = order[place - 1]
    order[best_place] = job
    return best


@njit
def _remove(order: Ints, size: int, place: int) -> int:
    job = order[place]
    for later in range(place, size - 1):
        order[later] = order[later + 1]
    return job


@njit
def _rebuild(times: Ints, order: Ints, jobs: Ints, tails: Ints, heads: Ints) -> int:
    """Insert the missing jobs, then move single jobs until none improves."""
    size, makespan, before = len(order), 0, 1 << 62
    for index, job in enumerate(jobs):
        makespan = _insert(times, order, size - len(jobs) + index, job, tails, heads)
    while makespan < before:
        before = makespan
        for job in np.random.permutation(size):  # noqa: NPY002
            _remove(order, size, np.argmax(order == job))
            makespan = _insert(times, order, size - 1, job, tails, heads)
    return makespan


@njit
def _seed(seed: int) -> None:
    np.random.seed(seed)  # noqa: NPY002


def solve(times: Ints, seconds: float, seed: int = 0) -> int:
    """Return the best makespan found. Compiling is not counted, and an iteration is never cut."""
    times, rng = np.array(times, order="C"), np.random.default_rng(seed)
    size, stages = times.shape
    tables = np.zeros((size + 1, stages), np.int64), np.zeros(stages, np.int64)
    current = np.zeros(size, np.int64)
    _rebuild(times, np.zeros(1, np.int64), np.zeros(1, np.int64), *tables)
    _remove(current, size, 0)
    _seed(seed)

    deadline = time.perf_counter() + seconds
    best = makespan = _rebuild(times, current, np.argsort(-times.sum(axis=1)), *tables)
    temperature = 0.4 * times.mean() / 10
    while time.perf_counter() < deadline:
        trial = current.copy()
        removed = [_remove(trial, size - k, int(rng.random() * (size - k))) for k in range(4)]
        found = _rebuild(times, trial, np.array(removed), *tables)
        if found - makespan <= rng.exponential(temperature):
            current, makespan, best = trial, found, min(best, found)
    return best
