"""Get the cells out of XLSX, ODS and XLS files."""

import io
import zipfile
from typing import Any

from flowshop._checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._tables import _survey
from flowshop.io._tables._options import find
from flowshop.io._tables._sheet import Merge, Sheet

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LAST_DAY = 2_957_000  # Near the year 9999, past which xlrd's conversion overflows.


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def load(content: bytes, wanted: str | None) -> list[Sheet]:
    """Return the sheet that is wanted, or all."""
    try:
        return (_zipped if content.startswith(_ZIP) else _xls)(content, wanted)
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # On a damaged file the libraries raise all sorts, and a Rust panic is not even an Exception.
    except BaseException as error:
        raise InputError(
            f"is a damaged or password-protected workbook ({shown(str(error))}); "
            "open it in a spreadsheet program and save it as XLSX without a password"
        ) from None


def _chosen(names: list[str], wanted: str | None) -> list[str]:
    return names if wanted is None else [names[find(wanted, names, "sheet", "sheet")]]


def _zipped(content: bytes, wanted: str | None) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        _limits.check(size, _limits.MAX_UNPACKED_BYTES, "bytes when unpacked")
        if "content.xml" in archive.namelist():
            surveys = _survey.ods(archive)
            names = _chosen(list(surveys), wanted)
        else:
            parts = _survey.xlsx_parts(archive)
            names = _chosen(list(parts), wanted)
            surveys = _survey.xlsx(archive, {name: parts[name] for name in names})

    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        about = {sheet.name: sheet for sheet in book.sheets_metadata}
        for name in names:
            if about[name].typ == SheetTypeEnum.WorkSheet:
                rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                surveys[name].restore_errors(rows)
                hidden = about[name].visible != SheetVisibleEnum.Visible
                sheets.append(Sheet(name, rows, merges=surveys[name].merges, hidden=hidden))
    return sheets


def _xls(content: bytes, wanted: str | None) -> list[Sheet]:
    """calamine would give an error cell as an empty one, and XLS has no XML to look it up in."""
    import xlrd  # type: ignore[import-untyped]

    def value(kind: int, stored: Any) -> object:
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(stored, "#ERROR!")
        if kind == xlrd.XL_CELL_DATE and 0 <= stored < _LAST_DAY:
            moment = xlrd.xldate_as_datetime(stored, book.datemode)
            return moment.time() if stored < 1 else moment
        return bool(stored) if kind == xlrd.XL_CELL_BOOLEAN else stored

    _refuse_loops(xlrd.compdoc.CompDoc(content, logfile=io.StringIO()).SSAT)
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
    )
    sheets, cells = [], 0
    for name in _chosen(book.sheet_names(), wanted):
        sheet = book.sheet_by_name(name)
        cells += sheet.nrows * sheet.ncols
        _limits.check(cells, _limits.MAX_CELLS, "cells")
        rows = [
            list(map(value, sheet.row_types(row), sheet.row_values(row)))
            for row in range(sheet.nrows)
        ]
        merges = [
            Merge(top, left, end - 1, edge - 1) for top, end, left, edge in sheet.merged_cells
        ]
        sheets.append(Sheet(name, rows, merges=merges, hidden=bool(sheet.visibility)))
    return sheets


def _refuse_loops(following: list[int]) -> None:
    """xlrd follows a small file's chain of sectors until it ends, or memory does."""
    reached: dict[int, int] = {}
    for start in range(len(following)):
        sector = start
        while 0 <= sector < len(following) and sector not in reached:
            reached[sector], sector = start, following[sector]
        if reached.get(sector) == start:
            raise ValueError("its sectors form a loop")
