"""Tell by their titles what a plan's columns hold."""

import re
from collections.abc import Sequence

from flowshop._judge import Names, folded
from flowshop.errors import InputError
from flowshop.io._formulas import unguarded

Row = Sequence[object]

# For each role, the better titles first. Our own tables have both "start" and "start_clock".
_TITLES = {
    "job": ("job", "jobs", "job order", "product", "item", "order", "sequence", "name", "id"),
    "stage": ("stage", "step", "operation", "process", "station"),
    "machine": ("machine", "resource", "work centre", "work center"),
    "start": ("start", "starts", "begin", "from", "start clock"),
    "end": ("end", "ends", "finish", "completion", "stop", "to", "end clock"),
    "position": ("position", "pos", "place", "rank", "seq", "sequence"),
}
_FILLER = re.compile(r" (?:name|id|no|number|time|at|date)$")


def roles(header: Row) -> dict[str, int]:
    """For each role that a title names, its column."""
    titles = [_title(cell) for cell in header]
    found: dict[str, int] = {}
    for role, wanted in _TITLES.items():
        title = next((title for title in wanted if title in titles), None)
        if title is not None and titles.index(title) not in found.values():
            found[role] = titles.index(title)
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
