"""Find the table in a sheet: titles above it, its header, and its rows."""

from collections.abc import Sequence
from itertools import compress, pairwise, zip_longest
from operator import itemgetter

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits, _values
from flowshop.io._layouts import titles as _words
from flowshop.io._layouts.titles import Role
from flowshop.io._names import option
from flowshop.io._options import Options
from flowshop.io._sources import Merge, Sheet
from flowshop.io._tables._table import Column, Table
from flowshop.io._values import Cell, plain, text

_Row = Sequence[Cell]
_HEAD = 60


def table_of(sheet: Sheet, options: Options) -> Table:
    rows: list[list[Cell]] = sheet.rows
    if sheet.separator is None:
        rows = [[_stripped(plain(cell)) for cell in row] for row in rows]
        filled = list(map(any, rows))
    else:
        filled = list(map(bool, map(str.strip, map("".join, sheet.rows))))
    numbers = list(compress(range(1, len(rows) + 1), filled))
    if not numbers:
        raise InputError("is empty; give a header and a row per job")
    body = list(compress(rows, filled))
    _limits.check(len(body) * max(map(len, body)), _limits.MAX_CELLS + len(body), "cells")

    head = [[_stripped(cell) for cell in row] for row in body[:_HEAD]]
    first, end = _header_rows(head, numbers)
    titles = _titles(head[first:end])
    notes = list(map(str, sheet.notes))
    if first:
        above = ", ".join(shown(" ".join(_filled(row))) for row in head[: min(first, 3)])
        notes.append(f"Left out: what stands above row {numbers[first]} ({above})")
    if end == len(body):
        raise InputError(f"has nothing below the header in row {numbers[first]}; add a row per job")

    table = Table([], numbers[end:], end > first, sheet.separator, notes)
    merged = _fill_merges(rows, sheet.merges, numbers[end] - 1)
    _add_columns(table, body[end:], titles, merged)
    return oriented(table, options, numbers[first])


def _stripped(cell: Cell) -> Cell:
    return cell.strip() if isinstance(cell, str) else cell


def _filled(row: _Row) -> list[str]:
    return [text(cell) for cell in row if cell]


def _value_count(row: _Row) -> int:
    return sum(_values.is_value(cell) and cell != "#" for cell in row if cell)


def _names_jobs(row: _Row) -> bool:
    return any(_words.role(cell) in _words.NAMING for cell in _filled(row)[:20])


def _header_rows(head: list[list[Cell]], numbers: list[int]) -> tuple[int, int]:
    """The header's first row and the first row of data. With no header they are equal."""
    sizes = [len(_filled(row)) for row in head]
    values = [_value_count(row) for row in head]
    width = max(sizes)
    for k, row in enumerate(head):
        if values[k] or text(next(filter(None, row))).startswith("# "):
            continue
        known = sizes[k] > 1 and _names_jobs(row)
        if not (known or sizes[k] >= width - 1 or 2 * sizes[k] > width):
            continue
        if sizes[k] == 1 and width > 1 and row[0]:
            continue
        # A line of a letterhead, such as "Order, A-17", above the true header.
        wider = (j for j in range(k + 1, len(head)) if not values[j] and sizes[j] > sizes[k])
        if sizes[k] == 2 and 2 * sizes[k] <= width and any(_names_jobs(head[j]) for j in wider):
            continue
        # Rows of data above it would be lost as titles, so it must be beyond doubt.
        likely = any(values[j] > 1 or (values[j] and sizes[j] >= sizes[k]) for j in range(k))
        surely = any(values[j] > 1 and sizes[j] == values[j] + 1 >= sizes[k] for j in range(k))
        if surely or (likely and not known):
            break
        return _header_block(head, values, k)

    first = next((k for k in range(len(head)) if values[k]), 0)
    while first + 1 < len(head) and _filled(head[first])[0].endswith(":"):
        first += 1
    return first, first + _is_numbered_header(head[first:], numbers[first])


def _header_block(head: list[list[Cell]], values: list[int], start: int) -> tuple[int, int]:
    """Settle on the widest of adjacent rows of words, with any rows of subtitles or units."""
    end = next((k for k in range(start, len(head)) if values[k]), start + 1)
    left = min(next(k for k, cell in enumerate(row) if cell) for row in head[start:])

    def rank(k: int) -> tuple[int, bool]:
        return len(_filled(head[k][left + 1 :])), _names_jobs(head[k])

    def continues(k: int) -> bool:
        under = text(head[k][left]) if left < len(head[k]) else ""
        units = all(_values.unit_named(cell) for cell in _filled(head[k][left + 1 :]))
        return not under or (_words.key(under) in ("unit", "units") and units)

    first = max(range(start, end), key=rank)
    while first > start and continues(first):
        if not (_names_jobs(head[first - 1]) or rank(first - 1)[0] > 1):
            break
        first -= 1
    last = first + 1
    while last < end and continues(last):
        last += 1
    return first, last


