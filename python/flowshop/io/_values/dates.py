"""The shape of a date, and the dates in a plan, which have a time of day."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime

from flowshop.io._values.cells import Cell, tidy
from flowshop.io._values.typed_dates import meanings_of

_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})"
    r"|\d\d?\.?[- ][^\W\d_]{3,9}\.?[- ]\d{2,4})([ T].*)?"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")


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
    found = {cell: meanings_of(cell) for cell in local}
    for order in ("day", "month"):
        # Programs put the month first only between slashes.
        moments = {
            cell: own.get("") or own.get(order if "/" in cell else "day")
            for cell, own in found.items()
        }
        fitting = {cell: own for cell, own in moments.items() if isinstance(own, datetime)}
        for cell, moment in fitting.items() if len(fitting) == len(local) else ():
            dates.setdefault(cell, set()).add(moment)
    return dates
