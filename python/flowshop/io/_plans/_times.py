"""The starts and ends of a plan, however they are written, as millionths of the shop's unit."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from math import isfinite

from flowshop._common.checks import shown
from flowshop._verify.judge import MILLION
from flowshop.errors import InputError
from flowshop.io._values import plain, tidy

_NUMBER = re.compile(r"[+-]?(?:\d{1,30}\.?\d{0,30}|\.\d{1,30})(?:[eE][+-]?\d{1,2})?")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,6})?))?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_SPACED = re.compile(r"[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d*)?")
_DAYS = ("%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%d %b %Y", "%d-%b-%Y")
_HOURS = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p")
_MICROSECOND = timedelta(microseconds=1)
_TOO_LARGE = 10**30


def plan_times(
    cells: list[tuple[str, object]], start: datetime | None, seconds: int, decimal: str | None
) -> tuple[list[int], datetime | None]:
    """Convert cells, each with its place, for a unit of so many seconds.

    Also return the moment that counts as 0, if the plan is in dates.
    """
    cells = _with_iso_dates(cells)
    # The option describes the shop's file first, and the plans that we write always use a point.
    commas = any(isinstance(cell, str) and "," in cell for _, cell in cells)
    values = [_value(place, cell, decimal if commas else ".") for place, cell in cells]
    for (place, _), value in zip(cells, values, strict=True):
        if _kind(value) != _kind(values[0]):
            raise InputError(
                f"{place}: the plan mixes {_kind(value)} with {_kind(values[0])} "
                f"({cells[0][0]}); write all times one way"
            )

    moments = [value for value in values if isinstance(value, datetime)]
    origin = None
    if moments:
        origin = start or min(moments)
        if (origin.tzinfo is None) != (moments[0].tzinfo is None):
            raise InputError("only one of the plan and --start has a time zone; give both or none")
        spans = [moment - origin for moment in moments]
    else:
        spans = [value for value in values if isinstance(value, timedelta)]
        if start is not None:
            spans = [span - _since_midnight(start.time()) for span in spans]
    if spans:
        return [round(Fraction(span // _MICROSECOND, seconds)) for span in spans], origin
    return [value for value in values if isinstance(value, int)], None


def _with_iso_dates(cells: list[tuple[str, object]]) -> list[tuple[str, object]]:
    """Respell dates as a spreadsheet saves them in CSV, if one order of day and month fits all."""
    written = dict.fromkeys(cell for _, cell in cells if isinstance(cell, str) and ":" in cell)
    readings = []
    for day in _DAYS:
        with suppress(ValueError):
            readings.append({cell: _moment(cell, day) for cell in written})
    if not written or not readings:
        return cells
    for place, cell in cells:
        if isinstance(cell, str) and readings[0].get(cell) != readings[-1].get(cell):
            raise InputError(
                f"{place}: {shown(cell)} could have its day or its month first; "
                "write dates as 2027-03-01 06:00, or save the plan as XLSX"
            )
    iso = readings[0]
    return [(at, iso.get(cell, cell) if isinstance(cell, str) else cell) for at, cell in cells]


def _moment(cell: str, day: str) -> str:
    for form in (f"{year} {hour}" for year in (day, re.sub("%Y$", "%y", day)) for hour in _HOURS):
        with suppress(ValueError):
            return str(datetime.strptime(tidy(cell), form))
    raise ValueError(cell)


def _kind(value: int | timedelta | datetime) -> str:
    if isinstance(value, datetime):
        return "dates" if value.tzinfo is None else "dates in a time zone"
    return "numbers" if isinstance(value, int) else "hours and minutes"


def _value(place: str, cell: object, decimal: str | None) -> int | timedelta | datetime:
    if isinstance(cell, date | time | timedelta):
        # A workbook's time past 24 hours poses as a date, which the reader sees through.
        cell = plain(cell)
    if type(cell) is int and abs(cell) < _TOO_LARGE:
        return cell * MILLION
    if type(cell) is float and isfinite(cell) and abs(cell) < _TOO_LARGE:
        return round(Fraction(repr(cell)) * MILLION)
    if isinstance(cell, str):
        text = tidy(cell)
        if found := _DURATION.fullmatch(text):
            hours, minutes, seconds = found.groups("0")
            return timedelta(hours=int(hours), minutes=int(minutes), seconds=float(seconds))
        if _DATE.match(text):
            with suppress(ValueError):
                return datetime.fromisoformat(text.replace("Z", "+00:00"))
        digits = _with_a_point(place, text, decimal)
        if _NUMBER.fullmatch(digits):
            return round(Fraction(digits) * MILLION)
    raise InputError(
        f"{place}: {'a blank' if cell in (None, '') else shown(cell)} is not a time; "
        "give a number, a duration such as 1:30, or a date such as 2027-03-01 06:00"
    )


def _with_a_point(place: str, text: str, decimal: str | None) -> str:
    if _SPACED.fullmatch(text):
        return text.replace(" ", "").replace(",", ".")
    if decimal is None:
        if any(grouped.fullmatch(text) for grouped in _GROUPED.values()):
            raise InputError(
                f"{place}: {shown(text)} could be a decimal or thousands; "
                "give the decimal mark with --decimal"
            )
        decimal = "," if text.rfind(",") > text.rfind(".") else "."
    whole, mark, part = text.partition(decimal)
    thousands = "." if decimal == "," else ","
    if _GROUPED[thousands].fullmatch(whole):
        whole = whole.replace(thousands, "")
    return f"{whole}.{part}" if mark else whole


def _since_midnight(moment: time) -> timedelta:
    return datetime.combine(date.min, moment) - datetime.min
