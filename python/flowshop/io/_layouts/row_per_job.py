"""The layout with a row per job and a column per stage or machine."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from flowshop.errors import InputError
from flowshop.io import _limits, _values
from flowshop.io._layouts import (
    hints,
    job_rows,
    labels,
    lookalikes,
    machine_lists,
    stage_checks,
    titles,
)
from flowshop.io._layouts.reading import Fit, Part, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.times import visited
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Floats, Labels, Orders, Routings, Tables
from flowshop.io._names import key, listing, option, tokens
from flowshop.io._notes import Note
from flowshop.io._options import Options

_NOT_YET = {"tbd", "tba", "?"}


def read(table: Table, options: Options) -> Reading:
    """Any table may be read so, though perhaps with a fault."""
    try:
        named = [table.column(name, "stage_columns") for name in options.stage_columns or ()]
        kind = table.column(options.type_column, "type_column") if options.type_column else None
        job = _job_column(table, options, [*named, kind])
        if len({*named, kind, job} - {None}) < len(named) + bool(kind) + bool(job):
            raise InputError("the options name one column twice; give each column one role")
        counter = table.columns[0] if _numbers_rows_before(table, job) else None
        stages = named or _stage_columns(table, [job, kind, counter])
        _limits.check_shop(len(table.numbers), len(stages))
        spare = [c for c in table.columns if c is not job and c not in stages]
        types = [kind] if kind else _type_columns(table, spare, _stage_names(stages))
    except InputError as error:
        return Reading.refusal(table, Fit.DEFAULT, error)
    parts = {Part.JOB: [job] if job else [], Part.TIME: stages, Part.TYPE: types}
    return Reading(table, Fit.DEFAULT, _tabulate, parts)


def _job_column(table: Table, options: Options, taken: list[Column | None]) -> Column | None:
    """Go by the titles, or else take the first column or one of distinct words."""
    if options.job_column:
        return table.column(options.job_column, "job_column")
    free = [column for column in table.columns if column not in taken and any(column.cells)]
    titled = [column for column in table.with_role(*titles.NAMING) if column in free]
    if titled and titled[0].role is Role.JOB:
        return titled[0]
    if titled:  # Such as an order number beside a repeated product.
        return next((c for c in titled if c.is_distinct and all(c.cells)), titled[0])
    # Types that never repeat are names, if they come first or are titled like "product type".
    for column in (c for c in table.with_role(Role.TYPE) if c in free):
        leads = column is free[0] or hints.hint(column.title) is Role.JOB
        rivals = [c for c in free if c.role is Role.UNKNOWN and not c.may_be_times]
        if leads and column.is_distinct and not any(c.is_distinct for c in rivals):
            return column
    words = [
        c
        for c in free
        if c.role is not Role.TYPE and not c.is_numeric and not all(map(_values.is_date, c.sample))
    ]
    first = table.columns[0]
    if first in words and (first.role is not Role.OTHER or len(words) == 1):
        return first
    distinct = [c for c in words if c.is_distinct and not c.may_be_times]
    if distinct and _numbers_rows_before(table, distinct[0]):
        return distinct[0]
    if first in free and (not first.title if table.has_header else _holds_ids(first, table)):
        return distinct[0] if distinct and distinct[0].index == first.index + 1 else first
    # Without a header, words after the times are types.
    return next((c for c in distinct if table.has_header and c.role is Role.UNKNOWN), None)


def _whole_numbers(column: Column) -> list[int]:
    """The cells as numbers if all are whole, or else nothing."""
    cells = column.texts()
    return list(map(int, cells)) if all(c.isdecimal() and len(c) < 19 for c in cells) else []


def _counts_up(numbers: list[int]) -> bool:
    return len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers))


def _numbers_rows_before(table: Table, names: Column | None) -> bool:
    """Whether the first column counts the rows, and the second is ``names``, which holds words."""
    first, *others = table.columns
    if not others or others[0] is not names or names.is_numeric:
        return False
    numbers = [] if titles.sounds_like_stage(first.title) else _whole_numbers(first)
    return _counts_up(numbers) and numbers[0] <= 1


def _holds_ids(column: Column, table: Table) -> bool:
    """Whether untitled numbers count the rows, are padded with zeros, or dwarf every time."""
    cells, numbers = column.texts(), _whole_numbers(column)
    if not len(cells) == len(set(numbers)) > 3:
        return False
    if _counts_up(numbers):
        return True
    others = [str(cell) for other in table.columns[1:] for cell in other.sample]
    times = [time for cell in others for time in _values.readings(cell).values()]
    if len(set(map(len, cells))) > 1 or not times:
        return False
    if any(cell[0] == "0" for cell in cells):
        return not any(re.match(r"0\d", cell) for cell in others)
    return min(numbers) >= max(10_000, 100 * max(times))


def _stage_columns(table: Table, taken: list[Column | None]) -> list[Column]:
    """Take every column that could hold times, unless its title says otherwise."""
    stages = []
    subjects = {titles.subject(column.title) for column in table.columns}
    for column in (c for c in table.columns if c not in taken and c.sample):
        title, role = column.title, column.role
        if role is Role.MACHINE and any(machine_lists.may_be_list(str(c)) for c in column.sample):
            continue
        if role in (Role.STAGE, Role.MACHINE) and len(tokens(title)) == 1 and column.is_numeric:
            raise stage_checks.refusal(table, column, "its numbers could be times or machines")
        if role not in titles.TIMED or titles.machine_subject(title) in subjects:
            continue
        not_yet = {str(cell).lower() for cell in column.sample} <= _NOT_YET
        planned = titles.is_numbered_stage(title) or (not_yet and titles.sounds_like_stage(title))
        if not (planned or column.may_be_times):
            continue
        if role is Role.DOUBTFUL:
            raise stage_checks.refusal(table, column, "its title could mean something else")
        if title or not table.has_header:
            stages.append(column)
        elif column.is_numeric and not (
            column is table.columns[0] and _counts_up(_whole_numbers(column))
        ):
            raise stage_checks.refusal(table, column, "it has no title")
    if not stages:
        names = listing([column.title or column.label for column in table.columns])
        raise InputError(
            f"has no column of times among {names}; add one for each stage, "
            f"or name them with {option('stage_columns')}"
        )
    for column in stages:
        if column.role is Role.TIME and len(stages) > 1:
            raise stage_checks.refusal(table, column, "its title names no stage")
    return stages


def _stage_names(stages: Sequence[Column]) -> list[str]:
    return [column.title or f"M{k}" for k, column in enumerate(stages, 1)]


def _type_columns(table: Table, spare: list[Column], stages: list[str]) -> list[Column]:
    """Those with a stage in their title, such as "filling type", and then any that may be types."""
    subjects = set(map(titles.subject, stages))
    own = {s: c for c in spare if (s := titles.machine_subject(c.title)) in subjects}
    free = [column for column in spare if column not in own.values()]
    if table.has_header:
        general = [c for c in free if c.role is Role.TYPE]
        general = general or [c for c in free if c.role is Role.MACHINE]
        general = [c for c in general if re.fullmatch(r"\w+", c.title)] or general
    else:
        words = [c for c in free if c.sample and not c.is_numeric]
        general = [c for c in words if not _values.is_date(c.sample[0])]
    return [*own.values(), *general]


def _tabulate(reading: Reading, options: Options) -> tuple[Tables, Reading]:
    reading, times = job_rows.without_summaries(*job_rows.used_rows(reading, options))
    table, job, columns = reading.table, reading.column(Part.JOB), reading.columns(Part.TIME)
    notes = list(job_rows.outer_row_doubts(table, job)) if job else []
    notes += job_rows.header_doubts(table, job, times)
    if not options.stage_columns:
        others = [c for c in table.columns if c is not job and c not in columns]
        notes += lookalikes.route_doubts(columns, others)
        notes += stage_checks.check_stages(table, columns, times, job is not None)
    orders = Orders(len(times), labels.job_names(table, job) if job else None)
    stages = _stage_names(columns)
    _check_rows_and_titles(table, columns, stages, times)

    machine, types = np.full(times.shape, None), {}
    for stage, column in _types_by_stage(reading, stages, options).items():
        visits = visited(times[:, stage], options)
        found, doubts = labels.machine_labels(table, column, visits)
        notes += doubts
        # Beside a column per machine, a type only repeats which column is filled.
        repeats = not visits.all() and len(set(found[visits])) == 1
        apart = stage > 0 and not (visited(times[:, stage - 1], options) & visits).any()
        asked = options.type_column or options.dedicated_stage
        if not asked and _names_products(column):
            notes.append(
                Note.doubt(
                    f"{table.name(column)} is left out, as no two jobs share a type; "
                    f"if it picks each job's machine, name it with {option('type_column')}"
                )
            )
        elif asked or not (repeats and apart):
            machine[:, stage], types[stages[stage]] = found, column

    reading = reading.with_part(Part.TYPE, list(types.values()))
    if not options.stage_columns:
        notes += stage_checks.left_out_doubts(table, reading.unaccounted(), columns, times)
    if job is None:
        notes.append(Note("No column names the jobs, so they are J1, J2, ... in order"))
    elif job.role is not Role.JOB:
        notes.append(Note(f"Job names: {table.name(job)}"))
    order, codes = np.indices(times.shape).reshape(2, -1)
    routings = Routings(
        order, Labels(stages, codes), machine.ravel(), times.ravel(), frozenset(types), order
    )
    return Tables(orders, routings), reading.noting(notes)


def _names_products(column: Column) -> bool:
    return len(column.cells) > 2 and hints.hint(column.title) is Role.JOB and column.is_distinct


def _check_rows_and_titles(
    table: Table, columns: list[Column], stages: list[str], times: Floats
) -> None:
    for row in np.flatnonzero(np.isnan(times).all(axis=1)).tolist() if len(columns) > 1 else ():
        if not any(column.cells[row] for column in columns):
            message = "the job has no time at any stage; give its times or remove the row"
            raise table.error(row, columns[0], message)
    if twins := labels.first_repeat(list(map(key, stages))):
        both = " and ".join(table.name(columns[k]) for k in twins)
        raise InputError(f"{both} have one title; give each stage its own")


def _types_by_stage(reading: Reading, stages: list[str], options: Options) -> dict[int, Column]:
    """A type picks the machine at the stage in its title, or else at the one in the options."""
    table = reading.table
    subjects = {titles.subject(name): stage for stage, name in enumerate(stages)}
    found, general = {}, []
    for column in reading.columns(Part.TYPE):
        stage = subjects.get(titles.machine_subject(column.title))
        if stage is None or (options.type_column and options.dedicated_stage):
            general.append(column)
        else:
            found[stage] = column
    for column in () if table.has_header or options.type_column else general:
        if len(labels.labels_of(column).names) > max(2, len(column.cells) // 2):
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
        found.setdefault(options.typed_stage(stages), general[0])
    return found
