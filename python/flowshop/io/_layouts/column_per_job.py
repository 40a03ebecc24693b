"""The layout of a table turned on its side: a column per job and a row per stage."""

from dataclasses import replace

from flowshop.errors import InputError
from flowshop.io._layouts import row_per_job, row_per_operation, titles
from flowshop.io._layouts.foot import without_foot
from flowshop.io._layouts.reading import Fit, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role
from flowshop.io._names import option
from flowshop.io._notes import Note
from flowshop.io._options import Options


def read(table: Table, options: Options) -> Reading | None:
    """Both edges must show the layout, with labels such as J1 and M1. One alone is a refusal."""
    if options.rows == "jobs" or (options.rows is None and options.job_column):
        return None
    if options.rows is None:
        corner, *others = table.columns
        jobs_above = bool(others) and all(titles.is_numbered_job(c.title) for c in others[:2])
        stages_beside = corner.role in (Role.STAGE, Role.MACHINE, Role.STEP) or (
            bool(corner.sample) and all(titles.is_numbered_stage(str(c)) for c in corner.sample)
        )
        if not jobs_above and (
            not (stages_beside and corner.is_distinct)
            or table.with_role(*titles.NAMING)
            or not all(column.is_numeric for column in others)
        ):
            return None
        if not (jobs_above and stages_beside):
            message = (
                f"row {table.first_row}: the table seems to have a row per machine, not per job; "
                f'say which with {option("rows")}: "jobs" or "machines"'
            )
            return Reading.refusal(table, Fit.EDGES, InputError(message))
    upright = without_foot(turned(table))
    reading = row_per_operation.read(upright, options) or row_per_job.read(upright, options)
    return replace(reading, fit=Fit.EDGES)


def turned(table: Table) -> Table:
    """The table with its columns as rows."""
    corner, *others = table.columns
    names = corner.texts()
    if corner.is_numeric and not table.has_header:
        names, others = [""] * len(names), [corner, *others]
    for column in others:
        if column.merged_rows:
            raise InputError(f"{table.name(column)} has merged cells; unmerge them")
    if table.short_rows or not others:
        number = min(table.short_rows, default=table.numbers[0])
        raise InputError(f"row {number} has too few cells; give one per job")
    columns = [Column(table.first_row - 1, "job", [c.title for c in others])] * table.has_header
    for row, title in enumerate(names):
        columns.append(Column(table.numbers[row] - 1, title, [c.cells[row] for c in others]))
    return replace(
        table.noting([Note("Read with a column per job and a row per stage")]),
        columns=columns,
        numbers=[column.index + 1 for column in others],
        has_header=any(names),
        is_turned=True,
    )
