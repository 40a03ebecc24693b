"""The one parser of times: numbers with either decimal mark, numbers with a unit, durations."""

import re
from math import inf
from typing import NamedTuple

from flowshop.io._values.cells import DASHES, Cell, is_error, tidy
from flowshop.io._values.units import SECONDS, unit_named

_LONGEST = 60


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


class Time(NamedTuple):
    """A time as a cell states it."""

    digits: dict[str, str]
    """The number as Python writes it, for each decimal mark under which the cell is one."""
    unit: int | None = None
    """The seconds in the cell's own unit, if it has one. A duration counts in seconds."""
    duration: str = ""
    """The cell, if it is a duration such as 1:30 or PT1H30M."""

    @property
    def is_clock(self) -> bool:
        """Whether it is written as a time of day would be, like 6:30 or 6h30."""
        return bool(self.duration) and set(self.duration.lower()) <= set("0123456789:.,h ")

    def numbers(self, mark: str | None) -> list[str]:
        """The numbers that it may mean. Without a decimal mark, 1,234 gives two."""
        return list(dict.fromkeys(n for its, n in self.digits.items() if mark in (its, None)))


def read_time(cell: Cell, *, minutes_first: bool = False, signed: bool = False) -> Time | None:
    """Read a cell such as 12, 7,5, 90 min, 1:30 or 1h30, or return None if it is no time.

    ``minutes_first`` takes 1:30 for 90 seconds, and ``signed`` admits numbers below zero.
    """
    if not isinstance(cell, str):
        is_time = abs(cell) < inf and (signed or cell >= 0)
        return Time(dict.fromkeys(_NUMBER, repr(cell))) if is_time else None
    if len(cell := tidy(cell)) > _LONGEST:
        return None
    if (length := _seconds(cell, minutes_first)) is not None:
        return Time(dict.fromkeys(_NUMBER, repr(length)), 1, cell)
    if signed and re.match(r"-[\d.,]", cell):
        time = _amount(cell[1:])
        return time and Time({mark: f"-{n}" for mark, n in time.digits.items()}, time.unit)
    return _amount(cell)


def _amount(cell: str) -> Time | None:
    """Read a number, with or without a unit."""
    found = _WITH_UNIT.fullmatch(cell)
    unit = found and unit_named(found[2])
    digits = _digits(found[1] if found and unit else cell)
    return Time(digits, SECONDS[unit] if unit else None) if digits else None


def _digits(cell: str) -> dict[str, str]:
    return {
        point: cell.replace(group, "").replace(" ", "").replace(point, ".")
        for point, group in (".,", ",.")
        if len(cell) <= _LONGEST and _NUMBER[point].fullmatch(cell)
    }


def readings(cell: str) -> dict[str, float]:
    """The number in a tidy cell, for each decimal mark under which it is one."""
    return {mark: float(digits) for mark, digits in _digits(cell).items()}


def _seconds(cell: str, minutes_first: bool) -> float | None:
    """The length of a duration such as 1:30, 26:00:05, 1h30 or PT1H30M."""
    if found := _CLOCK.fullmatch(cell) or _ISO.fullmatch(cell):
        days, hours, minutes, rest = (float((x or "0").replace(",", ".")) for x in found.groups())
        if minutes_first and cell.count(":") == 1:
            return hours * 60 + minutes
        return days * 86400 + hours * 3600 + minutes * 60 + rest
    if found := _SPELLED.fullmatch(cell):
        return int(found[1]) * 3600 + int(found[2]) * 60
    return None


def looks_like_time(cell: Cell) -> bool:
    """Whether a cell is a stored number, or text that reads as a time."""
    if not isinstance(cell, str):
        return True
    is_word = cell[:1].isalpha() and cell[0] != "P"  # Spares most names the parser.
    return not is_word and read_time(cell) is not None


def is_value(cell: Cell) -> bool:
    """Whether a cell stands where a time would, even if it is not one."""
    return looks_like_time(cell) or cell in DASHES or is_error(cell)
