"""Add the unit and the setups to the named tables."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flowshop.errors import InputError
from flowshop.io._layouts import titles, vocabulary
from flowshop.io._layouts.measures import PIECE, measure_of
from flowshop.io._layouts.reading import Part, Reading
from flowshop.io._layouts.table import Column
from flowshop.io._layouts.terms import term_titles
from flowshop.io._layouts.terms.taken import Taken
from flowshop.io._layouts.times import decimal_mark, stated_unit, times_of
from flowshop.io._layouts.titles import Role
from flowshop.io._layouts.work import Work
from flowshop.io._named_tables import Flags, Routings, Tables
from flowshop.io._names import option, tokens
from flowshop.io._notes import Note
from flowshop.io._options import Options
from flowshop.io._values.pieces import rounded_up

_CYCLE = titles.word_set(vocabulary.CYCLE)
_COUNT = "add a column such as 'quantity' or 'quantity (kg)', in the unit of the rate"


def with_unit_and_setups(
    tables: Tables, reading: Reading, taken: Taken, options: Options
) -> tuple[Tables, list[Note]]:
    """Return the tables with their unit and setups, and notes on the work that is not used."""
    table, routings, times = reading.table, tables.routings, reading.columns(Part.TIME)
    tables = replace(tables, unit=stated_unit(times, options))
    notes = list(_unused(reading, taken))
    if not taken.setups:
        return tables, notes
    columns = [taken.in_rows(column, reading) for column in taken.setups]
    mark = decimal_mark(table, [*times, *columns], options)
    known = replace(options, unit=tables.unit or "minutes", decimal=mark)
    numbers = np.nan_to_num(times_of(table, columns, known)[0])
    setups = np.zeros(len(routings.time))
    for column, stem, own in zip(columns, taken.setups.values(), numbers.T, strict=True):
        rows = _rows_of(routings, stem) if stem else np.full(len(setups), len(times) == 1)
        if not rows.any():
            raise InputError(
                f"{table.name(column)} names no stage, so its title could mean a stage or any "
                f"stage's setup; title it like '{titles.stem(times[0].title)} setup', or name the "
                f"stages with {option('stage_columns')}"
            )
        setups[rows] += own[routings.row[rows]]
        notes += unit_doubts(reading, column, tables.unit)
    named = ", ".join(map(table.name, columns))
    routings = replace(routings, setup=rounded_up(setups))
    return replace(tables, routings=routings), [Note(f"Setups: {named}"), *notes]


def unit_doubts(reading: Reading, column: Column, unit: str | None) -> Iterator[Note]:
    """Doubt the default unit of the times, if a column that is converted to it has another."""
    if unit is None and (own := titles.unit_of(column.title)) not in (None, "minutes"):
        yield Note.doubt(
            f"{reading.table.name(column)} is in {own}, but the times have no unit and are taken "
            f"as minutes; give theirs with {option('unit')}"
        )


def _rows_of(routings: Routings, stem: str) -> Flags:
    """The rows of the stage, or of the machine, whose column has this stem."""
    names, codes = routings.stage.names, routings.stage.codes
    rows = np.array([titles.stem(name) == stem for name in names])[codes]
    for code, stage in enumerate(names):
        if stage in routings.dedicated | routings.alternatives:
            here = codes == code
            for machine in set(routings.machine[here]) - {None}:
                titled = (machine, f"{stage} {machine}", f"{machine} {stage}")
                if stem in map(titles.stem, titled):
                    rows |= here & (routings.machine == machine)
    return np.asarray(rows, bool)


def _unused(reading: Reading, taken: Taken) -> Iterator[Note]:
    """Name the setups, quantities and rates that play no part, or that are read as plain times."""
    table, times = reading.table, reading.columns(Part.TIME)
    shares = [share for column in times if isinstance(column, Work) for share in column.shares]
    seen = {c.index for s in shares for c in (s.column, s.quantity, s.batch_size) if c}
    seen |= {column.index for column in table.columns}
    if left_out := [column.label for column in taken.work if column.index not in seen]:
        yield Note.columns_left_out(left_out)
    spare = [column for column in reading.unaccounted() if column.is_numeric]
    for column in spare:
        stem = term_titles.setup_stem(column.title)
        if stem and titles.role(stem) is Role.UNKNOWN and column.role is not Role.OTHER:
            yield Note.doubt(
                f"{table.name(column)} is left out, though it seems to hold setups; "
                "put a stage's title before the word 'setup'"
            )
        measure, stem = measure_of(column.title), titles.stem(column.title)
        is_work = measure and stem and titles.role(stem) is Role.UNKNOWN
        if is_work and stem not in (titles.stem(time.title) for time in times):
            yield Note.doubt(f"{table.name(column)} is left out, but could be a stage; {_COUNT}")
    quantity = next((c for c in spare if term_titles.counted(c.title)), None)
    if quantity and not shares and _says_per_piece(reading):
        yield Note.doubt(
            "the table speaks of pieces, but its times are read as each whole job's; to use "
            f"{table.name(quantity)}, put a unit such as (s/pc) or (pcs/h) in the stages' titles"
        )
    for column in (c for c in times if not isinstance(c, Work)):
        measure = measure_of(column.title)
        if measure and measure.is_rate:
            yield Note.doubt(
                f"{table.name(column)} seems to hold rates, but is read as times; {_COUNT}"
            )
        elif quantity and _CYCLE.intersection(tokens(column.title)):
            yield Note.doubt(
                f"{table.name(column)} is read as each whole job's time; to multiply it by "
                f"{table.name(quantity)}, add 'per piece' to its title"
            )


def _says_per_piece(reading: Reading) -> bool:
    """Whether a caption that was left out, or a column of units, is like "seconds per piece"."""
    texts = [note.text for note in reading.table.notes]
    texts += [str(column.sample[0]) for column in reading.unaccounted() if column.sample]
    found = filter(None, map(measure_of, texts))
    return any(measure.thing == PIECE for measure in found)
