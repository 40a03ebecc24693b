"""Bounds on the makespan that ignore the rules, which only delay operations."""

from collections.abc import Iterator

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.tables import Tables
from flowshop._model.times import SKIP


def plain_bounds(tables: Tables) -> Iterator[int]:
    """Yield the longest job, then a bound for each station and each pair of machines."""
    visits = tables.ticks != SKIP
    times = tables.ticks.clip(min=0)
    done = times.cumsum(axis=1)
    heads, tails = done - times, done[:, -1:] - done
    yield int(done.max(initial=0))

    for station, machines in enumerate(tables.machines):
        jobs = visits[:, station]
        if jobs.any():
            at = (jobs, station)
            yield station_bound(heads[at], times[at], tails[at], machines)

    for u, v, jobs in _pairs(tables):
        lags = heads[jobs, v] - done[jobs, u]
        both = _two_machine_makespan(times[jobs, u], lags, times[jobs, v])
        yield int(heads[jobs, u].min()) + both + int(tails[jobs, v].min())


def station_bound(heads: Ints, times: Ints, tails: Ints, machines: int) -> int:
    """Return the makespan that follows from each machine having a first and a last job."""
    used = min(machines, len(times))
    idle = sum(int(np.partition(ends, used - 1)[:used].sum()) for ends in (heads, tails))
    return -(-(idle + int(times.sum())) // used)


def _pairs(tables: Tables) -> Iterator[tuple[int, int, Ints]]:
    """Yield pairs of single machines, each with the jobs that its bound may count."""
    visits = tables.ticks != SKIP
    steps = visits.cumsum(axis=1)
    single = np.array(tables.machines) == 1
    # With a lag between two machines, overtaking can beat every single order.
    most_between = int(tables.core.one_order_suffices)
    for u in np.flatnonzero(single).tolist():
        jobs = np.flatnonzero(visits[:, u])
        linked = visits[jobs, u + 1 :] & single[u + 1 :]
        linked &= steps[jobs, u + 1 :] <= steps[jobs, u : u + 1] + 1 + most_between
        for offset in np.flatnonzero(linked.any(axis=0)).tolist():
            yield u, u + 1 + offset, jobs[linked[:, offset]]


def _two_machine_makespan(first: Ints, lags: Ints, second: Ints) -> int:
    """Return the least makespan of one order on two machines: Johnson's rule, Mitten's lags."""
    late = first > second
    order = np.lexsort((np.where(late, -(second + lags), first + lags), late))
    first, lags, second = first[order], lags[order], second[order]
    return int((first.cumsum() + lags + second[::-1].cumsum()[::-1]).max())
