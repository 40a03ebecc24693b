"""Find a plan's table in a sheet, and tell by their titles what its columns hold."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from flowshop._common.checks import shown
from flowshop._verify.names import Names
from flowshop.errors import InputError
from flowshop.io._formulas import unguarded
from flowshop.io._layouts.titles import Role, is_total
from flowshop.io._layouts.titles import role as role_of
from flowshop.io._names import key
from flowshop.io._sources import Sheet
from flowshop.io._values import Cell, plain, text, unit_named

# For each role, the better titles first. Our own tables have both "start" and "start_clock".
_TITLES = {
    "job": ("job", "jobs", "job order", "product", "item", "order", "sequence", "name", "id"),
    "stage": ("stage", "step", "operation", "process", "station"),
    "machine": ("machine", "resource", "work centre", "work center"),
    "start": ("start", "starts", "begin", "from", "start clock", "beginn", "début", "inicio"),
    "end": ("end", "ends", "finish", "completion", "stop", "to", "end clock", "ende", "fin"),
    "start_clock": ("start clock",),
    "end_clock": ("end clock",),
    "family": ("family",),
    "position": ("position", "pos", "place", "rank", "seq", "sequence", "reihenfolge", "rang"),
}
# Failing those, the titles that a table of jobs may have.
_IN_SHOPS = {"job": (Role.JOB,), "stage": (Role.STAGE, Role.STEP), "machine": (Role.MACHINE,)}
_WIDEST = 50
_NUMERIC = re.compile(r"[\d :+]*")
_FILLER = re.compile(r" (?:name|id|no|number|time|at|date)$")
_ENDS_IN_BRACKETS = re.compile(r"(.{1,20}?) ?[(\[](?:in )?(\w+) ?[)\]]")

Columns = dict[str, int]
"""For each role that a title names, its column."""


class Row(NamedTuple):
    """A row's cells, and what a message calls it."""

    place: str
    cells: Sequence[Cell]

    def at(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table(NamedTuple):
    header: Row
    columns: Columns
    body: list[Row]


def rows_of(sheet: Sheet) -> list[Row]:
    """The rows that are not empty."""
    place = f"sheet {shown(sheet.name)}, row" if sheet.name else "row"
    rows = sheet.rows if sheet.separator else [list(map(plain, row)) for row in sheet.rows]
    return [Row(f"{place} {k}", row) for k, row in enumerate(rows, 1) if any(map(text, row))]


def find_table(
    rows: list[Row], within: int, fits: Callable[[Columns], bool], jobs: Names
) -> Table | None:
    """The table under the first header that fits, among so many rows, less a row of totals."""
    for index, header in enumerate(rows[:within]):
        if columns := titled(header, fits):
            body = [row for row in rows[index + 1 :] if row.cells != header.cells]
            last = name(body[-1].at(columns["job"]), jobs) if body else ""
            has_total = is_total(last) and jobs.find(last) is None
            return Table(header, columns, body[:-1] if has_total else body)
    return None


def titled(header: Row, fits: Callable[[Columns], bool]) -> Columns | None:
    """The columns that a row names, if they fit."""
    titles, columns = _roles(tuple(header.cells))
    if not fits(columns):
        return None
    for role, column in columns.items():
        if titles.count(titles[column]) > 1:
            raise InputError(
                f"{header.place}: two columns could hold the {role}; remove or rename one"
            )
    return columns


@lru_cache(16)  # Every operation in a JSON plan repeats its titles.
def _roles(header: tuple[Cell, ...]) -> tuple[list[str], Columns]:
    titles = [_FILLER.sub("", _words(cell)) for cell in header]
    found: Columns = {}
    for role, wanted in _TITLES.items():
        title = next((title for title in wanted if title in titles), None)
        if title is not None and titles.index(title) not in found.values():
            found[role] = titles.index(title)
    for column, cell in enumerate(header[:_WIDEST]):
        bare, unit = split_unit(cell)
        for role in ("start", "end"):
            if unit and bare in _TITLES[role]:
                found.setdefault(role, column)
    for role, wanted_roles in _IN_SHOPS.items():
        for column, title in enumerate(titles[:_WIDEST] if role not in found else ()):
            # Most rows that are tried as a header hold numbers and dates.
            is_free = column not in found.values() and not _NUMERIC.fullmatch(title)
            if is_free and role_of(title) in wanted_roles:
                found.setdefault(role, column)
    return titles, found


def _words(title: Cell) -> str:
    return key(re.sub(r"[_.\-]", " ", str(title)))


def split_unit(title: Cell) -> tuple[str, str | None]:
    """Split a title such as "Start time (h)" into "start" and "hours"."""
    found = _ENDS_IN_BRACKETS.fullmatch(_words(title))
    return (_FILLER.sub("", found[1]), unit_named(found[2])) if found else ("", None)


def name(cell: Cell, known: Names) -> str:
    """A cell as a name, less the apostrophe that keeps it from running as a formula."""
    written = str(cell)
    bare = unguarded(written)
    return bare if bare != written and known.find(bare) is not None else written
