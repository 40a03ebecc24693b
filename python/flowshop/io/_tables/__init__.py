"""Tables as people keep them: bytes to sheets, a sheet to a table, a table to a shop."""

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._tables import _choose, _delimited, _workbook
from flowshop.io._tables._options import Options
from flowshop.io._tables._sheet import Sheet
from flowshop.io._tables._workbook import is_workbook

__all__ = ["Sheet", "is_workbook", "parse", "sheets_of"]


def sheets_of(content: bytes, options: Options) -> list[Sheet]:
    if is_workbook(content):
        return _workbook.load(content, options.sheet)
    if options.sheet is not None:
        raise InputError("is a text file, which has no sheets; leave out sheet= (--sheet)")
    return [_delimited.load(content, options.encoding)]


def parse(content: bytes, name: str, options: Options) -> tuple[Instance, list[str]]:
    """Return a file's shop, and notes on what was assumed or left out."""
    return _choose.shop(sheets_of(content, options), name, options)
