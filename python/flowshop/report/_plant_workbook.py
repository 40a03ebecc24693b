"""A plant's sheets as an XLSX workbook."""

import io
import re
from datetime import date, datetime, time
from typing import Any

import xlsxwriter  # type: ignore[import-untyped,unused-ignore]

from flowshop._model.dates import as_text
from flowshop.io._formulas import guarded
from flowshop.io._plant.seam import Sheets, Value
from flowshop.report._workbook import check_size, check_text, is_markup, write_markup

_FIRST_YEAR = 1905  # A stored date before it is read as a length of time.
_WIDTHS = (10, 60)
_DATE_WIDTH = 18


def plant_workbook(sheets: Sheets) -> bytes:
    """Write each sheet's rows as they are. Text stays text: never a formula, a link or a number."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    styles = {
        "title": book.add_format({"bold": True, "bottom": 1, "quote_prefix": True}),
        # Without the prefix, the text would become a formula once someone edits its cell.
        "guarded": book.add_format({"quote_prefix": True}),
        "day": book.add_format({"num_format": "yyyy-mm-dd"}),
        "minute": book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
    }
    for name, rows in sheets.items():
        check_size(len(rows), len(rows[0]))
        sheet = book.add_worksheet(name)
        widths = [_WIDTHS[0]] * max(map(len, rows))
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if cell is not None:
                    width = _write(sheet, row, column, cell, styles)
                    widths[column] = max(widths[column], width)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width, _WIDTHS[1]) + 2)
        sheet.freeze_panes(1, 0)
    book.close()
    return content.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Value, styles: dict[str, Any]) -> int:
    """Write one cell, and return the width that it needs."""
    if isinstance(cell, date) and _is_storable(cell):
        style = styles["minute" if isinstance(cell, datetime) else "day"]
        sheet.write_datetime(row, column, cell, style)
        return _DATE_WIDTH
    if isinstance(cell, date):
        cell = re.sub(r"T(\d\d:\d\d)(?::00$)?", r" \1", as_text(cell), count=1)
    if not isinstance(cell, str):
        sheet.write_number(row, column, cell)
        return 0
    check_text(cell)
    if is_markup(cell):
        write_markup(sheet, row, column, cell)
    else:
        style = styles["guarded"] if guarded(cell) != cell else None
        sheet.write_string(row, column, cell, style if row else styles["title"])
    return len(cell)


def _is_storable(moment: date) -> bool:
    """Whether a date cell reads back the same. It has no zone, and takes midnight for a day."""
    if not isinstance(moment, datetime):
        return moment.year >= _FIRST_YEAR
    is_plain = not (moment.tzinfo or moment.second or moment.microsecond)
    return is_plain and moment.time() != time() and moment.year >= _FIRST_YEAR
