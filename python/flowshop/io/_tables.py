"""Read tables from a file, a folder or data frames: as a plant, or as a single table.

A single table passes from bytes to cells (`_sources`), to named tables (`_layouts`, which reads
each cell with `_values`), to an `Instance` (`_builder`). A plant's tables go to `_plant`.
"""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from flowshop._common.checks import shown
from flowshop._common.documents import located
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io import _layouts, _sources
from flowshop.io._builder import build
from flowshop.io._layouts.finder import table_in_frame, table_in_sheet
from flowshop.io._layouts.sheet_choice import sheet_of_jobs
from flowshop.io._layouts.titles import is_title
from flowshop.io._names import option
from flowshop.io._notes import Note
from flowshop.io._options import Options
from flowshop.io._plant import sources as plant_sources
from flowshop.io._plant.book import Book
from flowshop.io._plant.columns import ORDERS
from flowshop.io._plant.overview import is_plant, may_be_plant, may_do_without_dates
from flowshop.io._plant.read import open_book, read_plant

Found = tuple[Instance, list[Note]]


def read_sheets(content: bytes, name: str, options: Options) -> Found:
    """Sheets that have a plant's names but not its columns are first tried as a single table."""
    sheets = _sources.load(
        content, sheet=options.sheet, encoding=options.encoding, is_title=is_title
    )
    book = open_book(sheets, "sheet") if len(sheets) > 1 else None
    if book is None or not is_plant(book):
        try:
            return _single_table(sheets, name, options)
        except InputError:
            if book is None or not may_be_plant(book):
                raise
    return _plant_or_its_orders(book, name, options)


def read_folder(folder: Path, options: Options) -> Found:
    if options.sheet is not None:
        raise InputError(f"is a folder; name one of its files, and leave out {option('sheet')}")
    book = open_book(plant_sources.sheets_in_folder(folder, options.encoding), "file")
    return read_plant(book, folder.resolve().name, options)


def read_frames(frame: object, name: str | None, options: Options) -> Found:
    """Read one data frame, or a dict of those of a plant."""
    if isinstance(frame, Mapping) and plant_sources.holds_frames(frame):
        book = open_book(plant_sources.sheets_of_frames(frame), "table")
        with located("the plant"):
            shop, notes = read_plant(book, name, options)
        return shop if name in (None, shop.name) else shop.replace(name=name), notes
    tables, notes = _layouts.named_tables(table_in_frame(_sources.load_frame(frame)), options)
    return build(tables, name, options), notes


def _plant_or_its_orders(book: Book, name: str, options: Options) -> Found:
    """A table of jobs beside a calendar can be planned without a start, and so without that."""
    try:
        return read_plant(book, name, options)
    except InputError as error:
        if may_do_without_dates(book):
            with suppress(InputError):
                shop, notes = _single_table([book.pages(ORDERS)[0].sheet], name, options)
                reason = " ".join(str(error).split())
                return shop, [*notes, Note.doubt(f"only the orders are read, since {reason}")]
        raise


def _single_table(sheets: list[_sources.Sheet], name: str, options: Options) -> Found:
    sheet, choice = sheet_of_jobs(sheets)
    with located("" if sheet.separator else f"sheet {shown(sheet.name)}"):
        tables, notes = _layouts.named_tables(table_in_sheet(sheet), options)
        return build(tables, name, options), choice + notes
