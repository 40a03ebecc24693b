"""Turn a user's table of times into exact whole ticks."""

import os
import warnings
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from flowshop import _core
from flowshop._common.checks import Ints, shape_of, shown
from flowshop.errors import InputError

SKIP = -1
"""The tick count of a station that a job does not visit."""

_MAX_PLACES = 6
_MAX_EXACT_FLOAT = 2**53
_NOISE = 1e-12
_TOO_LARGE = "too large to be exact; use a coarser unit or fewer decimal places"


def to_ticks(times: object, zero_skips: bool, stages_if_empty: int) -> tuple[Ints, int]:
    """Return a new jobs x stages array of ticks, with ``SKIP`` for no visit, and ticks per unit."""
    table = _table(times, stages_if_empty)
    blank = np.zeros(table.shape, bool)
    if isinstance(times, np.ndarray) and hasattr(times, "mask") and times.size:
        blank |= times.mask
        table = np.where(blank, np.zeros((), table.dtype), table)
    if table.dtype.kind not in "iuf":
        cells = table if blank.any() else np.asarray(times, dtype=object).reshape(table.shape)
        table = _numbers(cells, blank)

    _refuse(table, table < 0, "a time cannot be negative")
    if table.dtype.kind == "f":
        _refuse(table, ~np.isfinite(table), "give a finite time, or None for a skipped stage")
        ticks, scale = _scaled(table)
        # A time that merely rounds to nothing is still a visit.
        zero = table.astype(np.float64) <= _NOISE
    else:
        _refuse(table, table.astype(np.uint64) > np.uint64(_core.MAX_TOTAL_TIME), _TOO_LARGE)
        ticks, scale = table.astype(np.int64, order="C"), 1
        zero = ticks == 0

    # Decimal results are reported as floats, which hold fewer digits than the core does.
    most = _core.MAX_TOTAL_TIME if scale == 1 else min(_core.MAX_TOTAL_TIME, _MAX_EXACT_FLOAT)
    if int(ticks.max(initial=0)) * ticks.size > most and sum(ticks.ravel().tolist()) > most:
        raise InputError(f"times add up to more than {most // scale:,}: {_TOO_LARGE}")
    ticks[blank | zero if zero_skips else blank] = SKIP
    return ticks, scale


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


def _numbers(cells: NDArray[Any], blank: NDArray[np.bool_]) -> NDArray[Any]:
    """Convert a table of Python objects, and mark each None in ``blank``."""
    flat = cells.ravel().tolist()
    kinds = set(map(type, flat)) - {type(None)}
    wrong = {
        k
        for k in kinds
        if issubclass(k, bool | np.timedelta64) or not issubclass(k, Real | Decimal)
    }
    if wrong:
        bad = np.array([type(cell) in wrong for cell in flat])
        _refuse(cells, bad.reshape(cells.shape), "give a number, or None for a skipped stage")
    blank |= np.array([cell is None for cell in flat], bool).reshape(cells.shape)
    if kinds & {np.float16, np.float32}:
        flat = [float(str(c)) if isinstance(c, np.float16 | np.float32) else c for c in flat]
    whole = all(issubclass(kind, Integral) for kind in kinds)
    flat = [0 if cell is None else cell for cell in flat]
    try:
        table = np.array(flat, np.int64 if whole else np.float64).reshape(cells.shape)
    except OverflowError:
        huge = np.array([abs(cell) >= 2**63 for cell in flat])
        _refuse(cells, huge.reshape(cells.shape), _TOO_LARGE)
        raise
    if kinds & {Decimal, Fraction}:
        _refuse(
            cells, np.array([_outgrows_float(c) for c in flat]).reshape(cells.shape), _TOO_LARGE
        )
    return table


def _outgrows_float(cell: Any) -> bool:
    """Whether a float would drop one of the decimal places that count."""
    if not isinstance(cell, Decimal | Fraction) or not 1e8 < float(cell) < _MAX_EXACT_FLOAT:
        return False
    lost = abs(Fraction(cell) - Fraction(str(float(cell))))
    return bool(lost * 2 * 10**_MAX_PLACES >= 1)


def _scaled(table: NDArray[Any]) -> tuple[Ints, int]:
    """Read each float as the shortest decimal that it stands for."""
    _refuse(table, table >= np.full(table.shape, _MAX_EXACT_FLOAT, np.float64), _TOO_LARGE)
    values = table.astype(np.float64, order="C")
    noise = np.minimum(_NOISE + 1e-13 * values, 0.4 * 10.0**-_MAX_PLACES)
    decimals = np.zeros_like(values)
    pending = np.ones(values.shape, bool)
    for places in range(_MAX_PLACES + 1):
        rounded = np.round(values, places)
        np.copyto(decimals, rounded, where=pending)
        if table.dtype.itemsize < 8:
            pending &= rounded.astype(table.dtype) != table
        else:
            pending &= np.abs(rounded - values) > noise
        if not pending.any():
            break

    scale = 10**places
    if scale > 1:
        # Past 15 digits, multiplying by the scale could land on a neighbouring tick.
        _refuse(table, decimals * scale > 1e15, _TOO_LARGE)
    ticks = np.rint(decimals * scale).astype(np.int64)
    if pending.any():
        job, stage = np.argwhere(pending)[0]
        warnings.warn(
            f"times are rounded to {_MAX_PLACES} decimal places: "
            f"times[{job}][{stage}] is {shown(table[job, stage])}",
            stacklevel=4,
        )
        while scale > 1 and not (ticks % 10).any():
            ticks, scale = ticks // 10, scale // 10
    return ticks, scale


def _refuse(table: NDArray[Any], bad: NDArray[np.bool_], remedy: str) -> None:
    if bad.any():
        job, stage = np.argwhere(bad)[0]
        raise InputError(
            f"times[{job}][{stage}] (job {job}, stage {stage}) is {shown(table[job, stage])}: "
            f"{remedy}"
        )
