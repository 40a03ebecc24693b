"""Dates as people type them and as spreadsheets store them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cached_property

from flowshop._common.checks import shown
from flowshop._model.dates import as_date
from flowshop.errors import InputError
from flowshop.io._names import tokens
from flowshop.io._values.cells import Cell, tidy

_LONGEST = 80
_MONTH_NAMES = """january januar janner janvier enero janeiro gennaio januari января
february februar fevrier febrero fevereiro febbraio februari февраля
march marz maerz mrz mars marzo marco maart mrt марта
april avril abril aprile апреля
may mai mayo maio maggio mei мая
june juni juin junio junho giugno июня
july juli juillet julio julho luglio июля
august aout agosto augustus августа
september septembre septiembre setembro settembre сентября
october oktober octobre octubre outubro ottobre октября
november novembre noviembre novembro ноября
december dezember decembre diciembre dezembro dicembre декабря"""
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES.splitlines(), 1)
    for name in tokens(names)
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # Begins both June and July in French.
}

_CLOCK = r"(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?|h|uhr)?"
_TIME = re.compile(rf"(?=\d+ ?[:hapu]){_CLOCK}", re.IGNORECASE)
_THEN_TIME = r"\.?(?:(?:,? (?:at )?|T)(?P<time>\d.*))?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_NAME = r"(?P<name>[^\W\d_]{3,})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?"
_EITHER_ORDER = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?{_YEAR}{_THEN_TIME}")
_ONE_ORDER = [
    re.compile(rf"{form}{_THEN_TIME}")
    for form in (
        r"(?P<year>\d{4})[-/.年년] ?(?P<month>\d\d?)[-/.月월] ?(?P<day>\d\d?)[日일]?",
        rf"{_DAY}[-/ ]?(?:de )?{_NAME},?[-/ ]?(?:de )?{_YEAR}",
        rf"{_NAME}[- ]{_DAY},?[- ]{_YEAR}",
    )
]
_WEEKDAY = re.compile(r"^[^\W\d_]{2,}\.?,? ")
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_SHORT_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T\d:]{0,9}")
_NEAR_DAYS = 1000

SERIALS = (40_000, 60_000)
"""The counts of days that a spreadsheet stores for the dates of our times."""
YEAR_FIRST = (20_000_101, 21_001_231)
"""The dates of this century, written as one number."""


class NoStart(InputError):
    """There is a date, and no start to count it from."""


class UnclearDate(InputError):
    """A date could have its day or its month first."""


class Dates:
    """Reads the dates of one file, which all have their day and month in one order.

    Parameters
    ----------
    cells
        The file's cells, from any number of sheets. They are looked at only if a date such as
        03/01/2027 needs another, such as 13/01/2027, to settle the order.
    """

    def __init__(self, cells: Iterable[Cell]) -> None:
        self._cells = cells

    def read(self, cell: Cell) -> date | None:
        """Return a ``datetime`` if the cell has a time of day, a ``date`` if not, or else None."""
        if isinstance(cell, str) and _SHORT_ISO.fullmatch(cell) and (moment := as_date(cell)):
            return moment
        meanings = meanings_of(cell)
        if len(set(meanings.values())) < 2:
            return next(iter(meanings.values()), None)
        orders = self._orders
        if not orders and re.search(r"\d\. ?\d\d?\.", str(cell)):
            orders = {"day"}  # Those who write points put the day first.
        if len(orders) != 1:
            one, other = (f"{day.day} {day:%B}" for day in meanings.values())
            raise UnclearDate(
                f"{shown(cell)} could be {one} or {other}; write the dates with the year first, "
                f"such as {meanings['day']:%Y-%m-%d}, or with the month's name"
            )
        return meanings[min(orders)]

    @cached_property
    def _orders(self) -> set[str]:
        """What comes first in the dates that can be read in one way only."""
        texts = (cell for cell in set(self._cells) if isinstance(cell, str))
        found = (meanings_of(cell) for cell in texts if _EITHER_ORDER.search(cell[:_LONGEST]))
        return {order for meanings in found if len(meanings) == 1 for order in meanings} - {""}


def is_typed_date(cell: Cell) -> bool:
    return bool(meanings_of(cell))


def time_of_day(cell: Cell) -> timedelta | None:
    """The time since midnight in a cell such as 14:30, 14h30, 2 pm or 24:00."""
    if not (found := _TIME.fullmatch(tidy(str(cell)))):
        return None
    hours, minutes, seconds = (int(part or 0) for part in found.groups()[:3])
    if found[4]:
        if not 0 < hours <= 12:
            return None
        hours = hours % 12 + 12 * (found[4].lower() == "p")
    passed = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return passed if max(minutes, seconds) < 60 and passed <= timedelta(1) else None


def stored_date(number: float) -> date | None:
    """The date that a spreadsheet's count of days, or a number like 20270301, would stand for."""
    if YEAR_FIRST[0] <= number <= YEAR_FIRST[1] and number % 1 == 0:
        with suppress(ValueError):
            return date(int(number) // 10_000, int(number) // 100 % 100, int(number) % 100)
    if not SERIALS[0] <= number <= SERIALS[1]:
        return None
    moment = datetime(1899, 12, 30) + timedelta(seconds=round(number * 86400))
    return moment if number % 1 else moment.date()


def is_near(day: date, start: date | None) -> bool:
    """Whether a plan that begins at `start` could well speak of this day."""
    return start is not None and abs(day.toordinal() - start.toordinal()) < _NEAR_DAYS


def meanings_of(cell: Cell) -> dict[str, date]:
    """What a cell means if the "day" or the "month" is first, or under "" if it has one order."""
    if not isinstance(cell, str) or not 5 < len(cell) <= _LONGEST:
        return {}
    cell = " ".join(tidy(cell).split())
    if _ISO.match(cell):
        with suppress(InputError):  # What seemed the name of a zone may be "pm".
            if moment := as_date(cell):
                return {"": moment}
    return _parsed(cell) or _parsed(_WEEKDAY.sub("", cell))


def _parsed(text: str) -> dict[str, date]:
    orders: dict[str, tuple[int, int]] = {}
    if found := _EITHER_ORDER.fullmatch(text):
        first, second = int(found[1]), int(found[3])
        orders = {"day": (second, first), "month": (first, second)}
    elif found := next(filter(None, (form.fullmatch(text) for form in _ONE_ORDER)), None):
        parts = found.groupdict()
        month = parts.get("month") or _MONTHS.get("".join(tokens(parts["name"])), 0)
        orders = {"": (int(month), int(found["day"]))}
    if not found:
        return {}
    year = int(found["year"]) + 2000 * (len(found["year"]) == 2)
    passed = time_of_day(found["time"]) if found["time"] else None
    meanings: dict[str, date] = {}
    for order, (month, day) in () if found["time"] and passed is None else orders.items():
        with suppress(ValueError, OverflowError):
            whole = date(year, month, day)
            meanings[order] = whole if passed is None else datetime.combine(whole, time()) + passed
    return meanings
