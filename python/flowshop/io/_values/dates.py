"""Dates with a time of day, in ISO form or as a spreadsheet saves them in CSV."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime

from flowshop.io._values.cells import Cell, tidy

_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})"
    r"|\d\d?\.?[- ][^\W\d_]{3,9}\.?[- ]\d{2,4})([ T].*)?"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_DAYS = ("%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%d %b %Y", "%d-%b-%Y")
_HOURS = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p")


def is_date(cell: Cell) -> bool:
    """Whether a cell has the shape of a date, be it a valid one or not."""
    return isinstance(cell, str) and _DATE.fullmatch(cell) is not None


def read_dates(cells: Iterable[Cell]) -> dict[Cell, set[datetime]]:
    """For each cell that is a date, the moments that it may mean.

    Cells are read together, since one order of day and month must fit them all: 13/03/2027
    settles 01/03/2027, which alone could mean two days.
    """
    dates: dict[Cell, set[datetime]] = {}
    local = []
    for cell in dict.fromkeys(cells):
        if isinstance(cell, str) and _ISO.match(tidy(cell)):
            with suppress(ValueError):
                dates[cell] = {datetime.fromisoformat(tidy(cell).replace("Z", "+00:00"))}
        elif isinstance(cell, str) and ":" in cell:
            local.append(cell)
    for day in _DAYS:
        with suppress(ValueError):
            for cell, moment in [(cell, _moment(cell, day)) for cell in local]:
                dates.setdefault(cell, set()).add(moment)
    return dates


def _moment(cell: str, day: str) -> datetime:
    for form in (f"{year} {hour}" for year in (day, re.sub("%Y$", "%y", day)) for hour in _HOURS):
        with suppress(ValueError):
            return datetime.strptime(tidy(cell), form)
    raise ValueError(cell)
