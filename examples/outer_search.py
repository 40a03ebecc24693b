"""Share jobs out between two lines, with thousands of warm-started solves. The data is made up."""

import numpy as np
from numpy.typing import NDArray

import flowshop as fs

# Counting iterations, not seconds, makes the whole search repeatable.
METHOD = fs.IteratedGreedy(iterations=5)

Line = tuple[list[int], float]
"""A line's jobs in order, and its makespan."""


def resequence(times: NDArray[np.int64], jobs: list[int], seed: int) -> Line:
    """Improve the order of one line's jobs, starting from the order that they have."""
    result = fs.solve(fs.Instance(times[jobs]), METHOD, seed=seed, initial=range(len(jobs)))
    return [jobs[index] for index in result.sequence], result.makespan


def search(times: NDArray[np.int64], steps: int = 1000) -> list[Line]:
    """Exchange two jobs between the lines, and keep each exchange that ends the work no later."""
    rng = np.random.default_rng(1)
    everything = list(range(len(times)))
    lines = [resequence(times, everything[first::2], seed=0) for first in (0, 1)]
    for step in range(steps):
        left, right = (jobs.copy() for jobs, _ in lines)
        i, j = rng.integers(len(left)), rng.integers(len(right))
        left[i], right[j] = right[j], left[i]
        trial = [resequence(times, jobs, seed=step) for jobs in (left, right)]
        if max(end for _, end in trial) <= max(end for _, end in lines):
            lines = trial
    return lines


if __name__ == "__main__":
    for jobs, makespan in search(fs.generate_taillard(jobs=24, stages=5).times):
        print(f"makespan {makespan}: {jobs}")
