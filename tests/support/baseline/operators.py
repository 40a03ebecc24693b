"""Crossover, mutation and selection.

A crossover returns the first child; the second comes from swapping the parents.
"""

from collections.abc import Callable, Sequence
from random import Random

Jobs = list[int]


def _without(jobs: Jobs, kept: Jobs) -> Jobs:
    taken = set(kept)
    return [job for job in jobs if job not in taken]


def _wrap_around(middle: Jobs, others: Jobs, start: int) -> Jobs:
    """Put ``middle`` at ``start`` and fill in ``others`` from its end onwards, wrapping."""
    after = len(others) - start
    return others[after:] + middle + others[:after]


def one_point(first: Jobs, second: Jobs, cut: int) -> Jobs:
    """Keep the left of the cut; the rest follow in the second parent's order."""
    return first[:cut] + _without(second, first[:cut])


def two_point(first: Jobs, second: Jobs, start: int, end: int) -> Jobs:
    """Keep both ends; the middle takes the second parent's order."""
    return first[:start] + _without(second, first[:start] + first[end:]) + first[end:]


def order(first: Jobs, second: Jobs, start: int, end: int) -> Jobs:
    """Keep the middle; read and place the rest from the second cut."""
    middle = first[start:end]
    return _wrap_around(middle, _without(second[end:] + second[:end], middle), start)


def linear_order(first: Jobs, second: Jobs, start: int, end: int) -> Jobs:
    """Keep the middle; read and place the rest from the left."""
    others = _without(second, first[start:end])
    return others[:start] + first[start:end] + others[start:]


def new_order(first: Jobs, second: Jobs, start: int, end: int) -> Jobs:
    """Keep the middle; read the rest from the left and place them from the second cut."""
    middle = first[start:end]
    return _wrap_around(middle, _without(second, middle), start)


def partially_mapped(first: Jobs, second: Jobs, start: int, end: int) -> Jobs:
    """Keep the middle; the rest come from the second parent through the middles' mapping."""
    mapping = dict(zip(first[start:end], second[start:end], strict=True))

    def mapped(job: int) -> int:
        while job in mapping:
            job = mapping[job]
        return job

    return [*map(mapped, second[:start]), *first[start:end], *map(mapped, second[end:])]


def cycle(first: Jobs, second: Jobs) -> Jobs:
    """Take cycles from each parent in turn, the one through position 0 from the first."""
    position = {job: at for at, job in enumerate(first)}
    child: dict[int, int] = {}
    giver, other = first, second
    for start in range(len(first)):
        if start in child:
            continue
        at = start
        while at not in child:
            child[at] = giver[at]
            at = position[second[at]]
        giver, other = other, giver
    return [child[at] for at in range(len(first))]


CROSSOVERS: dict[str, tuple[Callable[..., Jobs], int]] = {
    "1x": (one_point, 1),
    "2x": (two_point, 2),
    "ox": (order, 2),
    "lox": (linear_order, 2),
    "nox": (new_order, 2),
    "pmx": (partially_mapped, 2),
    "cycle": (cycle, 0),
}
"""Each crossover and its number of cuts."""


def crossover(name: str, first: Jobs, second: Jobs, cuts: Sequence[int]) -> tuple[Jobs, Jobs]:
    """Return both children."""
    cross, _ = CROSSOVERS[name]
    return cross(first, second, *cuts), cross(second, first, *cuts)


def random_cuts(name: str, jobs: int, rng: Random) -> list[int]:
    """Draw as many different cuts as the crossover takes."""
    return sorted(rng.sample(range(jobs + 1), CROSSOVERS[name][1]))


def swap(jobs: Jobs, i: int, j: int) -> None:
    """Exchange two jobs."""
    jobs[i], jobs[j] = jobs[j], jobs[i]


def insertion(jobs: Jobs, i: int, j: int) -> None:
    """Move one job."""
    jobs.insert(j, jobs.pop(i))


def inversion(jobs: Jobs, i: int, j: int) -> None:
    """Reverse a segment, both ends included."""
    segment = slice(min(i, j), max(i, j) + 1)
    jobs[segment] = jobs[segment][::-1]


MUTATIONS = {"swap": swap, "insertion": insertion, "inversion": inversion}


def mutate(name: str, jobs: Jobs, rng: Random) -> None:
    """Mutate in place, at two different random positions."""
    if len(jobs) > 1:
        MUTATIONS[name](jobs, *rng.sample(range(len(jobs)), 2))


def select(name: str, makespans: list[int], count: int, rng: Random, k: int = 2) -> list[int]:
    """Draw the indices of ``count`` parents, with replacement; ``k`` is a tournament's size."""
    members = range(len(makespans))
    if name == "random":
        return rng.choices(members, k=count)
    if name == "roulette":
        worst = max(makespans)
        return rng.choices(members, [worst - value + 1 for value in makespans], k=count)
    if name == "tournament":
        return [min(rng.choices(members, k=k), key=makespans.__getitem__) for _ in range(count)]
    raise ValueError(f"unknown selection {name!r}")
