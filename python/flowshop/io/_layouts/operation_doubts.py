"""Name the rivals to the parts that `operation_columns` gave out."""

from collections.abc import Iterator

from flowshop.io._layouts import hints
from flowshop.io._layouts.operation_columns import (
    PLACES,
    Operations,
    are_labels,
    is_anonymous,
    kind,
)
from flowshop.io._layouts.structure import Groups
from flowshop.io._layouts.table import Column, Table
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


def left_out_doubts(table: Table, found: Operations, used: list[Column]) -> Iterator[Note]:
    """Doubt each column that plays no part, though its cells or its title suggest one."""
    for column in table.columns:
        if column in used or not column.sample:
            continue
        by_structure = _as_place if found.groups.repeats(found.job) else _as_jobs
        if doubt := by_structure(table, found, column) or _as_figures(table, found, column):
            yield Note.doubt(doubt)


def _as_place(table: Table, found: Operations, column: Column) -> str | None:
    """A column that differs between a job's rows as a place does."""
    groups, stage, name = found.groups, found.stage, table.name(column)
    if found.has_choices and kind(column) is Role.JOB and groups.tells_apart(stage, column):
        return (
            f"a job's rows for one stage are read as alternatives, but {name} "
            "could make them separate jobs; give each job its own name, or remove the column"
        )
    if kind(column) not in (*PLACES, Role.UNKNOWN):
        return None
    if not (are_labels(groups, column) and groups.repeats(column)):
        return None
    if not groups.determines(stage, column):
        if not found.machine and (groups.tells_apart(column) or groups.determines(column, stage)):
            return (
                f"{name} is left out, but could name the machines; "
                "title it 'machine' if it does, or else remove it"
            )
    elif not groups.tells_apart(column) and kind(stage) is not Role.STAGE and not found.step:
        return (
            f"{name} is left out, but could group machines of which a job needs "
            "only one; title it 'stage' if it does, or else remove it"
        )
    return None


def _as_jobs(table: Table, found: Operations, column: Column) -> str | None:
    """Where each job has one row, ids that repeat across stages may be the true jobs."""
    is_label = hints.is_id(column.title) or kind(column) in (Role.JOB, Role.UNKNOWN)
    if not found.job.is_distinct or found.job.role in (Role.JOB, Role.NAME) or not is_label:
        return None
    groups = Groups(column)
    if is_anonymous(column) or not (groups.repeats(column) and groups.varies(found.stage)):
        return None
    return (
        f"every job in {table.name(found.job)} has one operation, so {table.name(column)} could "
        f"name the jobs; say which does with {option('job_column')}"
    )


def _as_figures(table: Table, found: Operations, column: Column) -> str | None:
    """Numbers that no title explains, and that do not just number the rows or the stages."""
    may_be_times = column.role is Role.DOUBTFUL or kind(column) is Role.TIME
    if not (is_anonymous(column) or (column.is_numeric and may_be_times)):
        return None
    groups = found.groups
    numbering = groups.tells_apart(column) and groups.determines(found.stage, column)
    if groups.counts(column) and (numbering or column.is_distinct):
        return None
    if not any(str(cell).strip("0.,") for cell in column.sample):
        return None
    return (
        f"the numbers in {table.name(column)} are left out; if they count, title it 'setup', "
        "'quantity', 'release', 'due' or 'weight', or else 'note'"
    )
