"""Put a plan's starts and ends on the shop's time line, in millionths of its unit."""

from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import shown
from flowshop._model.wall_clock import DAY, SECOND, dates_since, since
from flowshop._verify.terms import MILLION
from flowshop.errors import InputError
from flowshop.io._values import Cell, read_dates, read_time

_NUMBERS, _DURATIONS, _CLOCK_TIMES = "numbers", "durations", "times of day"


class _Value(NamedTuple):
    kind: str
    """How it is written. A plan keeps to one kind."""
    value: Fraction | datetime
    """A date, or the time since the plan's start in the shop's unit."""


def plan_times(
    cells: list[tuple[str, Cell]], start: datetime | None, seconds: int, decimal: str | None
) -> tuple[list[int], datetime | None]:
    """Convert cells, each with its place, for a unit of so many seconds.

    Also return the moment that counts as 0, if the plan is in dates.
    """
    dates = read_dates(cell for _, cell in cells)
    # The option describes the shop's file first, and the plans that we write always use a point.
    mark = decimal if any("," in str(cell) for _, cell in cells) else "."
    known: dict[Cell, _Value] = {}
    places: dict[str, str] = {}
    for place, cell in cells:
        if cell not in known:
            try:
                known[cell] = (
                    _date(cell, dates[cell]) if cell in dates else _time(cell, mark, start, seconds)
                )
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
        kind, value = known[cell]
        places.setdefault(kind if value or kind != _NUMBERS else "zero", place)
    _refuse_mixture(places)

    values = [known[cell].value for _, cell in cells]
    moments = [value for value in values if isinstance(value, datetime)]
    if not moments:
        return [round(value * MILLION) for value in values if isinstance(value, Fraction)], None
    origin = start or min(moments)
    if origin.tzinfo is None and moments[0].tzinfo is not None:
        raise InputError("only one of the plan and --start has a time zone; add --time-zone")
    passed = dates_since(origin, moments, [False] * len(moments)).tolist()
    return [round(Fraction(microseconds, seconds)) for microseconds in passed], origin


def _refuse_mixture(places: dict[str, str]) -> None:
    """Take the first place of each kind of time. A bare 0 is a number, or a duration."""
    kinds = dict(places)
    if "zero" in kinds:
        kinds.setdefault(_DURATIONS if _DURATIONS in kinds else _NUMBERS, kinds.pop("zero"))
    if len(kinds) > 1:
        (first, there), (other, here), *_ = kinds.items()
        raise InputError(
            f"{here}: the plan mixes {other} with {first} ({there}); write all times one way"
        )


def _date(cell: Cell, moments: set[datetime]) -> _Value:
    moment, *others = moments
    if others:
        raise InputError(
            f"{shown(cell)} could have its day or its month first; "
            "write dates as 2027-03-01 06:00, or save the plan as XLSX"
        )
    return _Value("dates" if moment.tzinfo is None else "dates in a time zone", moment)


def _time(cell: Cell, mark: str | None, start: datetime | None, seconds: int) -> _Value:
    time = read_time(cell, signed=True)
    if time is None or not (numbers := time.numbers(mark)):
        raise InputError(
            f"{'a blank' if cell == '' else shown(cell)} is not a time; "
            "give a number, a duration such as 1:30, or a date such as 2027-03-01 06:00"
        )
    if len(numbers) > 1:
        raise InputError(
            f"{shown(cell)} could be a decimal or thousands; give the decimal mark with --decimal"
        )
    number = Fraction(numbers[0])
    if time.unit is None:
        return _Value(_NUMBERS, number)
    if start is None or not time.is_clock:
        return _Value(_DURATIONS, number * time.unit / seconds)
    if abs(number) * SECOND > datetime.max.toordinal() * DAY:
        raise InputError(f"{shown(cell)} is past the year 9999; give a time of day, such as 7:30")
    shown_time = start.toordinal() * DAY + round(number * SECOND)
    passed = since(start, np.array([shown_time])).item()
    return _Value(_CLOCK_TIMES, Fraction(passed, SECOND * seconds))
