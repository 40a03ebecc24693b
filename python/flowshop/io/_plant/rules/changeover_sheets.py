"""Read the cells of the sheets Changeovers: from-to lists, and matrices."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import NamedTuple

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._layouts.finder import NoRows, table_in_sheet
from flowshop.io._layouts.header import Rows, filled
from flowshop.io._layouts.table import Column
from flowshop.io._layouts.titles import unit_of
from flowshop.io._names import key, listing, tokens
from flowshop.io._plant.book import Book, Page
from flowshop.io._plant.columns import CHANGEOVERS
from flowshop.io._plant.context import Context, exact
from flowshop.io._plant.names import name_in
from flowshop.io._plant.rules.places import ALL, TITLES, Place, Places
from flowshop.io._plant.rules.spelling import looks_like
from flowshop.io._plant.table import PlantTable
from flowshop.io._plant.titles import column_titled
from flowshop.io._sources import letters
from flowshop.io._values import Cell, plain, unit_named

BY_ORDER = "by order"
"""The end of the name of a sheet whose matrices have orders along their edges."""

_HEAD_ROWS = 60
_LONGEST_SHEET_NAME = 31
_NO_PLACE = ("", "matrix", "list", "table", BY_ORDER)


class Entry(NamedTuple):
    """One time, with its two names as they were typed."""

    place: Place
    old: str
    new: str
    time: float
    table: PlantTable
    row: int
    columns: tuple[Column, Column, Column]
    """Those of the two names and of the time. In a matrix the last two are one."""

    def mistake(self, part: int, message: str) -> None:
        """Record a mistake at the cell of the old name (0), the new name (1) or the time (2)."""
        if part == 1 and self.columns[1] is self.columns[2]:
            _title_mistake(self.table, self.columns[1], message)
        else:
            self.table.mistake(self.row, self.columns[part], message)


@dataclass
class Entries:
    by_family: list[Entry] = field(default_factory=list)
    by_order: list[Entry] = field(default_factory=list)


def read_entries(book: Book, places: Places) -> Entries:
    entries = Entries()
    for page in book.pages(CHANGEOVERS):
        try:
            usual, unit = _in_name(page, places)
        except InputError as error:
            book.context.mistakes.append(f"the name of {page.place}: {error}")
            continue
        by_order = key(page.suffix) == BY_ORDER and usual == (ALL,)
        is_list = any(_is_list_header(row, by_order) for row in page.sheet.rows[:_HEAD_ROWS])
        found = (_list if is_list else _matrix)(page, book.context, places, usual, unit)
        (entries.by_order if by_order else entries.by_family).extend(found)
    return entries


def _in_name(page: Page, places: Places) -> tuple[tuple[Place, ...], str | None]:
    """The places and the unit in a name such as "Changeovers mixing (h)"."""
    text, unit = page.suffix, None
    longer = places.beginning_with(text)
    if text and key(text) in map(key, longer):
        return places.named(text), None
    if len(page.sheet.name) == _LONGEST_SHEET_NAME and len(longer) == 1:
        return places.named(longer[0]), None
    if unit := unit_named(text):
        text = ""
    elif unit := unit_of(text):
        text = re.sub(r"\W*\w+\W*$", "", text)
    return (ALL,) if key(text) in _NO_PLACE else places.named(text), unit


def _title(cell: object) -> str:
    found = column_titled(cell, CHANGEOVERS.columns) if isinstance(cell, str) and cell else None
    return found[0].title if found else ""


def _is_list_header(row: Sequence[object], by_order: bool) -> bool:
    """A list may lack one title, which is then its mistake. Orders may be named like titles."""
    # "A" is French for "to", and also a likely family.
    titles = [_title(cell) for cell in row[:_HEAD_ROWS]]
    sure = {title for title, cell in zip(titles, row, strict=False) if len(str(cell).strip()) > 1}
    wanted = {"from", "to", "time"}
    return wanted <= set(titles) or (len(wanted & sure) > 1 and not by_order)


def _list(
    page: Page, context: Context, places: Places, usual: tuple[Place, ...], unit: str | None
) -> Iterator[Entry]:
    table = page.open(CHANGEOVERS, context)
    if table is None or not table.check_columns():
        return
    columns = table.columns["from"], table.columns["to"], table.columns["time"]
    times = table.read("time", partial(_time, context, table.unit("time") or unit), frozenset())
    rows = zip(places.of_rows(table, usual), table.names("from"), table.names("to"), strict=True)
    for row, (own, old, new) in enumerate(rows):
        if old and new and (time := times[row]) is not None and row not in table.bad_rows:
            yield from (Entry(place, old, new, time, table, row, columns) for place in own)


def _matrix(
    page: Page, context: Context, places: Places, usual: tuple[Place, ...], unit: str | None
) -> Iterator[Entry]:
    """Rows are the earlier family. Columns of places may stand before one titled "from"."""
    if (table := _open_matrix(page, context)) is None:
        return
    columns = list(table.table.columns)
    while len(columns) > 2 and _title(columns[0].title) in TITLES and _leads(columns[1].title):
        table.columns[_title(columns[0].title)] = columns[0]
        del columns[0]
    edge, *columns = columns
    above = [str(plain(c)) for row in page.sheet.rows[: table.table.first_row - 1] for c in row]
    unit = next(filter(None, map(unit_of, [edge.title, *above])), unit or unit_named(edge.title))
    if usual == (ALL,) and edge.title and key(edge.title) in map(key, places.beginning_with("")):
        usual = places.named(edge.title)
    at, earlier = places.of_rows(table, usual), table.names(edge)
    for row in range(len(table)):
        if earlier[row] is None and row not in table.bad_rows:
            table.mistake(row, edge, "is blank; give the family that ran before")
    named = {key(name) for name in earlier if name}
    remarks = [c for c in columns if c.sample and not c.may_be_times and key(c.title) not in named]
    if remarks:
        table.note(f"Left out: {', '.join(map(table.table.name, remarks))}")
    later = {column: _later(table, column) for column in columns if column not in remarks}
    if not _edges_agree(table, [name for name in earlier if name], later):
        return
    skipped = set(table.bad_rows)
    convert = cache(partial(_time, context, unit))
    for column, new in later.items():
        # People cross out the diagonal.
        cells = zip(column.cells, earlier, strict=True)
        own = replace(column, cells=["" if c in ("x", "X") and o == new else c for c, o in cells])
        times, cells_at = table.read(own, convert), (edge, column, column)
        for row, (old, time) in enumerate(zip(earlier, times, strict=True)):
            if old and new and time is not None and row not in skipped:
                for place in at[row]:
                    yield Entry(place, old, new, time, table, row, cells_at)


def _leads(title: str) -> bool:
    return _title(title) in (*TITLES, "from") or tokens(title)[:1] == ["from"]


def _open_matrix(page: Page, context: Context) -> PlantTable | None:
    """The header is the first row that is about as full as any, whatever its names look like."""
    header: list[Cell] = []

    def find_header(rows: Rows, _: Sequence[int]) -> tuple[int, int]:
        sizes = [len(filled(row)) for row in rows]
        wide = (k for k, row in enumerate(rows) if sizes[k] >= max(sizes) - 1 and any(row[1:]))
        header.extend(rows[first := next(wide, 0)])
        return first, first + 1

    try:
        found = table_in_sheet(page.sheet, find_header)
    except InputError as error:
        context.mistakes += [f"{page.place}: {error}"] * (not isinstance(error, NoRows))
        return None
    # Names keep their spaces, which titles do not.
    columns = [replace(c, title=str(header[c.index])) if c.title else c for c in found.columns]
    found = replace(found, columns=columns)
    table = PlantTable(page.place, found, CHANGEOVERS, context, page.kind == "table")
    table.columns.clear()
    for note in found.notes:
        (table.doubt if note.is_doubt else table.note)(note.text)
    return table


def _later(table: PlantTable, column: Column) -> str | None:
    try:
        if column.title:
            return name_in(column.title)
        raise InputError("is blank; give the family that runs next")
    except InputError as error:
        _title_mistake(table, column, str(error))
        return None


def _edges_agree(table: PlantTable, earlier: list[str], later: dict[Column, str | None]) -> bool:
    """Whether this is a matrix, and no name is spelled in two ways along its edges."""
    rows, titles = {key(name): name for name in earlier}, {key(n or "") for n in later.values()}
    if titles.isdisjoint(rows):
        table.sheet_mistake(
            "is neither a list nor a matrix; give it the columns 'from', 'to' and 'time', "
            "or the same families down its first column and along its first row"
        )
        return False
    only_rows = [name for own, name in rows.items() if own not in titles]
    agree = True
    for column, name in later.items():
        if name and key(name) not in rows and (near := looks_like(name, only_rows)):
            _title_mistake(table, column, f"its row is spelled {shown(near)}; spell both alike")
            agree = False
    only_titles = [name for name in later.values() if name and key(name) not in rows]
    if agree and only_rows and only_titles:
        table.doubt(
            f"has no row for {listing(only_titles)} and no column for {listing(only_rows)}; "
            "give both edges the same names"
        )
    return agree


def _title_mistake(table: PlantTable, column: Column, message: str) -> None:
    cell = f"cell {letters(column.index)}{table.table.first_row} ({column.label})"
    where = f"column {column.label}" if table.is_frame else cell
    table.context.mistakes.append(f"{table.place}, {where}: {message}")


def _time(context: Context, unit: str | None, cell: Cell) -> float:
    return exact(context.time(cell, unit))
