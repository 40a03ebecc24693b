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
_CLOCK = re.compile(r"(?:(\d+) ?(?:d|days?),? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_ISO = re.compile(r"P(?=.*\d)(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_SPELLED = re.compile(r"(\d+) ?h ?([0-5]?\d) ?(?:m|min|mins)?", re.IGNORECASE)
_WITH_UNIT = re.compile(r"([\d., ]*\d) ?([^\W\d_]+)\.?")
_PART = re.compile(r"(\d+(?:[.,]\d\d?)?) ?([^\W\d_]+)\.?(?:,? (?:(?:and|und|et|y|e) )?|(?=\d)|$)")
# Alone or in a title, these words may mean other things. Beside another unit they cannot.
_PART_WORDS = {
    "days": "t j tag jour dia día giorno dag dagen дн день дня дней 日 일",
    "hours": "u stunde heure hora ora часа часов 時間 小時 时 시간",
    "minutes": "m mn minuto минут минута 分鐘",
}
_PART_UNITS = {word: unit for unit, words in _PART_WORDS.items() for word in words.split()}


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
    """Read a cell such as 12, 7,5, 90 min, 1:30 or 1d 2h, or return None if it is no time.

    ``minutes_first`` takes 1:30 for 90 seconds, and ``signed`` admits numbers below zero.
    """
    if not isinstance(cell, str):
        is_time = abs(cell) < inf and (signed or cell >= 0)
        return Time(dict.fromkeys(_NUMBER, repr(cell))) if is_time else None
    if len(cell := tidy(cell)) > _LONGEST:
        return None
    if signed and re.match(r"-[\d.,]", cell):
        time = read_time(cell[1:], minutes_first=minutes_first)
        if time is None:
            return None
        digits = {mark: f"-{n}" for mark, n in time.digits.items()}
        return Time(digits, time.unit, time.duration and cell)
    if (length := _seconds(cell, minutes_first)) is not None:
        return Time(dict.fromkeys(_NUMBER, repr(length)), 1, cell)
    return _amount(cell)


def _amount(cell: str) -> Time | None:
    """Read a number, with or without a unit."""
    found = _WITH_UNIT.fullmatch(cell)
    unit = found and ("minutes" if found[2] == "m" else unit_named(found[2]))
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
    """The length of a duration such as 1:30, 26:00:05, 1h30, 1d 2h or PT1H30M."""
    if found := _CLOCK.fullmatch(cell) or _ISO.fullmatch(cell):
        days, hours, minutes, rest = (float((x or "0").replace(",", ".")) for x in found.groups())
        if minutes_first and cell.count(":") == 1:
            return days * 86400 + hours * 60 + minutes
        return days * 86400 + hours * 3600 + minutes * 60 + rest
    if found := _SPELLED.fullmatch(cell):
        return int(found[1]) * 3600 + int(found[2]) * 60
    return _sum_of_parts(cell)


def _sum_of_parts(cell: str) -> float | None:
    """The length of two or more amounts in ever smaller units, such as 1 day 2 h 30 min."""
    at, parts = 0, list[tuple[float, int]]()
    while found := _PART.match(cell, at):
        unit = _PART_UNITS.get(found[2].lower()) or unit_named(found[2])
        if not unit or (parts and SECONDS[unit] >= parts[-1][1]):
            return None
        parts.append((float(found[1].replace(",", ".")), SECONDS[unit]))
        at = found.end()
    if at < len(cell) or len(parts) < 2:
        return None
    return round(sum(amount * seconds for amount, seconds in parts), 2)


def looks_like_time(cell: Cell) -> bool:
    """Whether a cell is a stored number, or text that reads as a time."""
    if not isinstance(cell, str) or (cell.isdecimal() and len(cell) <= _LONGEST):
        return True
    is_word = cell[:1].isalpha() and cell[0] != "P"  # Spares most names the parser.
    return not is_word and read_time(cell) is not None


def is_value(cell: Cell) -> bool:
    """Whether a cell stands where a time would, even if it is not one."""
    return looks_like_time(cell) or cell in DASHES or is_error(cell)
