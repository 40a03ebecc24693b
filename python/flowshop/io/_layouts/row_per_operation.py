"""The layout with a row per operation: a job, a stage or machine, and a time."""

import re
from collections.abc import Iterator
from itertools import compress, product

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._layouts import job_rows, labels, titles
from flowshop.io._layouts.line_order import line_order
from flowshop.io._layouts.reading import Fit, Part, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.times import visited
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Flags, Labels, Orders, Routings, Tables
from flowshop.io._notes import Note
from flowshop.io._options import Options


def read(table: Table, options: Options) -> Reading | None:
    """Recognise the layout by its titles or, failing that, by how jobs and stages pair up."""
    if options.job_column:
        job = table.column(options.job_column, "job_column")
    else:
        job = (table.with_role(*titles.NAMING) or table.columns)[0]
    others = [column for column in table.columns if column is not job and column.sample]
    numeric = [c for c in others if c.role in (Role.TIME, Role.UNKNOWN) and c.is_numeric]
    titled = [c for c in others if c.role is Role.TIME]
    times = titled or numeric
    places = [c for c in table.with_role(Role.STAGE, Role.STEP, Role.MACHINE) if c in others]
    if not places:
        places, times = _untitled_stage_and_time(job, others, times)
    elif (len(numeric) > 1 or (not titled and places[0].is_numeric)) and job.is_distinct:
        return None  # These could as well be the stages of a table with a row per job.
    if not (places and times) or (len(times) > 1 and not titled):
        return None
    if len(times) > 1:
        both = f"{table.name(times[0])} and {table.name(times[1])}"
        error = InputError(f"{both} could each hold the times; remove or rename one")
        return Reading.refusal(table, Fit.COLUMNS, error)

    steps = [c for c in places if c.role is Role.STEP and c.is_numeric and len(places) > 1][:1]
    stage, *rest = (column for column in places if column not in steps)
    types = table.with_role(Role.TYPE)[:1]
    if options.type_column:
        types = [table.column(options.type_column, "type_column")]
    parts = {Part.JOB: [job], Part.STAGE: [stage], Part.STEP: steps, Part.TIME: times}
    parts |= {Part.MACHINE: [c for c in rest if c.role is Role.MACHINE][:1], Part.TYPE: types}
    return Reading(table, Fit.COLUMNS, _tabulate, parts)


def _untitled_stage_and_time(
    job: Column, others: list[Column], times: list[Column]
) -> tuple[list[Column], list[Column]]:
    """Take two columns for stages and times if jobs repeat, each time with another stage."""
    rest = [column for column in others if column.role not in (Role.OTHER, Role.TYPE)]
    if len(rest) != 2 or rest[0].role is not Role.UNKNOWN or rest[1] not in times:
        return [], []
    jobs, stages, rows = set(job.cells), set(rest[0].cells), len(job.cells)
    if 3 * len(jobs) > 2 * rows or len(set(zip(job.cells, rest[0].cells, strict=True))) < rows:
        return [], []
    # Times would hardly give every job each of the numbers 1, 2, 3 once.
    counted = any(stages == {str(k + first) for k in range(len(stages))} for first in (0, 1))
    if rest[0].is_numeric and not (counted and len(jobs) * len(stages) == rows >= 6):
        return [], []
    return rest[:1], rest[1:]


def _tabulate(reading: Reading, options: Options) -> tuple[Tables, Reading]:
    reading, times = job_rows.used_rows(reading, options)
    table = reading.table
    [job], [stage], [time] = map(reading.columns, (Part.JOB, Part.STAGE, Part.TIME))
    if "" in time.cells:
        message = "the time is missing; give it, or a dash if the job skips this stage"
        raise table.error_at("", time, message)
    jobs, stages = labels.labels_of(job), labels.labels_of(stage)
    labels.check_job_names(table, job, jobs.names)
    _limits.check_shop(len(jobs.names), len(stages.names))
    notes = labels.check_labels(table, stage, stages, np.full(len(times), True), "the stage", [""])
    _refuse_second_visits(table, job, stage, jobs.codes * len(stages.names) + stages.codes)
    notes += [*_gap_doubts(table, stages, jobs), *_gap_doubts(table, jobs, stages)]
    order, doubts = line_order(reading, jobs, stages, options)
    notes += doubts
    stages = Labels([stages.names[k] for k in order], np.argsort(order)[stages.codes])

    visits, machine = visited(times[:, 0], options), np.full(len(times), None)
    dedicated, picks = np.zeros(len(order), bool), []
    if column := reading.column(Part.MACHINE):
        dedicated = _has_several_machines(table, column, stages, visits)
        picks.append((column, visits & dedicated[stages.codes]))
    if column := reading.column(Part.TYPE):
        if dedicated[at := options.typed_stage(stages.names)]:
            reading = reading.with_part(Part.TYPE, [])
        else:
            dedicated[at] = True
            picks.append((column, stages.codes == at))
    for column, rows in picks:
        found, doubts = labels.machine_labels(table, column, visits & rows)
        machine[rows] = found[rows]
        notes += doubts
    names = frozenset(compress(stages.names, dedicated))
    routings = Routings(jobs.codes, stages, machine, times[:, 0], names, np.arange(len(times)))

    parts = f"jobs in {job.label}, stages in {stage.label}, times in {time.label}"
    notes.append(Note(f"Read with a row per operation: {parts}"))
    return Tables(Orders(len(jobs.names), jobs.names), routings), reading.noting(notes)


def _refuse_second_visits(table: Table, job: Column, stage: Column, pairs: Ints) -> None:
    """``pairs`` has one number for each pair of job and stage."""
    if np.bincount(pairs).max() > 1 and (rows := labels.first_repeat(pairs.tolist())):
        first, row = rows
        raise table.error(
            row,
            stage,
            f"job {shown(job.cells[row])} is at {shown(stage.cells[row])} in "
            f"{table.row_name(first)} too; give a job one row for each stage",
        )


def _gap_doubts(table: Table, own: Labels, other: Labels) -> Iterator[Note]:
    """Doubt a job that has one row where another job lacks just that row, and so for stages."""
    counts = np.bincount(own.codes)
    lone, usual = np.flatnonzero(counts == 1), counts.max()
    short = np.flatnonzero(counts == usual - 1)
    # Where many jobs skip stages, such a pair is chance.
    if usual < 3 or len(lone) > 3 or len(short) > 3 or np.median(counts) < usual - 1:
        return
    for typed, meant in product(lone.tolist(), short.tolist()):
        if other.codes[own.codes == typed][0] not in other.codes[own.codes == meant]:
            yield labels.slip(table, own, typed, own.names[meant])


def _has_several_machines(table: Table, column: Column, stages: Labels, visits: Flags) -> Flags:
    """For each stage, whether its rows name several machines. Two stages may not share one."""
    machines = labels.labels_of(column)
    named = visits & np.array(machines.names, object).astype(bool)[machines.codes]
    size = len(machines.names)
    pairs, rows = np.unique((stages.codes * size + machines.codes)[named], return_index=True)
    home: dict[str, int] = {}
    for pair, row in zip(pairs.tolist(), np.flatnonzero(named)[rows].tolist(), strict=True):
        stage, name = pair // size, machines.names[pair % size]
        if home.setdefault(name, stage) != stage and not re.fullmatch(r"\d+|\w", name):
            raise table.error(
                row,
                column,
                f"{shown(name)} also works at stage {shown(stages.names[home[name]])}, but a "
                "machine belongs to one stage; give different machines different names",
            )
    return np.bincount(pairs // size, minlength=len(stages.names)) > 1
