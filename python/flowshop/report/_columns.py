"""Tables that are made a column at a time."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeVar

from flowshop._common.checks import Ints
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._model.station_rules import Mask
from flowshop._model.tables import NEVER_DUE
from flowshop.errors import InputError
from flowshop.report._tables import Cell, Table, header

_Item = TypeVar("_Item")
Column = Sequence[Cell]
Columns = dict[str, Column]


class Times:
    """Turns arrays of ticks into columns. A cell outside `where` is left empty.

    Attributes
    ----------
    dated
        Whether each job has a due time.
    """

    def __init__(self, shop: Instance, clock: Clock) -> None:
        self._tables, self._clock, self._unit = tables_of(shop), clock, shop.unit
        self.dated: Mask = self._tables.due != NEVER_DUE
        self._moment = cache(clock.moment)

    def titled(self, title: str) -> str:
        """Add the unit to a title, since a sheet may be handed out without the summary."""
        return f"{title} ({self._unit})" if self._unit else title

    def numbers(self, ticks: Ints, where: Mask | None = None) -> list[float | None]:
        """Return ticks as numbers in the shop's unit."""
        times = self._tables.times(ticks).astype(object)
        if where is not None:
            times[~where] = None
        cells: list[float | None] = times.tolist()
        return cells

    def readable(self, ticks: Ints, where: Mask | None = None) -> Column:
        """Return ticks as clock times or, without a start, as numbers."""
        return self._moments(self.numbers(ticks, where))

    def both(self, ticks: Mapping[str, Ints], where: Mask | None = None) -> Columns:
        """Return a column of numbers for each title and, with a start, one of clock times."""
        numbers = {title: self.numbers(each, where) for title, each in ticks.items()}
        timed = numbers.items() if self._clock.start else ()
        return {**numbers, **{f"{title}_clock": self._moments(each) for title, each in timed}}

    def _moments(self, times: list[float | None]) -> Column:
        if self._clock.start is None:
            return times
        return [None if time is None else self._on_calendar(time) for time in times]

    def _on_calendar(self, time: float) -> Cell:
        try:
            return self._moment(time)
        except InputError:
            # A due time that stands for "never" may lie past the year 9999.
            return None


def picked(items: Sequence[_Item], indices: Ints) -> list[_Item]:
    return list(map(items.__getitem__, indices.tolist()))


def table(name: str, columns: Columns) -> Table:
    """Return the rows of these columns, under their titles."""
    return Table(name, [header(*columns), *map(list, zip(*columns.values(), strict=True))])
