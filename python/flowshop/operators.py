"""The crossovers and mutations of the genetic algorithms, for use in a search of your own."""

import os
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from flowshop import _core
from flowshop._common import checks
from flowshop._common.checks import Ints
from flowshop._solver import operator_names
from flowshop.errors import InputError

__all__ = ["crossover", "mutate"]


def crossover(
    name: str,
    first: ArrayLike,
    second: ArrayLike,
    *,
    cuts: Sequence[int] | None = None,
    seed: int | None = None,
) -> tuple[Ints, Ints]:
    """Cross two parents and return two children. The second child swaps the parents' roles.

    Parameters
    ----------
    name
        "1x", "2x", "ox", "lox", "nox", "pmx" or "cycle".
    first, second
        Two orders of the same distinct integers.
    cuts
        One position for "1x", none for "cycle", otherwise two: ``(3, 7)`` makes ``first[3:7]``
        the middle. They are random by default.
    seed
        Fixes the random cuts. By default each call draws afresh.

    Examples
    --------
    >>> a, b = [1, 2, 3, 4, 5, 6, 7, 8, 9], [9, 3, 7, 8, 2, 6, 5, 1, 4]
    >>> crossover("nox", a, b, cuts=(3, 7))[0].tolist()
    [8, 2, 1, 4, 5, 6, 7, 9, 3]
    """
    name = checks.choice("the crossover", name, operator_names.CROSSOVERS)
    jobs, first_ranks = _ranked("first", first)
    others, second_ranks = _ranked("second", second)
    if not np.array_equal(jobs, others):
        raise InputError(
            f"job {np.setxor1d(jobs, others)[0]} is in only one of first and second; "
            "give two orders of the same jobs"
        )
    positions = None if cuts is None else _cuts(name, cuts, len(jobs))
    one, two = _core.crossover(name, first_ranks, second_ranks, positions, _seed(seed))
    return jobs[one], jobs[two]


def mutate(name: str, sequence: ArrayLike, *, seed: int | None = None) -> Ints:
    """Return a mutated copy of a sequence.

    Parameters
    ----------
    name
        "swap" exchanges two jobs, "insertion" moves one, and "inversion" reverses a segment.
    sequence
        Distinct integers.
    seed
        Fixes the random choice. By default each call draws afresh.

    Examples
    --------
    >>> sorted(mutate("swap", [5, 6, 7], seed=1).tolist())
    [5, 6, 7]
    """
    name = checks.choice("the mutation", name, operator_names.MUTATIONS)
    jobs, ranks = _ranked("sequence", sequence)
    return jobs[_core.mutate(name, ranks, _seed(seed))]


def _ranked(place: str, sequence: ArrayLike) -> tuple[Ints, Ints]:
    """Return the jobs in rising order, and the sequence as a permutation of their ranks."""
    values = checks.indices(place, sequence)
    order = values.argsort()
    jobs = values[order]
    repeated = jobs[1:] == jobs[:-1]
    if repeated.any():
        raise InputError(f"{place} holds job {jobs[repeated.argmax()]} twice; give each job once")
    ranks = np.empty_like(values)
    ranks[order] = np.arange(len(values))
    return jobs, ranks


def _cuts(name: str, cuts: object, length: int) -> list[int] | None:
    positions = checks.listed("cuts", cuts, operator_names.CROSSOVERS[name], f"cut of {name}")
    positions = [checks.integer(f"cuts[{k}]", cut, 0, length) for k, cut in enumerate(positions)]
    if positions != sorted(positions):
        raise InputError(f"cuts is {tuple(positions)}; give the smaller position first")
    return positions or None


def _seed(seed: int | None) -> int:
    if seed is None:
        return int.from_bytes(os.urandom(8), "little")
    return checks.integer("seed", seed, 0, checks.MAX_SEED)
