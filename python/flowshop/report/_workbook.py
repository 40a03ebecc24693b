"""Tables as an XLSX workbook, within Excel's limits."""

import io
import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import chain, zip_longest
from typing import Any

import xlsxwriter  # type: ignore[import-untyped,unused-ignore]

from flowshop._common.checks import shown
from flowshop._model.clock import precision
from flowshop.errors import InputError
from flowshop.io._formulas import guarded
from flowshop.report._tables import Alert, Cell, Heading, Row, Sentence, Share, Table

_MAX_ROWS = 1_048_576
_MAX_COLUMNS = 16_384
_MAX_TEXT = 32_767
_MAX_NUMBER = 10**15
_MAX_SHEET_NAME = 31
_NOT_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\\x00-\x1f\x7f-\x9f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FIRST_DATE = datetime(1900, 3, 1)  # Excel has no earlier year, and wrongly a 29 February 1900.
_DAY_ZERO, _DAY = datetime(1899, 12, 30), timedelta(days=1)
_CLOCK_FORMATS = {"minutes": "hh:mm", "seconds": "hh:mm:ss", "milliseconds": "hh:mm:ss.000"}
_SENTENCE_COLUMNS = 5
_SENTENCE_LINE = 60  # The characters that surely fit those columns.
_UPRIGHT_WIDTH = 110  # A wider sheet is printed on its side.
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


def workbook(tables: list[Table], version: int = 1) -> bytes:
    """Write a sheet for each table. Text stays text: never a formula, a link or a number."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_custom_property("flowshop_format_version", version)
    cells = _Cells(book, tables)
    for name, table in zip(_sheet_names(table.name for table in tables), tables, strict=True):
        check_size(len(table.rows), max(map(len, table.rows)))
        sheet = book.add_worksheet(name)
        cells.write(sheet, table.rows)
        _set_up_pages(sheet, table.rows, cells.fit_columns(sheet, table.rows))
    book.close()
    return content.getvalue()


class _Cells:
    """Writes cells. Names and dates recur, so each distinct one is checked and converted once."""

    def __init__(self, book: Any, tables: list[Table]) -> None:
        distinct = set(chain.from_iterable(row for table in tables for row in table.rows))
        texts = [cell for cell in distinct if isinstance(cell, str)]
        for text in texts:
            check_text(text)
        self._plain = {text for text in texts if guarded(text) == text and not is_markup(text)}
        moments = [cell for cell in distinct if isinstance(cell, datetime)]
        walls = ((moment, moment.replace(tzinfo=None)) for moment in moments)
        self._days = {at: (wall - _DAY_ZERO) / _DAY for at, wall in walls if wall >= _FIRST_DATE}
        clock = _CLOCK_FORMATS[precision(*moments)]
        self._moment_width = len(f"yyyy-mm-dd {clock}")
        heading = {"bold": True, "bottom": 1, "quote_prefix": True}
        wrapped = {"text_wrap": True, "valign": "top"}
        styles = {
            Heading: heading,
            # Without the prefix, the text would become a formula once someone edits its cell.
            str: {"quote_prefix": True},
            Sentence: wrapped,
            Alert: {"bold": True, "bg_color": "#fff4d6", **wrapped},
            Share: {"num_format": "0.00%"},
            datetime: {"num_format": f"yyyy-mm-dd {clock}"},
        }
        self._styles = {kind: book.add_format(style) for kind, style in styles.items()}
        self._indented = book.add_format({"indent": 1})
        self._over_text = book.add_format({**heading, "text_wrap": True, "indent": 1})
        self._over_figures = book.add_format({**heading, "text_wrap": True, "align": "right"})

    def write(self, sheet: Any, rows: list[Any]) -> None:
        number, string = sheet.write_number, sheet.write_string
        plain, days, dated = self._plain, self._days, self._styles[datetime]
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                kind = type(cell)
                if kind is int or kind is float:
                    number(row, column, cell)
                elif kind is str and cell in plain:
                    string(row, column, cell)
                elif cell in days:
                    number(row, column, days[cell], dated)
                elif cell is not None:
                    self._write_rare(sheet, row, column, cell)

    def fit_columns(self, sheet: Any, rows: list[Row]) -> int:
        """Size the columns, set each title over its cells, and return the sheet's width."""
        # A lone title runs on into the empty cells beside it.
        full = [(index, row) for index, row in enumerate(rows) if len(row) > 1]
        titles = [(index, row) for index, row in full if isinstance(row[0], Heading)]
        body = [row for _, row in full if not isinstance(row[0], Heading)]
        words = [[max(str(title).split(" "), key=len) for title in row] for _, row in titles]
        total = 0
        for column, cells in enumerate(map(set, zip_longest(*words, *body))):
            width = min(max(8, *map(self._width, cells)), 60) + 3
            is_text = all(isinstance(cell, str | None) for cell in cells)
            # Without the indent, text would touch the number on its left.
            indent = self._indented if is_text and column else None
            sheet.set_column(column, column, width, indent)
            total += width
            for index, row in titles if column or not is_text else ():
                title = row[column] if column < len(row) else None
                if isinstance(title, Heading) and not is_markup(title):
                    style = self._over_text if is_text else self._over_figures
                    sheet.write_string(index, column, title, style)
        return total

    def _width(self, cell: Cell) -> int:
        if isinstance(cell, datetime):
            return self._moment_width
        return 8 if isinstance(cell, Share) else len(str(cell))

    def _write_rare(self, sheet: Any, row: int, column: int, cell: Cell) -> None:
        style = self._styles.get(type(cell))
        if isinstance(cell, datetime):
            sheet.write_string(row, column, cell.isoformat(" "))
        elif not isinstance(cell, str):
            sheet.write_number(row, column, cell, style)
        elif is_markup(cell):
            write_markup(sheet, row, column, cell)
        else:
            if isinstance(cell, Sentence):
                # Excel does not fit a row's height to merged cells.
                sheet.merge_range(row, column, row, column + _SENTENCE_COLUMNS - 1, "", style)
                lines = len(cell) // _SENTENCE_LINE + 1
                sheet.set_row(row, min(_LINE_HEIGHT * lines, _MAX_HEIGHT))
            sheet.write_string(row, column, cell, style)


def is_markup(text: str) -> bool:
    """Whether XlsxWriter would take this text for its own XML, and copy it without escaping."""
    return text.startswith("<r>") and text.endswith("</r>")


def write_markup(sheet: Any, row: int, column: int, text: str) -> None:
    """Write text that `is_markup` so that it stays text: in three pieces, the fewest allowed."""
    sheet.write_rich_string(row, column, text[0], text[1], text[2:])


def _set_up_pages(sheet: Any, rows: list[Row], width: int) -> None:
    """Keep the header in view and on every printed page."""
    for index, row in enumerate(rows[:2]):
        if len(row) > 1 and isinstance(row[0], Heading):
            sheet.freeze_panes(index + 1, 0)
            sheet.repeat_rows(0, index)
            if width > _UPRIGHT_WIDTH:
                sheet.set_landscape()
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
