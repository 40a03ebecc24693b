"""How a column writes its numbers: the decimal mark, the unit, and durations."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts.table import Column, Table
from flowshop.io._named_tables import Floats
from flowshop.io._names import option
from flowshop.io._options import Options
from flowshop.io._values import SECONDS, Cell

_PLAIN = re.compile(r"[0-9.,\n]*")
_DECISIVE = re.compile(r"[.,](?![0-9]{3}\n)|\n0[.,]|[0-9]{4}[.,]")
_MINUTES_FIRST = re.compile(r"(?<![:\w])(mm?|min):(ss?|sec)\b", re.IGNORECASE)
BARE = "a number without a unit"


class Plain(NamedTuple):
    """A column of bare numbers and blanks, which can be converted in one go."""

    lines: str
    mark: str
    """The point or comma that occurs in it, if any."""


def plain_of(column: Column) -> Plain | None:
    cells: Sequence[Any] = column.cells
    try:
        lines = "\n".join(cells)
    except TypeError:
        return None
    if not _PLAIN.fullmatch(lines) or lines.count("\n") >= len(cells):
        return None
    marks = "".join(mark for mark in ".," if mark in lines)
    if len(marks) > 1 or (marks and re.search(r"[.,][0-9]*[.,]", lines)):
        return None
    return Plain(lines, marks)


def evident_mark(columns: dict[Column, Plain | None], separator: str | None) -> str | None:
    """The decimal mark, if the cells that can be read in one way only agree on it."""
    marks, commas = set(), False
    for column, plain in columns.items():
        if plain:
            commas |= plain.mark == ","
            if plain.mark and _DECISIVE.search(f"\n{plain.lines}\n"):
                marks.add(plain.mark)
        for cell in () if plain else set(column.cells):
            if isinstance(cell, str) and ("." in cell or "," in cell):
                commas |= "," in cell
                time = _values.read_time(cell)
                marks.update(time.digits if time and len(time.digits) == 1 else ())
    # Programs that separate with commas write decimal points. A quoted 1,234 proves less.
    if not marks and separator == "," and not commas:
        return "."
    return marks.pop() if len(marks) == 1 else None


def unclear_mark(cell: Cell, small: float, large: float) -> str:
    """Cause and remedy for a number such as 1,234."""
    return (
        f"{shown(cell)} could be {small:g} or {large:g}; "
        f'give the decimal mark, "." or ",", with {option("decimal")}'
    )


@dataclass(frozen=True)
class Notation:
    """How one column writes its times."""

    table: Table
    column: Column
    options: Options
    mark: str | None
    stated: str | None
    """The unit in the column's title."""
    unit: str
    """The unit to convert to."""
    signed: bool = False
    """Whether a number may be below zero."""

    def times(
        self, plain: Plain | None, cells: Sequence[Cell] | None = None
    ) -> tuple[Floats, set[str]]:
        """Return the times in these cells, or in all, and the forms in which they were written."""
        cells = self.column.cells if cells is None else cells
        forms = {f"{self.column.label} from {self.stated}"}
        if self.stated in (None, self.unit):
            forms = set()
        if plain and not plain.mark and all(cells):  # Whole numbers, which NumPy reads fastest.
            values = np.fromstring(plain.lines, np.int64, sep="\n").astype(float)
            return self._scaled(values), forms | {BARE if values.any() else ""}
        if plain and plain.mark in ("", self.mark):
            numbers = plain.lines.replace(",", ".").split("\n") if plain.mark == "," else cells
            if "" in numbers:
                numbers = [cell or "nan" for cell in numbers]
            with suppress(ValueError):
                values = np.fromiter(map(float, numbers), float, len(cells))
                return self._scaled(values), forms | {BARE if (values > 0).any() else ""}
        minutes_first = bool(_MINUTES_FIRST.search(self.column.title))
        read = {cell: self._time(cell, minutes_first) for cell in dict.fromkeys(cells)}
        time = {cell: value for cell, (value, _) in read.items()}
        values = np.fromiter(map(time.__getitem__, cells), float, len(cells))
        return values, forms | {form for _, form in read.values()}

    def _scaled(self, value: Any, seconds: int | None = None) -> Any:
        """Convert from the column's unit, or from one that is ``seconds`` long."""
        seconds, size = seconds or SECONDS[self.stated or self.unit], SECONDS[self.unit]
        return value if seconds == size else value * seconds / size

    def _time(self, cell: Cell, minutes_first: bool) -> tuple[float, str]:
        """Return a cell's time, and its form if that says anything about the unit."""
        if not isinstance(cell, str) and 0 < cell < np.inf:  # Spares stored numbers the parser.
            return self._scaled(cell), BARE
        time = _values.read_time(cell, minutes_first=minutes_first, signed=self.signed)
        if time is None:
            if _values.tidy(str(cell)) in ("", *_values.DASHES):
                return np.nan, ""
            raise self._no_time(cell)
        value = self._scaled(self._number(cell, time), time.unit)
        if not time.duration:
            return value, "times written with their unit" if time.unit else BARE if value else ""
        if time.duration.count(":") != 1:
            return value, "durations" if value else ""
        if minutes_first:
            return value, "durations as minutes:seconds"
        if self.stated == "seconds":
            raise self._error(cell, f"{shown(cell)} could be hours or minutes; write it as h:mm:ss")
        return value, "durations as hours:minutes" if value else ""

    def _number(self, cell: Cell, time: _values.Time) -> float:
        if self.mark in time.digits:
            return float(time.digits[self.mark])
        if self.options.decimal:
            raise self._no_time(cell)
        small, *larger = sorted(set(map(float, time.digits.values())))
        if larger:
            raise self._error(cell, unclear_mark(cell, small, larger[0]))
        return small

    def _no_time(self, cell: Cell) -> InputError:
        message = _values.fault(cell) or (
            f"{shown(cell)} is {'a date, ' * _values.is_date(cell)}not a time; give a number such "
            f"as 12 or 7{self.mark or '.'}5, a duration such as 1:30, or nothing to skip the stage"
        )
        if self.signed:
            message = _values.fault(cell) or f"{shown(cell)} is no number or date; mend or clear it"
        elif not self.column.is_numeric and not self.options.stage_columns:
            message += f". If this is no stage, name the stages with {option('stage_columns')}"
        return self._error(cell, message)

    def _error(self, cell: Cell, message: str) -> InputError:
        return self.table.error_at(cell, self.column, message)
