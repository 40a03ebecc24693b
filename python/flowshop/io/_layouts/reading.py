"""One way to read a table: which column plays which part."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import NoReturn

from flowshop.errors import InputError
from flowshop.io._layouts import titles
from flowshop.io._layouts.labels import labels_of
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role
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


Tabulate = Callable[["Reading", Options], tuple[Tables, list[Note]]]


@dataclass(frozen=True)
class Reading:
    """It is cheap to make, since no cell is converted until it is chosen and tabulated."""

    table: Table
    fit: Fit
    tabulate: Tabulate
    """Converts and checks the cells. Returns the named tables, and all notes and doubts."""
    places: Mapping[Part, Sequence[int]] = field(default_factory=dict)
    """Each part's columns, by their places in the table. They hold when rows are left out."""

    @classmethod
    def of(
        cls,
        table: Table,
        fit: Fit,
        tabulate: Tabulate,
        parts: Mapping[Part, Iterable[Column]],
    ) -> "Reading":
        place = {column: k for k, column in enumerate(table.columns)}
        places = {part: [place[c] for c in columns] for part, columns in parts.items()}
        return cls(table, fit, tabulate, places)

    @classmethod
    def refusal(cls, table: Table, fit: Fit, error: InputError) -> "Reading":
        """A layout that fits, but with a fault that is raised only if no other fits better."""

        def refuse(*_: object) -> NoReturn:
            raise error

        return cls(table, fit, refuse)

    def columns(self, part: Part) -> list[Column]:
        return [self.table.columns[k] for k in self.places.get(part, ())]

    def column(self, part: Part) -> Column | None:
        return next(iter(self.columns(part)), None)

    def unaccounted(self, unused_types: Iterable[Column] = ()) -> list[Column]:
        """The columns that play no part, with those of types that turned out to pick nothing."""
        used = set(self.columns(Part.TYPE)).difference(unused_types)
        used.update(c for part in Part if part is not Part.TYPE for c in self.columns(part))
        return [column for column in self.table.columns if column not in used]


def left_out_notes(table: Table, columns: Sequence[Column], has_types: bool) -> Iterator[Note]:
    """Name the columns, and point at any of a few repeated words, which might be types."""
    names = [
        (table.name(c) if table.is_turned else c.label) + ("" if c.sample else " (empty)")
        for c in columns
    ]
    if names:
        yield Note(f"Left out: column{'s' * (len(names) > 1)} {', '.join(names)}")
    for column in () if has_types else columns:
        words = column.role is Role.UNKNOWN and not column.is_numeric
        if words and 1 < len(labels_of(column).names) < min(_MOST_TYPES + 1, len(column.sample)):
            yield Note(
                f"If {table.name(column)} picks each job's machine, "
                f"name it with {option('type_column')}"
            )


def per_piece_doubts(reading: Reading) -> Iterator[Note]:
    """Times are never multiplied by a quantity, so doubt times per piece beside one."""
    per_piece = [c for c in reading.columns(Part.TIME) if titles.is_per_piece(c.title)]
    if per_piece and any(other.is_numeric for other in reading.table.with_role(Role.OTHER)):
        yield Note.doubt(
            f"{reading.table.name(per_piece[0])} holds times per piece, but is read as each whole "
            "job's time; multiply the times by the quantity in the file"
        )
