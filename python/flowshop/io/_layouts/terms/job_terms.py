"""Add the jobs' release and due times, weights and families to the named tables."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time
from itertools import chain
from typing import Any

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts.labels import labels_of
from flowshop.io._layouts.notation import Notation, plain_of
from flowshop.io._layouts.reading import Part, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.terms.moments import Moments
from flowshop.io._layouts.terms.setups import unit_doubts
from flowshop.io._layouts.terms.taken import Taken, Term
from flowshop.io._layouts.times import decimal_mark
from flowshop.io._layouts.titles import unit_of
from flowshop.io._named_tables import Floats, Tables
from flowshop.io._notes import Note
from flowshop.io._options import Options, needs_due
from flowshop.io._values import Cell
from flowshop.io._values.pieces import rounded_up
from flowshop.io._values.typed_dates import Dates, NoStart, UnclearDate, stored_date

_LARGEST = 1e9


def with_job_terms(
    tables: Tables, reading: Reading, taken: Taken, options: Options
) -> tuple[Tables, list[Note]]:
    """A column with a fault is left out with a doubt, unless the options ask for it."""
    if not taken.job_terms:
        return tables, []
    table, notes = reading.table, []
    found: dict[str, Any] = {}
    columns = {term: taken.in_rows(column, reading) for term, column in taken.job_terms.items()}
    numeric = [column for column in columns.values() if column.is_numeric]
    moments = Moments(
        table,
        Dates(chain.from_iterable(column.cells for column in taken.whole.columns)),
        options.start or options.dates_from,
        tables.unit or "minutes",
        replace(
            options, decimal=decimal_mark(table, reading.columns(Part.TIME) + numeric, options)
        ),
        float(np.nansum(tables.routings.time)),
    )
    start = None
    for term, column in columns.items():
        try:
            values: Any = _plain_numbers(term, column, moments, tables)
            if values is None:
                known, said = _values_of(term, column, moments)
                values, doubts = _by_job(term, column, known, tables, table)
                notes += said + doubts
                if any(isinstance(value, date) for value in known.values()):
                    start = moments.start
        except InputError as fault:
            if isinstance(fault, UnclearDate) or _is_asked_for(term, options):
                raise
            if isinstance(fault, NoStart):
                notes.append(Note(f"Left out: {fault}"))
            else:
                notes.append(Note.doubt(f"the {term.value.lower()} are left out: {fault}"))
            continue
        found[term.name.lower()] = values
        notes.append(Note(f"{term.value}: {table.name(column)}"))
        if term in (Term.RELEASE, Term.DUE):
            notes += unit_doubts(reading, column, tables.unit)
    return replace(tables, orders=replace(tables.orders, **found), start=start), notes


def _is_asked_for(term: Term, options: Options) -> bool:
    if term is Term.DUE:
        return needs_due(options.objective, options.at_most)
    return term is Term.WEIGHT and options.weight_column is not None


def _plain_numbers(term: Term, column: Column, moments: Moments, tables: Tables) -> Floats | None:
    """The fast path: each job's value, if all cells are bare numbers and a job's rows agree."""
    plain, mark = plain_of(column), moments.options.decimal
    if term is Term.FAMILY or not plain or plain.mark not in ("", mark) or not all(column.cells):
        return None
    stated = None if term is Term.WEIGHT else unit_of(column.title)
    notation = Notation(moments.table, column, moments.options, mark, stated, moments.unit, True)
    numbers = rounded_up(notation.times(plain)[0])
    rows, jobs = tables.routings.row, tables.routings.order
    values = np.full(tables.orders.count, np.nan)
    values[jobs] = numbers[rows]
    may_be_dates = stored_date(numbers.min()) and stored_date(numbers.max())
    is_plain = (
        not may_be_dates and values.max() < _LARGEST and (values[jobs] == numbers[rows]).all()
    )
    return values if is_plain else None


def _values_of(term: Term, column: Column, moments: Moments) -> tuple[dict[Cell, Any], list[Note]]:
    """What each distinct cell says, with None for a blank."""
    table = moments.table
    if term in (Term.RELEASE, Term.DUE):
        return moments.read(column)
    if term is Term.FAMILY:
        cells = list(dict.fromkeys(column.cells))
        for cell in filter(_values.is_error, cells):
            raise table.error_at(cell, column, str(_values.fault(cell)))
        labels = labels_of(replace(column, cells=cells))
        return {c: labels.names[k] or None for c, k in zip(cells, labels.codes, strict=True)}, []
    known = {cell: _weight(cell, moments.options.decimal) for cell in dict.fromkeys(column.cells)}
    for cell in (cell for cell, weight in known.items() if weight != weight):
        message = f"{shown(cell)} is no weight; give a number, higher for a job that counts more"
        raise table.error_at(cell, column, message)
    return known, []


def _weight(cell: Cell, mark: str | None) -> float | None:
    """NaN if the cell is neither blank nor one number."""
    if cell == "" or cell in _values.DASHES:
        return None
    if not isinstance(cell, str):
        return round(cell, 6) if 0 <= cell < _LARGEST else np.nan
    readings = _values.readings(_values.tidy(cell))
    numbers = {readings[mark]} if mark in readings else set(readings.values())
    return _weight(numbers.pop(), mark) if len(numbers) == 1 else np.nan


def _by_job(
    term: Term, column: Column, known: dict[Cell, Any], tables: Tables, table: Table
) -> tuple[list[Any], list[Note]]:
    """Each job's value. With a row per operation, it may stand in one row or in each."""
    distinct = [None, *dict.fromkeys(value for value in known.values() if value is not None)]
    code_of = {value: code for code, value in enumerate(distinct)}
    codes = {cell: code_of[value] for cell, value in known.items()}
    rows, jobs = tables.routings.row, tables.routings.order
    coded = np.fromiter(map(codes.__getitem__, column.cells), np.int64, len(column.cells))[rows]
    chosen = np.zeros(tables.orders.count, np.int64)
    np.maximum.at(chosen, jobs, coded)
    values: list[Any] = np.array(distinct, object)[chosen].tolist()
    notes = []
    if len(odd := np.flatnonzero((coded > 0) & (coded != chosen[jobs]))):
        first = odd[0]
        other = rows[np.argmax((jobs == jobs[first]) & (coded == chosen[jobs[first]]))]
        clash = (
            f"{table.name(column)} has {shown(column.cells[rows[first]])} in "
            f"{table.row_name(rows[first])} and {shown(column.cells[other])} in "
            f"{table.row_name(other)}, for one job"
        )
        if (
            term not in (Term.RELEASE, Term.DUE)
            or len({isinstance(v, date) for v in distinct[1:]}) > 1
        ):
            raise InputError(f"{clash}; give all its rows the same")
        # Each operation may have dates of its own. The job's are the outermost.
        is_due = term is Term.DUE
        for job, code in zip(jobs[odd].tolist(), coded[odd].tolist(), strict=True):
            both = values[job], distinct[code]
            values[job] = (max if is_due else min)(both, key=lambda v: _ranked(v, is_due))
        which = "latest" if is_due else "earliest"
        notes.append(Note.doubt(f"{clash}; the {which} is used, so mend any that is a slip"))
    return (_with_own_families(values, tables) if term is Term.FAMILY else values), notes


def _ranked(moment: Any, day_ends: bool) -> Any:
    if not isinstance(moment, date):
        return moment
    if isinstance(moment, datetime):
        return moment.replace(tzinfo=None)
    return datetime.combine(moment, time.max if day_ends else time.min)


def _with_own_families(families: Sequence[str | None], tables: Tables) -> list[str]:
    """A job with no family is its own, by name."""
    names = tables.orders.order or [f"J{k}" for k in range(1, len(families) + 1)]
    return [family or name for family, name in zip(families, names, strict=True)]
