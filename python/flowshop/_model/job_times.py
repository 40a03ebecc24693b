"""Check a user's table of processing times."""

import os
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from flowshop._common.checks import shape_of, shown
from flowshop._model.ticks import NOISE, Place, as_numbers, as_ticks
from flowshop._model.times import SKIP, Times
from flowshop.errors import InputError

_PLACE = Place("times", ("job", "stage"), "a skipped stage")


def job_times(times: object, zero_skips: bool, stages_if_empty: int) -> Times:
    """Check a table of processing times, jobs x stages. `Times` are taken as they are."""
    if isinstance(times, Times):
        return times
    times = _with_own_types(times)
    table, blank = as_numbers(_PLACE, times, _table(times, stages_if_empty))
    ticks, scale = as_ticks(_PLACE, table)
    if zero_skips:
        # A time that merely rounds to nothing is still a visit.
        blank |= table.astype(np.float64) <= NOISE if table.dtype.kind == "f" else ticks == 0
    ticks[blank] = SKIP
    return Times(ticks, scale)


def _with_own_types(times: Any) -> Any:
    """Return a data frame's cells, each of its own type, if one type for all would change some.

    Asked for one array, a frame may count a duration in microseconds, or widen a short float.
    """
    if not (hasattr(times, "columns") and hasattr(times, "shape")):
        return times
    if hasattr(times, "iloc"):
        found = [column for _, column in times.items()]
    else:
        found = (
            times.columns if hasattr(times, "column_names") else [times[c] for c in times.columns]
        )
    columns = [np.asarray(column) for column in found]
    if all(c.dtype.kind in "iu" or c.dtype == np.float64 or c.ndim != 1 for c in columns):
        return times
    if len({column.dtype for column in columns}) == 1 and columns[0].dtype.kind in "fmM":
        return np.column_stack(columns)
    cells = np.empty(times.shape, object)
    for k, column in enumerate(columns):
        cells[:, k] = np.fromiter(column, object, len(column))
    return cells


def _table(times: Any, stages_if_empty: int) -> NDArray[Any]:
    if isinstance(times, str | os.PathLike):
        raise InputError(f"times is {shown(times)}; give numbers, or a file to flowshop.read")
    try:
        table = np.asarray(times)
    except (TypeError, ValueError):
        _refuse_ragged(times)
    if table.dtype.kind in "mM":
        # NumPy would hand these over as bare counts of their own unit.
        raise InputError(
            f"times holds {table.dtype}; give numbers, such as times / np.timedelta64(1, 'm')"
        )
    if table.shape == (0,):
        return np.zeros((0, stages_if_empty), np.int64)
    if table.ndim != 2:
        raise InputError(
            f"times is {shown(times)}{shape_of(table)}; "
            "give a table with a row per job and a column per stage"
        )
    if table.shape[1] == 0:
        raise InputError("times has no columns; give at least one stage")
    return table


def _refuse_ragged(times: Any) -> NoReturn:
    width = None
    for job, row in enumerate(times if isinstance(times, list | tuple) else ()):
        if not isinstance(row, list | tuple | np.ndarray):
            raise InputError(f"times[{job}] is {shown(row)}; give a row with a time per stage")
        width = len(row) if width is None else width
        if len(row) != width:
            raise InputError(
                f"times[{job}] has {len(row)} entries but times[0] has {width}; "
                "give every job a time per stage, with None for a skipped stage"
            )
    raise InputError("times is not a table; give a row per job and one number per stage")
