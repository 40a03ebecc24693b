"""A table with a row per operation: a job, a stage or machine, and a time."""

import re
from collections import Counter
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import product

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop.errors import InputError
from flowshop.io import _limits, _values
from flowshop.io._layouts import titles as _words
from flowshop.io._layouts.titles import Role
from flowshop.io._names import find, listing, option
from flowshop.io._options import Options
from flowshop.io._tables import _doubts, _foot, _numbers, _rows
from flowshop.io._tables._draft import Draft, note_left_out, visited
from flowshop.io._tables._table import Column, Table


@dataclass
class Layout:
    job: Column
    stage: Column
    time: Column
    machine: Column | None = None
    step: Column | None = None
    """Numbers that order a job's operations."""


def layout(table: Table, options: Options) -> Layout | None:
    """Recognise a long table by its titles or, failing that, by its shape."""
    if options.job_column:
        job = table.column(options.job_column, "job_column")
    else:
        job = (table.with_role(*_words.NAMING) or table.columns)[0]
    others = [column for column in table.columns if column is not job and column.sample]
    numeric = [c for c in others if c.is_numeric and c.role in (Role.TIME, Role.UNKNOWN)]
    places = [c for c in table.with_role(Role.STAGE, Role.STEP, Role.MACHINE) if c in others]
    times = [c for c in others if c.role is Role.TIME] or numeric
    rest = [column for column in others if column.role not in (Role.OTHER, Role.TYPE)]
    shaped = not places and len(rest) == 2 and rest[0].role is Role.UNKNOWN and rest[1] in times
    if shaped and _pairs_up(job, rest[0]):
        return Layout(job, rest[0], rest[1])
    if not places or not times or (len(numeric) > 1 and len(set(job.cells)) == len(job.cells)):
        return None
    untitled = all(column.role is not Role.TIME for column in times)
    if untitled and places[0].is_numeric and len(set(job.cells)) == len(job.cells):
        return None
    if len(times) > 1:
        if untitled:
            return None
        raise InputError(
            f"{table.name(times[0])} and {table.name(times[1])} could each hold the times; "
            "remove or rename one"
        )
    step = next((c for c in places[:-1] if c.role is Role.STEP and c.is_numeric), None)
    step = step or next((c for c in places[1:] if c.role is Role.STEP and c.is_numeric), None)
    stage, *rest = (column for column in places if column is not step)
    machine = next((column for column in rest if column.role is Role.MACHINE), None)
    return Layout(job, stage, times[0], machine, step)


def _pairs_up(job: Column, stage: Column) -> bool:
    """Whether jobs repeat, each time with another stage."""
    jobs, stages, rows = set(job.cells), set(stage.cells), len(job.cells)
    if 3 * len(jobs) > 2 * rows or len(set(zip(job.cells, stage.cells, strict=True))) < rows:
        return False
    if not stage.is_numeric:
        return True
    # Times would hardly give every job each of the numbers 1, 2, 3 once.
    counted = any(stages == {str(k + first) for k in range(len(stages))} for first in (0, 1))
    return counted and len(jobs) * len(stages) == rows >= 6


def draft(table: Table, found: Layout, options: Options) -> Draft:
    values = _foot.drop_unused(table, found.job, _numbers.times(table, [found.time], options))[:, 0]
    if "" in found.time.cells:
        message = "the time is missing; give it, or a dash if the job skips this stage"
        raise table.error(found.time.cells.index(""), found.time, message)
    jobs, job = _coded(_rows.unified(found.job))
    _rows.check_names(table, found.job, jobs)
    places = _rows.unified(found.stage)
    stages, stage = _coded(places)
    for name in stages:
        if fault := _values.fault(name) if name else "the stage is missing; name it":
            raise table.error(int(np.argmax(stage == stages.index(name))), found.stage, fault)
    _limits.check_shop(len(jobs), len(stages))
    _check_once(table, found, job * len(stages) + stage)
    _rows.note_near_misses(table, places, Counter(places))
    _note_slips(table, stages, stage, job)
    _note_slips(table, jobs, job, stage)

    order = _line_order(table, found, job, stage, stages, options)
    stages, stage = [stages[k] for k in order], np.argsort(order)[stage]
    times = np.full((len(jobs), len(stages)), np.nan)
    times[job, stage] = values
    made = Draft(times, jobs, stages)

    visits = visited(values, options)
    if found.machine:
        _add_machines(table, found.machine, made, job, stage, visits)
    kinds = table.with_role(Role.TYPE)[:1]
    if options.type_column:
        kinds = [table.column(options.type_column, "type_column")]
    if kinds and made.dedicated_stage(options) in made.dedicated:
        kinds = []
    for kind in kinds:
        at = made.dedicated_stage(options)
        labels = _rows.machine_labels(table, kind, (visits & (stage == at)).tolist())
        made.dedicated[at] = _by_job(labels, job, stage == at, len(jobs))
    table.notes.append(
        f"Read with a row per operation: jobs in {found.job.label}, "
        f"stages in {found.stage.label}, times in {found.time.label}"
    )
    _doubts.note_times_per_piece(table, [found.time])
    used = [*vars(found).values(), *kinds]
    note_left_out(table, [column for column in table.columns if column not in used], not kinds)
    return made


def _coded(labels: list[str]) -> tuple[list[str], Ints]:
    codes = {label: k for k, label in enumerate(dict.fromkeys(labels))}
    return list(codes), np.fromiter(map(codes.__getitem__, labels), np.int64, len(labels))


