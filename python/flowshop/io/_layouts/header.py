"""Tell a table's header from the titles above it and the data below it."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest

from flowshop.errors import InputError
from flowshop.io._layouts import titles
from flowshop.io._names import key
from flowshop.io._values import Cell, is_value, text, unit_named

Rows = Sequence[Sequence[Cell]]


def filled(row: Sequence[Cell]) -> list[str]:
    return [text(cell) for cell in row if cell]


def header_rows(rows: Rows, numbers: Sequence[int]) -> tuple[int, int]:
    """Return the header's first row and the first row of data. With no header they are equal.

    The header is the first row without values that is about as wide as the table.
    """
    sizes = [len(filled(row)) for row in rows]
    values = [sum(is_value(cell) and cell != "#" for cell in row if cell) for row in rows]
    width = max(sizes)
    for k, row in enumerate(rows):
        if values[k] or filled(row)[0].startswith("# "):
            continue
        known = sizes[k] > 1 and _names_jobs(row)
        if not (known or sizes[k] >= width - 1 or 2 * sizes[k] > width):
            continue
        if sizes[k] == 1 and width > 1 and row[0]:
            continue
        # A line of a letterhead, such as "Order, A-17", above the true header.
        wider = (j for j in range(k + 1, len(rows)) if not values[j] and sizes[j] > sizes[k])
        if sizes[k] == 2 and width >= 4 and any(_names_jobs(rows[j]) for j in wider):
            continue
        # Rows of data above it would be lost as titles, so it must be beyond doubt.
        likely = any(values[j] > 1 or (values[j] and sizes[j] >= sizes[k]) for j in range(k))
        surely = any(values[j] > 1 and sizes[j] == values[j] + 1 >= sizes[k] for j in range(k))
        if surely or (likely and not known):
            break
        return _widest_with_subtitles(rows, values, k)

    first = next((k for k in range(len(rows)) if values[k]), 0)
    while first + 1 < len(rows) and filled(rows[first])[0].endswith(":"):
        first += 1
    return first, first + _is_numbered_header(rows[first:], numbers[first])


def _names_jobs(row: Sequence[Cell]) -> bool:
    return any(titles.role(cell) in titles.NAMING for cell in filled(row)[:20])


def _widest_with_subtitles(rows: Rows, values: list[int], start: int) -> tuple[int, int]:
    """Take the widest of adjacent rows of words, with any rows of subtitles or units."""
    end = next((k for k in range(start, len(rows)) if values[k]), start + 1)
    left = min(_indent(row) for row in rows[start:])

    def rank(k: int) -> tuple[int, bool]:
        return len(filled(rows[k][left + 1 :])), _names_jobs(rows[k])

    def is_subtitles(k: int) -> bool:
        corner = text(rows[k][left]) if left < len(rows[k]) else ""
        units = all(map(unit_named, filled(rows[k][left + 1 :])))
        return not corner or (key(corner) in ("unit", "units") and units)

    first = max(range(start, end), key=rank)
    while first > start and is_subtitles(first):
        if not (_names_jobs(rows[first - 1]) or rank(first - 1)[0] > 1):
            break
        first -= 1
    return first, next((k for k in range(first + 1, end) if not is_subtitles(k)), end)


def _indent(row: Sequence[Cell]) -> int:
    return next(k for k, cell in enumerate(row) if cell)


def _is_numbered_header(rows: Rows, number: int) -> bool:
    """Whether the first row is like ``job,1,2,3`` or ``,0,1,2``."""
    cells = filled(rows[0])
    if titles.role(cells[0]) in titles.NAMING and not is_value(cells[0]):
        return True
    whole = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 9]
    counts = len(whole) == len(cells) and all(b == a + 1 for a, b in pairwise(whole))
    if not counts or whole[0] > 1 or len(rows) == 1:
        return False
    if _indent(rows[1]) < _indent(rows[0]):
        return True
    if whole[0] == 0 and len(whole) > 2:
        raise InputError(
            f"row {number} counts 0, 1, 2, so it could be a header or a job; "
            "give the table a header of words"
        )
    return False


def joined_titles(header: Rows) -> list[str]:
    """Return each column's title. A title spans the empty cells beside it that have subtitles."""
    names: list[str] = []
    for row in header:
        joined, spanning = [], ""
        # Among subtitles such as a, b, c and d, the last is no day.
        units = 2 * sum(bool(unit_named(cell)) for cell in filled(row)) >= len(filled(row))
        for upper, cell in zip_longest(names, row, fillvalue=""):
            lower = " ".join(text(cell).split())
            spanning = upper or (spanning if lower else "")
            if spanning and unit_named(lower) and (units or len(lower) > 1):
                lower = f"({lower.strip('()[]')})"
            joined.append(f"{spanning} {lower}".strip())
        names = joined
    return names
