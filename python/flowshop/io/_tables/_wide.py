"""A table with a row per job and a column per stage or machine."""

import re
from itertools import pairwise

import numpy as np

from flowshop.errors import InputError
from flowshop.io import _limits, _values
from flowshop.io._layouts import titles as _words
from flowshop.io._layouts.titles import Role
from flowshop.io._names import listing, option
from flowshop.io._options import Options
from flowshop.io._tables import _doubts, _foot, _numbers, _rows
from flowshop.io._tables._draft import Draft, note_left_out, visited
from flowshop.io._tables._table import Column, Table

_NEVER_STAGES = (*_words.NAMING, Role.TYPE, Role.OTHER, Role.STAGE, Role.STEP, Role.MACHINE)
_NOT_YET = {"tbd", "tba", "?"}


def draft(table: Table, options: Options) -> Draft:
    named = [table.column(name, "stage_columns") for name in options.stage_columns or ()]
    kind = table.column(options.type_column, "type_column") if options.type_column else None
    job = _job_column(table, options, [*named, kind])
    if len({*named, kind, job} - {None}) < len(named) + bool(kind) + bool(job):
        raise InputError("the options name one column twice; give each column one role")
    stages = named or _stage_columns(table, [job, kind])
    _limits.check_shop(len(table.numbers), len(stages))
    times = _foot.drop_by_value(table, job, _numbers.times(table, stages, options))
    if not named:
        _doubts.check(table, stages, times, job is not None)
    jobs = None if job is None else _rows.job_names(table, job)
    _check_each_has_a_time(table, stages, times)

    found = Draft(times, jobs, _stage_names(table, stages))
    spare = [c for c in table.columns if c is not job and c not in stages]
    kinds = _type_columns(table, spare, kind, found, options)
    for stage, column in list(kinds.items()):
        visits = visited(times[:, stage], options).tolist()
        labels = _rows.machine_labels(table, column, visits)
        # Beside a column per machine, a type only repeats which column is filled.
        shared = stage == 0 or (visited(times[:, stage - 1], options) & visits).any()
        idle = len(set(labels) - {""}) == 1 and not all(visits)
        if idle and not (shared or kind or options.dedicated_stage):
            del kinds[stage]
        else:
            found.dedicated[stage] = labels
    left_out = [column for column in spare if column not in kinds.values()]
    if not named:
        _doubts.check_left_out(table, left_out, stages, times)
    _doubts.note_times_per_piece(table, stages)
    if job is None:
        table.notes.append("No column names the jobs, so they are J1, J2, ... in order")
    elif job.role is not Role.JOB:
        table.notes.append(f"Job names: {table.name(job)}")
    note_left_out(table, left_out, not kinds)
    return found


def _job_column(table: Table, options: Options, taken: list[Column | None]) -> Column | None:
    if options.job_column:
        return table.column(options.job_column, "job_column")
    free = [column for column in table.columns if column not in taken and any(column.cells)]
    titled = [column for column in table.with_role(*_words.NAMING) if column in free]
    if titled:
        if titled[0].role is Role.JOB:
            return titled[0]
        # A column that names the jobs well, such as an order number beside a repeated product.
        return next((c for c in titled if len({*c.cells, ""}) > len(c.cells)), titled[0])
    if not free:
        return None
    words = [
        column
        for column in free
        if column.role is not Role.TYPE
        and not column.is_numeric
        and not all(map(_values.is_date, column.sample))
    ]
    first = table.columns[0]
    if first in words and (first.role is not Role.OTHER or len(words) == 1):
        return first
    distinct = [c for c in words if len(set(c.cells)) == len(c.cells) and not c.may_be_times]
    if first in free and (not first.title if table.has_header else _holds_ids(first, table)):
        return distinct[0] if distinct and distinct[0].index == first.index + 1 else first
    # Without a header, words after the times are types.
    return next((c for c in distinct if table.has_header and c.role is Role.UNKNOWN), None)


def _counts(column: Column) -> bool:
    numbers = [int(c) for c in column.texts() if c.isdecimal() and len(c) < 19]
    return len(column.cells) == len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers))


