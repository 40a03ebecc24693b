"""The layout with a row per job and a column per stage or machine."""

import numpy as np

from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._layouts import (
    hints,
    job_columns,
    job_rows,
    labels,
    lookalikes,
    stage_checks,
    titles,
)
from flowshop.io._layouts.reading import Fit, Part, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.times import visited
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Floats, Labels, Orders, Routings, Tables
from flowshop.io._names import key, option
from flowshop.io._notes import Note
from flowshop.io._options import Options


def read(table: Table, options: Options) -> Reading:
    """Any table may be read so, though perhaps with a fault."""
    try:
        named = [table.column(name, "stage_columns") for name in options.stage_columns or ()]
        kind = table.column(options.type_column, "type_column") if options.type_column else None
        job = job_columns.job_column(table, options, [*named, kind])
        if len({*named, kind, job} - {None}) < len(named) + bool(kind) + bool(job):
            raise InputError("the options name one column twice; give each column one role")
        counter = table.columns[0] if job_columns.numbers_rows_before(table, job) else None
        stages = named or job_columns.stage_columns(table, [job, kind, counter])
        _limits.check_shop(len(table.numbers), len(stages))
        spare = [c for c in table.columns if c is not job and c not in stages]
        types = (
            [kind]
            if kind
            else job_columns.type_columns(table, spare, job_columns.stage_names(stages))
        )
    except InputError as error:
        return Reading.refusal(table, Fit.DEFAULT, error)
    parts = {Part.JOB: [job] if job else [], Part.TIME: stages, Part.TYPE: types}
    return Reading(table, Fit.DEFAULT, _tabulate, parts)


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
    stages = job_columns.stage_names(columns)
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
