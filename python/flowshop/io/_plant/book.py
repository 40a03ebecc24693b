"""The sheets of a plant, whether they come from a workbook, a folder or data frames."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._layouts.finder import NoRows, table_in_sheet
from flowshop.io._layouts.header import Rows, filled, header_rows
from flowshop.io._layouts.table import Table
from flowshop.io._plant.columns import ORDERS, SheetSpec
from flowshop.io._plant.context import Context
from flowshop.io._plant.table import PlantTable
from flowshop.io._plant.titles import column_titled, sheet_named
from flowshop.io._sources import Sheet

_MOST_TITLES = 60
_TEXT_FILE = re.compile(r"\.(csv|tsv|txt)$", re.IGNORECASE)


@dataclass(frozen=True)
class Page:
    """A sheet that has not been opened yet."""

    sheet: Sheet
    kind: str = "sheet"
    """What messages call it: "sheet", "file", or "table" for a data frame."""
    suffix: str = ""
    """The "mixing" of "Changeovers mixing"."""
    _tables: dict[str, Table] = field(default_factory=dict, compare=False)

    @property
    def name(self) -> str:
        return _bare_name(self.sheet, self.kind)

    @property
    def place(self) -> str:
        return f"{self.kind} {shown(self.sheet.name)}"

    def open(self, spec: SheetSpec, context: Context) -> PlantTable | None:
        """Return the table with its columns unchecked, or None if it has no rows or is broken.

        The header is the first row with the most titles of `spec`, or else is told by its looks.
        """

        def header(rows: Rows, numbers: Sequence[int]) -> tuple[int, int]:
            if self.kind == "table":
                return 0, 1
            scores = [_known_titles(filled(row), spec) for row in rows]
            first = scores.index(max(scores))
            if spec is ORDERS:  # Its other titles may be stages, with subtitles or units below.
                usual, end = header_rows(rows, numbers)
                if end > usual and scores[usual] == scores[first]:
                    return usual, end
            is_sure = scores[first] > 1 or scores[first] == max(len(filled(row)) for row in rows)
            # A title such as "Stage" alone may head a list whose other columns are unknown.
            is_sure |= scores[first] == 1 and first == 0 and len(filled(rows[0])) > 1
            return (first, first + 1) if is_sure else header_rows(rows, numbers)

        try:
            table = self._tables.get(spec.name) or table_in_sheet(self.sheet, header)
        except NoRows:
            return None
        except InputError as error:
            context.mistakes.append(f"{self.place}: {error}")
            return None
        self._tables[spec.name] = table
        return PlantTable(self.place, table, spec, context, self.kind == "table")


class Book:
    def __init__(self, sheets: Sequence[Sheet], kind: str, context: Context) -> None:
        self.kind, self.context = kind, context
        self.unknown: list[Page] = []
        self._pages: dict[str, list[Page]] = {}
        for sheet in sheets:
            if found := sheet_named(_bare_name(sheet, kind)):
                self._pages.setdefault(found[0].name, []).append(Page(sheet, kind, found[1]))
            else:
                self.unknown.append(Page(sheet, kind))

    def pages(self, spec: SheetSpec) -> list[Page]:
        """All sheets of this kind."""
        return self._pages.get(spec.name, [])

    def known(self) -> list[Page]:
        return [page for pages in self._pages.values() for page in pages]

    def keep(self, spec: SheetSpec, pages: list[Page]) -> None:
        """Leave out all other sheets of this kind."""
        self.unknown += [page for page in self.pages(spec) if page not in pages]
        self._pages[spec.name] = pages

    def tables(self, spec: SheetSpec) -> list[PlantTable]:
        """The tables of this kind that have rows and the required columns. Ask only once."""
        opened = (page.open(spec, self.context) for page in self.pages(spec))
        return [table for table in opened if table and table.check_columns()]


def _bare_name(sheet: Sheet, kind: str) -> str:
    """A file's name less its extension, if that is a text file's."""
    return _TEXT_FILE.sub("", sheet.name) if kind == "file" else sheet.name


def _known_titles(cells: list[str], spec: SheetSpec) -> int:
    found = (column_titled(cell, spec.columns) for cell in cells[:_MOST_TITLES])
    return len({column[0].title for column in found if column})
