"""The step from a shop to the tables that the core works with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop import _core
from flowshop._common.checks import Ints
from flowshop._model.stations import Labels, Station, lay_out
from flowshop._model.time_base import TimeBase


@dataclass(slots=True, eq=False)
class Tables:
    """A shop in whole ticks and by station. ``tables_of(shop)`` gives it. Never change it.

    Attributes
    ----------
    scale
        Ticks per unit of the user's times.
    ticks
        The processing times, jobs x stations, with ``SKIP`` where a job does not visit.
    stations
        Each column's stage, label and number of machines, in line order.
    machines
        The number of machines at each station.
    core
        The compiled shop, which times sequences and is what the methods solve.
    """

    scale: int
    ticks: Ints
    stations: tuple[Station, ...]
    machines: list[int]
    core: _core.Shop

    def time(self, ticks: int) -> float:
        """Convert ticks to the user's unit: an int in a shop of whole numbers."""
        return ticks if self.scale == 1 else ticks / self.scale

    def times(self, ticks: Ints) -> NDArray[Any]:
        """Convert an array of ticks as `time` does."""
        return ticks if self.scale == 1 else ticks / self.scale

    def same_problem(self, other: "Tables") -> bool:
        """Return whether the core sees the two shops as one, whatever their names."""
        return self is other or (
            self.scale == other.scale
            and self.machines == other.machines
            and np.array_equal(self.ticks, other.ticks)
        )


def build_tables(
    base: TimeBase, machines: Sequence[int], dedicated: Mapping[int, Labels]
) -> Tables:
    """Lay the stages out as stations, and hand the times to the core."""
    ticks, stations = lay_out(base.ticks("times"), machines, dedicated)
    counts = [station.machines for station in stations]
    return Tables(base.scale, ticks, stations, counts, _core.Shop(ticks, counts))
