"""Random lines of every kind."""

from collections.abc import Callable
from functools import partial

import numpy as np

import flowshop as fs


def dedicated(rng: np.random.Generator, stages: int, at: int, balanced: bool) -> fs.Instance:
    """200 jobs with times 1..20, and two dedicated machines at one stage.

    Balanced, that stage takes 1..41, which gives each of its machines a shared one's mean load.
    """
    times = rng.integers(1, 21, (200, stages))
    if balanced:
        times[:, at] = rng.integers(1, 42, 200)
    return fs.Instance(times, dedicated={at: rng.integers(0, 2, 200)})


def three_stages(rng: np.random.Generator) -> fs.Instance:
    return fs.generate(5, 200, int(rng.integers(2**32)))


def permutation(rng: np.random.Generator, jobs: int, stages: int) -> fs.Instance:
    return fs.generate_taillard(jobs, stages, int(rng.integers(1, 2**31 - 1)))


def skipping(rng: np.random.Generator) -> fs.Instance:
    """One visit in five is left out."""
    return fs.Instance(rng.integers(1, 100, (50, 10)) * (rng.random((50, 10)) >= 0.2))


def parallel(rng: np.random.Generator) -> fs.Instance:
    return fs.Instance(rng.integers(1, 100, (50, 5)), machines=[3] * 5)


def mixed(rng: np.random.Generator) -> fs.Instance:
    """Parallel, single and dedicated machines of about equal load, with some skipped visits."""
    times = rng.integers(1, 34 * np.array([2, 1, 2, 3, 1]), (50, 5)) * (rng.random((50, 5)) >= 0.1)
    return fs.Instance(times, machines=[2, 1, 1, 3, 1], dedicated={2: rng.integers(0, 2, 50)})


KINDS: dict[str, Callable[[np.random.Generator], fs.Instance]] = {
    "Three stages, class 5, 200 x 3": three_stages,
    "Dedicated in the middle, 200 x 3": partial(dedicated, stages=3, at=1, balanced=True),
    "Permutation, 20 x 10": partial(permutation, jobs=20, stages=10),
    "Permutation, 100 x 20": partial(permutation, jobs=100, stages=20),
    "Skipped stages, 50 x 10": skipping,
    "Parallel machines, 50 x 5": parallel,
    "Mixed, 50 x 5": mixed,
}
