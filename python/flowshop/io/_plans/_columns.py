"""Tell by their titles what a plan's columns hold."""

import re
from collections.abc import Sequence
from functools import lru_cache

from flowshop._verify.judge import Names, folded
from flowshop.errors import InputError
from flowshop.io._formulas import unguarded
from flowshop.io._layouts import titles as _words
from flowshop.io._layouts.titles import Role

Row = Sequence[object]

# For each role, the better titles first. Our own tables have both "start" and "start_clock".
_TITLES = {
    "job": ("job", "jobs", "job order", "product", "item", "order", "sequence", "name", "id"),
    "stage": ("stage", "step", "operation", "process", "station"),
    "machine": ("machine", "resource", "work centre", "work center"),
    "start": ("start", "starts", "begin", "from", "start clock", "beginn", "début", "inicio"),
    "end": ("end", "ends", "finish", "completion", "stop", "to", "end clock", "ende", "fin"),
    "position": ("position", "pos", "place", "rank", "seq", "sequence", "reihenfolge", "rang"),
}
# Failing those, the titles that a table of jobs may have.
_IN_SHOPS = {"job": (Role.JOB,), "stage": (Role.STAGE, Role.STEP), "machine": (Role.MACHINE,)}
_WIDEST = 50
_FILLER = re.compile(r" (?:name|id|no|number|time|at|date)$")


def roles(header: Row) -> dict[str, int]:
    """For each role that a title names, its column."""
    return dict(_roles(tuple(map(_title, header))))


@lru_cache(16)  # Every operation in a JSON plan repeats its titles.
def _roles(titles: tuple[str, ...]) -> dict[str, int]:
    found: dict[str, int] = {}
    for role, wanted in _TITLES.items():
        title = next((title for title in wanted if title in titles), None)
        if title is not None and titles.index(title) not in found.values():
            found[role] = titles.index(title)
    for role, wanted_roles in _IN_SHOPS.items():
        for column, title in enumerate(titles[:_WIDEST] if role not in found else ()):
            if column not in found.values() and _words.role(title) in wanted_roles:
                found.setdefault(role, column)
    return found


def refuse_twins(header: Row, columns: dict[str, int], place: str) -> None:
    titles = [_title(cell) for cell in header]
    for role, column in columns.items():
        if titles.count(titles[column]) > 1:
            raise InputError(f"{place}: two columns could hold the {role}; remove or rename one")


def _title(cell: object) -> str:
    return _FILLER.sub("", folded(re.sub(r"[_.\-]", " ", text(cell))))


def cell_at(row: Row, column: int | None) -> object:
    return row[column] if column is not None and column < len(row) else None


def text(cell: object) -> str:
    """A cell as a name. A workbook holds the job 7 as 7.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def name(cell: object, known: Names) -> str:
    """A cell as a name, less the apostrophe that keeps it from running as a formula."""
    written = text(cell)
    plain = unguarded(written)
    return plain if plain != written and known.find(plain) is not None else written


def filled(row: Row) -> bool:
    return any(text(cell).strip() for cell in row)
