"""When one machine works: a map between clock time and working time."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from flowshop._common.checks import Ints


class Calendar:
    """A machine works from time 0, except in its stops. Methods take arrays, which broadcast.

    Attributes
    ----------
    stops
        Rows of from (included) and to (excluded), in order. None is empty or touches the next.

    Examples
    --------
    >>> calendar = Calendar(np.array([[4, 6], [5, 7]]))
    >>> calendar.stops.tolist(), calendar.end([0, 2], 4).tolist()
    ([[4, 7]], [4, 9])
    """

    def __init__(self, stops: Ints) -> None:
        self.stops = merged(stops.clip(min=0))
        self.stops.flags.writeable = False

    @cached_property
    def _lost(self) -> Ints:
        """The time lost in the first 0, 1, 2, ... stops."""
        return np.concatenate([[0], np.cumsum(self.stops[:, 1] - self.stops[:, 0])])

    @cached_property
    def _worked(self) -> Ints:
        """The working time before each stop, and before one that never comes."""
        return np.append(self.stops[:, 0] - self._lost[:-1], np.iinfo(np.int64).max)

    def worked(self, moments: ArrayLike) -> Ints:
        """Return the working time before each moment."""
        moments = np.asarray(moments, np.int64)
        over = np.searchsorted(self.stops[:, 1], moments, side="right")
        worked: Ints = np.minimum(moments - self._lost[over], self._worked[over])
        return worked

    def resumes(self, work: ArrayLike) -> Ints:
        """Return the moment of work at which this much has been done and more begins."""
        work = np.asarray(work, np.int64)
        moments: Ints = work + self._lost[np.searchsorted(self._worked, work, side="right")]
        return moments

    def end(self, starts: ArrayLike, work: ArrayLike) -> Ints:
        """Return when work of this length ends, if it begins then and pauses in each stop."""
        work = np.asarray(work, np.int64)
        return np.where(work > 0, self.resumes(self.worked(starts) + work - 1) + 1, starts)

    def latest_start(self, ends: ArrayLike, work: ArrayLike) -> Ints:
        """Return the last moment from which work of this length is done by then."""
        work = np.asarray(work, np.int64)
        return np.where(work > 0, self.resumes(self.worked(ends) - work), ends)

    def longest_stretch(self, until: int) -> int:
        """Return the longest time of work without a stop before `until`."""
        edges = np.concatenate([[0], self.stops.ravel(), [until]]).clip(max=until)
        return int((edges[1::2] - edges[::2]).max())

    def __bool__(self) -> bool:
        """Return whether the machine ever stops."""
        return len(self.stops) > 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Calendar):
            return NotImplemented
        return np.array_equal(self.stops, other.stops)


def merged(spans: Ints) -> Ints:
    """Return rows of from and to in order, without empty ones, and joined where they touch."""
    spans = spans[spans[:, 0] < spans[:, 1]]
    spans = spans[np.argsort(spans[:, 0], kind="stable")]
    reach = np.maximum.accumulate(spans[:, 1])
    apart = np.ones(len(spans) + 1, bool)
    apart[1:-1] = spans[1:, 0] > reach[:-1]
    return np.stack([spans[apart[:-1], 0], reach[apart[1:]]], axis=1)


ALWAYS = Calendar(np.zeros((0, 2), np.int64))
"""The calendar of a machine that never stops."""