def _is_numbered_header(rows: list[list[Cell]], number: int) -> bool:
    """Whether the first row is like ``job,1,2,3`` or ``,0,1,2``."""
    cells = _filled(rows[0])
    if _words.role(cells[0]) in _words.NAMING and not _values.is_value(cells[0]):
        return True
    whole = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 9]
    counts = len(whole) == len(cells) and all(b == a + 1 for a, b in pairwise(whole))
    if not counts or whole[0] > 1 or len(rows) == 1:
        return False
    if any(rows[1][: next(k for k, cell in enumerate(rows[0]) if cell)]):
        return True
    if whole[0] == 0 and len(whole) > 2:
        raise InputError(
            f"row {number} counts 0, 1, 2, so it could be a header or a job; "
            "give the table a header of words"
        )
    return False


def _titles(rows: list[list[Cell]]) -> list[str]:
    """Join a header's rows. A title spans the empty cells to its right that have subtitles."""
    titles: list[str] = []
    for row in rows:
        joined, spanning = [], ""
        # Among subtitles such as a, b, c and d, the last is no day.
        units = 2 * sum(bool(_values.unit_named(cell)) for cell in _filled(row)) >= len(
            _filled(row)
        )
        for upper, cell in zip_longest(titles, row, fillvalue=""):
            lower = " ".join(text(cell).split())
            spanning = upper or (spanning if lower else "")
            if spanning and _values.unit_named(lower) and (units or len(lower) > 1):
                lower = f"({lower.strip('()[]')})"
            joined.append(f"{spanning} {lower}".strip())
        titles = joined
    return titles


def _fill_merges(rows: list[list[Cell]], merges: list[Merge], start: int) -> dict[int, set[int]]:
    """Give each merged cell its block's value, and return their row numbers by column."""
    merged: dict[int, set[int]] = {}
    room = _limits.MAX_CELLS
    for top, left, bottom, right in merges:
        if not start <= top < len(rows) or left >= len(rows[top]) or not rows[top][left]:
            continue
        value = rows[top][left]
        if top == bottom and len(_filled(rows[top])) == 1 and not _values.looks_like_time(value):
            continue  # A caption across the table.
        for row in range(top, min(bottom + 1, len(rows))):
            rows[row].extend([""] * (left + 1 - len(rows[row])))
            columns = range(left, min(right + 1, len(rows[row])))
            room -= len(columns) + 1
            _limits.check(-room, 0, "overlapping merged cells", "unmerge them")
            for column in columns:
                rows[row][column] = value
                merged.setdefault(column, set()).add(row + 1)
    return merged


def _add_columns(
    table: Table, body: list[list[Cell]], titles: list[str], merged: dict[int, set[int]]
) -> None:
    lengths = set(map(len, body))
    width = max(*lengths, len(titles))
    if lengths != {width}:
        if table.separator:
            _note_ragged(table, body, len(titles) or len(body[0]), width)
        body = [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in body]
    elif table.separator and table.has_header:
        _note_ragged(table, body if width > len(titles) else [], len(titles), width)
    _limits.check(width, 16_384, "columns", "give a row per job and a column per stage")
    for index in range(width):
        found = map(itemgetter(index), body)
        cells: list[Cell] = list(map(str.strip, found) if table.separator else found)
        title = titles[index] if index < len(titles) else ""
        if title or any(cells):
            table.columns.append(Column(index, title, cells, merged.get(index, set())))


def _note_ragged(table: Table, body: list[list[Cell]], expected: int, width: int) -> None:
    for number, row in zip(table.numbers, body, strict=False):
        if len(row) < width:
            table.short_rows[number] = len(row)
        if len(row) > expected and any(map(text, row[expected:])):
            raise InputError(
                f"row {number} has {len(row)} cells but the first has {expected}; give one per "
                f"column, and put quotes round a cell that holds {shown(table.separator)}"
            )


def oriented(table: Table, options: Options, header: int) -> Table:
    """Turn a table that has a column per job."""
    corner, *others = table.columns
    if options.rows == "jobs" or (options.rows is None and options.job_column):
        return table
    if options.rows is None:
        by_job = bool(others) and all(_words.is_numbered_job(c.title) for c in others[:2])
        stations = corner.role in (Role.STAGE, Role.MACHINE, Role.STEP)
        by_stage = bool(corner.sample) and all(
            map(_words.is_numbered_stage, map(str, corner.sample))
        )
        named = table.with_role(*_words.NAMING)
        if not (by_job and (stations or by_stage)):
            if by_job or (
                (stations or by_stage) and not named and all(c.is_numeric for c in others)
            ):
                raise InputError(
                    f"row {header}: the table seems to have a row per machine, not per job; "
                    f'say which with {option("rows")}: "jobs" or "machines"'
                )
            return table
    return _flipped(table, header)


def _flipped(table: Table, header: int) -> Table:
    corner, *others = table.columns
    if corner.is_numeric and not table.has_header:
        titles, others = [""] * len(table.numbers), table.columns
    else:
        titles = corner.texts()
    for column in others:
        if column.merged_rows:
            raise InputError(f"{table.name(column)} has merged cells; unmerge them")
    if table.short_rows or not others:
        number = min(table.short_rows, default=table.numbers[0])
        raise InputError(f"row {number} has too few cells; give one per job")
    columns = [Column(header - 1, "job", [c.title for c in others])] if table.has_header else []
    for row, title in enumerate(titles):
        columns.append(Column(table.numbers[row] - 1, title, [c.cells[row] for c in others]))
    notes = [*table.notes, "Read with a column per job and a row per stage"]
    numbers = [column.index + 1 for column in others]
    return Table(columns, numbers, any(titles), table.separator, notes, flipped=True)