def _note_slips(table: Table, names: list[str], own: Ints, other: Ints) -> None:
    """Point out a name of one row where another name lacks just that row.

    ``own`` and ``other`` give each row's job and stage, or its stage and job.
    """
    counts = np.bincount(own)
    lone, usual = np.flatnonzero(counts == 1), counts.max()
    short = np.flatnonzero(counts == usual - 1)
    # Where many jobs skip stages, such a pair is chance.
    if usual < 3 or len(lone) > 3 or len(short) > 3 or np.median(counts) < usual - 1:
        return
    for typed, meant in product(lone, short):
        row = int(np.argmax(own == typed))
        if other[row] not in other[own == meant]:
            _rows.note_slip(table, row, names[typed], names[meant])


def _check_once(table: Table, found: Layout, pairs: Ints) -> None:
    if np.bincount(pairs).max() > 1:
        first: dict[int, int] = {}
        for row, pair in enumerate(pairs.tolist()):
            if first.setdefault(pair, row) != row:
                raise table.error(
                    row,
                    found.stage,
                    f"job {shown(found.job.cells[row])} is at {shown(found.stage.cells[row])} in "
                    f"{table.row_name(first[pair])} too; give a job one row for each stage",
                )


def _line_order(
    table: Table, found: Layout, job: Ints, stage: Ints, names: list[str], options: Options
) -> list[int]:
    """Order the stages as given, as numbered, or as every job passes through them."""
    if options.stage_columns:
        order = [find(name, names, "stage", "stage_columns") for name in options.stage_columns]
        if sorted(order) != list(range(len(names))):
            raise InputError(
                f"has a row per operation, so {option('stage_columns')} gives the line's order; "
                f"name each of {listing(names)} once"
            )
        return order
    parts = [re.fullmatch(r"(\D*)(\d{1,9})", _words.key(name)) for name in names]
    numbers = [int(part[2]) for part in parts if part and parts[0] and part[1] == parts[0][1]]
    numbered = len(set(numbers)) == len(names)
    # A machine's number need not be its place in the line.
    if numbered and found.stage.role is not Role.MACHINE and found.step is None:
        return sorted(range(len(names)), key=numbers.__getitem__)

    remedy = f"{option('stage_columns')} gives the line's order"
    keys = [job] if found.step is None else [_steps(table, found.step), job]
    rows = np.lexsort(keys)
    same = job[rows[1:]] == job[rows[:-1]]
    before, after = rows[:-1][same], rows[1:][same]
    moves, firsts = np.unique(stage[before] * len(names) + stage[after], return_index=True)
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(len(names)), ()))
    for move in moves.tolist():
        sorter.add(move % len(names), move // len(names))
    try:
        order = list(sorter.static_order())
    except CycleError as error:
        # A job shop lists each job's route in one piece. Scattered rows show no route at all.
        if numbered and found.step is None and np.count_nonzero(np.diff(job)) > 2 * job.max():
            table.doubt(f"the rows are in no order, so the machines follow their numbers; {remedy}")
            return sorted(range(len(names)), key=numbers.__getitem__)
        cycle = error.args[1]
        among = np.isin(moves, np.array(cycle[:-1]) * len(names) + cycle[1:])
        raise table.error(
            int(after[firsts[among]].max()),
            found.stage,
            f"jobs pass through {listing([names[k] for k in cycle[:-1]])} in different orders, "
            f"but a line has one; reorder the rows, or give it with {option('stage_columns')}",
        ) from None
    line = [_words.key(names[k]) for k in order]
    worded = len(line) > 2 and not any(re.search(r"\d|\b\w$", name) for name in line)
    if worded and found.step is None and line == sorted(line):
        table.doubt(f"the stages are in alphabetical order, as after sorting the rows; {remedy}")
    return order


def _steps(table: Table, column: Column) -> _numbers.Floats:
    known = {cell: _values.readings(str(cell)).get(".") for cell in dict.fromkeys(column.cells)}
    for cell, number in known.items():
        if number is None:
            message = f"{shown(cell)} is not a step's number; give one"
            raise table.error(column.cells.index(cell), column, message)
    return np.array([known[cell] for cell in column.cells], float)


def _by_job(labels: list[str], job: Ints, chosen: _numbers.Flags, jobs: int) -> list[str]:
    spread = np.full(jobs, "", object)
    spread[job[chosen]] = np.array(labels, object)[chosen]
    return list(spread)


def _add_machines(
    table: Table, column: Column, made: Draft, job: Ints, stage: Ints, visits: _numbers.Flags
) -> None:
    """A stage whose rows name several machines is dedicated."""
    names, machine = _coded(_rows.unified(column))
    named = np.array([bool(name) for name in names])[machine] & visits
    pairs, rows = np.unique((stage * len(names) + machine)[named], return_index=True)
    home: dict[int, int] = {}
    for pair, row in zip(pairs.tolist(), np.flatnonzero(named)[rows].tolist(), strict=True):
        at, code = divmod(pair, len(names))
        if home.setdefault(code, at) != at and not re.fullmatch(r"\d+|\w", names[code]):
            raise table.error(
                row,
                column,
                f"{shown(names[code])} also works at stage {shown(made.stages[home[code]])}, but a "
                "machine belongs to one stage; give different machines different names",
            )
    counts = np.bincount(pairs // len(names), minlength=len(made.stages))
    labels = _rows.machine_labels(table, column, (visits & (counts[stage] > 1)).tolist())
    for at in np.flatnonzero(counts > 1).tolist():
        made.dedicated[at] = _by_job(labels, job, (stage == at) & visits, len(made.times))
