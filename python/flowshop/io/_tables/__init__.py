"""Tables as people keep them: bytes to sheets, a sheet to a table, a table to a shop."""

from flowshop._instance import Instance
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._tables import _choose, _delimited, _workbook
from flowshop.io._tables._options import Options
from flowshop.io._tables._sheet import Sheet
from flowshop.io._tables._workbook import is_workbook

__all__ = ["Sheet", "is_workbook", "load_sheets", "parse", "sheets_of"]


def load_sheets(source: _limits.Source, *, encoding: str | None = None) -> list[Sheet]:
    """Return the cells of a text table or of each sheet of a workbook. Errors name the file."""
    place = _limits.place_of(source)
    try:
        return sheets_of(_limits.read_bytes(source), Options.checked(encoding=encoding))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def sheets_of(content: bytes, options: Options) -> list[Sheet]:
    if is_workbook(content):
        return _workbook.load(content, options.sheet)
    if options.sheet is not None:
        raise InputError("is a text file, which has no sheets; leave out sheet= (--sheet)")
    return [_delimited.load(content, options.encoding)]


def parse(content: bytes, name: str, options: Options) -> tuple[Instance, list[str]]:
    """Return a file's shop, and notes on what was assumed or left out."""
    return _choose.shop(sheets_of(content, options), name, options)
