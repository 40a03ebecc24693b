"""The working time of several machines together, as a clock that counts work."""

from collections.abc import Sequence

import numpy as np

from flowshop._common.checks import Ints


class Capacity:
    """The work that machines can do from a start, which may be negative: before 0 all work."""

    def __init__(self, stops: Sequence[Ints], start: int) -> None:
        """Take each machine's stops, as rows of from and to."""
        edges = np.concatenate(stops).ravel()
        order = np.argsort(edges, kind="stable")
        # Step i begins at `_moments[i]`. The first also stands for all earlier time.
        self._moments = np.concatenate([[0], edges[order]])
        self._machines = np.concatenate([[len(stops)], order % 2 * 2 - 1]).cumsum()
        self._work = np.append(0, np.diff(self._moments) * self._machines[:-1]).cumsum()
        self._work -= self.work_by(np.array([start]))

    def work_by(self, moments: Ints) -> Ints:
        """Return the work that can be done by each moment."""
        step = np.searchsorted(self._moments[1:], moments, side="right")
        work: Ints = self._work[step] + self._machines[step] * (moments - self._moments[step])
        return work

    def moments_of(self, work: Ints) -> Ints:
        """Return the first moment by which each amount of work can be done."""
        step = np.searchsorted(self._work[1:], work)
        moments: Ints = self._moments[step] - (self._work[step] - work) // self._machines[step]
        return moments
