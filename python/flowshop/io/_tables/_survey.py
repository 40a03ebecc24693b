"""Look through a workbook's XML before calamine does.

calamine gives an error value, or a formula with no saved value, as an empty cell, which would
read as a skipped stage. It also lays a sheet out densely, so that one cell in a far corner
exhausts memory and aborts the process.
"""

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NoReturn
from xml.parsers import expat
from zipfile import ZipFile

from flowshop._checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._tables._sheet import UNCALCULATED, Merge, letters

_Attributes = dict[str, str]
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


@dataclass
class Survey:
    """One sheet's extent, error cells and merged cells."""

    name: str
    room: int
    """The cells that earlier sheets have left of the limit."""
    height: int = 0
    width: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            if self.height * self.width > self.room or self.height > _limits.MAX_ROWS:
                tall = self.height > _limits.MAX_ROWS
                limit = f"{_limits.MAX_ROWS:,} rows" if tall else f"{_limits.MAX_CELLS:,} cells"
                raise InputError(
                    f"sheet {shown(self.name)} reaches to cell {letters(column)}{row + 1}, past "
                    f"the limit of {limit}; "
                    "delete stray cells, or copy the table to a new workbook"
                )

    def restore_errors(self, rows: list[list[Any]]) -> None:
        for (row, column), error in self.errors.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = error


def _add(surveys: dict[str, Survey], name: str) -> Survey:
    last = next(reversed(surveys.values()), None)
    room = _limits.MAX_CELLS if last is None else last.room - last.height * last.width
    surveys[name] = Survey(name, room)
    return surveys[name]


def _no_doctype(*_: object) -> NoReturn:
    raise ValueError("it declares a document type")


def _walk(
    archive: ZipFile,
    part: str,
    start: Callable[[str, _Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _no_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    spelling = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    with archive.open(spelling[part.lower()]) as file:
        while chunk := file.read(1 << 20):
            parser.Parse(chunk, False)
        parser.Parse(b"", True)


@lru_cache(256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _elements(archive: ZipFile, part: str, wanted: str) -> list[_Attributes]:
    found = []

    def start(tag: str, attributes: _Attributes) -> None:
        if _local(tag) == wanted:
            found.append({_local(name): value for name, value in attributes.items()})

    _walk(archive, part, start)
    return found


def xlsx_parts(archive: ZipFile) -> dict[str, str]:
    """Each sheet's name, and the member that holds it."""
    if not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
        raise InputError("is an archive, but not an XLSX or ODS workbook; save the table as XLSX")
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    parts = {link["Id"]: posixpath.join("/xl", link["Target"]) for link in links}
    return {
        sheet["name"]: posixpath.normpath(parts[sheet["id"]]).lstrip("/")
        for sheet in _elements(archive, "xl/workbook.xml", "sheet")
    }


def xlsx(archive: ZipFile, parts: dict[str, str]) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    for name, part in parts.items():
        walker = _Xlsx(_add(surveys, name))
        _walk(archive, part, walker.start, walker.end, walker.text)
    return surveys


@lru_cache(1024)
def _column(name: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**k for k, c in enumerate(reversed(name.upper()))) - 1


def _position(reference: str) -> tuple[int, int]:
    found = _REFERENCE.fullmatch(reference)
    if not found or not int(found[2]):
        raise ValueError(f"bad cell {reference}")
    return int(found[2]) - 1, _column(found[1])


class _Xlsx:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.row = self.column = -1
        self.tag = self.kind = self.value = ""
        self.formula = self.stored = False

    def start(self, tag: str, attributes: _Attributes) -> None:
        self.tag = tag = _local(tag)
        if tag == "c":
            self.column += 1
            if "r" in attributes:
                self.row, self.column = _position(attributes["r"])
            self.kind, self.value = attributes.get("t", "n"), ""
            self.formula = self.stored = False
        elif tag in ("v", "is"):
            self.stored = True
        elif tag == "f":
            self.formula = True
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.survey.merges.append(Merge(*_position(first), *_position(last or first)))

    def text(self, text: str) -> None:
        if self.tag == "v":
            self.value += text.strip()

    def end(self, tag: str) -> None:
        if _local(tag) != "c" or not (self.stored or self.formula):
            return
        self.survey.reach(self.row, self.column)
        # A formula may well give empty text, but never an empty number.
        has_text = self.stored and self.kind in ("str", "inlineStr")
        if self.kind == "e":
            self.survey.errors[self.row, self.column] = self.value or "#ERROR!"
        elif self.formula and not (self.value or has_text):
            self.survey.errors[self.row, self.column] = UNCALCULATED


def ods(archive: ZipFile) -> dict[str, Survey]:
    walker = _Ods()
    _walk(archive, "content.xml", walker.start, walker.end, walker.text)
    return walker.surveys


class _Ods:
    _CELLS = ("table:table-cell", "table:covered-table-cell")

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey("", _limits.MAX_CELLS)
        self.row = self.column = 0
        self.repeats = 1
        self.cell: _Attributes = {}
        self.shown: str | None = None

    def start(self, tag: str, attributes: _Attributes) -> None:
        if tag in self._CELLS:
            self.cell, self.shown = attributes, None
        elif tag == "text:p":
            self.shown = ""
        elif tag == "table:table-row":
            self.column, self.repeats = 0, _count(attributes, "rows-repeated")
        elif tag == "table:table":
            self.survey, self.row = _add(self.surveys, attributes.get("table:name", "")), 0

    def text(self, text: str) -> None:
        if self.shown == "":
            self.shown = text.strip()

    def end(self, tag: str) -> None:
        if tag == "table:table-row":
            self.row += self.repeats
        elif tag in self._CELLS:
            across = _count(self.cell, "columns-repeated")
            self._record(across)
            self.column += across

    def _record(self, across: int) -> None:
        cell, row, column = self.cell, self.row, self.column
        down, over = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * over > 1:
            self.survey.merges.append(Merge(row, column, row + down - 1, column + over - 1))
        typed = any(name.startswith("office:") for name in cell)
        if not (typed or self.shown or "table:formula" in cell):
            return
        self.survey.reach(row + self.repeats - 1, column + across - 1)
        if cell.get("calcext:value-type") == "error":
            lost = self.shown or "#ERROR!"
        elif not typed and (self.shown or self.shown is None):
            lost = self.shown or UNCALCULATED
        elif "table:formula" in cell and (self.shown or "").startswith(("#", "Err:")):
            lost = self.shown or ""
        else:
            return
        for k in range(self.repeats * across):
            self.survey.errors[row + k // across, column + k % across] = lost


def _count(attributes: _Attributes, name: str) -> int:
    count = int(attributes.get(f"table:number-{name}", 1))
    if count < 1:
        raise ValueError(f"bad {name}")
    return count
