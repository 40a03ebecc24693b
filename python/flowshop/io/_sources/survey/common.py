"""What a survey finds, and a walk through one part of an archive."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NoReturn
from xml.parsers import expat
from zipfile import ZipFile

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._sources.sheet import Merge, letters

_MOST_AT_ONCE = 32_000_000

Attributes = dict[str, str]


@dataclass
class Survey:
    """One sheet's extent, its merged cells, and the cells that calamine would get wrong."""

    name: str
    room: int
    """The cells that earlier sheets have left of the limit."""
    height: int = 0
    width: int = 0
    text: int = 0
    """The characters in this and earlier sheets, with each repeat counted."""
    corrections: dict[tuple[int, int], object] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        """Extend the sheet to a cell, and refuse it if that makes it too large."""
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

    def count_text(self, characters: int) -> None:
        """Count a cell's text. A file stores a repeated text once, but calamine copies it."""
        self.text += characters
        _limits.check(self.text, _limits.MAX_UNPACKED_BYTES, "bytes when unpacked")

    def correct(self, rows: list[list[Any]]) -> None:
        """Put the corrections into calamine's rows, which may end before them."""
        for (row, column), value in self.corrections.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = value


def add(surveys: dict[str, Survey], name: str) -> Survey:
    """Start the next sheet's survey, with what the earlier sheets have left of the limits."""
    last = next(reversed(surveys.values()), None)
    room = _limits.MAX_CELLS if last is None else last.room - last.height * last.width
    surveys[name] = Survey(name, room, text=last.text if last else 0)
    return surveys[name]


def _no_doctype(*_: object) -> NoReturn:
    raise ValueError("it declares a document type")


def members(archive: ZipFile) -> dict[str, str]:
    """Each member's name, by its path in lower case."""
    return {name.replace("\\", "/").lower(): name for name in archive.namelist()}


@lru_cache(256)
def local(tag: str) -> str:
    return tag.rpartition(":")[2]


def elements(archive: ZipFile, part: str, wanted: str, within: str = "") -> list[Attributes]:
    """The attributes of each element with the wanted tag, perhaps only within another."""
    found = []
    inside = not within

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal inside
        inside |= local(tag) == within
        if inside and local(tag) == wanted:
            found.append({local(name): value for name, value in attributes.items()})

    def end(tag: str) -> None:
        nonlocal inside
        inside &= local(tag) != within

    walk(archive, part, start, end)
    return found


def walk(
    archive: ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
    shorten: Callable[[bytes], bytes] | None = None,
) -> None:
    """Stream an archive's XML part through handlers of start tags, end tags and text.

    `shorten` may first take out what the handlers need not see, if the part is small enough.
    """
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _no_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    member = archive.getinfo(members(archive)[part.lower()])
    with archive.open(member) as file:
        if shorten and member.file_size <= _MOST_AT_ONCE:
            parser.Parse(shorten(file.read(_MOST_AT_ONCE)), False)
        while chunk := file.read(1 << 20):
            parser.Parse(chunk, False)
        parser.Parse(b"", True)
