"""What one cell says: a number in either notation, a duration, a skip or an error."""

import datetime as dt
import re
from decimal import Decimal
from numbers import Integral, Real

from flowshop.io._values.units import SECONDS, unit_named

Cell = str | float
"""Text, or a stored fraction. That stays a float, since its point cannot be a thousands mark."""

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its value."""


DASHES = frozenset({"-", "--", "---", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014", "\u2212"})

_LONGEST = 60
_SPELLINGS = str.maketrans(
    dict.fromkeys("\xa0\u202f\u2009'\u2019\u066c", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"\uff0e": ".", "\uff0c": ",", "\uff1a": ":", "\u066b": ".", "\uff0d": "-"}
)


def _number(point: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"\d+|(?!0)\d{{1,3}}(?:[{group} ]\d{{3}})+|(?!0)\d\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    )
    return re.compile(rf"\+?(?:(?:{whole})(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][-+]?\d{{1,2}})?")


_NUMBER = {".": _number(".", ","), ",": _number(",", ".")}
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_ISO = re.compile(r"P(?=.*\d)(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_SPELLED = re.compile(r"(\d+) ?h ?([0-5]?\d) ?(?:m|min|mins)?", re.IGNORECASE)
_WITH_UNIT = re.compile(r"([\d., ]*\d) ?([^\W\d_]+)\.?")
_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})"
    r"|\d\d?\.?[- ][^\W\d_]{3,9}\.?[- ]\d{2,4})([ T].*)?"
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


def tidy(cell: str) -> str:
    return (cell if cell.isascii() and "'" not in cell else cell.translate(_SPELLINGS)).strip()


def readings(cell: str) -> dict[str, float]:
    """The number in a tidy cell, for each decimal mark under which it is one."""
    if len(cell) > _LONGEST:
        return {}
    return {
        point: float(cell.replace(group, "").replace(" ", "").replace(point, "."))
        for point, group in (".,", ",.")
        if _NUMBER[point].fullmatch(cell)
    }


def seconds(cell: str, minutes_first: bool = False) -> float | None:
    """The length of a duration such as 1:30, 26:00:05, 1h30 or PT1H30M."""
    if len(cell) > _LONGEST:
        return None
    if found := _CLOCK.fullmatch(cell) or _ISO.fullmatch(cell):
        days, hours, minutes, rest = (float((x or "0").replace(",", ".")) for x in found.groups())
        if minutes_first and cell.count(":") == 1:
            return hours * 60 + minutes
        return days * 86400 + hours * 3600 + minutes * 60 + rest
    if found := _SPELLED.fullmatch(cell):
        return int(found[1]) * 3600 + int(found[2]) * 60
    return None


def split_unit(cell: str) -> tuple[str, int | None]:
    """Split "12 min" into its number and its unit's length in seconds."""
    found = _WITH_UNIT.fullmatch(cell) if len(cell) <= _LONGEST else None
    unit = found and unit_named(found[2])
    return (found[1], SECONDS[unit]) if found and unit else (cell, None)


def looks_like_time(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    cell = tidy(cell)
    if cell[:1].isalpha() and cell[0] != "P":
        return False
    return bool(readings(split_unit(cell)[0])) or seconds(cell) is not None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and _DATE.fullmatch(cell) is not None


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def is_value(cell: Cell) -> bool:
    """Whether a cell stands where a time would, even if it is not one."""
    return looks_like_time(cell) or cell in DASHES or is_error(cell)


def fault(cell: Cell) -> str | None:
    """Cause and remedy for a spreadsheet's error value."""
    if cell == UNCALCULATED:
        return (
            "a formula has no saved value; recalculate it in a spreadsheet program and save as XLSX"
        )
    return (
        f"{cell} is an error value; mend the formula or type the value" if is_error(cell) else None
    )
