"""What one cell says: a number in either notation, a duration, a skip or an error."""

import re

from flowshop.io._tables._options import SECONDS
from flowshop.io._tables._sheet import UNCALCULATED, Cell
from flowshop.io._tables._words import unit_named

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
