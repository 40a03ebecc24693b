"""A grid of raw cells, and the plain form in which the rest of the reader sees a cell."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple

from flowshop.io._tables._options import find

Cell = str | float
"""Text, or a stored fraction. That stays a float, since its point cannot be a thousands mark."""

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its value."""


class Merge(NamedTuple):
    """A block of merged cells: its first and last row and column, from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """``rows[0][0]`` is cell A1. An empty cell is "", and an error is text such as "#N/A"."""

    name: str
    rows: list[list[Any]]
    separator: str | None = None
    """Set for a text file, whose cells are all strings."""
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    notes: list[str] = field(default_factory=list)


def chosen(names: list[str], wanted: str | None) -> list[str]:
    """The name of the sheet that is wanted, or all."""
    return names if wanted is None else [names[find(wanted, names, "sheet", "sheet")]]


def letters(column: int) -> str:
    """Name a column, counted from 0, as a spreadsheet does."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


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
    if elapsed is None or elapsed < dt.timedelta(0):
        return str(value)
    # A time is stored as a fraction of a day, so digits past the millisecond are noise.
    seconds, milli = divmod(round(elapsed.total_seconds() * 1000), 1000)
    clock = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{clock}.{milli:03}" if milli else clock


def _elapsed(value: object) -> dt.timedelta | None:
    """A time past 24 hours in the format h:mm comes as a date just after the workbook's epoch."""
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
