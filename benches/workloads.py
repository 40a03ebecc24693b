"""The shops and sequences that the benchmarks work on."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import flowshop as fs


@dataclass(frozen=True)
class Known:
    """A three-stage instance whose optimum lies from ``lower`` to ``upper``."""

    shop: fs.Instance
    problem_class: int
    jobs: int
    lower: int
    upper: int

    def verify(self, result: fs.Result) -> None:
        """End the run if a result's makespan or bound contradicts this range."""
        if result.makespan < self.lower or result.lower_bound > self.upper:
            raise SystemExit(f"{self.shop!r}: {result!r} contradicts the known optimum.")


def read_three_stage(path: Path) -> list[Known]:
    """Read the JSON lines of the paper's five classes."""
    records = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [
        Known(shop, row["problem_class"], shop.num_jobs, row["lower"], row["upper"])
        for shop, row in zip(fs.read_all(path), records, strict=True)
    ]


def class_five(jobs: int = 200) -> fs.Instance:
    """Return the shop that the speed targets are set on."""
    return fs.generate(problem_class=5, jobs=jobs, seed=1)


def random_sequences(count: int, jobs: int) -> NDArray[np.int64]:
    """Return seeded permutations, one a row."""
    rows = np.tile(np.arange(jobs, dtype=np.int64), (count, 1))
    return np.random.default_rng(1).permuted(rows, axis=1)
