"""Find the order of the stages in a table with a row per operation."""

import re
from graphlib import CycleError, TopologicalSorter

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import hints
from flowshop.io._layouts.operation_columns import kind
from flowshop.io._layouts.reading import Part, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Floats, Labels
from flowshop.io._names import find, key, listing, option
from flowshop.io._notes import Note
from flowshop.io._options import Options

_REMEDY = f"{option('stage_columns')} gives the line's order"


def line_order(
    reading: Reading, jobs: Labels, stages: Labels, options: Options
) -> tuple[list[int], list[Note]]:
    """Order the stages' codes as given, as numbered, or as every job passes through them."""
    table, [column], step = reading.table, reading.columns(Part.STAGE), reading.column(Part.STEP)
    names, job, stage, count = stages.names, jobs.codes, stages.codes, len(stages.names)
    if options.stage_columns:
        order = [find(name, names, "stage", "stage_columns") for name in options.stage_columns]
        if sorted(order) != list(range(count)):
            raise InputError(
                f"has a row per operation, so {_REMEDY}; name each of {listing(names)} once"
            )
        return order, []
    parts = [re.fullmatch(r"(\D*)(\d{1,9})", key(name)) for name in names]
    numbers = [int(part[2]) for part in parts if part and parts[0] and part[1] == parts[0][1]]
    by_number = np.argsort(numbers).tolist() if len(set(numbers)) == count and not step else []
    # A machine's number need not be its place in the line.
    if by_number and kind(column) in (Role.STAGE, Role.STEP):
        return by_number, []

    rows = np.lexsort([_steps(table, step), job] if step else [job])
    if np.bincount(job * count + stage).max() > 1:  # Of a choice of machines, the first row counts.
        rows = rows[np.sort(np.unique((job * count + stage)[rows], return_index=True)[1])]
    same = job[rows[1:]] == job[rows[:-1]]
    before, after = rows[:-1][same], rows[1:][same]
    moves, firsts = np.unique(stage[before] * count + stage[after], return_index=True)
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(count), ()))
    for move in moves.tolist():
        sorter.add(move % count, move // count)
    try:
        order = list(sorter.static_order())
    except CycleError as error:
        # A job shop lists each job's route in one piece. Scattered rows show no route at all.
        if by_number and np.count_nonzero(np.diff(job)) > 2 * job.max():
            cause = "the rows are in no order, so the machines follow their numbers"
            return by_number, [Note.doubt(f"{cause}; {_REMEDY}")]
        cycle = error.args[1]
        among = np.isin(moves, np.array(cycle[:-1]) * count + cycle[1:])
        raise table.error(
            int(after[firsts[among]].max()),
            column,
            f"jobs pass through {listing([names[k] for k in cycle[:-1]])} in different orders, "
            f"but a line has one; reorder the rows, or give it with {option('stage_columns')}",
        ) from None
    if step and kind(step) is not Role.STEP and not hints.may_order(step.title):
        # Numbers under an unknown title overrule rows that agree on another order.
        own = np.argsort(job, kind="stable")
        rising = np.diff(stage[own])[np.diff(job[own]) == 0] > 0
        if rising.all() and order != sorted(order):
            cause = f"{table.name(step)} is read as the order of each job's steps, not its rows"
            return order, [Note.doubt(f"{cause}; {_REMEDY}")]
    line = [key(names[k]) for k in order]
    worded = count > 2 and not any(re.search(r"\d|\b\w$", name) for name in line)
    if worded and not step and line == sorted(line):
        cause = "the stages are in alphabetical order, as after sorting the rows"
        return order, [Note.doubt(f"{cause}; {_REMEDY}")]
    return order, []


def _steps(table: Table, column: Column) -> Floats:
    known = {cell: _values.readings(str(cell)).get(".") for cell in dict.fromkeys(column.cells)}
    for cell, number in known.items():
        if number is None:
            raise table.error_at(cell, column, f"{shown(cell)} is not a step's number; give one")
    return np.array([known[cell] for cell in column.cells], float)
