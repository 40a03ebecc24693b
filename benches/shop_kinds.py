"""Three-stage shops outside the paper's classes.

In each, the dedicated machines are about as loaded as the shared ones. With one clear bottleneck
a proof would come from the one-machine bound alone, and the kind would measure nothing.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import flowshop as fs

Ints = NDArray[np.int64]


def _draw(rng: np.random.Generator, jobs: int, high: int, share: float = 0.5) -> tuple[Ints, Ints]:
    """Draw shared times up to ``high``, and last ones that give the same expected load."""
    types = (rng.random(jobs) >= share).astype(np.int64)
    last_high = np.rint(high / np.array([share, 1 - share])).astype(np.int64)[types]
    shared = rng.integers(1, high + 1, (jobs, 2))
    return np.column_stack([shared, rng.integers(1, last_high + 1)]), types


def long_times(rng: np.random.Generator, jobs: int) -> fs.Instance:
    """Shared times up to 5,000 and last ones up to 10,000."""
    times, types = _draw(rng, jobs, 5_000)
    return fs.Instance(times, dedicated={2: types})


def decimal_times(rng: np.random.Generator, jobs: int) -> fs.Instance:
    """Hundredths, up to 20 on the shared machines and 40 on the others."""
    times, types = _draw(rng, jobs, 2_000)
    return fs.Instance(times / 100, dedicated={2: types})


def equal_loads(rng: np.random.Generator, jobs: int) -> fs.Instance:
    """Random operations are lengthened until all machines have exactly the same load."""
    times, types = _draw(rng, jobs, 20)
    everyone = np.arange(jobs)
    machines = [(everyone, 0), (everyone, 1), *((everyone[types == k], 2) for k in set(types))]
    load = max(times[machine].sum() for machine in machines)
    for visitors, stage in machines:
        np.add.at(times[:, stage], rng.choice(visitors, load - times[visitors, stage].sum()), 1)
    return fs.Instance(times, dedicated={2: types})


def uneven_split(rng: np.random.Generator, jobs: int) -> fs.Instance:
    """Nine jobs in ten are of one type; the others take nine times as long at the last stage."""
    times, types = _draw(rng, jobs, 20, share=0.9)
    return fs.Instance(times, dedicated={2: types})


def repeated_products(rng: np.random.Generator, jobs: int) -> fs.Instance:
    """Every job is one of four to eight products."""
    count = int(rng.integers(4, 9))
    products = rng.integers(0, count, jobs)
    times, types = rng.integers(1, 21, (count, 3))[products], products % 2
    load = times[:, :2].sum() / 2
    for kind in set(types):
        last = times[types == kind, 2]
        times[types == kind, 2] = np.maximum(1, np.rint(last * load / last.sum()))
    return fs.Instance(times, dedicated={2: types})


def finer_steps(rng: np.random.Generator, jobs: int, problem_class: int, steps: int) -> fs.Instance:
    """The paper's class 4 or 5, with each unit of time cut into this many steps."""
    first, second = rng.integers(steps, 20 * steps + 1, (2, jobs))
    last = second + {4: 5, 5: 10}[problem_class] * steps
    types = rng.integers(0, 2, jobs)
    return fs.Instance(np.column_stack([first, second, last]), dedicated={2: types})


KINDS: dict[str, Callable[[np.random.Generator, int], fs.Instance]] = {
    "Times up to 10,000": long_times,
    "Decimal times": decimal_times,
    "All four machines equally loaded": equal_loads,
    "A 90/10 split of types": uneven_split,
    "A few products, repeated": repeated_products,
}
