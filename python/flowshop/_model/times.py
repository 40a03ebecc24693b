"""An array of exact times, counted in whole ticks."""

from typing import Any

import numpy as np

from flowshop._common.checks import Ints

SKIP = -1
"""The tick count that stands for no time, as at a station that a job does not visit."""

MAX_EXACT_FLOAT = 2**53
TOO_LARGE = "too large to be exact; use a coarser unit or fewer decimal places"


class Times:
    """A read-only array of exact times: `ticks`, of which `scale` make a unit, or ``SKIP``."""

    __slots__ = ("scale", "ticks")

    def __init__(self, ticks: Ints, scale: int) -> None:
        ticks.setflags(write=False)
        self.ticks, self.scale = ticks, scale

    def tolist(self) -> list[Any]:
        """Return the times in the user's unit, with None for no time."""
        cells = (self.ticks if self.scale == 1 else self.ticks / self.scale).astype(object)
        cells[self.ticks == SKIP] = None
        return list(cells.tolist())

    def rescaled(self, scale: int) -> Ints:
        """Return the ticks at a scale that is a multiple of their own. Read-only."""
        if scale == self.scale:
            return self.ticks
        ticks = (self.ticks * (scale // self.scale)).clip(min=SKIP)
        ticks.flags.writeable = False
        return ticks

    def total(self) -> int:
        """Return the ticks that these times add to a shop's total."""
        return sum(self.ticks.clip(min=0).ravel().tolist())

    def rough_total(self) -> int:
        """Return at least `total`, quickly."""
        return int(self.ticks.max(initial=0)) * self.ticks.size

    def without_zeros(self) -> "Times":
        """Return these times with no time in place of each zero."""
        return Times(np.where(self.ticks == 0, SKIP, self.ticks), self.scale)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Times):
            return NotImplemented
        return self.scale == other.scale and np.array_equal(self.ticks, other.ticks)

    def __hash__(self) -> int:
        return hash((self.ticks.shape, self.ticks[:16].tobytes()))

    def __getstate__(self) -> tuple[Ints, int]:
        return self.ticks, self.scale

    def __setstate__(self, state: tuple[Ints, int]) -> None:
        # Dask unpickles arrays in place, at any offset of a message; the core needs them aligned.
        Times.__init__(self, state[0].copy(), state[1])
