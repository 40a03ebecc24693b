"""A table as titled columns that know where their cells came from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import compress, islice

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles as _words
from flowshop.io._names import find
from flowshop.io._sources import letters
from flowshop.io._values import Cell

CHECK = "Check: "
"""Starts a note on a reading that may well be wrong."""

_SAMPLE = 200
_NUMBER_LIKE = re.compile(r"[-\u2212(~<>$€£]? ?[\d=]")


@dataclass(eq=False)
class Column:
    index: int
    """Its place in the sheet, from 0."""
    title: str
    cells: Sequence[Cell]
    """Stripped of spaces."""
    merged_rows: set[int] = field(default_factory=set)
    is_summed: bool = False
    """Whether a row of totals has a figure for it."""

    @cached_property
    def role(self) -> _words.Role:
        found = _words.role(self.title)
        alone = found is _words.Role.UNKNOWN and _words.counts_something(self.title)
        return _words.Role.OTHER if alone and self.is_numeric else found

    @property
    def label(self) -> str:
        return shown(self.title) if self.title else letters(self.index)

    @cached_property
    def sample(self) -> list[Cell]:
        """The first cells that say something."""
        return list(islice((c for c in self.cells if c and c not in _values.DASHES), _SAMPLE))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells are times."""
        return 2 * sum(map(_values.looks_like_time, self.sample)) > len(self.sample)

    @cached_property
    def may_be_times(self) -> bool:
        """Whether it could be a column of times, however badly typed."""
        if self.is_numeric:
            return True
        odd = [c for c in self.sample if _values.is_error(c) or _NUMBER_LIKE.match(str(c))]
        if odd and 2 * len(odd) >= len(self.sample) and not all(map(_values.is_date, odd)):
            return True
        return any(map(_values.looks_like_time, set(self.cells)))

    def texts(self) -> list[str]:
        return list(map(str, self.cells))

    def keep(self, rows: Sequence[bool]) -> None:
        self.cells = list(compress(self.cells, rows))
        for cached in vars(self).keys() - {each.name for each in fields(self)}:
            delattr(self, cached)


@dataclass
class Table:
    columns: list[Column]
    numbers: Sequence[int]
    """Each row's number in the sheet, from 1."""
    has_header: bool = True
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    short_rows: dict[int, int] = field(default_factory=dict)
    """For a text file's rows that end early: the row's number, and how many cells it has."""
    flipped: bool = False
    """Whether the sheet's columns are this table's rows."""

    def row_name(self, row: int) -> str:
        number = self.numbers[row]
        return f"column {letters(number - 1)}" if self.flipped else f"row {number}"

    def name(self, column: Column) -> str:
        if self.flipped:
            return f"row {column.index + 1}"
        return f"column {column.label}" + (f" ({letters(column.index)})" if column.title else "")

    def error(self, row: int, column: Column, message: str) -> InputError:
        return InputError(f"{self.row_name(row)}, {self.name(column)}: {message}")

    def doubt(self, message: str) -> None:
        if CHECK + message not in self.notes:
            self.notes.append(CHECK + message)

    def with_role(self, *roles: _words.Role) -> list[Column]:
        return [column for role in roles for column in self.columns if column.role is role]

    def column(self, wanted: str, place: str) -> Column:
        """Find a column by its title, or else by its letter or number in the sheet."""
        titles = [column.title for column in self.columns]
        if _words.key(wanted) not in map(_words.key, titles):
            for column in self.columns:
                if wanted.strip().upper() in (letters(column.index), str(column.index + 1)):
                    return column
            wanted = f"{wanted} " if wanted.isdecimal() else wanted  # Not a place in `titles`.
        return self.columns[find(wanted, titles, "column", place)]

    def leave_out(self, reasons: dict[int, str]) -> None:
        """Drop rows, and say why."""
        if not reasons:
            return
        for row, reason in sorted(reasons.items())[:5]:
            self.notes.append(f"Left out: {self.row_name(row)}, {reason}")
        if len(reasons) > 5:
            self.notes.append(f"Left out: {len(reasons) - 5:,} more rows that hold no job")
        keep = [True] * len(self.numbers)
        for row in reasons:
            keep[row] = False
            self.short_rows.pop(self.numbers[row], None)
        self.numbers = list(compress(self.numbers, keep))
        for column in self.columns:
            column.keep(keep)
