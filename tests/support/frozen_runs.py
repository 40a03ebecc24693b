"""Seeded shops of every kind, and what seeded runs and `evaluate` give on each.

The shops come from this file alone, so that other generators are free to change. Any change here
alters them, and the record in ``tests/solver/frozen_runs.jsonl`` with them. To add a kind, run
``python -m tests.support.frozen_runs`` with the last release, and keep its output as that record.
"""

import json
import random
from datetime import datetime

import numpy as np

import flowshop as fs

AIMS = ("makespan", "flow-time", "tardiness", "max-tardiness", "late-jobs", "changeover")
FAMILIES = "abc"
HOURS = (["06:00-22:00"], ["20:00-12:00"], ["00:00-11:00", "12:00-23:00"])

# The rules of each kind of plant. The lines of single machines use those that they can.
PLANTS = {
    "identical machines": {"changeovers", "min_wait"},
    "unlike machines": {"unlike", "changeovers", "setups"},
    "downtime": {"unlike", "downtime", "changeovers"},
    "shifts": {"shifts", "changeovers", "setups"},
    "no pauses": {"downtime", "pauses", "changeovers"},
    "buffers": {"unlike", "buffer", "changeovers"},
    "longest waits": {"unlike", "max_wait", "min_wait"},
    "setups that need the job": {"unlike", "setup_needs_job", "changeovers", "setups", "max_wait"},
    "skips and zero times": {"unlike", "skips", "zeros", "buffer", "changeovers"},
    "every rule": {
        *("unlike", "downtime", "shifts", "pauses", "buffer", "min_wait", "max_wait"),
        *("changeovers", "setups", "setup_needs_job", "skips", "zeros"),
    },
}
RULED_LINES = {
    "line with changeovers": {"changeovers", "setups", "setup_needs_job", "skips"},
    "line with waits": {"min_wait", "max_wait", "buffer", "changeovers", "zeros"},
}
PLAIN_LINES = ("three stages", "permutation", "parallel")
CASES = [
    *((kind, seed) for kind in PLAIN_LINES for seed in range(3)),
    *((kind, seed) for kind in (*RULED_LINES, *PLANTS) for seed in range(len(AIMS))),
]


def shop_of(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    jobs = rng.randint(8, 18)
    if kind in PLAIN_LINES:
        return _plain_line(kind, jobs, rng)
    rules = PLANTS.get(kind) or RULED_LINES[kind]
    stages = rng.randint(2, 4)
    times = [[_time(rules, rng) for _ in range(stages)] for _ in range(jobs)]
    for row in times:
        if "skips" in rules and rng.random() < 0.4:
            row[rng.randrange(stages)] = None
    # Some plants with downtime have only single machines, which may keep one order.
    most = 1 if kind in RULED_LINES or (seed % 3 == 2 and "downtime" in rules) else 3
    aims = [AIMS[seed], AIMS[(seed + rng.randint(1, 5)) % len(AIMS)]]
    stages = [_stage(index, jobs, most, rules, rng) for index in range(stages)]
    return fs.Instance(
        times,
        stages=stages,
        zero_skips=False,
        families=[FAMILIES[job % 3] if job < 3 else rng.choice(FAMILIES) for job in range(jobs)],
        release=[rng.choice([0, rng.randint(0, 2 * jobs)]) for _ in range(jobs)],
        due=[rng.randint(5, 5 * jobs) for _ in range(jobs)],
        weights=[rng.randint(1, 4) for _ in range(jobs)],
        objective=aims[: rng.randint(1, 2)],
        overtaking=rng.random() < 0.3,
        unit="hours",
        start=datetime(2027, 3, 1, 6),
    )


def _plain_line(kind, jobs, rng):
    stages = 3 if kind == "three stages" else rng.randint(4, 7)
    times = [[rng.randint(1, 99) for _ in range(stages)] for _ in range(2 * jobs)]
    if kind == "three stages":
        return fs.Instance(times, dedicated={2: [rng.randint(1, 2) for _ in times]})
    most = 3 if kind == "parallel" else 1
    return fs.Instance(times, machines=[most, *(rng.randint(1, most) for _ in range(stages - 1))])


def _time(rules, rng):
    return 0 if "zeros" in rules and rng.random() < 0.15 else rng.randint(1, 6)


def _stage(index, jobs, most, rules, rng):
    def changeovers():
        return {(old, new): rng.randint(1, 3) for old in FAMILIES for new in FAMILIES if old != new}

    def downtime():
        return [(at, at + rng.randint(1, 6)) for at in rng.sample(range(5 * jobs), 3)]

    makers = {
        "changeovers": changeovers,
        "setups": lambda: [rng.randint(0, 1) for _ in range(jobs)],
        "setup_needs_job": lambda: True,
        "min_wait": lambda: rng.randint(0, 2),
        "max_wait": lambda: rng.randint(4, 9),
        "buffer": lambda: rng.randint(0, 2),
        "downtime": downtime,
        "pauses": lambda: False,
        "shifts": lambda: fs.Shifts({"Mon-Sat": rng.choice(HOURS)}),
    }
    stated = {rule: make() for rule, make in makers.items() if rule in rules and rng.random() < 0.7}
    if index == 0 and "changeovers" in rules:
        stated["changeovers"] = changeovers()
    count = max(rng.randint(1, most), min(most, 2) if index == 1 else 1)
    if "unlike" not in rules:
        return fs.Stage(f"s{index}", machines=count, **stated)

    def machine(number):
        # The first machine can run every job.
        unable = 0.2 if number else 0
        own = {"times": [None if rng.random() < unable else _time(rules, rng) for _ in range(jobs)]}
        if "changeovers" in rules and rng.random() < 0.4:
            own |= {"changeovers": changeovers(), "set_up_for": rng.choice(FAMILIES)}
        if "downtime" in rules and rng.random() < 0.5:
            own["downtime"] = downtime()
        return fs.Machine(f"m{index}{number}", **own)

    return fs.Stage(f"s{index}", machines=[machine(number) for number in range(count)], **stated)


def record_of(kind, seed):
    """Return the values of a few sequences, and the value and sequence of a GA and an IGA run."""
    shop, rng = shop_of(kind, seed), random.Random(seed)
    rows = [rng.sample(range(shop.num_jobs), shop.num_jobs) for _ in range(6)]
    record = {"kind": kind, "seed": seed, "values": [_value(shop, row) for row in rows]}
    size = {"population_size": 12, "generations": 25}
    for name, method in [("ga", fs.GA(**size)), ("iga", fs.IGA(**size, two_opt_after=5))]:
        try:
            result = fs.solve(shop, method, seed=seed)
            record[name] = [result.value, result.sequence.tolist()]
        except fs.InputError:
            record[name] = None
    return record


def _value(shop, sequence):
    """Return ``None`` for a sequence that cannot keep the rules."""
    try:
        value = float(fs.evaluate(shop, sequence))
    except fs.InputError:
        return None
    return value if np.isfinite(value) else None


if __name__ == "__main__":
    for case in CASES:
        print(json.dumps(record_of(*case), separators=(",", ":")))
