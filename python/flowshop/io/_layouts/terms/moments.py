"""Read a column of release or due times: numbers, durations, dates or times of day."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time

import numpy as np

from flowshop._common.checks import shown
from flowshop.io import _values
from flowshop.io._layouts.notation import Notation, plain_of
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import unit_of
from flowshop.io._names import option
from flowshop.io._notes import Note
from flowshop.io._options import Options
from flowshop.io._values import Cell
from flowshop.io._values.pieces import rounded_up
from flowshop.io._values.typed_dates import (
    Dates,
    NoStart,
    UnclearDate,
    is_near,
    is_typed_date,
    stored_date,
    time_of_day,
)

_BLANKS = {"", "inf", "∞", *_values.NO_VALUE, *_values.DASHES}
_LARGEST = 1e12


@dataclass(frozen=True)
class Moments:
    table: Table
    dates: Dates
    start: datetime | None
    unit: str
    options: Options
    work: float
    """The sum of all times, against which a number may be too large for a time."""

    def read(self, column: Column) -> tuple[dict[Cell, float | date | None], list[Note]]:
        """What each distinct cell says, with None for a blank."""
        known: dict[Cell, float | date | None] = dict.fromkeys(column.cells)
        cells = [cell for cell in known if str(cell).lower() not in _BLANKS]
        texts = [c for c in cells if isinstance(c, str) and not c.replace(".", "", 1).isdecimal()]
        if self.start is None and any(map(is_typed_date, texts)):
            raise self._no_start(column, "dates")
        dated: dict[Cell, date] = {c: day for c in texts if (day := self._date(c, column))}
        notes: list[Note] = []
        if not unit_of(column.title):
            dated |= self._times_of_day(column, [c for c in texts if c not in dated], notes)
        cells = [cell for cell in cells if cell not in dated]
        numbers = self._numbers(column, cells)
        known |= dict(zip(cells, rounded_up(np.array(numbers)).tolist(), strict=True))
        if not unit_of(column.title) and (stored := self._stored_dates(column, numbers)):
            dated |= dict(zip(cells, stored, strict=True))
            notes.append(Note(f"The numbers in {self.table.name(column)} are read as dates"))
        elif dated and any(numbers):
            cell = cells[next(k for k, number in enumerate(numbers) if number)]
            message = f"{shown(cell)} is no date, though others are; give it a day, month and year"
            raise self.table.error_at(cell, column, message)
        return known | dated, notes

    def _date(self, cell: Cell, column: Column) -> date | None:
        try:
            day = self.dates.read(cell)
        except UnclearDate as unclear:
            raise UnclearDate(str(self.table.error_at(cell, column, str(unclear)))) from None
        if getattr(day, "tzinfo", None) and self.start and not self.start.tzinfo:
            message = f"{shown(cell)} has a time zone, and the start has none; add --time-zone"
            raise self.table.error_at(cell, column, message)
        return day

    def _times_of_day(
        self, column: Column, cells: list[str], notes: list[Note]
    ) -> dict[Cell, date]:
        """Cells such as 14:00 are on the start's day. If any is past 24:00, all are durations."""
        clocks = [cell for cell in cells if ":" in cell or cell.lower().endswith(("am", "pm"))]
        passed = [own for cell in clocks if (own := time_of_day(cell)) is not None]
        if not clocks or len(passed) < len(cells):
            return {}
        if self.start is None:
            raise self._no_start(column, "times of day")
        midnight = datetime.combine(self.start.date(), time())
        found: dict[Cell, date] = {c: midnight + own for c, own in zip(clocks, passed, strict=True)}
        said = f"{self.table.name(column)} is read as times of day on {midnight.date()}"
        if midnight + min(passed) < self.start.replace(tzinfo=None):
            remedy = "add their dates or, if they are durations, put '(h)' in the title"
            notes.append(Note.doubt(f"{said}, but some lie before the start; {remedy}"))
        else:
            notes.append(Note(said[0].upper() + said[1:]))
        return found

    def _numbers(self, column: Column, cells: list[Cell]) -> list[float]:
        """The cells in the shop's unit. Rounding would rob a stored date of its time of day."""
        if not cells:
            return []
        own, options = replace(column, cells=cells), self.options
        stated = unit_of(column.title)
        notation = Notation(self.table, column, options, options.decimal, stated, self.unit, True)
        numbers = np.nan_to_num(notation.times(plain_of(own), cells)[0])
        for k in np.flatnonzero(abs(numbers) > _LARGEST)[:1]:
            raise self.table.error_at(cells[k], column, "the time is too large; mend or clear it")
        found: list[float] = numbers.tolist()
        return found

    def _stored_dates(self, column: Column, numbers: list[float]) -> list[date]:
        """The dates that numbers such as 46447 stand for, unless they could well be times."""
        if not numbers or not (stored_date(min(numbers)) and stored_date(max(numbers))):
            return []
        days = [day for number in numbers if (day := stored_date(number))]
        are_near = all(is_near(day, self.start) for day in days)
        if len(days) < len(numbers) or not (are_near or 2 * self.work < min(numbers)):
            return []
        if self.start is None:
            raise self._no_start(column, "dates")
        return days

    def _no_start(self, column: Column, what: str) -> NoStart:
        return NoStart(
            f"{self.table.name(column)} has {what}, but there is no start to count from; "
            f"give it with {option('start')}"
        )
