"""Made-up plants of any size, in minutes."""

import itertools
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

import flowshop as fs

DAY = 24 * 60
AIMS = ("makespan", "tardiness")
"""The aims for which plants are measured."""

_FAMILIES = [f"F{k}" for k in range(12)]
_MEAN_VISIT = 110
"""About what an operation and its changeover take."""
_HARDER_RULES: list[dict[str, Any]] = [
    {"setups": 5},
    {"max_wait": 240},
    {"buffer": 6},
    {"pauses": False},
    {"setups": 5, "setup_needs_job": True},
]


def _machine(
    rng: np.random.Generator, name: str, times: np.ndarray, refused: np.ndarray, horizon: int
) -> fs.Machine:
    own = np.ceil(times * rng.uniform(0.8, 1.2) * rng.uniform(0.9, 1.1, len(times))).astype(int)
    stops = np.sort(rng.choice(horizon // 240, 1 + horizon // (7 * DAY), replace=False)) * 240
    return fs.Machine(
        name,
        times=np.where(refused | (times == 0), None, own).tolist(),
        set_up_for=str(rng.choice(_FAMILIES)),
        downtime=[(start, start + int(rng.integers(30, 180))) for start in stops.tolist()],
    )


def plant(
    rng: np.random.Generator, jobs: int, stages: int, machines: int, every_rule: bool = False
) -> fs.Instance:
    """Draw a plant with ``machines`` unlike machines at each stage.

    It has skips, machines that cannot run some jobs, changeovers, downtime, least waits, releases,
    due times and weights. ``every_rule`` adds two shifts on weekdays with holidays and a change to
    summer time, and gives the stages in turn setups, a longest wait, a buffer and unbroken work.
    """
    horizon = (jobs // machines + stages) * _MEAN_VISIT * (2 if every_rule else 1)
    times = rng.integers(20, 161, (jobs, stages))
    times[:, 1:-1] *= rng.random((jobs, stages - 2)) > 0.1
    line = []
    for stage, rules in zip(range(stages), itertools.cycle(_HARDER_RULES if every_rule else [{}])):
        refused = rng.random((machines, jobs)) < 0.2
        refused[rng.integers(machines, size=jobs), np.arange(jobs)] = False
        units = [
            _machine(rng, f"S{stage}M{unit}", times[:, stage], refused[unit], horizon)
            for unit in range(machines)
        ]
        table = {pair: int(rng.integers(5, 46)) for pair in itertools.permutations(_FAMILIES, 2)}
        wait = int(rng.integers(0, 16))
        line.append(
            fs.Stage(f"S{stage}", machines=units, changeovers=table, min_wait=wait, **rules)
        )
    release = rng.integers(0, horizon // 2, jobs)
    shop = fs.Instance(
        times,
        jobs=[f"J{job}" for job in range(jobs)],
        stages=line,
        families=rng.choice(_FAMILIES, jobs).tolist(),
        release=release,
        due=release + times.sum(axis=1) + rng.integers(0, horizon // 3, jobs),
        weights=rng.integers(1, 4, jobs),
        unit="minutes",
    )
    if not every_rule:
        return shop
    week = {"Mon-Fri": ["06:00-14:00", "14:30-22:00"]}
    return shop.replace(
        start=datetime(2027, 3, 1, 6, tzinfo=ZoneInfo("Europe/Berlin")),
        shifts=fs.Shifts(week, holidays=["2027-03-26", "2027-03-29", "2027-05-06"]),
    )
