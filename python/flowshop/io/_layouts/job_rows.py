"""Tell by their numbers which rows hold no job: totals, extremes and the unused rows of a form."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._layouts import titles
from flowshop.io._layouts.reading import Part, Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.times import times_of
from flowshop.io._named_tables import Floats
from flowshop.io._notes import Note
from flowshop.io._options import Options
from flowshop.io._values import DASHES


def used_rows(reading: Reading, options: Options) -> tuple[Reading, Floats]:
    """Convert the times, and leave out rows with no name and no time, such as spare formulas."""
    times, notes = times_of(reading.table, reading.columns(Part.TIME), options)
    table, job = reading.table.noting(notes), reading.column(Part.JOB)
    idle = np.flatnonzero(~(times > 0).any(axis=1)).tolist()
    unused = [row for row in idle if job and job.cells[row] in ("", *DASHES)]
    if 0 < len(unused) < len(times):
        table = table.without(dict.fromkeys(unused, "which has no name and no time"))
        times = np.delete(times, unused, axis=0)
    return replace(reading, table=table), times


def without_summaries(reading: Reading, times: Floats) -> tuple[Reading, Floats]:
    """Leave out last rows that hold the extremes or the totals of the rows above."""
    table, job = reading.table, reading.column(Part.JOB)
    reasons: dict[int, str] = {}
    while job and len(times) > 2 and titles.is_figure(name := str(job.cells[len(times) - 1])):
        extremes = np.fmin.reduce(times[:-1]), np.fmax.reduce(times[:-1])
        if not any(np.array_equal(times[-1], row, equal_nan=True) for row in extremes):
            break
        times = times[:-1]
        reasons[len(times)] = f"the extremes ({shown(name)})"
    if _ends_in_totals(table, job, times):
        times = times[:-1]
        reasons[len(times)] = "the totals"
    _refuse_lone_figures(table, times)
    return replace(reading, table=table.without(reasons)), times


def _ends_in_totals(table: Table, job: Column | None, times: Floats) -> bool:
    """Whether the last row is the sum of the others, under no name or one like a total's."""
    last = np.nan_to_num(times[-1])
    if len(times) < 3 or not last.any():
        return False
    if not np.allclose(np.nansum(times[:-1], axis=0), last, rtol=1e-9, atol=1e-6):
        return False
    if job and (not (name := str(job.cells[len(times) - 1])) or titles.mentions_total(name)):
        return True
    if np.count_nonzero(np.nan_to_num(times[:-1])) >= 6 and times.shape[1] > 1:
        raise InputError(
            f"{table.row_name(len(times) - 1)} is the sum of the others, so it may be totals; "
            "name it 'Total' or remove it or, if it is a job, move it up"
        )
    return False


def _refuse_lone_figures(table: Table, times: Floats) -> None:
    """A line such as "Shift length, 480" would be a job that visits the first stage alone."""
    if times.shape[1] < 2 or not np.isnan(times[-1, 1:]).all():
        return
    lone = np.isnan(times[:, 1:]).all(axis=1) & ~np.isnan(times[:, 0])
    row = int(lone.argmax())
    if row and lone[row:].all() and table.follows_gap(row):
        raise InputError(
            f"{table.row_name(row)} stands apart and has one time, so it may be a remark; "
            "remove it or, if it is a job, move it up"
        )


def header_doubts(table: Table, job: Column | None, times: Floats) -> Iterator[Note]:
    """Doubt a first row like "Ticket, 1, 2, 3" that was not taken for a header."""
    count = times.shape[1]
    if table.has_header or len(times) < 2 or (times[0] != np.arange(1, count + 1)).any():
        return
    name = str(job.cells[0]) if job else ""
    if count > (3 if job else 2) or (count > 1 and len(name) > 2 and name.isalpha()):
        yield Note.doubt(
            f"{table.row_name(0)} is read as a job, but counts 1, 2, ... as a header might; "
            "give the table a header of words"
        )


def outer_row_doubts(table: Table, job: Column) -> Iterator[Note]:
    """Doubt first and last rows that may describe the stages, as the minutes available do."""
    count = len(table.numbers)
    for row in sorted({0, count - 3, count - 2, count - 1}) if count >= 4 else ():
        name = str(job.cells[row])
        first_gap = table.numbers[row - 1] - table.numbers[0] == row - 1 and table.follows_gap(row)
        if row != count - 3 and titles.is_property(name):
            cause = "its name is not like a job's"
        elif first_gap and row > count // 2 and len(name) > 2 and not any(map(str.isdigit, name)):
            cause = "it stands apart from the others"
        else:
            continue
        yield Note.doubt(
            f"{table.row_name(row)} ({shown(job.cells[row])}) is read as a job, but {cause}; "
            "remove it if it is none"
        )
