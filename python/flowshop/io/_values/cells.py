"""The plain form in which the reader sees a cell, and the cells that hold no value."""

import datetime as dt
import re
from decimal import Decimal
from numbers import Integral, Real

Cell = str | float
"""Text, or a stored fraction. That stays a float, since its point cannot be a thousands mark."""

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its value."""


DASHES = frozenset({"-", "--", "---", *"\u2010\u2011\u2012\u2013\u2014\u2212"})
"""What people type for "nothing here"."""
NO_VALUE = frozenset({"n/a", "na", "none", "null", "nan", "nat"})
"""What programs write for a missing value, in lower case."""

_SPELLINGS = str.maketrans(
    dict.fromkeys("\xa0\u202f\u2009'\u2019\u066c", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"\uff0e": ".", "\uff0c": ",", "\uff1a": ":", "\u066b": ".", "\uff0d": "-"}
)


_ERROR = re.compile(r"#(N/A|NV|N/D|[^\W\d_][\w/]*[!?]|#+)|Err:\d+")


def plain(value: object) -> Cell:
    """Reduce a workbook's or a frame's value to a `Cell`."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else float(value)
    if value is None:
        return ""
    if isinstance(value, bool | Integral):
        return str(value)
    if isinstance(value, Real | Decimal):
        return plain(float(value))
    elapsed = _elapsed(value)
    if elapsed is None:
        return str(value)
    # A time is stored as a fraction of a day, so digits past the millisecond are noise.
    total = round(elapsed.total_seconds() * 1000)
    seconds, milli = divmod(abs(total), 1000)
    clock = f"{'-' * (total < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{clock}.{milli:03}" if milli else clock


def _elapsed(value: object) -> dt.timedelta | None:
    """The length of a stored time. Past 24 hours, it may come as a date just after the epoch."""
    if isinstance(value, dt.timedelta):
        return value
    if isinstance(value, dt.time):
        return dt.datetime.combine(dt.date.min, value.replace(tzinfo=None)) - dt.datetime.min
    if not isinstance(value, dt.date) or value.year not in (1899, 1900, 1904):
        return None
    clock = value.time() if isinstance(value, dt.datetime) else dt.time()
    moment = dt.datetime.combine(value, clock)
    if value.year == 1904:
        return moment - dt.datetime(1904, 1, 1)
    # Excel counts a 29 February in 1900.
    return moment - dt.datetime(1899, 12, 31 if moment < dt.datetime(1900, 3, 1) else 30)


def text(cell: Cell) -> str:
    return str(cell).strip()


def tidy(cell: str) -> str:
    """Respell the marks within a number in ASCII, with a space between groups of digits."""
    return (cell if cell.isascii() and "'" not in cell else cell.translate(_SPELLINGS)).strip()


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def fault(cell: Cell) -> str | None:
    """Cause and remedy for a spreadsheet's error value."""
    if cell == UNCALCULATED:
        return (
            "a formula has no saved value; recalculate it in a spreadsheet program and save as XLSX"
        )
    return (
        f"{cell} is an error value; mend the formula or type the value" if is_error(cell) else None
    )
