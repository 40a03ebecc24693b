"""Made-up plants with more work than they can finish on time, in minutes.

Each seed draws the plant's shape too: its stages, machines, families and rules.
"""

import itertools
from typing import Any

import numpy as np

import flowshop as fs

AIMS = ("tardiness", "flow-time", "makespan")
SIZES = (60, 120, 200, 300)
_WEEK_PER_SHIFTS = 168 / 80
"""How much longer work takes in two shifts on weekdays."""


def _machines(
    rng: np.random.Generator, stage: int, times: np.ndarray, count: int, style: int
) -> list[fs.Machine]:
    """Machines differ job by job, or by their speed, or not at all. The first can run every job."""
    machines = [fs.Machine(f"S{stage}M0")]
    for unit in range(1, count):
        factor = [rng.uniform(0.7, 1.4, len(times)), rng.uniform(0.75, 1.3), 1][style]
        refused = (times == 0) | (rng.random(len(times)) < [0.2, 0.1, 0][style])
        own = np.where(refused, None, np.ceil(times * factor).astype(int)).tolist()
        machines.append(fs.Machine(f"S{stage}M{unit}", times=own))
    return machines


def loaded(seed: int, jobs: int, aim: str, holds: bool, **at_each_stage: int) -> fs.Instance:
    """Draw a plant. With ``holds`` it has small buffers and longest waits, which bind.

    Further keywords are rules for every stage, and change nothing else about the plant.
    """
    rng = np.random.default_rng([seed, jobs])
    counts = rng.integers(1, 5, rng.integers(3, 7))
    counts[rng.integers(len(counts))] = rng.integers(2, 4)
    families = [f"F{k}" for k in range(rng.integers(5, 15))]
    style, in_shifts = rng.choice(3, p=[0.55, 0.3, 0.15]), rng.random() < 0.5
    times = rng.integers(10, 51, (jobs, len(counts))) * counts * rng.uniform(0.8, 1.05, len(counts))
    times = np.ceil(times).astype(int)
    times[:, 1] *= rng.random(jobs) > rng.choice([0, 0.2])
    stages = []
    for stage, count in enumerate(counts.tolist()):
        longest = int(rng.integers(25, 50))
        pairs = itertools.permutations(families, 2)
        rules: dict[str, Any] = {
            "changeovers": {pair: int(rng.integers(5, longest)) for pair in pairs},
            "min_wait": int(rng.choice([0, 0, 10])),
            "pauses": bool(rng.random() < 0.75),
        }
        buffer, wait = int(rng.integers(1, 5)), int(rng.choice([60, 120, 240]))
        if holds:
            rules |= {"buffer": buffer, "max_wait": wait if stage % 2 == 0 else None}
        machines = _machines(rng, stage, times[:, stage], count, style)
        stages.append(fs.Stage(f"S{stage}", machines=machines, **rules | at_each_stage))
    span = int(jobs * 40 * (_WEEK_PER_SHIFTS if in_shifts else 1))
    release = rng.integers(0, span // 2, jobs)
    return fs.Instance(
        times,
        stages=stages,
        families=rng.choice(families, jobs).tolist(),
        release=release,
        due=release + 300 + rng.integers(0, span // 4, jobs),
        weights=rng.integers(1, 4, jobs),
        objective=aim,
        start="2027-03-01 06:00",
        shifts=fs.Shifts({"Mon-Fri": "06:00-22:00"}) if in_shifts else None,
    )


def loaded_set(seed: int) -> list[fs.Instance]:
    """Return a plant for each size and aim, with and without buffers and longest waits."""
    cases = itertools.product(SIZES, AIMS, (False, True))
    return [loaded(100 * seed + number, *case) for number, case in enumerate(cases)]
