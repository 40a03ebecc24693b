"""Find the table in a sheet or a data frame: its header, its body, and what stands around them."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import compress
from operator import itemgetter

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._layouts import titles
from flowshop.io._layouts.header import Rows, filled, header_rows, joined_titles
from flowshop.io._layouts.table import Column, Table
from flowshop.io._notes import Note
from flowshop.io._sources import Frame, Merge, Sheet
from flowshop.io._values import Cell, looks_like_time, plain, text

_HEAD_ROWS = 60
_plain = lru_cache(4096, typed=True)(plain)  # Sheets repeat few numbers many times.


class NoRows(InputError):
    """A sheet holds nothing, or only a header."""


def table_in_sheet(
    sheet: Sheet, find_header: Callable[[Rows, Sequence[int]], tuple[int, int]] = header_rows
) -> Table:
    """Return all from the header down, less empty rows and columns. See also `foot`."""
    rows: Rows = sheet.rows
    if sheet.separator is None:
        rows = [[c.strip() if isinstance(c, str) else _plain(c) for c in row] for row in rows]
        used = list(map(any, rows))
    else:
        used = list(map(bool, map(str.strip, map("".join, sheet.rows))))
    numbers = list(compress(range(1, len(rows) + 1), used))
    if not numbers:
        raise NoRows("is empty; give a header and a row per job")
    body = list(compress(rows, used))
    _limits.check(len(body) * max(map(len, body)), _limits.MAX_CELLS + len(body), "cells")

    head = [[_stripped(cell) for cell in row] for row in body[:_HEAD_ROWS]]
    first, end = find_header(head, numbers)
    if end == len(body):
        raise NoRows(f"has nothing below the header in row {numbers[first]}; add a row per job")
    notes = list(sheet.notes)
    if first:
        above = ", ".join(shown(" ".join(filled(row))) for row in head[: min(first, 3)])
        notes.append(Note(f"Left out: what stands above row {numbers[first]} ({above})"))

    names, body, below = joined_titles(head[first:end]), body[end:], numbers[end:]
    lengths = set(map(len, body))
    width = max(*lengths, len(names))
    _limits.check(width, 16_384, "columns", "give a row per job and a column per stage")
    short = {}
    if sheet.separator and lengths != {len(names) or width}:
        _refuse_long_rows(body, below, len(names) or len(body[0]), sheet.separator)
        short = {n: len(row) for n, row in zip(below, body, strict=True) if len(row) < width}
    if lengths != {width}:
        body = [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in body]
    merged = _merged_cells(rows, sheet.merges, below[0] - 1)
    columns = []
    for index, title in enumerate(names + [""] * (width - len(names))):
        found = map(itemgetter(index), body)
        cells: list[Cell] = list(map(str.strip, found) if sheet.separator else found)
        if blocks := merged.get(index, {}):
            cells = list(map(blocks.get, below, cells))
        if title or any(cells):
            columns.append(Column(index, title, cells, frozenset(blocks)))
    return Table(
        columns, below, numbers[first], end > first, sheet.separator, short, notes=(*notes,)
    )


def table_in_frame(frame: Frame) -> Table:
    """The rows' labels become a column, unless another column names the jobs."""
    found = frame.columns
    if frame.labels and not any(titles.role(title) in titles.NAMING for title, _ in found):
        found = [("", frame.labels), *found]
    columns = [Column(k, title, cells) for k, (title, cells) in enumerate(found)]
    rows = zip(*(column.cells for column in columns), strict=True)
    empty = {k: "which is empty" for k, row in enumerate(rows) if not any(row)}
    return Table(columns, range(1, len(columns[0].cells) + 1)).without(empty)


def _stripped(cell: Cell) -> Cell:
    return cell.strip() if isinstance(cell, str) else cell


def _refuse_long_rows(body: Rows, numbers: list[int], expected: int, separator: str) -> None:
    for number, row in zip(numbers, body, strict=True):
        if len(row) > expected and any(map(text, row[expected:])):
            raise InputError(
                f"row {number} has {len(row)} cells but the first has {expected}; give one per "
                f"column, and put quotes round a cell that holds {shown(separator)}"
            )


def _merged_cells(rows: Rows, merges: Sequence[Merge], start: int) -> dict[int, dict[int, Cell]]:
    """The value of each merged cell from row ``start`` down, by column and by row number."""
    merged: dict[int, dict[int, Cell]] = {}
    room = _limits.MAX_CELLS
    for top, left, bottom, right in merges:
        if not start <= top < len(rows) or left >= len(rows[top]) or not rows[top][left]:
            continue
        value = rows[top][left]
        if top == bottom and len(filled(rows[top])) == 1 and not looks_like_time(value):
            continue  # A caption across the table.
        for row in range(top, min(bottom + 1, len(rows))):
            columns = range(left, min(right + 1, max(len(rows[row]), left + 1)))
            room -= len(columns) + 1
            _limits.check(-room, 0, "overlapping merged cells", "unmerge them")
            for column in columns:
                merged.setdefault(column, {})[row + 1] = value
    return merged
