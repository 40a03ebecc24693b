"""Name the rivals to the parts that `operation_columns` gave out."""

from collections.abc import Iterator

from flowshop.io._layouts.operation_columns import (
    PLACES,
    Operations,
    are_labels,
    is_anonymous,
    kind,
)
from flowshop.io._layouts.table import Table
from flowshop.io._layouts.titles import NAMING, Role
from flowshop.io._names import option
from flowshop.io._notes import Note


def rival_doubts(table: Table, fitting: list[Operations]) -> Iterator[Note]:
    """Doubt the first of the assignments that fit, if no title speaks for it."""
    best = fitting[0]
    if best.job.role in NAMING or kind(best.job) is Role.JOB or kind(best.stage) in PLACES:
        return
    groups, job = best.groups, table.name(best.job)
    remedy = f"name the jobs' column with {option('job_column')}"
    for rival in fitting:
        swapped = rival.job is best.stage
        if swapped and len(set(rival.job.cells)) > len(set(best.job.cells)) and table.has_header:
            yield Note.doubt(
                f"{job} is read as the jobs and {table.name(best.stage)} as the stages, "
                f"but it could be the other way round; {remedy}"
            )
    for column in table.with_role(Role.UNKNOWN):
        if column.is_distinct and not column.is_numeric:
            yield Note.doubt(
                f"{job} is read as the jobs, but {table.name(column)} could name them; {remedy}"
            )
    if is_anonymous(best.job) and is_anonymous(best.stage) and not groups.counts(best.stage):
        yield Note.doubt(
            f"{job} and {table.name(best.stage)} are read as jobs and stages, but could hold "
            f"times; if they do, name the stages with {option('stage_columns')}"
        )


def left_out_doubts(table: Table, found: Operations) -> Iterator[Note]:
    """Doubt a column that plays no part, though it differs between a job's rows as a place does."""
    groups, stage = found.groups, found.stage
    used = [column for columns in found.parts().values() for column in columns]
    for column in table.columns if groups.repeats(found.job) else ():
        if column in used or not column.sample:
            continue
        if found.has_choices and kind(column) is Role.JOB and groups.tells_apart(stage, column):
            yield Note.doubt(
                f"a job's rows for one stage are read as alternatives, but {table.name(column)} "
                "could make them separate jobs; give each job its own name, or remove the column"
            )
        if kind(column) not in (*PLACES, Role.UNKNOWN):
            continue
        if not (are_labels(groups, column) and groups.repeats(column)):
            continue
        if not groups.determines(stage, column):
            if not found.machine and (
                groups.tells_apart(column) or groups.determines(column, stage)
            ):
                yield Note.doubt(
                    f"{table.name(column)} is left out, but could name the machines; "
                    "title it 'machine' if it does, or else remove it"
                )
        elif not groups.tells_apart(column) and kind(stage) is not Role.STAGE and not found.step:
            yield Note.doubt(
                f"{table.name(column)} is left out, but could group machines of which a job needs "
                "only one; title it 'stage' if it does, or else remove it"
            )