def _holds_ids(column: Column, table: Table) -> bool:
    """Whether untitled numbers count the rows, are padded with zeros, or dwarf every time."""
    cells = column.texts()
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    if not len(cells) == len(set(numbers)) > 3:
        return False
    if _counts(column):
        return True
    if len(set(map(len, cells))) > 1:
        return False
    others = [str(cell) for other in table.columns[1:] for cell in other.sample]
    times = [time for cell in others for time in _values.readings(cell).values()]
    if any(cell[0] == "0" for cell in cells):
        return bool(times) and not any(re.match(r"0\d", cell) for cell in others)
    return bool(times) and min(numbers) >= max(10_000, 100 * max(times))


def _stage_columns(table: Table, taken: list[Column | None]) -> list[Column]:
    stages = []
    subjects = {_words.subject(column.title) for column in table.columns}
    for column in table.columns:
        if column not in taken and _is_station_or_stage(column):
            raise _doubts.refuse(table, column, "its numbers could be times or machines")
        if column in taken or column.role in _NEVER_STAGES or not column.sample:
            continue
        if _words.machine_subject(column.title) in subjects:
            continue
        not_yet = _words.sounds_like_stage(column.title) and (
            {str(cell).lower() for cell in column.sample} <= _NOT_YET
        )
        if not (column.may_be_times or not_yet or _words.is_numbered_stage(column.title)):
            continue
        if column.role is Role.DOUBTFUL:
            raise _doubts.refuse(table, column, "its title could mean something else")
        if table.has_header and not column.title:
            if not column.is_numeric or (column is table.columns[0] and _counts(column)):
                continue
            raise _doubts.refuse(table, column, "it has no title")
        stages.append(column)
    if not stages:
        titles = listing([column.title or column.label for column in table.columns])
        raise InputError(
            f"has no column of times among {titles}; add one for each stage, "
            f"or name them with {option('stage_columns')}"
        )
    for column in stages:
        if column.role is Role.TIME and len(stages) > 1:
            raise _doubts.refuse(table, column, "its title names no stage")
    return stages


def _is_station_or_stage(column: Column) -> bool:
    """Whether numbers stand under a bare title like "machine" or "process"."""
    bare = column.role in (Role.STAGE, Role.MACHINE) and len(_words.tokens(column.title)) == 1
    return bare and column.is_numeric


def _check_each_has_a_time(table: Table, stages: list[Column], times: _numbers.Floats) -> None:
    if len(stages) > 1:
        for row in np.flatnonzero(np.isnan(times).all(axis=1)).tolist():
            if not any(column.cells[row] for column in stages):
                message = "the job has no time at any stage; give its times or remove the row"
                raise table.error(row, stages[0], message)


def _stage_names(table: Table, stages: list[Column]) -> list[str]:
    names = [column.title or f"M{k}" for k, column in enumerate(stages, 1)]
    first: dict[str, Column] = {}
    for name, column in zip(names, stages, strict=True):
        if first.setdefault(_words.key(name), column) is not column:
            raise InputError(
                f"{table.name(first[_words.key(name)])} and {table.name(column)} have one title; "
                "give each stage its own"
            )
    return names


def _type_columns(
    table: Table, spare: list[Column], given: Column | None, found: Draft, options: Options
) -> dict[int, Column]:
    """For each dedicated stage, the column that picks its machine."""
    subjects = {_words.subject(name): stage for stage, name in enumerate(found.stages)}
    kinds = {
        subjects[subject]: column
        for column in spare
        if given in (None, column) and (subject := _words.machine_subject(column.title)) in subjects
    }
    free = [column for column in spare if column not in kinds.values()]
    if given is not None:
        general = [given] if options.dedicated_stage or not kinds else []
        kinds = {} if general else kinds
    elif table.has_header:
        general = [c for c in free if c.role is Role.TYPE] or [
            c for c in free if c.role is Role.MACHINE
        ]
        general = [c for c in general if re.fullmatch(r"\w+", c.title)] or general
    else:
        general = [
            c for c in free if c.sample and not c.is_numeric and not _values.is_date(c.sample[0])
        ]
        for column in general:
            if len(set(_rows.unified(column))) > max(2, len(column.cells) // 2):
                raise InputError(
                    f"{table.name(column)} could hold types or remarks; add a header, "
                    f"or give {option('type_column')}"
                )
    if len(general) > 1:
        raise InputError(
            f"{table.name(general[0])} and {table.name(general[1])} could each pick a job's "
            f"machine; name one with {option('type_column')}"
        )
    if general:
        kinds.setdefault(found.dedicated_stage(options), general[0])
    return kinds
