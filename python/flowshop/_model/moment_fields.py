"""The kinds of field that take dates: the start, release and due times, and downtime."""

import math
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timezone
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flowshop._common.checks import is_missing, listed, shown
from flowshop._model import dates
from flowshop._model.amounts import coarsest, exact_amounts
from flowshop._model.clock import Clock
from flowshop._model.moments import Moments, counted_stops
from flowshop._model.record import Field, Record
from flowshop._model.rule_fields import JobNumbers
from flowshop._model.shop_clock import clock_of
from flowshop._model.ticks import Place
from flowshop._model.times import Times
from flowshop.errors import InputError

Moment = float | date | str | np.datetime64
Stops = Iterable[tuple[Moment, Moment] | date | str] | ArrayLike


class Start(Field[datetime | None]):
    """The date and time of time 0."""

    def check(self, value: Any, record: Any) -> datetime:
        return dates.with_named_zone(dates.as_start(value))

    def same(self, record: Any, other: Any) -> bool:
        # One moment in two zones gives other shifts.
        return self.to_json(record) == self.to_json(other)

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: self.stored(record) and dates.as_text(self.stored(record))}


class JobMoments(JobNumbers):
    """A number or a date for each job. Dates are kept for `replace`; the attribute has numbers."""

    def __init__(self, none: str, *, day_ends: bool, blank: int | None = 0, negative: str) -> None:
        super().__init__(none, blank=blank, negative=negative, since=2)
        self.day_ends = day_ends

    def check(self, value: Any, record: Any) -> Any:
        if isinstance(value, Moments):
            return Moments(super().check(value.numbers, record), value.dates)
        kind = getattr(getattr(value, "dtype", None), "kind", "O")
        if not isinstance(value, Iterable) or isinstance(value, str) or kind in "iufm":
            return super().check(value, record)
        cells, found = _without_dates(self.name, _items(self.name, value))
        numbers = super().check(cells, record)
        return Moments(numbers, found) if found else numbers

    def stored(self, record: Any) -> Any:
        value = record._values[self.name]
        if not isinstance(value, Moments):
            return value
        if (key := f"_counted_{self.name}") not in vars(record):
            numbers = value.counted(self.name, clock_of(record), self.day_ends)
            ticks = numbers.ticks.clip(min=0) if self.negative == "zero" else numbers.ticks
            vars(record)[key] = coarsest(ticks, numbers.scale)
        return vars(record)[key]

    def to_json(self, record: Any) -> dict[str, Any]:
        value = record._values[self.name]
        if isinstance(value, Moments):
            return {self.name: value.cells(as_text=True)}
        return super().to_json(record)


class Downtime(Field[tuple[tuple[Any, Any], ...] | None]):
    """Pairs of from and to, or whole days. They are stored as `Moments`, a row for each."""

    def check(self, value: Any, record: Any) -> Moments:
        if isinstance(value, Moments):
            return value
        cells: list[Any] = []
        for index, stop in enumerate(_items(self.name, value)):
            is_row = isinstance(stop, list | tuple | np.ndarray)
            pair = _items(self.name, stop) if is_row else [dates.as_date(stop)] * 2
            if len(pair) != 2 or not all(map(_is_given if is_row else _is_day, pair)):
                raise InputError(
                    f"{self.name}[{index}] is {shown(stop)}; give a pair of from and to, as in "
                    "[(240, 300)], or a date for that whole day"
                )
            cells += pair
        cells, found = _without_dates(self.name, cells, per_row=2)
        table = np.fromiter(cells, object, len(cells)).reshape(-1, 2)
        stops = Moments(exact_amounts(Place(self.name), table, negative="keep"), found)
        if not found:
            counted_stops(stops, Clock())
        return stops

    def public(self, record: Any) -> tuple[tuple[Any, Any], ...] | None:
        return None if self.stored(record) is None else tuple(_pairs(self.stored(record).cells()))

    def is_idle(self, value: Moments) -> bool:
        begins, ends = value.numbers.ticks.T
        return not value.dates and bool((ends <= begins.clip(min=0)).all())

    def same(self, record: Any, other: Any) -> bool:
        ours, theirs = (self.stated(r) and set(self.__get__(r) or ()) for r in (record, other))
        return bool(ours == theirs)

    def parts(self, record: Any) -> Iterable[tuple[str, Record | Times]]:
        return ()  # Only the shop can count the dates, so its calendars bring these times.

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: list(map(list, _pairs(self.stored(record).cells(as_text=True))))}


def _is_given(value: Any) -> bool:
    return np.ndim(value) == 0 and not is_missing(value) and value != math.inf


def _is_day(value: object) -> bool:
    return isinstance(value, date) and not isinstance(value, datetime)


def _items(place: str, values: Any) -> list[Any]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "mM" and values.ndim:
        return list(values)  # `tolist` would give bare counts of nanoseconds.
    if hasattr(values, "to_list") and not isinstance(values, Mapping):
        return [None if is_missing(cell) else cell for cell in values.to_list()]
    return listed(place, values)


def _without_dates(
    place: str, cells: list[Any], per_row: int = 1
) -> tuple[list[Any], dict[int, date]]:
    """Return the cells with a 0 in place of each date, and the dates by index."""
    found: dict[int, date] = {}
    for index, cell in enumerate(cells):
        if type(cell) is datetime and cell.tzinfo is None and not cell.fold:
            found[index], cells[index] = cell, 0
            continue
        if not isinstance(cell, str | date | np.datetime64):
            continue
        moment = dates.as_date(cell)
        if isinstance(moment, datetime):
            offset = moment.utcoffset()
            moment = moment.replace(tzinfo=None if offset is None else timezone(offset), fold=0)
        if moment is not None:
            found[index], cells[index] = moment, 0
        elif isinstance(cell, str):
            raise InputError(
                f"{place}[{index // per_row}] is {shown(cell)}: give a number, or a date with the "
                "year first, such as '2027-03-01 06:00'"
            )
        else:
            cells[index] = None
    return cells, found


def _pairs(cells: list[Any]) -> list[tuple[Any, Any]]:
    return list(zip(cells[::2], cells[1::2], strict=True))
