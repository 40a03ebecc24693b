"""Get the cells out of XLSX, ODS and XLS files."""

import io
import zipfile

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._sources.sheet import Chooser, Sheet
from flowshop.io._sources.survey import ods, xlsx, xlsx_parts

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def load(content: bytes, choose: Chooser) -> list[Sheet]:
    """Return the chosen sheets."""
    try:
        if content.startswith(_ZIP):
            return _zipped(content, choose)
        from flowshop.io._sources import xls

        return xls.load(content, choose)
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # On a damaged file the libraries raise all sorts, and a Rust panic is not even an Exception.
    except BaseException as error:
        raise InputError(
            f"is a damaged or password-protected workbook ({shown(str(error))}); "
            "open it in a spreadsheet program and save it as XLSX without a password"
        ) from None


def _zipped(content: bytes, choose: Chooser) -> list[Sheet]:
    """Load XLSX or ODS with calamine, once a survey has found it safe to."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        _limits.check(size, _limits.MAX_UNPACKED_BYTES, "bytes when unpacked")
        is_ods = "content.xml" in archive.namelist()
        if parts := (ods if is_ods else xlsx_parts).simplified(archive):
            content = _packed(parts)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        surveys = (ods if is_ods else xlsx).survey(archive, choose)

    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        about = {sheet.name: sheet for sheet in book.sheets_metadata}
        for name, survey in surveys.items():
            if about[name].typ == SheetTypeEnum.WorkSheet:
                rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                survey.correct(rows)
                hidden = about[name].visible != SheetVisibleEnum.Visible
                sheets.append(Sheet(name, rows, merges=survey.merges, hidden=hidden))
    return sheets


def _packed(parts: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()
