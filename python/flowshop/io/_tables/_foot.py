"""Rows that hold no job: totals, other figures, remarks and the unused rows of a form."""

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles as _words
from flowshop.io._tables._numbers import Floats
from flowshop.io._tables._table import Column, Table

_FOOT = 20


def drop_by_name(table: Table) -> None:
    """Leave out comments, and the totals and remarks below the last job."""
    reasons: dict[int, str] = {}
    count = len(table.numbers)
    remarks: dict[int, str] = {}
    for row in range(count - 1, max(count - _FOOT, 0), -1):
        cells = [column.cells[row] for column in table.columns if column.cells[row]]
        words = [str(cell) for cell in cells if not _values.is_value(cell)]
        if not words or cells[0] != words[0]:
            break
        label, short = words[0], len(cells) <= 2 and len(cells) < len(table.columns)
        remarks[row] = f"a remark ({shown(label)})"
        if _words.is_total(label):
            remarks[row] = f"the totals ({shown(label)})"
            for column in table.columns:
                column.is_summed |= bool(column.cells[row]) and _values.is_value(column.cells[row])
        elif short and (len(cells) == 1 or label.endswith(":")):
            # Directly below the jobs, it might be a job whose times were forgotten.
            if table.numbers[row] == table.numbers[row - 1] + 1:
                continue
        elif _words.is_figure(label) or (short and cells == words):
            continue  # Only totals above it show that it is no job.
        else:
            break
        reasons |= remarks
    if table.separator and len(table.columns) > 1:
        first, *others = table.columns
        for row in [k for k, cell in enumerate(first.cells) if cell and "#" in str(cell)[0]]:
            if str(first.cells[row]).startswith("# ") and not any(c.cells[row] for c in others):
                reasons[row] = "a comment"
    table.leave_out(reasons)
    if not table.numbers:
        raise InputError("holds no job; add a row for each")


def drop_unused(table: Table, job: Column, times: Floats) -> Floats:
    """Leave out rows with no name and no time, as where formulas are filled down in advance."""
    idle = np.flatnonzero(~(times > 0).any(axis=1)).tolist()
    unused = [row for row in idle if job.cells[row] in ("", *_values.DASHES)]
    if len(unused) == len(times):
        return times
    table.leave_out(dict.fromkeys(unused, "which has no name and no time"))
    return np.delete(times, unused, axis=0) if unused else times


def drop_by_value(table: Table, job: Column | None, times: Floats) -> Floats:
    """Leave out unused rows, and last rows whose numbers show them to be totals or extremes."""
    if job is not None:
        times = drop_unused(table, job, times)
    reasons: dict[int, str] = {}
    while job is not None and len(times) > 2 and _words.is_figure(str(job.cells[len(times) - 1])):
        extremes = np.fmin.reduce(times[:-1]), np.fmax.reduce(times[:-1])
        if not any(np.array_equal(times[-1], row, equal_nan=True) for row in extremes):
            break
        times = times[:-1]
        reasons[len(times)] = f"the extremes ({shown(job.cells[len(times)])})"
    if _ends_in_totals(table, job, times):
        times = times[:-1]
        reasons[len(times)] = "the totals"
    table.leave_out(reasons)
    _refuse_lone_figures(table, times)
    if job is not None:
        _doubt_outer_rows(table, job)
    return times


def _ends_in_totals(table: Table, job: Column | None, times: Floats) -> bool:
    """Whether the last row holds totals under no name, or under one that we do not know."""
    last = np.nan_to_num(times[-1])
    if len(times) < 3 or not last.any():
        return False
    if not np.allclose(np.nansum(times[:-1], axis=0), last, rtol=1e-9, atol=1e-6):
        return False
    name = "" if job is None else str(job.cells[len(times) - 1])
    if job is not None and (not name or _words.mentions_total(name)):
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
    if row and lone[row:].all() and table.numbers[row] > table.numbers[row - 1] + 1:
        raise InputError(
            f"{table.row_name(row)} stands apart and has one time, so it may be a remark; "
            "remove it or, if it is a job, move it up"
        )


def _doubt_outer_rows(table: Table, job: Column) -> None:
    """Figures about the stages, such as the minutes available, stand above or below the jobs."""
    count = len(table.numbers)
    if count < 4:
        return
    causes = {
        row: "its name is not like a job's"
        for row in (0, count - 2, count - 1)
        if _words.is_property(str(job.cells[row]))
    }
    for row in range(max(count - 3, count // 2 + 1), count):
        together = table.numbers[row - 1] - table.numbers[0] == row - 1
        worded = len(name := str(job.cells[row])) > 2 and not any(map(str.isdigit, name))
        if together and worded and table.numbers[row] > table.numbers[row - 1] + 1:
            causes.setdefault(row, "it stands apart from the others")
    for row, cause in sorted(causes.items()):
        table.doubt(
            f"{table.row_name(row)} ({shown(job.cells[row])}) is read as a job, but {cause}; "
            "remove it if it is none"
        )
