"""Small lines of single machines that are awkward to prove, and their optima by brute force."""

import itertools
from functools import cache

import numpy as np

from flowshop import _core
from tests.support.baseline.evaluation import SKIP

SHAPES = ["three-stage", "first", "middle", "last", "both-ends", "skipping", "short", "long"]


def _times(jobs, stages, rng):
    high = int(rng.choice([2, 4, 9, 20, 1000]))
    times = rng.integers(1, high + 1, (jobs, stages))
    style = rng.integers(6)
    if style == 0:  # A job is long or short everywhere.
        times = times[:, :1] + rng.integers(0, high // 4 + 2, times.shape)
    elif style == 1:  # As in the paper's hard classes.
        times[:, -1] = times[:, -2] + rng.integers(high // 2 + 1)
    elif style == 2:  # Jobs differ mostly at the ends, where precedence applies.
        times[:, 1:-1] = times[rng.integers(0, min(2, jobs), jobs), 1:-1]
    elif style == 3:
        times[rng.random(times.shape) < 0.25] = 0
    return times


def awkward_line(shape, jobs, rng):
    """Return jobs x stations, rich in ties, zeros, skips, and repeated and correlated jobs."""
    stages = {"three-stage": (3, 4), "short": (3, 5), "long": (5, 9), "skipping": (3, 7)}
    times = _times(jobs, rng.integers(*stages.get(shape, (3, 5))), rng)
    last = times.shape[1] - 1
    split = {"three-stage": [last], "first": [0], "middle": [1], "last": [last]}
    split["both-ends"] = [0, last]
    columns = []
    for stage, column in enumerate(times.T):
        if stage not in split.get(shape, []):
            columns.append(column)
            continue
        count = 2 if shape == "three-stage" else rng.integers(2, 4)
        types, stretch = rng.integers(0, count, jobs), rng.choice([1, count, count])
        columns += [np.where(types == k, column * stretch, SKIP) for k in range(count)]
    ticks = np.column_stack(columns)
    if shape == "skipping":
        ticks[rng.random(ticks.shape) < 0.25] = SKIP
    elif shape not in ("short", "long") and rng.random() < 0.5:
        ticks[ticks == 0] = SKIP
    if rng.random() < 0.25:
        ticks = ticks[rng.integers(0, jobs // 2 + 1, jobs)]
    return np.ascontiguousarray(ticks)


def _every_makespan(ticks):
    """The textbook recurrence for each of `_permutations`. Common beginnings are timed once."""
    count, sequences = len(ticks), _permutations(len(ticks))
    free = np.zeros((ticks.shape[1], 1), np.int64)
    for place in range(count):
        free, clock = free.repeat(count - place, axis=1), 0
        jobs = sequences[:: len(sequences) // free.shape[1], place]
        for station, column in enumerate(ticks.T):
            time = column.take(jobs)
            end = np.maximum(clock, free[station]) + time
            if SKIP not in column:
                clock = free[station] = end
                continue
            visits = time != SKIP
            clock = np.where(visits, end, clock)
            np.copyto(free[station], end, where=visits)
    return free.max(axis=0)


def makespan(ticks, sequence):
    """The same for one sequence, which may be partial."""
    free = [0] * ticks.shape[1]
    for row in ticks[sequence].tolist():
        clock = 0
        for station, time in enumerate(row):
            if time != SKIP:
                clock = free[station] = max(clock, free[station]) + time
    return max(free)


@cache
def _permutations(jobs):
    return np.asfortranarray(list(itertools.permutations(range(jobs))))


def brute_force(ticks):
    """Return the optimum, a worst sequence, and a best one of those that miss the optimum."""
    sequences = _permutations(len(ticks))
    values = _every_makespan(ticks)
    optimum = int(values.min())
    runner_up = np.where(values > optimum, values, values.max() + 1).argmin()
    return optimum, sequences[values.argmax()].copy(), sequences[runner_up].copy()


def core_shop(ticks, *variant):
    return _core.Shop(ticks, [1] * ticks.shape[1], *variant)


def run(shop, method, *, initial=None, seed=0, threads=1, on_progress=None):
    """Solve in the core, where one line can hold both skips and visits of no length."""
    name, settings = method._name, method._settings()
    return _core.solve(shop, name, settings, 0, 60, seed, threads, initial, None, on_progress, None)
