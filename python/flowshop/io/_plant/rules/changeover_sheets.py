"""Read the cells of the sheets Changeovers: from-to lists, and matrices."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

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
from flowshop.io._plant.rules.entries import Entries
from flowshop.io._plant.rules.places import ALL, TITLES, Place, Places
from flowshop.io._plant.rules.spelling import looks_like
from flowshop.io._plant.table import PlantTable
from flowshop.io._plant.titles import column_titled
from flowshop.io._values import Cell, plain, unit_named

BY_ORDER = "by order"
"""The end of the name of a sheet whose matrices have orders along their edges."""

_HEAD_ROWS = 60
_LONGEST_SHEET_NAME = 31
_NO_PLACE = ("", "matrix", "list", "table", BY_ORDER)


def read_entries(book: Book, places: Places) -> tuple[Entries, Entries]:
    """Return the times between families, and those between orders."""
    of_families, of_orders = Entries(), Entries()
    for page in book.pages(CHANGEOVERS):
        try:
            usual, unit = _places_in_name(page, places)
        except InputError as error:
            book.context.mistakes.append(f"the name of {page.place}: {error}")
            continue
        by_order = key(page.suffix) == BY_ORDER and usual == (ALL,)
        is_list = any(_is_list_header(row, by_order) for row in page.sheet.rows[:_HEAD_ROWS])
        read = _read_list if is_list else _read_matrix
        read(of_orders if by_order else of_families, page, book.context, places, usual, unit)
    return of_families, of_orders


def _places_in_name(page: Page, places: Places) -> tuple[tuple[Place, ...], str | None]:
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


def _read_list(
    entries: Entries,
    page: Page,
    context: Context,
    places: Places,
    usual: tuple[Place, ...],
    unit: str | None,
) -> None:
    table = page.open(CHANGEOVERS, context)
    if table is None or not table.check_columns():
        return
    columns = table.columns["from"], table.columns["to"], table.columns["time"]
    times = table.read("time", partial(_time, context, table.unit("time") or unit), frozenset())
    at, old, new = places.of_rows(table, usual), table.names("from"), table.names("to")
    entries.add(table, columns, *_sound_rows(table, at, old, new), (old, new, times))


def _sound_rows(
    table: PlantTable, at: Sequence[Sequence[Place]], *names: Sequence[str | None]
) -> tuple[list[int], list[Place]]:
    """The rows with names and no mistake, each once for each of its places, and those places."""
    rows = [row for row, own in enumerate(zip(*names, strict=True)) if all(own)]
    rows = [row for row in rows if row not in table.bad_rows]
    return [row for row in rows for _ in at[row]], [place for row in rows for place in at[row]]


def _read_matrix(
    entries: Entries,
    page: Page,
    context: Context,
    places: Places,
    usual: tuple[Place, ...],
    unit: str | None,
) -> None:
    """Rows are the earlier family. Columns of places may stand before one titled "from"."""
    if (table := _open_matrix(page, context)) is None:
        return
    columns = list(table.table.columns)
    while (
        len(columns) > 2
        and _title(columns[0].title) in TITLES
        and _may_follow_places(columns[1].title)
    ):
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
    later = {column: _later_name(table, column) for column in columns if column not in remarks}
    if not _edges_agree(table, [name for name in earlier if name], later):
        return
    sound = _sound_rows(table, at, earlier)
    diagonal: dict[str | None, list[int]] = {}
    for row, name in enumerate(earlier):
        diagonal.setdefault(name, []).append(row)
    convert = cache(partial(_time, context, unit))
    for column, new in later.items():
        cells = list(column.cells)
        for row in diagonal.get(new, ()):
            if cells[row] in ("x", "X"):  # People cross out the diagonal.
                cells[row] = ""
        times = table.read(replace(column, cells=cells), convert)
        if new:
            entries.add(table, (edge, column, column), *sound, (earlier, [new] * len(cells), times))


def _may_follow_places(title: str) -> bool:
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
    table.add_notes(found.notes)
    return table


def _later_name(table: PlantTable, column: Column) -> str | None:
    try:
        if column.title:
            return name_in(column.title)
        raise InputError("is blank; give the family that runs next")
    except InputError as error:
        table.title_mistake(column, str(error))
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
            table.title_mistake(column, f"its row is spelled {shown(near)}; spell both alike")
            agree = False
    only_titles = [name for name in later.values() if name and key(name) not in rows]
    if agree and only_rows and only_titles:
        table.doubt(
            f"has no row for {listing(only_titles)} and no column for {listing(only_rows)}; "
            "give both edges the same names"
        )
    return agree


def _time(context: Context, unit: str | None, cell: Cell) -> float:
    return exact(context.time(cell, unit))
