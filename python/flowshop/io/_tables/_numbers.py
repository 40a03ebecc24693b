"""Convert columns to times, with one decimal mark and one unit for the whole table."""

import re
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles as _words
from flowshop.io._names import option
from flowshop.io._options import Options
from flowshop.io._tables._table import Column, Table
from flowshop.io._values import SECONDS, Cell

Floats = NDArray[np.float64]
"""Times, with NaN for a blank."""

Flags = NDArray[np.bool_]

_LARGEST = 1e15
_PLAIN = re.compile(r"[0-9.,\n]*")
_DECISIVE = re.compile(r"[.,](?![0-9]{3}\n)|\n0[.,]|[0-9]{4}[.,]")


def times(table: Table, columns: Sequence[Column], options: Options) -> Floats:
    """Return a rows x columns array."""
    for column in columns:
        _check_whole(table, column)
    converter = _Converter(table, columns, options)
    values = np.column_stack([converter.column(column) for column in columns])
    converter.finish()
    for row, k in np.argwhere(values >= _LARGEST)[:1]:
        raise table.error(row, columns[k], "the time is too large; mend it or use a coarser unit")
    return values


def _check_whole(table: Table, column: Column) -> None:
    for number, length in table.short_rows.items():
        if length <= column.index:
            raise InputError(
                f"row {number} has {length} cells, and none for {table.name(column)}; "
                "give one per column, empty where the job skips a stage"
            )
    for row, number in enumerate(table.numbers if column.merged_rows else ()):
        if number in column.merged_rows and column.cells[row] not in _values.DASHES:
            raise table.error(row, column, "a merged cell is no one job's time; unmerge it")


def _plain(column: Column) -> tuple[str, str] | None:
    """The cells as lines, and their decimal mark if any, where they are bare numbers or blanks."""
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
    return lines, marks


class _Converter:
    def __init__(self, table: Table, columns: Sequence[Column], options: Options) -> None:
        self.table, self.options = table, options
        self.plain = {column: _plain(column) for column in columns}
        self.mark = options.decimal or self._evident_mark()
        self.stated = {column: _words.unit_of(column.title) for column in columns}
        units = set(filter(None, self.stated.values()))
        self.known_unit = options.unit or (min(units) if len(units) == 1 else None)
        self.unit = self.known_unit or "minutes"
        self.converted: set[str] = set()
        self.bare: Column | None = None

    def _evident_mark(self) -> str | None:
        """The decimal mark, if the cells that can be read in one way only agree on it."""
        marks = set()
        for column, plain in self.plain.items():
            if plain is None:
                for cell in set(column.cells):
                    if isinstance(cell, str) and ("." in cell or "," in cell):
                        found = _values.readings(_values.split_unit(_values.tidy(cell))[0])
                        marks |= set(found) if len(found) == 1 else set()
            elif plain[1] and _DECISIVE.search(f"\n{plain[0]}\n"):
                marks.add(plain[1])
        if not marks and self.table.separator == ",":
            # Programs that separate with commas write decimal points. A quoted 1,234 proves less.
            commas = any("," in str(cell) for column in self._marked() for cell in column.cells)
            return None if commas else "."
        return marks.pop() if len(marks) == 1 else None

    def _marked(self) -> list[Column]:
        return [column for column, plain in self.plain.items() if plain is None or plain[1] == ","]

    def column(self, column: Column) -> Floats:
        stated = self.stated[column]
        factor = SECONDS[stated or self.unit]
        if stated not in (None, self.unit):
            self.converted.add(f"{column.label} from {stated}")
        values = self._quickly(column)
        if values is None:
            known = {cell: self._cell(column, cell, factor) for cell in dict.fromkeys(column.cells)}
            return np.fromiter(map(known.__getitem__, column.cells), float, len(column.cells))
        if stated is None and (values > 0).any():
            self.bare = self.bare or column
        return values if factor == SECONDS[self.unit] else values * factor / SECONDS[self.unit]

    def _quickly(self, column: Column) -> Floats | None:
        plain = self.plain[column]
        if plain is None or plain[1] not in ("", self.mark):
            return None
        cells = plain[0].replace(",", ".").split("\n") if plain[1] == "," else column.cells
        if "" in cells:
            cells = [cell or "nan" for cell in cells]
        try:
            return np.fromiter(map(float, cells), float, len(cells))
        except ValueError:
            return None

    def _cell(self, column: Column, cell: Cell, factor: int) -> float:
        size = SECONDS[self.unit]
        own = None
        if isinstance(cell, str):
            tidy = _values.tidy(cell)
            if not tidy or tidy in _values.DASHES:
                return np.nan
            seconds = _values.seconds(tidy, ":" in tidy and _says_minutes_first(column.title))
            if seconds is not None:
                self._saw_duration(column, cell, seconds)
                return seconds / size
            number, own = _values.split_unit(tidy)
            value = self._number(column, cell, number)
        elif not 0 <= (value := cell) < np.inf:
            self._refuse(column, cell)
        if own:
            self.converted.add("times written with their unit")
        elif value and self.stated[column] is None:
            self.bare = self.bare or column
        return value if (own or factor) == size else value * (own or factor) / size

    def _saw_duration(self, column: Column, cell: str, seconds: float) -> None:
        if cell.count(":") != 1:
            self.converted |= {"durations"} if seconds else set()
        elif _says_minutes_first(column.title):
            self.converted.add("durations as minutes:seconds")
        elif self.stated[column] == "seconds":
            message = f"{shown(cell)} could be hours or minutes; write it as h:mm:ss"
            raise self.table.error(column.cells.index(cell), column, message)
        elif seconds:
            self.converted.add("durations as hours:minutes")

    def _number(self, column: Column, cell: str, number: str) -> float:
        found = _values.readings(number)
        if self.mark in found:
            return found[self.mark]
        if not found or self.options.decimal:
            self._refuse(column, cell)
        if len(set(found.values())) > 1:
            small, large = sorted(found.values())
            raise self.table.error(
                column.cells.index(cell),
                column,
                f"{shown(cell)} could be {small:g} or {large:g}; "
                f'give the decimal mark, "." or ",", with {option("decimal")}',
            )
        return next(iter(found.values()))

    def _refuse(self, column: Column, cell: Cell) -> NoReturn:
        example = f"7{self.mark or '.'}5"
        message = _values.fault(cell) or (
            f"{shown(cell)} is {'a date, ' * _values.is_date(cell)}not a time; give a number such "
            f"as 12 or {example}, a duration such as 1:30, or nothing to skip the stage"
        )
        if not column.is_numeric and not self.options.stage_columns:
            message += f". If this is no stage, name the stages with {option('stage_columns')}"
        raise self.table.error(column.cells.index(cell), column, message)

    def finish(self) -> None:
        if self.converted and self.bare and not self.known_unit:
            cells = self.bare.cells
            row = next((k for k, c in enumerate(cells) if _values.readings(str(c)) and c != "0"), 0)
            raise self.table.error(
                row,
                self.bare,
                f"{shown(cells[row])} has no unit, though other times have one; "
                f"give the unit of plain numbers with {option('unit')}",
            )
        if self.converted:
            self.table.notes.append(
                f"Converted to {self.unit}: {', '.join(sorted(self.converted))}"
            )
        elif any(self.stated.values()):
            self.table.notes.append(f"Times are in {self.unit}")


def _says_minutes_first(title: str) -> bool:
    return re.search(r"(?<![:\w])(mm?|min):(ss?|sec)\b", title, re.IGNORECASE) is not None
