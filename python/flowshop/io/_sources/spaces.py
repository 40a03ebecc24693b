"""Split a text whose columns have only spaces between them."""

import re
from itertools import islice

from flowshop._common.checks import shown
from flowshop.io import _limits
from flowshop.io._notes import Note
from flowshop.io._sources.sheet import Sheet
from flowshop.io._values import is_value, looks_like_time, unit_named

_SAMPLE = 100
_LINE_END = re.compile(r"\r*\n|\r")
# Between digits, a comma may be a decimal mark.
_OTHER_SEPARATOR = re.compile(r"[;|\t]|(?<!\d),|,(?!\d)")
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r'"([^"]*)"(?![^ ])|([^ ]+)')
_GAP = re.compile(r" {2,}")


def fits(start: str) -> bool:
    """Whether the start of a text is such a table.

    Most rows must hold two times, since one would not tell it from a list of names like "Job 1".
    """
    lines = list(islice(filter(_is_content, map(str.strip, _LINE_END.split(start))), _SAMPLE))
    if any(_OTHER_SEPARATOR.search(_QUOTED.sub("", line)) for line in lines):
        return False
    rows = list(map(_words, lines))
    if len(set(map(len, rows))) > 1 and all(map(looks_like_time, lines[1:])):
        return False  # One column, of times such as 1 234.
    timed = [k for k, row in enumerate(rows) if sum(map(is_value, row[:50])) >= 2]
    if len(rows) < 2 or 2 * len(timed) < len(rows):
        return False
    # Under a single title, "Pipe 20 300" is one name.
    return timed[0] == 0 or len(rows[timed[0] - 1]) > 1


def load(text: str, notes: list[Note]) -> Sheet:
    _limits.check(sum(1 for _ in re.finditer(" +", text)), _limits.MAX_CELLS, "cells")
    lines = _LINE_END.split(text)
    used = [k for k, line in enumerate(lines) if _is_content(line.strip())]
    # In aligned columns, a single space is part of a name.
    cells = [_GAP.split(lines[k].strip()) for k in used] if "  " in text else []
    if not _are_aligned(cells):
        cells = [_words(lines[k].strip()) for k in used]
    first, *body = cells
    if lines[used[0]].startswith(" ") and _lacks_corner(first, body):
        first.insert(0, "")
    if _may_be_sizes(first, body):
        notes = [*notes, _sizes_doubt(used[0] + 1, first)]
    by_line = dict(zip(used, cells, strict=True))
    return Sheet("", [by_line.get(k, []) for k in range(len(lines))], " ", notes=notes)


def _is_content(line: str) -> bool:
    return bool(line) and not line.startswith("# ")


def _words(line: str) -> list[str]:
    """Split at every space, but not within quotes or before a unit, as in 5 min or cut (h)."""
    words: list[str] = []
    for quoted, bare in _WORD.findall(line):
        may_follow = words and (bare.startswith(("(", "[")) or looks_like_time(words[-1]))
        if may_follow and bare.strip("()[].").isalpha() and unit_named(bare):
            words[-1] += f" {bare}"
        else:
            words.append(quoted or bare)
    return words


def _are_aligned(rows: list[list[str]]) -> bool:
    """Whether splitting at wide gaps alone gives a full table, with no two times in a cell."""
    widths = set(map(len, rows[1:]))
    if len(widths) != 1 or min(widths) < 2 or min(widths) - len(rows[0]) not in (0, 1):
        return False
    spaced = (cell.split() for row in rows for cell in row if " " in cell)
    if any(all(word.replace(".", "").replace(",", "").isdigit() for word in c) for c in spaced):
        return False
    # Columns that are one space apart in every row would be taken for one.
    sample = [cell for row in rows[1:_SAMPLE] for cell in row if '"' not in cell]
    return len({len(_words(" ".join(row))) for row in rows}) > 1 or (
        sum(map(looks_like_time, sample)) >= sum(map(looks_like_time, " ".join(sample).split()))
    )


def _lacks_corner(first: list[str], body: list[list[str]]) -> bool:
    """Whether the header has no title above the rows' names, as in a printed data frame."""
    return all(len(row) == len(first) + 1 for row in body) and (
        not any(map(looks_like_time, first)) or not any(looks_like_time(row[0]) for row in body)
    )


def _may_be_sizes(first: list[str], body: list[list[str]]) -> bool:
    """Whether the first row starts with the numbers of rows and columns below it."""
    return sorted(first[:2]) == sorted(map(str, (len(body), len(body[0]))))


def _sizes_doubt(number: int, first: list[str]) -> Note:
    return Note.doubt(
        f"row {number} ({shown(' '.join(first))}) is read as times, but could give the numbers of "
        "jobs and machines; if it does, delete it, and if not, put a header above it"
    )
