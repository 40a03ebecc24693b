"""Plants that strain the timer and the search. Times are in minutes, or else in hours."""

import itertools
import random

import numpy as np

import flowshop as fs

MONDAY = "2027-03-01 00:00"


def daily(since, until, days="Mon-Sun"):
    return fs.Shifts({days: f"{since:02}:00-{until:02}:00"})


def _times(jobs, stages, least=10, most=50):
    return np.random.default_rng(jobs).integers(least, most, (jobs, stages))


def overloaded(seed, jobs, counts, aim, *, in_shifts=False, spare=0, **at_each_stage):
    """Draw a plant with changeovers and releases, on which many jobs must be late.

    `spare` adds machines to the last stage, and changes nothing else.
    """
    rng = np.random.default_rng(seed)
    pairs = list(itertools.permutations("abcde", 2))
    tables = [{pair: int(rng.integers(5, 30)) for pair in pairs} for _ in counts]
    machines = [*counts[:-1], counts[-1] + spare]
    span = 30 * jobs * (2 if in_shifts else 1)
    release = rng.integers(0, span // 3, jobs)
    return fs.Instance(
        rng.integers(10, 50, (jobs, len(counts))) * counts,
        stages=[
            fs.Stage(f"s{k}", machines=count, changeovers=table, **at_each_stage)
            for k, (count, table) in enumerate(zip(machines, tables, strict=True))
        ],
        families=rng.choice(list("abcde"), jobs).tolist(),
        release=release,
        due=release + rng.integers(100, span // 2, jobs),
        weights=rng.integers(1, 4, jobs),
        objective=aim,
        start=MONDAY,
        shifts=daily(6, 22, "Mon-Fri") if in_shifts else None,
    )


def with_dead_ends(jobs):
    """The first ovens to be free close too long before packing opens. Only the last one serves."""
    ovens = [fs.Machine(f"early {k}", shifts=daily(4, 11)) for k in range(5)]
    ovens.append(fs.Machine("late", shifts=daily(12, 21)))
    stages = [
        fs.Stage("bake", machines=ovens, max_wait=45),
        fs.Stage("pack", machines=4, shifts=daily(13, 21)),
        fs.Stage("ship", machines=3),
    ]
    return fs.Instance(_times(jobs, 3), stages=stages, start=MONDAY, objective="flow-time")


def with_shifts_that_never_meet(jobs):
    """No job has a plan, and there are too many choices of machines to prove that."""
    stages = [
        fs.Stage("mix", machines=7),
        fs.Stage("bake", machines=7, max_wait=45, shifts=daily(4, 11)),
        fs.Stage("pack", machines=7, shifts=daily(13, 21)),
    ]
    return fs.Instance(_times(jobs, 3), stages=stages, start=MONDAY, objective="flow-time")


def with_many_machines(jobs, **at_each_stage):
    counts = (jobs // 2, 3, jobs // 2)
    stages = [fs.Stage(f"s{k}", machines=n, **at_each_stage) for k, n in enumerate(counts)]
    return fs.Instance(_times(jobs, 3), stages=stages, objective="flow-time")


def with_many_stages(jobs):
    stages = [fs.Stage(f"s{k}", machines=2, max_wait=5, buffer=1) for k in range(400)]
    return fs.Instance(_times(jobs, 400), stages=stages, objective="flow-time")


def tightly_linked(seed):
    """Draw a few jobs that may hardly wait, on unlike machines with shifts of their own."""
    draw = random.Random(seed)
    jobs = draw.randint(1, 5)

    def machine(name):
        since = draw.randrange(24)
        shifts = daily(since, (since + draw.randint(7, 18)) % 24) if draw.random() < 0.7 else None
        return fs.Machine(name, times=[draw.randint(1, 7) for _ in range(jobs)], shifts=shifts)

    stages = [
        fs.Stage(
            f"s{k}",
            machines=[machine(f"m{k}{unit}") for unit in range(draw.randint(1, 2))],
            max_wait=draw.choice([0, 0, 1]),
            pauses=draw.random() < 0.4,
        )
        for k in range(4)
    ]
    return fs.Instance([[1] * 4] * jobs, stages=stages, start=MONDAY, unit="hours")


def crowded(seed):
    """Draw parallel machines with small buffers, longest waits and visits of no length."""
    draw = random.Random(seed)
    jobs, count = draw.randint(3, 9), draw.randint(2, 4)
    lengths = draw.choice([[0, 0, 0, 1, 2, 3, None], range(1, 9)])
    stages = [
        fs.Stage(
            f"s{k}",
            machines=draw.randint(1, 3),
            buffer=draw.choice([0, 1, 1, None]),
            changeovers=draw.choice([None, 1, 4]),
            max_wait=draw.choice([None, None, 3]),
        )
        for k in range(count)
    ]
    return fs.Instance(
        [[draw.randrange(2), *draw.choices(lengths, k=count - 1)] for _ in range(jobs)],
        zero_skips=False,
        stages=stages,
        families=draw.choices("ab", k=jobs),
        weights=draw.choices([1, 2, 3], k=jobs),
        overtaking=draw.random() < 0.5,
        objective=draw.choice(["flow-time", "makespan"]),
    )
