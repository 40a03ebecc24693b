"""Tables as an XLSX workbook, within Excel's limits."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

import xlsxwriter  # type: ignore[import-untyped,unused-ignore]

from flowshop._common.checks import shown
from flowshop._model.clock import precision
from flowshop.errors import InputError
from flowshop.io._formulas import guarded
from flowshop.report._tables import Alert, Cell, Heading, Row, Share, Table

_FORMAT_VERSION = 1
_MAX_ROWS = 1_048_576
_MAX_COLUMNS = 16_384
_MAX_TEXT = 32_767
_MAX_NUMBER = 10**15
_MAX_SHEET_NAME = 31
_NOT_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\\x00-\x1f\x7f-\x9f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FIRST_DATE = datetime(1900, 3, 1)  # Excel has no earlier year, and a 29 February in this one.
_CLOCK_FORMATS = {"minutes": "hh:mm", "seconds": "hh:mm:ss", "milliseconds": "hh:mm:ss.000"}
_ALERT_COLUMNS = 5
_ALERT_LINE = 60  # The characters that surely fit those columns.
_LINE_HEIGHT = 15
_MAX_HEIGHT = 409
_INSTEAD = "write .csv or .json"


def check_size(rows: int, columns: int = 1) -> None:
    for count, most, what in ((rows, _MAX_ROWS, "rows"), (columns, _MAX_COLUMNS, "columns")):
        if count > most:
            raise InputError(f"needs {count:,} {what}, and a sheet holds {most:,}; {_INSTEAD}")


def check_text(text: str) -> None:
    if _length(text) > _MAX_TEXT:
        raise InputError(
            f"{shown(text)} is longer than the {_MAX_TEXT:,} characters that a cell holds; "
            f"shorten it, or {_INSTEAD}"
        )


def check_digits(ticks: int) -> None:
    if ticks >= _MAX_NUMBER:
        raise InputError(f"its times have more than the 15 digits that Excel keeps; {_INSTEAD}")


def workbook(tables: list[Table]) -> bytes:
    """Write a sheet for each table. Text stays text: never a formula, a link or a number."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True})
    book.set_custom_property("flowshop_format_version", _FORMAT_VERSION)
    moments = (c for table in tables for row in table.rows for c in row if isinstance(c, datetime))
    clock_format = _CLOCK_FORMATS[precision(*moments)]
    styles = {
        "heading": book.add_format({"bold": True, "bottom": 1, "quote_prefix": True}),
        # Without the prefix, the text would become a formula once someone edits its cell.
        "guarded": book.add_format({"quote_prefix": True}),
        "alert": book.add_format(
            {"bold": True, "bg_color": "#fff4d6", "text_wrap": True, "valign": "top"}
        ),
        "share": book.add_format({"num_format": "0.00%"}),
        "moment": book.add_format({"num_format": f"yyyy-mm-dd {clock_format}"}),
    }
    for name, table in zip(_sheet_names(table.name for table in tables), tables, strict=True):
        check_size(len(table.rows), max(map(len, table.rows)))
        sheet = book.add_worksheet(name)
        for row, cells in enumerate(table.rows):
            for column, cell in enumerate(cells):
                _write_cell(sheet, (row, column), cell, styles)
        _arrange(sheet, table.rows)
    book.close()
    return content.getvalue()


def _write_cell(sheet: Any, at: tuple[int, int], cell: Cell, styles: dict[str, Any]) -> None:
    if isinstance(cell, datetime) and cell.replace(tzinfo=None) < _FIRST_DATE:
        cell = cell.isoformat(" ")
    if isinstance(cell, datetime):
        sheet.write_datetime(*at, cell, styles["moment"])
    elif isinstance(cell, Alert):
        # Excel does not fit a row's height to merged cells.
        sheet.merge_range(*at, at[0], at[1] + _ALERT_COLUMNS - 1, "", styles["alert"])
        sheet.write_string(*at, cell, styles["alert"])
        sheet.set_row(at[0], min(_LINE_HEIGHT * (len(cell) // _ALERT_LINE + 1), _MAX_HEIGHT))
    elif isinstance(cell, str):
        check_text(cell)
        style = styles["guarded"] if guarded(cell) != cell else None
        if cell.startswith("<r>") and cell.endswith("</r>"):
            # XlsxWriter would copy such a string into the file as markup.
            sheet.write_rich_string(*at, cell[0], cell[1], cell[2:])
        else:
            sheet.write_string(*at, cell, styles["heading"] if isinstance(cell, Heading) else style)
    elif cell is not None:
        sheet.write_number(*at, cell, styles["share"] if isinstance(cell, Share) else None)


def _arrange(sheet: Any, rows: list[Row]) -> None:
    """Make the columns wide enough, and keep the header in view and on every printed page."""
    widths: dict[int, int] = defaultdict(int)
    for row in rows:
        # A lone title or sentence runs on into the empty cells beside it.
        for column, cell in enumerate(row if len(row) > 1 else ()):
            width = 22 if isinstance(cell, datetime) else len(str(cell))
            widths[column] = max(widths[column], 8 if isinstance(cell, Share) else width)
    for column, width in widths.items():
        sheet.set_column(column, column, min(max(width, 8), 60) + 2)
    for index, row in enumerate(rows[:2]):
        if len(row) > 1 and isinstance(row[0], Heading):
            sheet.freeze_panes(index + 1, 0)
            sheet.repeat_rows(0, index)
    sheet.fit_to_pages(1, 0)


def _sheet_names(wishes: Iterable[str]) -> Iterator[str]:
    taken = {"history"}  # Excel keeps this name for itself.
    for wish in wishes:
        plain = _NOT_IN_SHEET_NAME.sub(" ", wish)
        name, copy = _shortened(plain, _MAX_SHEET_NAME), 1
        while name.casefold() in taken:
            copy += 1
            name = f"{_shortened(plain, _MAX_SHEET_NAME - len(f' ({copy})'))} ({copy})"
        taken.add(name.casefold())
        yield name


def _shortened(name: str, most: int) -> str:
    name = name[:most]
    while _length(name) > most:
        name = name[:-1]
    return name.strip("' ") or "Machine"


def _length(text: str) -> int:
    """Count as Excel does, to which an emoji is two characters."""
    return len(text.encode("utf-16-le")) // 2
