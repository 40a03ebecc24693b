"""The hours of work, week after week."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from types import MappingProxyType
from typing import Any

import numpy as np

from flowshop._common.checks import Ints, listed, shown
from flowshop._common.documents import located, required
from flowshop._model import dates
from flowshop._model.calendar import merged
from flowshop._model.record import Field, Record, from_json, to_json
from flowshop._model.wall_clock import DAY, MINUTE, reading, since
from flowshop.errors import InputError

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEK = 7 * DAY
_DASH = r"\s*[-\u2013]\s*"
_TIME = r"([01]?[0-9]|2[0-3]|24(?=:00)):([0-5][0-9])"


class _Week(Field[Mapping[str, tuple[str, ...]]]):
    """The hours by days, as they were given."""

    def check(self, value: Any, record: Any) -> dict[str, tuple[str, ...]]:
        if not isinstance(value, Mapping):
            raise InputError(
                f"week is {shown(value)}; give a dict such as {{'Mon-Fri': ['06:00-14:00']}}"
            )
        return {
            days: (hours,) if isinstance(hours, str) else tuple(listed(shown(days), hours))
            for days, hours in value.items()
        }

    def public(self, record: Any) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType(self.stored(record))

    def same(self, record: Any, other: Any) -> bool:
        return np.array_equal(record._spans, other._spans)

    def hashed(self, record: Any) -> object:
        return record._spans.tobytes()

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: {days: list(hours) for days, hours in self.stored(record).items()}}


class _Holidays(Field[tuple[date, ...]]):
    """Whole days, in order."""

    def check(self, value: Any, record: Any) -> tuple[date, ...]:
        days = set()
        is_array = isinstance(value, np.ndarray) and value.ndim == 1
        for index, given in enumerate(value if is_array else listed(self.name, value)):
            day = dates.as_date(given)
            if day is None or reading(day) % DAY:
                raise InputError(
                    f"holidays[{index}] is {shown(given)}; give a date such as '2027-03-26', "
                    "and part of a day as downtime"
                )
            days.add(date(day.year, day.month, day.day))
        return tuple(sorted(days))

    def is_idle(self, value: Any) -> bool:
        return not value

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: [day.isoformat() for day in self.stored(record)]}


class Shifts(Record):
    """The hours of work, which repeat every week. They need the shop's ``start``.

    Hours are those of the clock on the wall, so they follow summer time if ``start`` has a zone.

    Parameters
    ----------
    week
        The hours by days. Days are written as "Sat", "Mon-Fri" or "Mon, Wed", and hours as
        "06:00-14:00", alone or in a list. Hours such as "22:00-06:00" end on the next day.
        Shifts that touch have no stop between them.
    holidays
        Dates without work. Each lasts from midnight to midnight, so it cuts a night shift short.

    Examples
    --------
    >>> Shifts({"Mon-Fri": ["06:00-14:00", "22:00-06:00"]}, holidays=["2027-03-26"])
    Shifts({'Mon-Fri': ['06:00-14:00', '22:00-06:00']}, holidays=['2027-03-26'])
    """

    week = _Week(default=NotImplemented)
    """A read-only dict of the hours by days."""
    holidays = _Holidays(default=())
    """The dates without work, in order."""

    def __init__(
        self, week: Mapping[str, str | Iterable[str]], *, holidays: Iterable[date | str] = ()
    ) -> None:
        with located("shifts"):
            self._fill(locals())

    def _derive(self) -> None:
        week = self._values["week"]
        given = [
            (day * DAY + begin, day * DAY + end)
            for days, hours in (week.items() if isinstance(week, dict) else ())
            for day in days_in(days)
            for begin, end in map(_hours, hours)
        ]
        if not given:
            raise InputError("there are no hours of work; give some, such as '06:00-14:00'")
        spans = np.array(given, np.int64)
        # From Monday 00:00, where Sunday's night shift ends too.
        self._spans = merged(np.concatenate([spans, spans - _WEEK]).clip(0, _WEEK))

    def __repr__(self) -> str:
        week, holidays = to_json(self).values()
        return f"Shifts({week}{f', holidays={holidays}' if holidays else ''})"


class ShiftsField(Field[Shifts | None]):
    """`Shifts`, or None. Those without a stop still take the place of a stage's or the shop's."""

    def check(self, value: Any, record: Any) -> Shifts:
        if not isinstance(value, Shifts):
            raise InputError(
                f"{self.name} is {shown(value)}; give flowshop.Shifts, such as "
                "Shifts({'Mon-Fri': ['06:00-14:00']})"
            )
        return value

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: to_json(self.stored(record))}

    def from_json(self, document: Mapping[str, Any]) -> Shifts | None:
        if self.name not in document:
            return None
        return from_json(Shifts, required(document, self.name, dict))


class ShopShifts(ShiftsField):
    """The shifts of a whole shop."""

    def is_idle(self, value: Shifts) -> bool:
        return never_stop(value)


def never_stop(shifts: Shifts) -> bool:
    """Return whether work goes on day and night, on every day."""
    return not shifts.holidays and shifts._spans.tolist() == [[0, _WEEK]]


def stops_per_week(shifts: Shifts) -> int:
    """Return at least the number of stops in a week without holidays."""
    return len(shifts._spans)


def stops_of(shifts: Shifts, start: datetime, days: int) -> Ints:
    """Return rows of from and to, in microseconds from `start`, for at least this many days."""
    monday = (start.toordinal() - start.weekday() - 7) * DAY
    mondays = monday + _WEEK * np.arange(days // 7 + 5)
    edges = (mondays[:-1, None] + shifts._spans.ravel()).ravel()
    between = np.concatenate([mondays[:1], edges, mondays[-1:]]).reshape(-1, 2)
    holidays = np.array([reading(day) for day in shifts.holidays], np.int64)
    stops = merged(np.concatenate([between, holidays[:, None] + [0, DAY]]).clip(*mondays[[0, -1]]))
    return merged(since(start, stops.ravel()).reshape(-1, 2).clip(min=0))


def days_in(text: object) -> list[int]:
    """Return the days in text such as "Mon-Fri", from 0 for Monday."""
    days: list[int] = []
    for part in text.split(",") if isinstance(text, str) else [""]:
        ends = [
            [day for day, name in enumerate(_DAYS) if len(word) > 1 and name.startswith(word)]
            for word in re.split(_DASH, part.strip().lower())
        ]
        if len(ends) > 2 or not all(ends):
            raise InputError(f"{shown(text)} is no day; give days such as 'Sat' or 'Mon-Fri'")
        first, last = ends[0][0], ends[-1][0]
        days += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
    return days


def _hours(text: object) -> tuple[int, int]:
    found = re.fullmatch(_TIME + _DASH + _TIME, text.strip()) if isinstance(text, str) else None
    if not found:
        raise InputError(f"{shown(text)} is no span of hours; give one such as '06:00-14:00'")
    begin, end = ((int(found[k]) * 60 + int(found[k + 1])) * MINUTE for k in (1, 3))
    return begin, begin + ((end - begin) % DAY or DAY)
