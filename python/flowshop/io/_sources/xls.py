"""Read the old binary workbooks.

calamine would give an error cell as an empty one, and XLS has no XML to look it up in.
"""

import io
import struct
from bisect import bisect_right, insort
from collections.abc import Iterator
from typing import Any

import xlrd  # type: ignore[import-untyped]

from flowshop.io import _limits
from flowshop.io._sources import stored_times
from flowshop.io._sources.sheet import Chooser, Merge, Sheet
from flowshop.io._values import UNCALCULATED

_FORMULA, _SHEET = 0x06, 0x85


def load(content: bytes, choose: Chooser) -> list[Sheet]:
    def value(cell: Any) -> object:
        kind, stored = cell.ctype, cell.value
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(stored, "#ERROR!")
        if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            shown_as = formats.get(cell.xf_index, stored_times.Format.NUMBER)
            return stored_times.value_of(stored, shown_as, bool(book.datemode))
        return bool(stored) if kind == xlrd.XL_CELL_BOOLEAN else stored

    container = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
    _refuse_loops(container.SSAT)
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
    )
    codes = {number: found.format_str for number, found in book.format_map.items()}
    formats = {
        style.xf_index: stored_times.format_of(style.format_key, codes.get(style.format_key))
        for style in book.xf_list
    }
    lost = _uncalculated(
        container.get_named_stream("Workbook") or container.get_named_stream("Book")
    )
    sheets, cells = [], 0
    for name in choose(book.sheet_names()):
        sheet = book.sheet_by_name(name)
        cells += sheet.nrows * sheet.ncols
        _limits.check(cells, _limits.MAX_CELLS, "cells")
        rows = [list(map(value, sheet.row(row))) for row in range(sheet.nrows)]
        for row, column in lost.get(sheet.number, ()):
            rows[row][column] = UNCALCULATED
        merges = [
            Merge(top, left, end - 1, edge - 1) for top, end, left, edge in sheet.merged_cells
        ]
        sheets.append(Sheet(name, rows, merges=merges, hidden=bool(sheet.visibility)))
    return sheets


def _uncalculated(stream: bytes) -> dict[int, list[tuple[int, int]]]:
    """The cells of formulas, by worksheet, if no formula has a value.

    A program that cannot calculate saves 0 or empty text for every formula. xlrd gives that value
    and does not say that it is a formula's.
    """
    starts: list[tuple[int, int]] = []
    worksheets = 0
    found: dict[int, list[tuple[int, int]]] = {}
    for kind, at in _records(stream):
        if kind == _SHEET:
            start, is_worksheet = struct.unpack_from("<I", stream, at)[0], stream[at + 5] == 0
            insort(starts, (start, worksheets if is_worksheet else -1))
            worksheets += is_worksheet
        elif kind == _FORMULA:
            row, column, saved = struct.unpack_from("<HH2x8s", stream, at)
            if any(saved) and not (saved[0] == 3 and saved.endswith(b"\xff\xff")):
                return {}
            found.setdefault(starts[bisect_right(starts, (at, 0)) - 1][1], []).append((row, column))
    return found


def _records(stream: bytes) -> Iterator[tuple[int, int]]:
    """Each record's kind, and where its data starts."""
    at = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if not kind:  # The padding after the last record.
            return
        yield kind, at + 4
        at += 4 + length


def _refuse_loops(following: list[int]) -> None:
    """xlrd follows a small file's chain of sectors until it ends, or memory does."""
    reached: dict[int, int] = {}
    for start in range(len(following)):
        sector = start
        while 0 <= sector < len(following) and sector not in reached:
            reached[sector], sector = start, following[sector]
        if reached.get(sector) == start:
            raise ValueError("its sectors form a loop")
