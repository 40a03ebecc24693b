"""Read the sheet Downtime."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import TypeGuard

from flowshop._model.clock import Clock
from flowshop._model.moments import counted_stops
from flowshop._model.stage import Stage
from flowshop.errors import InputError
from flowshop.io._plant.book import Book
from flowshop.io._plant.columns import DOWNTIME, DOWNTIME_DATE
from flowshop.io._plant.rules.places import ALL, Place, Places
from flowshop.io._plant.table import PlantTable
from flowshop.io._values import Cell
from flowshop.io._values.typed_dates import time_of_day

Moment = float | date
Stop = tuple[Moment, Moment]
_WITH_DATE = replace(DOWNTIME, columns=(DOWNTIME_DATE, *DOWNTIME.columns))


def read_downtime(
    book: Book, places: Places, *, has_shifts: bool
) -> tuple[dict[Place, list[Stop]], set[date]]:
    """Return the stops of stages and machines, and the holidays of a plant that has shifts."""
    stops: dict[Place, dict[Stop, None]] = {}
    holidays: set[date] = set()
    for page in book.pages(DOWNTIME):
        if (table := page.open(_WITH_DATE, book.context)) is None:
            continue
        if table.has("date") and not table.has("from"):
            table.columns["from"] = table.columns.pop("date")
        if not table.check_columns():
            continue
        at = places.of_rows(table)
        for row, (begin, end) in _stops(table):
            for place in at[row]:
                if place == ALL and has_shifts and is_day(begin) and begin == end:
                    holidays.add(begin)
                    continue
                for own in places.stages if place == ALL else [place]:
                    stops.setdefault(own, {})[begin, end] = None
    return {place: list(own) for place, own in stops.items()}, holidays


def is_day(moment: object) -> TypeGuard[date]:
    """Whether it is a date without a time of day."""
    return isinstance(moment, date) and not isinstance(moment, datetime)


def _stops(table: PlantTable) -> Iterator[tuple[int, Stop]]:
    """Yield each row that has no mistake."""
    rows = zip(table.moments("date"), _moments(table, "from"), _moments(table, "to"), strict=True)
    for row, (day, first, last) in enumerate(rows):
        if row in table.bad_rows:
            continue
        title = "from"
        try:
            begin = _begin(day, first)
            title = "to"
            stop = _with_end(begin, last)
            _check_order(stop, table)
        except InputError as error:
            table.mistake(row, title, str(error))
            continue
        _doubt(table, row, stop)
        yield row, stop


def _moments(table: PlantTable, title: str) -> list[Moment | timedelta | None]:
    """A ``timedelta`` is a time of day, which needs a date from another cell."""
    unit, context = table.unit(title), table.context
    may_be_clock = not unit and (context.start or context.has_bad_start or table.has("date"))

    def convert(cell: Cell) -> Moment | timedelta:
        is_length = str(cell).lower().endswith("h") and ":" not in str(cell)
        passed = time_of_day(cell) if may_be_clock and not is_length else None
        return context.moment(cell, unit) if passed is None else passed

    return table.read(table.columns.get(title, title), convert)


def _begin(day: Moment | None, first: Moment | timedelta | None) -> Moment:
    if day is not None:
        if not isinstance(day, date) or not isinstance(first, timedelta | None):
            raise InputError("give a date under 'date', and here a time of day such as 14:00")
        return day if first is None else datetime.combine(day, time()) + first
    if first is None:
        raise InputError("is blank; fill it in, or remove the row")
    if isinstance(first, timedelta):
        raise InputError(
            "a time of day needs its date, as in 2027-03-01 14:00; "
            "a break on every day belongs in Shifts"
        )
    return first


def _with_end(begin: Moment, last: Moment | timedelta | None) -> Stop:
    if isinstance(last, timedelta):
        if not isinstance(begin, date):
            raise InputError("a time of day needs its date, as in 2027-03-01 14:00")
        since = begin if isinstance(begin, datetime) else datetime.combine(begin, time())
        end = datetime.combine(begin, time(), since.tzinfo) + last
        return begin, end + timedelta(end <= since)
    if last is not None:
        return begin, last
    # Data frames and some exports give every date a time of day.
    if isinstance(begin, datetime) and begin.time() == time():
        begin = begin.date()
    if not is_day(begin):
        raise InputError("is blank; say when work goes on. Only a date alone needs no end")
    return begin, begin


def _check_order(stop: Stop, table: PlantTable) -> None:
    start, unit = table.context.start, table.context.unit
    if start is None and any(isinstance(moment, date) for moment in stop):
        return  # The start is a mistake of its own.
    try:
        counted_stops(Stage("", downtime=[stop])._values["downtime"], Clock(start, unit))
    except InputError as error:
        if "earlier one first" not in str(error):
            raise
        raise InputError(
            f"{stop[1]} is before {stop[0]}; give the earlier one under 'from'"
        ) from None


def _doubt(table: PlantTable, row: int, stop: Stop) -> None:
    begin, end = stop
    if begin == end and not is_day(begin):
        table.doubt(f"{table.row_name(row)} ends as it begins, so it stops nothing")
    # A workbook stores midnight as it stores a date alone.
    elif isinstance(begin, datetime) and is_day(end) and end > begin.date():
        table.doubt(
            f"{table.row_name(row)} lasts until the end of {end}; "
            f"if it ends as that day begins, write {end - timedelta(1)}"
        )
