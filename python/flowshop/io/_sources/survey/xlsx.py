"""Survey an XLSX workbook."""

import posixpath
import re
from contextlib import suppress
from functools import lru_cache
from zipfile import ZipFile

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._sources.sheet import Chooser, Merge, letters
from flowshop.io._sources.survey.common import Attributes, Survey, add, walk
from flowshop.io._values import UNCALCULATED

_STYLES = "xl/styles.xml"
_PANICS_BELOW = -1e11  # As a duration in days, this overflows within calamine.
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


@lru_cache(256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _elements(archive: ZipFile, part: str, wanted: str) -> list[Attributes]:
    """The attributes of each element with the wanted tag."""
    found = []

    def start(tag: str, attributes: Attributes) -> None:
        if _local(tag) == wanted:
            found.append({_local(name): value for name, value in attributes.items()})

    walk(archive, part, start)
    return found


def _parts(archive: ZipFile) -> dict[str, str]:
    """Each sheet's name, and the member that holds it."""
    if not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
        raise InputError("is an archive, but not an XLSX or ODS workbook; save the table as XLSX")
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    parts = {link["Id"]: posixpath.join("/xl", link["Target"]) for link in links}
    return {
        sheet["name"]: posixpath.normpath(parts[sheet["id"]]).lstrip("/")
        for sheet in _elements(archive, "xl/workbook.xml", "sheet")
    }


def survey(archive: ZipFile, choose: Chooser) -> dict[str, Survey]:
    parts = _parts(archive)
    names = choose(list(parts))
    surveys: dict[str, Survey] = {}
    settings = _elements(archive, "xl/workbook.xml", "calcPr")
    stale = any(found.get("fullCalcOnLoad") in ("1", "true") for found in settings)
    lengths, durations = _shared_lengths(archive), _has_durations(archive)
    for name in names:
        walker = _Xlsx(add(surveys, name), lengths, durations)
        walk(archive, parts[name], walker.start, walker.end, walker.text)
        # A program that cannot calculate saves 0 for every formula, and asks the reader to.
        if stale and not walker.calculated:
            surveys[name].errors.update(dict.fromkeys(walker.zeros, UNCALCULATED))
    return surveys


def _shared_lengths(archive: ZipFile) -> list[int]:
    """The length of each text that cells refer to by number."""
    lengths = [0]

    def end(tag: str) -> None:
        if _local(tag) == "si":
            lengths.append(0)

    def text(text: str) -> None:
        lengths[-1] += len(text)

    with suppress(KeyError):
        walk(archive, "xl/sharedStrings.xml", lambda *_: None, end, text)
    return lengths


def _has_durations(archive: ZipFile) -> bool:
    """Whether any cell may have a format such as [h]:mm."""
    with suppress(KeyError):
        codes = [found.get("formatCode", "") for found in _elements(archive, _STYLES, "numFmt")]
        built_in = any(found.get("numFmtId") == "46" for found in _elements(archive, _STYLES, "xf"))
        return built_in or any(re.search(r"(?i)\[[hms]+\]", code) for code in codes)
    return False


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

    def __init__(self, survey: Survey, lengths: list[int], durations: bool) -> None:
        self.survey, self.lengths, self.durations = survey, lengths, durations
        self.row = self.column = -1
        self.tag = self.kind = self.value = ""
        self.formula = self.stored = self.calculated = False
        self.zeros: list[tuple[int, int]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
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
        if self.kind == "s" and self.value:
            self.survey.count_text(self.lengths[int(self.value)])
        elif self.kind == "n" and self.value[:1] not in "0123456789":
            self._check_odd_number()
        # A formula may well give empty text, but never an empty number.
        has_text = self.stored and self.kind in ("str", "inlineStr")
        if self.kind == "e":
            self.survey.errors[self.row, self.column] = self.value or "#ERROR!"
        elif self.formula and not (self.value or has_text):
            self.survey.errors[self.row, self.column] = UNCALCULATED
        elif self.formula and self.value == "0":
            self.zeros.append((self.row, self.column))
        elif self.formula and self.value:
            self.calculated = True

    def _check_odd_number(self) -> None:
        if self.value.lower().lstrip("+-") == "nan":
            self.kind, self.value = "e", "#NUM!"  # As a time, calamine would make it 0:00.
        elif self.durations and self.value[0] == "-" and float(self.value) < _PANICS_BELOW:
            raise InputError(
                f"sheet {shown(self.survey.name)}, cell {letters(self.column)}{self.row + 1}: "
                f"{shown(self.value)} is too far below zero for a time; mend or clear the cell"
            )
