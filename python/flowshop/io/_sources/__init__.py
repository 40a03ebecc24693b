"""The reader's first pass: a file's bytes, or a data frame, become sheets of cells.

Nothing here knows what the cells stand for.
"""

from collections.abc import Callable

from flowshop.errors import InputError
from flowshop.io._names import find, option
from flowshop.io._sources import delimited, workbook
from flowshop.io._sources.encoding import decode
from flowshop.io._sources.frames import Frame, load_frame
from flowshop.io._sources.sheet import Merge, Sheet, letters
from flowshop.io._sources.workbook import is_workbook

__all__ = ["Frame", "Merge", "Sheet", "decode", "is_workbook", "letters", "load", "load_frame"]


def load(
    content: bytes,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    is_title: Callable[[str], bool],
    sheet_option: str = "sheet",
    by_spaces: bool = True,
) -> list[Sheet]:
    """Return a file's sheets, or only the one whose name or number from 1 is ``sheet``.

    A text file is one sheet. Where its encoding has to be guessed, a reading is favoured if it
    holds words that ``is_title`` knows. ``sheet_option`` is what messages call ``sheet``.
    ``by_spaces`` lets spaces separate the columns of a text that has no other separator.
    """

    def choose(names: list[str]) -> list[str]:
        return names if sheet is None else [names[find(sheet, names, "sheet", sheet_option)]]

    if is_workbook(content):
        return workbook.load(content, choose)
    if sheet is not None:
        raise InputError(f"is a text file, which has no sheets; leave out {option(sheet_option)}")
    return [delimited.load(content, encoding, is_title, by_spaces)]
