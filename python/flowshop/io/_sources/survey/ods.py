"""Survey an ODS workbook."""

import re
from zipfile import ZipFile

from flowshop.io import _limits
from flowshop.io._sources.sheet import Chooser, Merge
from flowshop.io._sources.survey.common import Attributes, Survey, add, walk
from flowshop.io._values import UNCALCULATED

# Comments, shapes and the saved results of links hold text, and even tables, that are no cell's.
_ASIDE = re.compile(
    rb"<(/?)(?:office:annotation|table:dde-links|(?:draw|dr3d):[\w-]+)"
    rb"""(?:\s(?:[^<>"']|"[^<"]*"|'[^<']*')*?)?(/?)>"""
)
# Before 0.11, python-calamine refuses a row with white space between its cells.
_INDENT = re.compile(rb">\s+(?=</?table:|<text:p[\s/>])")


def simplified(archive: ZipFile) -> dict[str, bytes] | None:
    """The parts without all that is no cell's content, if there is any such thing."""
    content, indents = _INDENT.subn(b">", archive.read("content.xml"))
    kept, start, depth = [], 0, 0
    for tag in _ASIDE.finditer(content):
        if not depth:
            kept.append(content[start : tag.start()])
        depth += -1 if tag[1] else 0 if tag[2] else 1
        start = tag.end()
    if not (kept or indents):
        return None
    others = {"mimetype", "META-INF/manifest.xml"}.intersection(archive.namelist())
    parts = {name: archive.read(name) for name in others}
    return parts | {"content.xml": b"".join([*kept, content[start:]])}


def survey(archive: ZipFile, choose: Chooser) -> dict[str, Survey]:
    walker = _Ods()
    walk(archive, "content.xml", walker.start, walker.end, walker.text)
    return {name: walker.surveys[name] for name in choose(list(walker.surveys))}


class _Ods:
    """Handlers that follow the XML from cell to cell, where rows and cells may repeat."""

    _CELLS = ("table:table-cell", "table:covered-table-cell")

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey("", _limits.MAX_CELLS)
        self.row = self.column = self.length = 0
        self.repeats = 1
        self.cell: Attributes = {}
        self.shown: str | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self._CELLS:
            self.cell, self.shown = attributes, None
            self.length = len(attributes.get("office:string-value", ""))
        elif tag == "text:s":
            self.length += abs(int(attributes.get("text:c", 1)))
        elif tag == "text:p":
            self.shown = ""
        elif tag == "table:table-row":
            self.column, self.repeats = 0, _count(attributes, "rows-repeated")
        elif tag == "table:table":
            self.survey, self.row = add(self.surveys, attributes.get("table:name", "")), 0

    def text(self, text: str) -> None:
        self.length += len(text)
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
        self.survey.count_text(self.length * self.repeats * across)
        shown = self.shown or ""
        if cell.get("calcext:value-type") == "error":
            lost = shown or "#ERROR!"
        elif not typed and self.shown != "":
            lost = shown or UNCALCULATED
        elif "table:formula" in cell and shown.startswith(("#", "Err:")):
            lost = shown
        else:
            return
        for k in range(self.repeats * across):
            self.survey.corrections[row + k // across, column + k % across] = lost


def _count(attributes: Attributes, name: str) -> int:
    count = int(attributes.get(f"table:number-{name}", 1))
    if count < 1:
        raise ValueError(f"bad {name}")
    return count
