"""What all sheets of one plant share: how cells are read, and what is to be said of them."""

from dataclasses import dataclass, field
from datetime import date, datetime

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts.notation import unclear_mark
from flowshop.io._names import option, tokens
from flowshop.io._notes import Note
from flowshop.io._values import SECONDS, Cell
from flowshop.io._values.pieces import rounded_up
from flowshop.io._values.typed_dates import Dates, NoStart, is_near, stored_date

_MOST_MISTAKES = 200
_LARGEST = 1e15
_YES = "yes y true t 1 x on ja j oui si sim wahr vrai да 是"
_NO = "no n false f 0 off nein non nao falsch faux нет 否"
_FLAGS = dict.fromkeys(tokens(_YES), True) | dict.fromkeys(tokens(_NO), False)


@dataclass
class Context:
    """A plant's unit, start and ways of writing, with its mistakes and notes so far.

    The methods that read a cell raise `InputError` with cause and remedy, but no place.
    """

    dates: Dates
    decimal: str | None = None
    unit: str | None = None
    """What plain numbers count. Without it, times that state a unit become minutes."""
    start: datetime | None = None
    has_bad_start: bool = False
    """Whether the start is a mistake, which is then not repeated at every date."""
    lacks_start: bool = False
    """Whether a date or a shift has needed a start, and there is none."""
    met_units: bool = False
    """Whether any time has stated its unit."""
    unit_source: str | None = None
    """Where the unit was taken from, if no setting or option gives it."""
    mistakes: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def take_unit(self, unit: str | None, source: str) -> None:
        self.unit, self.unit_source = unit, source

    def raise_mistakes(self) -> None:
        found = list(dict.fromkeys(self.mistakes))
        if len(found) == 1:
            raise InputError(found[0])
        if found:
            more = len(found) - _MOST_MISTAKES
            lines = found[:_MOST_MISTAKES] + [f"and {more:,} more"] * (more > 0)
            raise InputError("\n  ".join([f"has {len(found):,} mistakes:", *lines]))

    def number(self, cell: Cell) -> float:
        """A number of at least 0 that is no time."""
        found = _values.read_time(cell)
        if found is None or found.unit:
            raise InputError(f"{shown(cell)} is no number of 0 or more; mend or clear it")
        return self._number(cell, found)

    def count(self, cell: Cell, least: int, most: int) -> int:
        found = _values.read_time(cell)
        number = self._number(cell, found) if found and not found.unit else -1.0
        if number % 1 or not least <= number <= most:
            raise InputError(f"{shown(cell)} is no whole number from {least} to {most:,}; mend it")
        return int(number)

    def flag(self, cell: Cell) -> bool:
        if (found := _FLAGS.get(" ".join(tokens(str(cell))))) is None:
            raise InputError(f"{shown(cell)} is neither yes nor no; write one of them")
        return found

    def time(self, cell: Cell, stated: str | None = None, *, signed: bool = False) -> float:
        """A length of time in the shop's unit, not yet rounded. `stated` is its title's unit."""
        found = _values.read_time(cell, signed=signed)
        if found is None:
            raise InputError(
                f"{shown(cell)} is no time; give a number of 0 or more such as 12, "
                "or a duration such as 1:30 or 90 min"
            )
        if stated == "seconds" and found.duration.count(":") == 1:
            raise InputError(f"{shown(cell)} could be hours or minutes; write it as h:mm:ss")
        number = self._number(cell, found)
        if not (seconds := found.unit or (stated and SECONDS[stated])):
            return number
        self.met_units = True
        size = SECONDS[self.unit or "minutes"]
        return number if seconds == size else number * int(seconds) / size

    def moment(self, cell: Cell, stated: str | None = None) -> float | date:
        """A date, a date and time, or a time since the start."""
        day = self.dates.read(cell)
        if day is None:
            found = _values.read_time(cell, signed=True)
            if found is None:
                raise InputError(
                    f"{shown(cell)} is no date or time; give one such as 2027-03-01 14:00, "
                    "or a number that counts from the start"
                )
            if found.is_clock and not stated and self.start:
                raise InputError(
                    f"{shown(cell)} could be a time of day or a duration; add its date, "
                    "or put '(h)' in the title"
                )
            number = self.time(cell, stated, signed=True)
            day = None if stated or found.unit or not self.start else stored_date(number)
            if not (day and is_near(day, self.start)):
                return exact(number)
        if self.start is None and not self.has_bad_start:
            self.lacks_start = True
            raise NoStart(
                "a date needs a start to count from; "
                f"give it in Settings, or with {option('start')}"
            )
        if getattr(day, "tzinfo", None) and self.start and not self.start.tzinfo:
            raise InputError(f"{shown(cell)} has a time zone; give Settings a time zone too")
        return day

    def _number(self, cell: Cell, found: _values.Time) -> float:
        digits = found.digits
        small, *larger = sorted(map(float, found.numbers(self.decimal) or found.numbers(None)))
        if larger and len(digits) > 1 and larger[0] != small:
            raise InputError(unclear_mark(cell, small, larger[0]))
        if abs(small) >= _LARGEST:
            raise InputError(f"{shown(cell)} is too large; mend it or use a coarser unit")
        return small


def exact(time: float) -> float:
    """Round up a time that has more than six decimal places."""
    return int(time) if time % 1 == 0 else float(rounded_up(np.array([time]))[0])
