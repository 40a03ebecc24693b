"""One sheet's table: its columns by title, and their cells as values."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import TypeVar

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import unit_of
from flowshop.io._names import listing, tokens
from flowshop.io._notes import Note
from flowshop.io._plant.columns import SheetSpec
from flowshop.io._plant.context import Context, exact
from flowshop.io._plant.names import Names, name_in
from flowshop.io._plant.titles import column_titled
from flowshop.io._sources import letters
from flowshop.io._values import DASHES, NO_VALUE, Cell, fault, read_time
from flowshop.io._values.typed_dates import NoStart

T = TypeVar("T")

_BLANKS = frozenset({"", *DASHES})
_NO_LIMIT = frozenset({"inf", "∞", "infinite", "unlimited", "no limit", "any"})


class PlantTable:
    """One sheet's table, read by the titles of its `SheetSpec`.

    A method that takes a title gives a value per row, with None for a blank or a mistake.

    A column that the sheet lacks is all blanks. Rows count from 0 among the table's own. In place
    of a title may stand one of ``table.columns``, as for a matrix.
    """

    def __init__(
        self, place: str, table: Table, spec: SheetSpec, context: Context, is_frame: bool = False
    ) -> None:
        self.place, self.table, self.spec, self.context = place, table, spec, context
        self.is_frame = is_frame
        self.bad_rows: set[int] = set()
        """The rows with a mistake, in which a None need not be a blank."""
        self.columns: dict[str, Column] = {}
        self._twins: list[tuple[Column, Column]] = []
        found = [(column_titled(c.title, spec.columns), c) for c in table.columns]
        ranked = sorted(((f[1], c.index, f[0].title, c) for f, c in found if f))
        distances: dict[str, int] = {}
        for distance, _, title, column in ranked:
            first = self.columns.setdefault(title, column)
            if distances.setdefault(title, distance) == distance and first is not column:
                self._twins.append((first, column))

    def __len__(self) -> int:
        return len(self.table.numbers)

    def has(self, title: str) -> bool:
        return title in self.columns

    def use(self, title: str, column: Column) -> None:
        """Take this column for `title`, whatever its own."""
        self._twins = [pair for pair in self._twins if pair[0] is not self.columns.get(title)]
        self.columns[title] = column

    def missing(self) -> list[str]:
        """The required columns that the sheet lacks."""
        return [c.title for c in self.spec.columns if c.required and not self.has(c.title)]

    def unused(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.columns.values()]

    def check_columns(self) -> bool:
        """Record missing and unknown columns. Return whether all required ones are there."""
        unused = self.unused()
        others = Names("column", self.place, (column.title for column in unused if column.title))
        for title in self.missing():
            near = others.nearest(title)
            if near is None and len(others) == 1:
                (near,) = others
            remedy = "add it" if near is None else f"add it, or rename {shown(near)}"
            header = "" if self.is_frame else f" in row {self.table.first_row}"
            self.sheet_mistake(f"has no column {shown(title)}{header}; {remedy}")
        for first, second in self._twins:
            self.sheet_mistake(
                f"{self.table.name(first)} and {self.table.name(second)} say the same; "
                "remove or rename one"
            )
        self.add_notes(self.table.notes)
        if unused:
            self.add_notes([Note.columns_left_out([column.label for column in unused])])
        free = Names("column", "", (c.title for c in self.spec.columns if not self.has(c.title)))
        for column in (column for column in unused if column.sample):
            meant = free.nearest(column.title, 0.7)
            if meant and not (meant == "weight" and meant in tokens(column.title)):  # As in kg.
                self.doubt(f"{self.table.name(column)} is left out; did you mean {shown(meant)}?")
            elif column.is_numeric and (unit_of(column.title) or self.spec.name != "Orders"):
                known = listing([c.title for c in self.spec.columns if not c.is_rare])
                self.doubt(f"{self.table.name(column)} is left out; those read are {known}")
        return not self.missing()

    def where(self, row: int, title: str | Column) -> str:
        """Such as "sheet 'Orders', cell C5 (due)"."""
        column, number = self._column(title), self.table.numbers[row]
        if column is None or self.is_frame:
            place = f"{self.place}, row {number - self.is_frame}"
            return place if column is None else f"{place}, column {column.label}"
        label = f" ({column.label})" if column.title else ""
        return f"{self.place}, cell {letters(column.index)}{number}{label}"

    def row_name(self, row: int) -> str:
        return f"row {self.table.numbers[row] - self.is_frame}"

    def mistake(self, row: int, title: str | Column, message: str) -> None:
        self.bad_rows.add(row)
        self.context.mistakes.append(f"{self.where(row, title)}: {message}")

    def title_mistake(self, column: Column, message: str) -> None:
        cell = f"cell {letters(column.index)}{self.table.first_row} ({column.label})"
        where = f"column {column.label}" if self.is_frame else cell
        self.context.mistakes.append(f"{self.place}, {where}: {message}")

    def sheet_mistake(self, message: str) -> None:
        self.context.mistakes.append(f"{self.place}: {message}")

    def note(self, text: str) -> None:
        self.add_notes([Note(text)])

    def doubt(self, text: str) -> None:
        self.add_notes([Note.doubt(text)])

    def add_notes(self, notes: Iterable[Note]) -> None:
        """Record notes, each with the name of this sheet."""
        for note in notes:
            text = (
                f"{self.place}: {note.text}" if note.is_doubt else f"{note.text}, in {self.place}"
            )
            self.context.notes.append(Note(text, note.is_doubt))

    def read(
        self, title: str | Column, convert: Callable[[Cell], T], blanks: frozenset[str] = NO_VALUE
    ) -> list[T | None]:
        """Convert each distinct cell once. An `InputError` becomes a mistake at each such cell."""
        if (column := self._column(title)) is None:
            return [None] * len(self)
        required = isinstance(title, str) and self.spec.column(title).required
        values: dict[Cell, T | None] = dict.fromkeys(column.cells)
        faults: dict[Cell, InputError] = {}
        for cell in values:
            try:
                if message := fault(cell):
                    raise InputError(message)
                if cell not in _BLANKS and str(cell).lower() not in blanks:
                    values[cell] = convert(cell)
                elif required:
                    raise InputError("is blank; fill it in, or remove the row")
            except InputError as error:
                faults[cell] = error
        lacks_start = False
        for row, cell in enumerate(column.cells if faults else ()):
            if cell in faults:
                self.bad_rows.add(row)
                if not (lacks_start and isinstance(faults[cell], NoStart)):
                    self.mistake(row, column, str(faults[cell]))
                lacks_start |= isinstance(faults[cell], NoStart)
        return list(map(values.__getitem__, column.cells))

    def names(self, title: str | Column) -> list[str | None]:
        return self.read(title, name_in, frozenset())

    def known(self, title: str | Column, names: Names) -> list[str | None]:
        """Names that another table must have, spelled as they are there."""
        return self.read(title, names.find, frozenset())

    def known_lists(self, title: str | Column, names: Names) -> list[tuple[str, ...] | None]:
        """As `known`, where a cell may hold several."""
        return self.read(title, names.find_all, frozenset())

    def times(
        self, title: str | Column, *, is_limit: bool = False, is_rounded: bool = True
    ) -> list[float | None]:
        """Lengths of time in the shop's unit. For a limit, "unlimited" is a blank."""
        unit, blanks = self.unit(title), NO_VALUE | _NO_LIMIT if is_limit else NO_VALUE
        rounded = exact if is_rounded else float
        times = self.read(title, lambda cell: rounded(self.context.time(cell, unit)), blanks)
        self._doubt_unit(title)
        return times

    def moments(self, title: str | Column) -> list[float | date | None]:
        """Dates, dates with a time of day, or times since the start."""
        unit = self.unit(title)
        self._doubt_unit(title)
        return self.read(title, lambda cell: self.context.moment(cell, unit))

    def numbers(self, title: str) -> list[float | None]:
        return self.read(title, self.context.number)

    def counts(self, title: str, least: int, most: int) -> list[int | None]:
        blanks = NO_VALUE if least else NO_VALUE | _NO_LIMIT
        return self.read(title, lambda cell: self.context.count(cell, least, most), blanks)

    def flags(self, title: str) -> list[bool | None]:
        return self.read(title, self.context.flag)

    def unit(self, title: str | Column) -> str | None:
        """The unit that a column's title states."""
        column = self._column(title)
        return unit_of(column.title) if column else None

    def _doubt_unit(self, title: str | Column) -> None:
        """One sheet's title need not speak for the plain numbers of another."""
        column, context = self._column(title), self.context
        if not column or not context.unit_source or context.unit == "minutes" or self.unit(title):
            return
        times = filter(None, map(read_time, column.sample))
        if any(not time.unit and any(map(float, time.numbers(None))) for time in times):
            self.doubt(
                f"{self.table.name(column)} is read in {context.unit}, like {context.unit_source}; "
                "put its unit in its title, or the unit of plain numbers in Settings"
            )

    def _column(self, title: str | Column) -> Column | None:
        return self.columns.get(title) if isinstance(title, str) else title
