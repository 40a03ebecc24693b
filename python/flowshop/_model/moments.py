"""Moments given as numbers or as dates, and the count of each from a shop's start."""

from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from flowshop import _core
from flowshop._common.checks import Ints
from flowshop._model.amounts import Amounts, coarsest
from flowshop._model.clock import UNITS, Clock
from flowshop._model.times import TOO_LARGE
from flowshop._model.wall_clock import dates_since
from flowshop.errors import InputError


class Moments(NamedTuple):
    """Numbers, with a 0 in the place of each date, and the dates by their flat index."""

    numbers: Amounts
    dates: dict[int, date]

    def cells(self, *, as_text: bool = False) -> list[Any]:
        """Return the numbers and the dates as one flat list."""
        cells: list[Any] = Amounts(self.numbers.ticks.ravel(), self.numbers.scale).tolist()
        for index, moment in self.dates.items():
            cells[index] = moment.isoformat() if as_text else moment
        return cells

    def counted(self, name: str, clock: Clock, day_ends: ArrayLike) -> Amounts:
        """Count the dates from the clock's start. `day_ends` says where a day means its end."""
        if not self.dates:
            return self.numbers
        for moment in self.dates.values():
            if clock.start is None:
                raise InputError(
                    f"{name} has the date {moment}, but the shop has no start to count from; "
                    "give start, or a number"
                )
            if getattr(moment, "tzinfo", None) and not clock.start.tzinfo:
                raise InputError(
                    f"{name} has {moment}, in a time zone, but start has none; give start a zone"
                )
        assert clock.start is not None
        at = list(self.dates)
        ends = np.broadcast_to(day_ends, self.numbers.ticks.shape).ravel()[at].tolist()
        passed = in_unit(dates_since(clock.start, list(self.dates.values()), ends), clock)
        scale = max(passed.scale, self.numbers.scale)
        if self.numbers.total() * (scale // self.numbers.scale) > _core.MAX_TOTAL_TIME:
            raise InputError(f"{name} has a number that is {TOO_LARGE}")
        ticks = self.numbers.rescaled(scale)
        ticks.flat[at] = passed.rescaled(scale)
        return Amounts(ticks, scale)


def in_unit(microseconds: Ints, clock: Clock) -> Amounts:
    """Convert to the clock's unit, to the nearest millionth, which keeps whole lengths whole."""
    seconds = UNITS[clock.unit or "minutes"]
    return coarsest((microseconds + seconds // 2) // seconds, 10**6)


def counted_stops(downtime: Moments, clock: Clock) -> Amounts:
    """Return downtime as rows of from and to in the clock's unit. Refuse a row that runs back."""
    stops = downtime.counted("downtime", clock, [False, True])
    for index in np.flatnonzero(stops.ticks[:, 0] > stops.ticks[:, 1])[:1].tolist():
        begin, end = downtime.cells()[2 * index : 2 * index + 2]
        raise InputError(f"downtime[{index}] is from {begin} to {end}; give the earlier one first")
    return stops
