"""Compare the two forms in which our plans give each time: a number and a clock time."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from fractions import Fraction
from functools import cache

from flowshop._common.checks import shown
from flowshop._model.clock import UNITS, Clock
from flowshop._model.instance import Instance
from flowshop._model.wall_clock import dates_since
from flowshop._verify.terms import MILLION
from flowshop.errors import InputError
from flowshop.io._plans.tables import Row
from flowshop.io._plans.times import plan_times
from flowshop.io._values import Cell, plain, read_dates, text

NUMBERS, CLOCK_TIMES = slice(3, 5), slice(5, 7)
"""Where a row of `operations.fields` has its start and end in each form."""

_SAMPLE = 200


class ClockColumns:
    """The clock times of some rows, and the moment from which their numbers count.

    Attributes
    ----------
    readable
        Whether any clock time is a date.
    clock
        The one by which numbers and clock times agree: the shop's if any do, or else the commonest.
    """

    def __init__(self, rows: list[Row], shop: Instance, clock: Clock, decimal: str | None) -> None:
        self._dates = read_dates(cell for row in rows for cell in row.cells[CLOCK_TIMES])
        self.readable, self.clock = bool(self._dates), clock
        if not self.readable:
            return
        cells = {cell: place for place, cell in _filled(rows, NUMBERS)}
        placed = [(place, cell) for cell, place in cells.items()]
        numbers, _ = plan_times(placed, clock.start, UNITS[clock.unit or "minutes"], decimal)
        self._numbers = dict(zip(cells, numbers, strict=True))
        for place, cell in _filled(rows, CLOCK_TIMES):
            if cell not in self._dates:
                raise InputError(
                    f"{place}_clock: {shown(cell)} is not a date and time; "
                    "give one such as 2027-03-01 06:00"
                )
        # A spreadsheet saves in CSV only what it shows, which may lack the seconds.
        has_seconds = any(one.second for moments in self._dates.values() for one in moments)
        self._tolerance = 1 if has_seconds else 60
        self._agree = cache(self._shows)
        pairs = [pair for row in rows for pair in _pairs(row)]
        counts_alike = shop.start is not None and any(self._agree(*pair) for pair in pairs)
        if pairs and not counts_alike:
            self.clock = self._commonest(pairs, clock, shop)
            self._agree = cache(self._shows)

    def disagree(self, row: Row) -> bool:
        """Whether a row that has a start in both forms says two things."""
        has_both = text(row.cells[NUMBERS][0]) and text(row.cells[CLOCK_TIMES][0])
        return bool(has_both) and not all(self._agree(*pair) for pair in _pairs(row))

    def by_clock(self, row: Row, clock: Clock) -> Row:
        """Return the row with its numbers counted anew, from its clock times."""
        cells = list(row.cells)
        for index, (number, cell) in enumerate(
            zip(cells[NUMBERS], cells[CLOCK_TIMES], strict=True)
        ):
            # A number that agrees is the more exact.
            if clock is not self.clock or not (
                text(number) and text(cell) and self._agree(number, cell)
            ):
                cells[NUMBERS.start + index] = self._counted(cell, clock) if text(cell) else ""
        return Row(row.place, cells)

    def _counted(self, cell: Cell, clock: Clock) -> Cell:
        start = clock.start or min(map(min, self._dates.values()))
        moments = [m if start.tzinfo else m.replace(tzinfo=None) for m in self._dates[cell]]
        # Of a day and a month that could change places, the plan's own dates are the nearer.
        passed = min(dates_since(start, moments, [False] * len(moments)).tolist(), key=abs)
        return plain(round(Fraction(passed, UNITS[clock.unit or "minutes"])) / MILLION)

    def _shows(self, number: Cell, cell: Cell) -> bool:
        with suppress(InputError):
            meant = self.clock.moment(self._numbers[number] / MILLION)
            if isinstance(meant, datetime):
                return any(_apart(meant, one) < self._tolerance for one in self._dates[cell])
        return False

    def _commonest(self, pairs: list[tuple[Cell, Cell]], clock: Clock, shop: Instance) -> Clock:
        units = [clock.unit or "minutes"]
        if shop.unit is None and shop.start is None:
            units += [unit for unit in UNITS if unit not in units]
        zone = clock.start.tzinfo if clock.start else None
        votes: Counter[tuple[datetime | float, str]] = Counter()
        for unit in units:
            for number, cell in pairs[:: len(pairs) // _SAMPLE + 1]:
                for moment in sorted(self._dates[cell]):
                    there = Clock(moment.replace(tzinfo=moment.tzinfo or zone), unit)
                    with suppress(InputError):
                        votes[there.moment(-self._numbers[number] / MILLION), unit] += 1
        start, unit = max(votes, key=votes.__getitem__, default=(0, ""))
        return Clock(start, unit) if isinstance(start, datetime) else clock


def _filled(rows: list[Row], form: slice) -> Iterator[tuple[str, Cell]]:
    for place, cells in rows:
        for title, cell in zip(("start", "end"), cells[form], strict=True):
            if text(cell):
                yield f"{place}, {title}", cell


def _pairs(row: Row) -> list[tuple[Cell, Cell]]:
    both = zip(row.cells[NUMBERS], row.cells[CLOCK_TIMES], strict=True)
    return [pair for pair in both if all(map(text, pair))]


def _apart(one: datetime, other: datetime) -> float:
    """In seconds. A workbook keeps no zone, so there the clock on the wall decides."""
    if not (one.tzinfo and other.tzinfo):
        one, other = one.replace(tzinfo=None), other.replace(tzinfo=None)
    return abs((one - other).total_seconds())
