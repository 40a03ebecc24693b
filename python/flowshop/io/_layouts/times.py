"""Convert columns to times, with one decimal mark and one unit for the whole table."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts.measures import measure_of
from flowshop.io._layouts.notation import BARE, Notation, evident_mark, plain_of
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import unit_of
from flowshop.io._layouts.work import Work, shares_of, worked_out
from flowshop.io._named_tables import Flags, Floats
from flowshop.io._names import option
from flowshop.io._notes import Note
from flowshop.io._options import Options

_LARGEST = 1e15
_DEFAULT = "minutes"
_MORE_THAN_A_NUMBER = re.compile(r"[^\W\d]|:")


def times_of(
    table: Table, columns: Sequence[Column], options: Options
) -> tuple[Floats, list[Note]]:
    """Return a rows x columns array with NaN for a blank, and notes on its unit."""
    shares = {column: shares_of(column, table) for column in columns}
    sources = [share.column for own in shares.values() for share in own]
    for column in sources:
        _check_own_cells(table, column)
    plain = {column: plain_of(column) for column in sources}
    mark = options.decimal or evident_mark(plain, table.separator)
    units = {column: unit_of(column.title) for column in sources}
    known = options.unit or _unit_in_titles(columns)
    unit = known or _DEFAULT
    rates = {s.column for own in shares.values() for s in own if s.measure and s.measure.is_rate}
    read = {
        c: Notation(table, c, options, mark, None if c in rates else units[c], unit).times(plain[c])
        for c in sources
    }

    converted = sorted({form for _, forms in read.values() for form in forms} - {BARE, ""})
    notes = [Note(f"Times are in {unit}")] if any(units.values()) else []
    if converted:
        notes = [Note(f"Converted to {unit}: {', '.join(converted)}")]
    bare = next((c for c in sources if BARE in read[c][1] and not units[c]), None)
    if converted and bare and not known:
        row = next((k for k, c in enumerate(bare.texts()) if _values.readings(c) and c != "0"), 0)
        raise table.error(
            row,
            bare,
            f"{shown(bare.cells[row])} has no unit, though other times have one; "
            f"give the unit of plain numbers with {option('unit')}",
        )
    if bare and not known and any(units[rate] != unit for rate in rates):
        notes.append(
            Note.doubt(
                f"{table.name(bare)} has no unit, and is taken to be in {unit}; "
                f"if it is not, give {option('unit')}"
            )
        )
    found = []
    for column, own in shares.items():
        numbers = [read[share.column][0] for share in own]
        if isinstance(column, Work):
            numbers[0], said = worked_out(table, own, numbers, unit, mark)
            notes += said
        found.append(numbers[0])
    values = np.column_stack(found)
    for row, k in np.argwhere(values >= _LARGEST)[:1]:
        raise table.error(row, columns[k], "the time is too large; mend it or use a coarser unit")
    return values, notes


def stated_unit(columns: Sequence[Column], options: Options) -> str | None:
    """The unit that `times_of` gives these columns, unless nothing states one."""
    if known := options.unit or _unit_in_titles(columns):
        return known
    sources = _sources(columns)
    return _DEFAULT if any(unit_of(c.title) or _has_units(c) for c in sources) else None


def decimal_mark(table: Table, columns: Iterable[Column], options: Options) -> str | None:
    """The mark that the option gives, or that these columns show."""
    return options.decimal or evident_mark({c: plain_of(c) for c in columns}, table.separator)


def _sources(columns: Sequence[Column]) -> list[Column]:
    """The columns as the file has them."""
    return [
        source
        for column in columns
        for source in ([s.column for s in column.shares] if isinstance(column, Work) else [column])
    ]


def _unit_in_titles(columns: Sequence[Column]) -> str | None:
    """The one unit that the titles state, which then holds for those that state none."""
    stated = {unit_of(column.title) for column in _sources(columns)}
    if None in stated and all(
        measure_of(c.title) or not unit_of(c.title) for c in _sources(columns)
    ):
        # A rate per hour says nothing of the unit of a plain time beside it.
        return _DEFAULT if stated == {None, _DEFAULT} else None
    stated.discard(None)
    return stated.pop() if len(stated) == 1 else None


def _has_units(column: Column) -> bool:
    texts = [cell for cell in set(column.cells) if isinstance(cell, str)]
    if not _MORE_THAN_A_NUMBER.search("".join(texts)):
        return False
    return any(time and time.unit for time in map(_values.read_time, texts))


def visited(times: Floats, options: Options) -> Flags:
    """Which times are visits, not skips."""
    return times >= 0 if options.zero_skips is False else times > 0


def _check_own_cells(table: Table, column: Column) -> None:
    """Refuse a row that ends before the column, or shares its cell with another."""
    for number, length in table.short_rows.items():
        if length <= column.index:
            raise InputError(
                f"row {number} has {length} cells, and none for {table.name(column)}; "
                "give one per column, empty where the job skips a stage"
            )
    for row, number in enumerate(table.numbers if column.merged_rows else ()):
        if number in column.merged_rows and column.cells[row] not in _values.DASHES:
            raise table.error(row, column, "a merged cell is no one job's time; unmerge it")
