"""A table of titled columns, which can say where in its sheet each cell stands."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, islice

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles
from flowshop.io._layouts.titles import Role
from flowshop.io._names import find, key
from flowshop.io._notes import Note
from flowshop.io._sources import letters
from flowshop.io._values import Cell

_SAMPLE = 200
_MOST_NOTED = 5
_NUMBER_LIKE = re.compile(r"[-\u2212(~<>$€£]? ?[\d=]")


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    """Its place in the sheet, from 0."""
    title: str
    cells: Sequence[Cell]
    """Stripped of spaces."""
    merged_rows: frozenset[int] = frozenset()
    """The numbers of the rows in which its cell is part of a merged block."""
    is_summed: bool = False
    """Whether a row of totals had a figure for it."""

    @cached_property
    def role(self) -> Role:
        """What the title says that the column holds."""
        found = titles.role(self.title)
        counts = found is Role.UNKNOWN and titles.counts_something(self.title)
        return Role.OTHER if counts and self.is_numeric else found

    @property
    def label(self) -> str:
        return shown(self.title) if self.title else letters(self.index)

    @cached_property
    def sample(self) -> list[Cell]:
        """The first cells that are neither blank nor a dash."""
        return list(islice((c for c in self.cells if c and c not in _values.DASHES), _SAMPLE))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells are numbers or durations."""
        numbers = (str(cell).isdecimal() or _values.looks_like_time(cell) for cell in self.sample)
        return 2 * sum(numbers) > len(self.sample)

    @cached_property
    def may_be_times(self) -> bool:
        """Whether it could be a column of times, however badly typed."""
        if self.is_numeric:
            return True
        odd = [c for c in self.sample if _values.is_error(c) or _NUMBER_LIKE.match(str(c))]
        if odd and 2 * len(odd) >= len(self.sample) and not all(map(_values.is_date, odd)):
            return True
        return any(map(_values.looks_like_time, set(self.cells)))

    @cached_property
    def is_distinct(self) -> bool:
        """Whether no two cells are the same."""
        return len(set(self.cells)) == len(self.cells)

    def texts(self) -> list[str]:
        return list(map(str, self.cells))


@dataclass(frozen=True)
class Table:
    """Titled columns. Methods that take a row count it from 0 among the table's own rows."""

    columns: Sequence[Column]
    numbers: Sequence[int]
    """Each row's number in the sheet, from 1."""
    first_row: int = 1
    """The number of the header's row or, with no header, of the first row."""
    has_header: bool = True
    separator: str | None = None
    """Set for a text file."""
    short_rows: Mapping[int, int] = field(default_factory=dict)
    """For a text file's rows that end early: the row's number, and how many cells it has."""
    is_turned: bool = False
    """Whether the sheet's columns are this table's rows."""
    notes: tuple[Note, ...] = ()
    """What was assumed or left out on the way to this table."""

    def row_name(self, row: int) -> str:
        number = self.numbers[row]
        return f"column {letters(number - 1)}" if self.is_turned else f"row {number}"

    def name(self, column: Column) -> str:
        if self.is_turned:
            return f"row {column.index + 1}"
        return f"column {column.label}" + (f" ({letters(column.index)})" if column.title else "")

    def error(self, row: int, column: Column, message: str) -> InputError:
        return InputError(f"{self.row_name(row)}, {self.name(column)}: {message}")

    def error_at(self, cell: Cell, column: Column, message: str) -> InputError:
        """An error at the first row that holds ``cell``."""
        return self.error(column.cells.index(cell), column, message)

    def with_role(self, *roles: Role) -> list[Column]:
        return [column for role in roles for column in self.columns if column.role is role]

    def column(self, wanted: str, place: str) -> Column:
        """Find the column that the option ``place`` names: by title, letter or number."""
        names = [column.title for column in self.columns]
        if key(wanted) not in map(key, names):
            for column in self.columns:
                if wanted.strip().upper() in (letters(column.index), str(column.index + 1)):
                    return column
            wanted = f"{wanted} " if wanted.isdecimal() else wanted  # Not a place in `names`.
        return self.columns[find(wanted, names, "column", place)]

    def follows_gap(self, row: int) -> bool:
        """Whether the sheet has rows between this one and the one before."""
        return self.numbers[row] > self.numbers[row - 1] + 1

    def noting(self, notes: Iterable[Note]) -> "Table":
        return replace(self, notes=(*self.notes, *notes))

    def without(self, reasons: Mapping[int, str]) -> "Table":
        """Return the table less some rows, with notes that give the reason for each."""
        if not reasons:
            return self
        lines = [f"{self.row_name(row)}, {reasons[row]}" for row in sorted(reasons)[:_MOST_NOTED]]
        if len(reasons) > _MOST_NOTED:
            lines.append(f"{len(reasons) - _MOST_NOTED:,} more rows that hold no job")
        keep = [row not in reasons for row in range(len(self.numbers))]
        gone = {self.numbers[row] for row in reasons}
        return replace(
            self.noting(Note(f"Left out: {line}") for line in lines),
            columns=[replace(c, cells=list(compress(c.cells, keep))) for c in self.columns],
            numbers=list(compress(self.numbers, keep)),
            short_rows={n: length for n, length in self.short_rows.items() if n not in gone},
        )
