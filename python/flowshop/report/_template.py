"""A small plant's workbook to start from, with notes and drop-down lists. Its data is made up."""

import io
from datetime import date, datetime
from typing import Any

import xlsxwriter  # type: ignore[import-untyped,unused-ignore]
from xlsxwriter.utility import xl_col_to_name  # type: ignore[import-untyped,unused-ignore]

from flowshop.io._plant.columns import SETTING_ROWS, SETTINGS, SHEETS, ColumnSpec, SheetSpec

_Value = str | int | date | None

# For each sheet, the titles of the columns that the example fills, and then its rows.
_EXAMPLE: dict[str, list[tuple[_Value, ...]]] = {
    "Orders": [
        ("order", "product", "quantity", "release", "due", "weight"),
        ("A-101", "Lemon 1L", 6000, None, date(2027, 3, 1), None),
        ("A-102", "Bleach 1L", 3600, None, datetime(2027, 3, 1, 14), 3),
        ("A-103", "Lemon 5L", 1200, None, date(2027, 3, 1), None),
        ("A-104", "Lemon 1L", 9000, None, date(2027, 3, 1), None),
        ("A-105", "Bleach 1L", 4800, None, date(2027, 3, 2), None),
        ("A-106", "Lemon 5L", 1600, date(2027, 3, 2), date(2027, 3, 2), None),
    ],
    "Routings": [
        ("product", "stage", "machine", "time", "time per piece", "rate (pcs/h)", "family"),
        ("Lemon 1L", "mixing", None, 45, None, None, "lemon"),
        ("Lemon 1L", "filling", "new filler", 10, None, 3600, "lemon"),
        ("Lemon 1L", "filling", "old filler", 10, None, 2400, "lemon"),
        ("Lemon 1L", "packing", None, 5, None, 6000, "lemon"),
        ("Lemon 5L", "mixing", None, 45, None, None, "lemon"),
        ("Lemon 5L", "filling", "old filler", 10, None, 800, "lemon"),
        ("Lemon 5L", "packing", None, 5, "3 s", None, "lemon"),
        ("Bleach 1L", "mixing", None, 30, None, None, "bleach"),
        ("Bleach 1L", "filling", "old filler", 10, None, 2400, "bleach"),
        ("Bleach 1L", "packing", None, 5, None, 6000, "bleach"),
    ],
    "Stages": [("stage", "pauses"), ("mixing", "no"), ("filling", "yes"), ("packing", "yes")],
    "Machines": [
        ("machine", "stage", "set up for"),
        ("mixer", "mixing", "lemon"),
        ("new filler", "filling", None),
        ("old filler", "filling", "lemon"),
        ("packer", "packing", None),
    ],
    "Changeovers": [
        ("stage", "from", "to", "time"),
        ("mixing", "lemon", "bleach", 15),
        ("mixing", "bleach", "lemon", 40),
        ("filling", "lemon", "bleach", 20),
        ("filling", "bleach", "lemon", 60),
    ],
    "Shifts": [
        ("days", "from", "to"),
        ("Mon-Fri", "06:00", "14:00"),
        ("Mon-Fri", "14:30", "22:00"),
    ],
    "Downtime": [
        ("machine", "from", "to"),
        ("new filler", datetime(2027, 3, 2, 6), datetime(2027, 3, 2, 8)),
        (None, date(2027, 3, 26), None),
    ],
}
_SETTINGS: dict[str, _Value] = {
    "start": datetime(2027, 3, 1, 6),
    "unit": "minutes",
    "objective": "tardiness, makespan",
}
_LAST_ROW = 10_000
_WIDTH = 17


def template() -> bytes:
    """Return the workbook as XLSX."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"title": "A made-up plant"})
    styles = {
        "title": book.add_format({"bold": True, "bottom": 1, "bg_color": "#eef1f5"}),
        "required": book.add_format({"bold": True, "bottom": 1, "bg_color": "#cfe0f7"}),
        "plain": book.add_format({"align": "left"}),
        "date": book.add_format({"num_format": "yyyy-mm-dd", "align": "left"}),
        "datetime": book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"}),
    }
    for spec in SHEETS:
        sheet, columns = book.add_worksheet(spec.name), _columns(spec)
        sheet.set_column(0, len(columns) - 1, _WIDTH + 4 * (spec is SETTINGS), styles["plain"])
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for index, column in enumerate(columns):
            sheet.write_string(
                0, index, column.title, styles["required" if column.required else "title"]
            )
            note = column.note + " Required." * column.required
            _explain(sheet, (0, index), f"{spec.note}\n\n{note}" if index == 0 else note)
            _offer(sheet, (1, index, _LAST_ROW, index), column)
        for number, row in enumerate(_rows(spec), 1):
            for index, column in enumerate(columns):
                if (value := row.get(column.title)) is not None:
                    sheet.write(
                        number, index, value, styles.get(type(value).__name__, styles["plain"])
                    )
        if spec is SETTINGS:
            for number, setting in enumerate(_common(SETTING_ROWS), 1):
                _explain(sheet, (number, 0), setting.note)
                _offer(sheet, (number, 1, number, 1), setting)
    book.close()
    return content.getvalue()


def _common(columns: tuple[ColumnSpec, ...]) -> list[ColumnSpec]:
    return [column for column in columns if not column.is_rare]


def _columns(spec: SheetSpec) -> list[ColumnSpec]:
    """Stage and machine stand apart, so that each can have its drop-down list."""
    titles = {column.title for column in _common(spec.columns)}
    if "stage or machine" in titles:
        titles = titles - {"stage or machine"} | {"stage", "machine"}
    return [column for column in spec.columns if column.title in titles]


def _rows(spec: SheetSpec) -> list[dict[_Value, _Value]]:
    if spec is SETTINGS:
        titles = (setting.title for setting in _common(SETTING_ROWS))
        return [{"setting": title, "value": _SETTINGS.get(title)} for title in titles]
    header, *rows = _EXAMPLE[spec.name]
    return [dict(zip(header, row, strict=True)) for row in rows]


def _explain(sheet: Any, cell: tuple[int, int], note: str) -> None:
    sheet.write_comment(*cell, note, {"width": 260, "height": 110, "font_size": 10})


def _offer(sheet: Any, cells: tuple[int, int, int, int], column: ColumnSpec) -> None:
    """Add a drop-down list. It refuses nothing, since a cell may hold several of its choices."""
    source: str | list[str] = list(column.choices)
    if column.names_from:
        name, title = column.names_from
        spec = next(spec for spec in SHEETS if spec.name == name)
        letter = xl_col_to_name(_columns(spec).index(spec.column(title)))
        source = f"={name}!${letter}$2:${letter}${_LAST_ROW + 1}"
    if source:
        sheet.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})
