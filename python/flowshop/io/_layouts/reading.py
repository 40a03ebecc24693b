"""One way to read a table: which column plays which part."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto
from typing import NoReturn

from flowshop.errors import InputError
from flowshop.io._layouts.labels import labels_of
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role, is_like_type
from flowshop.io._named_tables import Tables
from flowshop.io._names import option
from flowshop.io._notes import Note
from flowshop.io._options import Options

_MOST_TYPES = 9


class Part(Enum):
    """What a reading uses a column for. A `Role` is only what its title suggests."""

    JOB = auto()
    STAGE = auto()
    STEP = auto()
    """Numbers that order a job's operations."""
    MACHINE = auto()
    TYPE = auto()
    """Picks a job's machine at one stage."""
    TIME = auto()


class Fit(IntEnum):
    """What speaks for a reading, from weakest to strongest."""

    DEFAULT = auto()
    """Nothing but that most tables are like this."""
    COLUMNS = auto()
    """The titles of the columns, or how their cells repeat."""
    EDGES = auto()
    """The labels along the top and the side of the table, or an option."""


Tabulate = Callable[["Reading", Options], tuple[Tables, "Reading"]]


@dataclass(frozen=True)
class Reading:
    """A layout with a part for each column.

    It is cheap to make, since no cell is converted until it is chosen and tabulated.
    """

    table: Table
    fit: Fit
    tabulate: Tabulate
    """Converts and checks the cells. Returns the named tables, and the reading as it turned out:
    with its notes, and less the rows and columns that proved to hold nothing."""
    parts: Mapping[Part, Sequence[Column]] = field(default_factory=dict)

    @classmethod
    def refusal(cls, table: Table, fit: Fit, error: InputError) -> "Reading":
        """A layout that fits, but with a fault that is raised only if no other fits better."""

        def refuse(*_: object) -> NoReturn:
            raise error

        return cls(table, fit, refuse)

    def columns(self, part: Part) -> list[Column]:
        """A part's columns, less any rows that have been left out since they were chosen."""
        current = {column.index: column for column in self.table.columns}
        return [current[column.index] for column in self.parts.get(part, ())]

    def column(self, part: Part) -> Column | None:
        return next(iter(self.columns(part)), None)

    def with_part(self, part: Part, columns: Sequence[Column]) -> "Reading":
        return replace(self, parts={**self.parts, part: columns})

    def noting(self, notes: Sequence[Note]) -> "Reading":
        return replace(self, table=self.table.noting(notes))

    def unaccounted(self) -> list[Column]:
        """The columns that play no part."""
        used = {column.index for columns in self.parts.values() for column in columns}
        return [column for column in self.table.columns if column.index not in used]

    def account(self) -> Iterator[Note]:
        """Say what was assumed and which columns are left out, whatever the layout."""
        table, left_out = self.table, self.unaccounted()
        yield from table.notes
        names = [
            (table.name(c) if table.is_turned else c.label) + ("" if c.sample else " (empty)")
            for c in left_out
        ]
        if names:
            yield Note.columns_left_out(names)
        for column in () if self.columns(Part.TYPE) else filter(_may_be_types, left_out):
            name = table.name(column)
            remedy = f"picks each job's machine, name it with {option('type_column')}"
            if is_like_type(column.title):
                yield Note.doubt(f"{name} is left out; if it {remedy}")
            else:
                yield Note(f"If {name} {remedy}")
        if not table.has_header:
            yield Note("There is no header, so the first row is read as data")


def _may_be_types(column: Column) -> bool:
    """Whether it holds a few repeated words, under a title that names no other part."""
    words = (column.role is Role.UNKNOWN or is_like_type(column.title)) and not column.is_numeric
    return words and 1 < len(labels_of(column).names) < min(_MOST_TYPES + 1, len(column.sample))
