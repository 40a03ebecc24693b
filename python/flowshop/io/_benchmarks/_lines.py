"""A text file as numbered lines, and lines as rows of whole numbers."""

import codecs
import re
from dataclasses import dataclass

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits

_WHOLE = re.compile(r"[0-9]{1,18}")


@dataclass(frozen=True)
class Line:
    """A line that is not blank, and its number in the file."""

    number: int
    text: str

    @property
    def width(self) -> int:
        return len(self.text.split())

    @property
    def is_numeric(self) -> bool:
        return all(map(_WHOLE.fullmatch, self.text.split()))

    def integers(self) -> list[int]:
        words = self.text.split()
        for word in words:
            if not _WHOLE.fullmatch(word):
                raise InputError(
                    f"line {self.number}: {shown(word)} is not a whole number of up to 18 digits; "
                    "give such numbers, with spaces between them"
                )
        return list(map(int, words))


def split(content: bytes) -> list[Line]:
    """Decode a file, and drop blank lines and ``#`` comments."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Prose may be in any code page. A replaced byte within a number is refused later.
    text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    _limits.check(max(text.count("\n"), text.count("\r")), _limits.MAX_ROWS, "lines")
    lines = (line.strip() for line in re.split(r"\r\n|\r|\n", text.rstrip("\x1a")))
    return [Line(k, line) for k, line in enumerate(lines, 1) if line and line[0] != "#"]


def sizes(line: Line, numbers: list[int]) -> tuple[int, int]:
    """Check a header's numbers of jobs and machines."""
    if len(numbers) != 2 or 0 in numbers:
        raise InputError(
            f"line {line.number}: {shown(line.text)} is not a header; "
            "give the number of jobs, then the number of machines, each at least 1"
        )
    try:
        _limits.check_shop(*numbers)
    except InputError as error:
        raise InputError(f"line {line.number}: the header {error}") from None
    return numbers[0], numbers[1]


def table(above: Line, lines: list[Line], height: int, width: int, per: str) -> list[list[int]]:
    """Read exactly ``height`` rows of ``width`` numbers, which follow the line ``above``."""
    rows = []
    for line in lines[:height]:
        rows.append(line.integers())
        if len(rows[-1]) != width:
            raise InputError(
                f"line {line.number} has {len(rows[-1])} numbers, but a {per}'s row needs {width}; "
                "mend the line or the header"
            )
    if len(lines) < height:
        raise InputError(
            f"the times end at line {(lines or [above])[-1].number}, after {len(lines)} of "
            f"{height} rows, one per {per}; restore the rest or mend the header"
        )
    if len(lines) > height:
        raise InputError(
            f"line {lines[height].number} comes after the last of {height} rows, one per {per}; "
            "remove it or mend the header"
        )
    return rows


def transposed(rows: list[list[int]]) -> list[list[int]]:
    return [list(column) for column in zip(*rows, strict=True)]


def confirm_rows(given: str | None, found: str) -> None:
    """Refuse a ``rows`` option that the file contradicts."""
    if given not in (None, found):
        raise InputError(f'its rows are {found}, not {given}; leave out rows="{given}" (--rows)')
