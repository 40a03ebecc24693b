"""The layout with a row per operation: a job, a stage or machine, and a time."""

import re
from collections.abc import Iterator
from itertools import compress, product

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._layouts import (
    job_rows,
    labels,
    machine_lists,
    operation_columns,
    operation_doubts,
)
from flowshop.io._layouts.line_order import line_order
from flowshop.io._layouts.machine_names import stem_of
from flowshop.io._layouts.reading import Fit, Part, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.times import visited
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Flags, Labels, Orders, Routings, Tables
from flowshop.io._names import key, listing
from flowshop.io._notes import Note
from flowshop.io._options import Options


def read(table: Table, options: Options) -> Reading | None:
    """Recognise the layout by how jobs and stages pair up."""
    if not (fitting := operation_columns.find(table, options)):
        return None
    found = fitting[0]
    # The options name these columns as stages.
    if found.stage.is_numeric and key(found.stage.title) in map(key, options.stage_columns or ()):
        return None
    if len(found.times) > 1:
        both = " and ".join(map(table.name, found.times[:2]))
        error = InputError(f"{both} could each hold the times; remove or rename one")
        return Reading.refusal(table, Fit.COLUMNS, error)
    parts = found.parts()
    used = [column for columns in parts.values() for column in columns]
    types = [column for column in table.with_role(Role.TYPE) if column not in used][:1]
    if options.type_column:
        types = [table.column(options.type_column, "type_column")]
    doubts = [] if options.job_column else operation_doubts.rival_doubts(table, fitting)
    left_out = operation_doubts.left_out_doubts(table, found, used + types)
    table = table.noting([*doubts, *left_out])
    return Reading(table, Fit.COLUMNS, _tabulate, parts | {Part.TYPE: types})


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
    column = reading.column(Part.MACHINE)
    machines = labels.labels_of(column) if column else None
    is_machine = not column and operation_columns.kind(stage) not in (Role.STAGE, Role.STEP)
    if is_machine and (lists := machine_lists.lists_among(stages.names)):
        column, machines, stages = stage, stages, machine_lists.stages_of(stages, lists)
    pairs = jobs.codes * len(stages.names) + stages.codes
    again = np.bincount(pairs)[pairs] > 1
    if again.any():
        # Rows for one job and stage are a choice, if each names another machine.
        if machines and column is not stage:
            pairs = pairs * len(machines.names) + machines.codes
        _refuse_second_visits(table, job, stage, pairs)
    notes += [*_gap_doubts(table, stages, jobs), *_gap_doubts(table, jobs, stages)]
    order, doubts = line_order(reading, jobs, stages, options)
    notes += doubts
    stages = Labels([stages.names[k] for k in order], np.argsort(order)[stages.codes])

    visits, machine = visited(times[:, 0], options), np.full(len(times), None)
    dedicated, picks = np.zeros(len(order), bool), []
    choices = np.bincount(stages.codes[again], minlength=len(order)) > 0
    if column and machines:
        dedicated = choices | _has_several_machines(table, column, machines, stages, visits)
        notes += _job_shop_doubts(reading, jobs, stages, machines)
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
    routings = Routings(
        jobs.codes,
        stages,
        machine,
        np.where(choices[stages.codes] & ~visits, np.nan, times[:, 0]),
        frozenset(compress(stages.names, dedicated & ~choices)),
        np.arange(len(times)),
        frozenset(compress(stages.names, choices)),
    )

    parts = f"jobs in {job.label}, stages in {stage.label}, times in {time.label}"
    notes.append(Note(f"Read with a row per operation: {parts}"))
    return Tables(Orders(len(jobs.names), jobs.names), routings), reading.noting(notes)


def _refuse_second_visits(table: Table, job: Column, stage: Column, pairs: Ints) -> None:
    """``pairs`` has one number for each pair of job and stage."""
    if len(np.unique(pairs)) < len(pairs) and (rows := labels.first_repeat(pairs.tolist())):
        first, row = rows
        raise table.error(
            row,
            stage,
            f"job {shown(job.cells[row])} is at {shown(stage.cells[row])} in "
            f"{table.row_name(first)} too; give a job one row for each stage, "
            "or for each machine there",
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


def _has_several_machines(
    table: Table, column: Column, machines: Labels, stages: Labels, visits: Flags
) -> Flags:
    """For each stage, whether its rows name several machines. Two stages may not share one."""
    named = visits & np.array(machines.names, object).astype(bool)[machines.codes]
    size, lists = len(machines.names), machine_lists.lists_among(machines.names)
    pairs, rows = np.unique((stages.codes * size + machines.codes)[named], return_index=True)
    home: dict[str, int] = {}
    counts = np.zeros(len(stages.names), int)
    for pair, row in zip(pairs.tolist(), np.flatnonzero(named)[rows].tolist(), strict=True):
        stage, label = pair // size, machines.names[pair % size]
        for name in lists.get(label, [label]):
            counts[stage] += 1
            if home.setdefault(name, stage) != stage and not re.fullmatch(r"\d+|\w", name):
                raise table.error(
                    row,
                    column,
                    f"{shown(name)} also works at stage {shown(stages.names[home[name]])}, but a "
                    "machine belongs to one stage; give different machines different names",
                )
    return counts > 1


def _job_shop_doubts(
    reading: Reading, jobs: Labels, stages: Labels, machines: Labels
) -> Iterator[Note]:
    """Machines 1, 2, 3 at several stages are each stage's own, or else a job shop's."""
    size, [stage] = len(machines.names), reading.columns(Part.STAGE)
    visits = np.unique(stages.codes * size + machines.codes)
    homes = np.bincount(visits % size, minlength=size)
    shared = [name for name, count in zip(machines.names, homes, strict=True) if name and count > 1]
    if len(shared) < 2:
        return
    once_each = len(np.unique(jobs.codes * size + machines.codes)) == len(jobs.codes) >= 6
    numbered = stage.is_numeric or stem_of(stages.names[0])
    if once_each or (numbered and operation_columns.kind(stage) is not Role.STAGE):
        yield Note.doubt(
            f"each stage is read as having its own machines {listing(shared)}, but this could be "
            "a job shop, which is no flow shop; give different machines different names"
        )
