"""Survey an XLSX workbook."""

import re
from contextlib import suppress
from functools import lru_cache
from zipfile import ZipFile

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._sources import stored_times
from flowshop.io._sources.sheet import Chooser, Merge, letters
from flowshop.io._sources.stored_times import Format
from flowshop.io._sources.survey.common import Attributes, Survey, add, elements, local, walk
from flowshop.io._sources.survey.plain_cells import without_plain_cells
from flowshop.io._sources.survey.xlsx_parts import STYLES, TEXTS, WORKBOOK, sheet_parts
from flowshop.io._values import UNCALCULATED

_PANICS_BELOW = -1e11  # As a duration in days, this overflows within calamine.
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


def survey(archive: ZipFile, choose: Chooser) -> dict[str, Survey]:
    parts = sheet_parts(archive)
    names = choose(list(parts))
    surveys: dict[str, Survey] = {}
    stale = _is_set(archive, "calcPr", "fullCalcOnLoad")
    from_1904 = _is_set(archive, "workbookPr", "date1904")
    lengths, formats = _shared_lengths(archive), _formats(archive)
    for name in names:
        walker = _Xlsx(add(surveys, name), lengths, formats, from_1904)
        walk(archive, parts[name], walker.start, walker.end, walker.text, walker.shorten)
        # A program that cannot calculate saves 0 for every formula, and asks the reader to.
        if stale and not walker.calculated:
            surveys[name].corrections.update(dict.fromkeys(walker.zeros, UNCALCULATED))
    return surveys


def _is_set(archive: ZipFile, element: str, flag: str) -> bool:
    return any(found.get(flag) in ("1", "true") for found in elements(archive, WORKBOOK, element))


def _shared_lengths(archive: ZipFile) -> list[int]:
    """The length of each text that cells refer to by number."""
    lengths = [0]

    def end(tag: str) -> None:
        if local(tag) == "si":
            lengths.append(0)

    def text(text: str) -> None:
        lengths[-1] += len(text)

    with suppress(KeyError):
        walk(archive, TEXTS, lambda *_: None, end, text)
    return lengths


def _formats(archive: ZipFile) -> dict[str, Format]:
    """The format of each style that calamine might take for a time, by the style's number."""
    try:
        custom = elements(archive, STYLES, "numFmt", within="numFmts")
        styles = elements(archive, STYLES, "xf", within="cellXfs")
    except KeyError:
        return {}
    codes = {found.get("numFmtId"): found.get("formatCode") for found in custom}
    formats = {}
    for style, found in enumerate(styles):
        number = found.get("numFmtId", "")
        shown_as = stored_times.format_of(
            int(number) if number.isdecimal() else 0, codes.get(number)
        )
        if shown_as is not Format.NUMBER or re.search("(?i)[dmyhs]", codes.get(number) or ""):
            formats[str(style)] = shown_as
    return formats


@lru_cache(1024)
def _column(name: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**k for k, c in enumerate(reversed(name.upper()))) - 1


def _position(reference: str) -> tuple[int, int]:
    found = _REFERENCE.fullmatch(reference)
    if not found or not int(found[2]):
        raise ValueError(f"bad cell {reference}")
    return int(found[2]) - 1, _column(found[1])


class _Xlsx:
    """Handlers that follow one sheet's XML from cell to cell."""

    def __init__(
        self, survey: Survey, lengths: list[int], formats: dict[str, Format], from_1904: bool
    ) -> None:
        self.survey, self.lengths, self.formats = survey, lengths, formats
        self.from_1904 = from_1904
        self.format: Format | None = None
        self.row = self.column = -1
        self.tag = self.kind = self.value = ""
        self.formula = self.stored = self.calculated = False
        self.zeros: list[tuple[int, int]] = []

    def shorten(self, xml: bytes) -> bytes:
        return without_plain_cells(xml, self.survey, self.lengths, self.formats, _column)

    def start(self, tag: str, attributes: Attributes) -> None:
        self.tag = tag = local(tag)
        if tag == "c":
            self.column += 1
            if "r" in attributes:
                self.row, self.column = _position(attributes["r"])
            self.kind, self.value = attributes.get("t", "n"), ""
            self.format = self.formats.get(attributes.get("s", "0"))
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
        if local(tag) != "c" or not (self.stored or self.formula):
            return
        self.survey.reach(self.row, self.column)
        if self.kind == "s" and self.value:
            self.survey.count_text(self.lengths[int(self.value)])
        elif self.kind == "n" and self.value[:1] not in "0123456789":
            self._check_odd_number()
        if self.format and self.kind == "n" and self.value:
            self._correct_number(self.format)
        # A formula may well give empty text, but never an empty number.
        has_text = self.stored and self.kind in ("str", "inlineStr")
        if self.kind == "e":
            self.survey.corrections[self.row, self.column] = self.value or "#ERROR!"
        elif self.formula and not (self.value or has_text):
            self.survey.corrections[self.row, self.column] = UNCALCULATED
        elif self.formula and self.value == "0":
            self.zeros.append((self.row, self.column))
        elif self.formula and self.value:
            self.calculated = True

    def _correct_number(self, shown_as: Format) -> None:
        with suppress(ValueError):  # Some programs leave text unmarked.
            value = stored_times.value_of(float(self.value), shown_as, self.from_1904)
            self.survey.corrections[self.row, self.column] = value

    def _check_odd_number(self) -> None:
        if self.value.lower().lstrip("+-") == "nan":
            self.kind, self.value = "e", "#NUM!"  # As a time, calamine would make it 0:00.
        elif (
            self.format is Format.ELAPSED
            and self.value[0] == "-"
            and float(self.value) < _PANICS_BELOW
        ):
            raise InputError(
                f"sheet {shown(self.survey.name)}, cell {letters(self.column)}{self.row + 1}: "
                f"{shown(self.value)} is too far below zero for a time; mend or clear the cell"
            )
