"""A text file as numbered lines, and lines as rows of whole numbers."""

import codecs
import re
from collections.abc import Callable
from itertools import filterfalse, pairwise
from typing import NamedTuple

from flowshop._common.checks import shown
from flowshop._common.documents import located
from flowshop.errors import InputError
from flowshop.io import _limits

_WHOLE = re.compile(r"[0-9]{1,18}")


class Line(NamedTuple):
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
        if word := next(filterfalse(_WHOLE.fullmatch, words), None):
            raise InputError(
                f"line {self.number}: {shown(word)} is not a whole number of up to 18 digits; "
                "give such numbers, with spaces between them"
            )
        return list(map(int, words))


def lines_of(content: bytes) -> list[Line]:
    """Decode a file, and drop blank lines and ``#`` comments."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Prose may be in any code page. A replaced byte within a number is refused later.
    text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    _limits.check(max(text.count("\n"), text.count("\r")), _limits.MAX_ROWS, "lines")
    lines = (line.strip() for line in re.split(r"\r\n|\r|\n", text.rstrip("\x1a")))
    return [Line(k, line) for k, line in enumerate(lines, 1) if line and line[0] != "#"]


def split_at(lines: list[Line], is_start: Callable[[str], object]) -> list[list[Line]]:
    """The lines from each start up to the next. Those before the first are left out."""
    starts = [k for k, line in enumerate(lines) if is_start(line.text)]
    return [lines[start:end] for start, end in pairwise([*starts, len(lines)])]


def require(block: list[Line], count: int) -> None:
    """Refuse a shop that has fewer than so many lines."""
    if len(block) < count:
        raise InputError(
            f"an instance ends at line {block[-1].number}, before its times; restore the rest"
        )


def sizes(line: Line, numbers: list[int]) -> tuple[int, int]:
    """Check a header's numbers of jobs and machines."""
    if len(numbers) != 2 or 0 in numbers:
        raise InputError(
            f"line {line.number}: {shown(line.text)} is not a header; "
            "give the number of jobs, then the number of machines, each at least 1"
        )
    with located(f"line {line.number}"):
        _limits.check_shop(*numbers)
    return numbers[0], numbers[1]


def split_header(lines: list[Line]) -> tuple[Line, list[Line], int, int]:
    """Return the last line of a header of bare numbers, the lines below, the jobs and stages."""
    header = lines[: 2 if lines[0].width == 1 else 1]
    jobs, stages = sizes(header[-1], [number for line in header for number in line.integers()])
    require(lines, len(header) + 1)
    return header[-1], lines[len(header) :], jobs, stages


def table(above: Line, lines: list[Line], jobs: int, columns: int, per: str) -> list[list[int]]:
    """Return jobs x columns numbers from the lines that follow ``above``.

    ``per`` is what each line stands for. Unless that is "job", the lines are the columns.
    """
    height, width = (jobs, columns) if per == "job" else (columns, jobs)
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
    return rows if per == "job" else transposed(rows)


def transposed(rows: list[list[int]]) -> list[list[int]]:
    return [list(column) for column in zip(*rows, strict=True)]


def confirm_rows(given: str | None, found: str) -> None:
    """Refuse a ``rows`` option that the file contradicts."""
    if given not in (None, found):
        raise InputError(f'its rows are {found}, not {given}; leave out rows="{given}" (--rows)')
