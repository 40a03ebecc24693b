"""Time and improve given sequences.

These functions sit in other people's inner loops, so each hands its argument straight to the
core and looks at it only when the core declines. The hottest also spare the call to `tables_of`.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop._common.checks import Ints, indices, integer
from flowshop._model.instance import Instance, checked, tables_of
from flowshop._model.tables import INFEASIBLE
from flowshop.errors import InputError


def evaluate(instance: Instance, sequences: ArrayLike) -> Any:
    """Return the value of the shop's first aim for one sequence, or for each row of a table.

    Rows are timed several at a time in vector lanes. A sequence that cannot keep every rule and
    limit has an infinite value. For a weighted sum of aims, the value is that sum.

    Parameters
    ----------
    instance
        The shop.
    sequences
        Every job's index, from 0, once; or one such sequence a row. A NumPy integer array is
        fastest.

    Returns
    -------
    int, float or numpy.ndarray
        Of integers where all times and weights are whole numbers and no value is infinite.

    Examples
    --------
    >>> shop = Instance([[3, 2], [1, 4]], due=[5, 6], objective="tardiness")
    >>> evaluate(shop, [1, 0]), evaluate(shop, [[0, 1], [1, 0]]).tolist()
    (2, [3, 2])
    """
    tables = checked(instance)._tables
    try:
        many = np.ndim(sequences if hasattr(sequences, "ndim") else sequences[:1]) > 1  # type: ignore[index]
    except (TypeError, ValueError, KeyError):
        many = False
    time = tables.core.values if many else tables.core.value
    try:
        figures: Any = time(sequences)
    except TypeError:
        figures = None
    if figures is None:
        figures = time(indices("sequences", sequences, ndim=1 + many))
    return (tables.values if many else tables.value)(tables.aims[0], figures)


def makespan(instance: Instance, sequence: ArrayLike) -> float:
    """Return the time at which the last job ends when jobs enter the line in the given order.

    Parameters
    ----------
    instance
        The shop.
    sequence
        Every job's index, from 0, once. A NumPy integer array is fastest.

    Returns
    -------
    int or float
        An int where all times are whole numbers; infinite if the order cannot keep every rule.

    Examples
    --------
    >>> makespan(Instance([[3, 2], [1, 4]]), [1, 0])
    7
    """
    try:
        ticks = instance._tables.core.makespan(sequence)
    except (TypeError, AttributeError):
        ticks = None
    if ticks is None:
        ticks = tables_of(checked(instance)).core.makespan(indices("sequence", sequence))
    if ticks == INFEASIBLE:
        return math.inf
    scale = instance._tables.scale
    return ticks if scale == 1 else ticks / scale


def makespans(instance: Instance, sequences: ArrayLike) -> NDArray[Any]:
    """Return the makespans of many sequences, several at a time in vector lanes.

    Parameters
    ----------
    instance
        The shop.
    sequences
        One sequence a row. A NumPy integer array is fastest.

    Returns
    -------
    numpy.ndarray
        Of int64 where all times are whole numbers and no makespan is infinite, else of float64.

    Examples
    --------
    >>> makespans(Instance([[3, 2], [1, 4]]), [[0, 1], [1, 0]]).tolist()
    [9, 7]
    """
    try:
        ticks = instance._tables.core.makespans(sequences)
    except (TypeError, AttributeError):
        ticks = None
    if ticks is None:
        shop = tables_of(checked(instance)).core
        if isinstance(sequences, list | tuple) and not sequences:
            sequences = np.empty((0, instance.num_jobs), np.int64)
        ticks = shop.makespans(indices("sequences", sequences, ndim=2))
    return instance._tables.values("makespan", ticks)


def best_insertion(instance: Instance, sequence: ArrayLike, job: int) -> tuple[int, float]:
    """Find the place in a sequence at which one more job is best for the shop's aims.

    For the makespan on single machines without rules, all places are tried in about the time of
    three evaluations.

    Parameters
    ----------
    instance
        The shop.
    sequence
        Some or all of the other jobs, each once. It may be empty, and is not changed.
    job
        The index of the job to insert.

    Returns
    -------
    tuple
        The first best position, as ``list.insert`` takes it, and the first aim's value
        with the job there.

    Examples
    --------
    >>> best_insertion(Instance([[3, 2], [1, 4], [2, 2]]), [1, 0], 2)
    (1, 9)
    """
    if checked(instance).num_jobs == 0:
        raise InputError("the shop has no job to insert; give a shop with jobs")
    job = integer("job", job, 0, instance.num_jobs - 1)
    others = indices("sequence", sequence)
    try:
        position, figure = tables_of(instance).core.best_insertion(others, job)
    except InputError:
        # The core would name a position past the end of the caller's sequence.
        if job in others:
            raise InputError(f"job {job} is in sequence already; take it out first") from None
        raise
    return position, _value(instance, figure)


def two_opt(instance: Instance, sequence: ArrayLike) -> tuple[Ints, float]:
    """Make one 2-opt pass: try reversing each segment, and keep each reversal that gains.

    Parameters
    ----------
    instance
        The shop.
    sequence
        The order to start from: every job's index, once. It is not changed.

    Returns
    -------
    tuple
        The new sequence and its first aim's value.

    Examples
    --------
    >>> sequence, length = two_opt(Instance([[3, 2], [1, 4]]), [0, 1])
    >>> sequence.tolist(), length
    ([1, 0], 7)
    """
    improved, figure = tables_of(checked(instance)).core.two_opt(indices("sequence", sequence))
    return improved, _value(instance, figure)


def _value(instance: Instance, figure: int) -> float:
    tables = tables_of(instance)
    return tables.value(tables.aims[0], figure)
