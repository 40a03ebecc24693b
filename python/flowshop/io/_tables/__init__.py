"""Tables as people keep them: bytes to sheets, a sheet to a table, a table to a shop."""

from flowshop._model.instance import Instance
from flowshop.io._layouts import titles as _words
from flowshop.io._options import Options
from flowshop.io._sources import Sheet, is_workbook, load
from flowshop.io._tables import _choose

__all__ = ["Sheet", "is_workbook", "parse", "sheets_of"]


def sheets_of(content: bytes, options: Options) -> list[Sheet]:
    return load(content, sheet=options.sheet, encoding=options.encoding, is_title=_words.is_title)


def parse(content: bytes, name: str, options: Options) -> tuple[Instance, list[str]]:
    """Return a file's shop, and notes on what was assumed or left out."""
    return _choose.shop(sheets_of(content, options), name, options)
