"""Turn a user's times into exact whole ticks."""

import os
import sys
import warnings
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from flowshop import _core
from flowshop._common.checks import Ints, shape_of, shown
from flowshop.errors import InputError

SKIP = -1
"""The tick count that stands for no time, as at a station that a job does not visit."""

MAX_EXACT_FLOAT = 2**53
TOO_LARGE = "too large to be exact; use a coarser unit or fewer decimal places"
_MAX_PLACES = 6
_NOISE = 1e-12
_MOST_TICKS = np.uint64(_core.MAX_TOTAL_TIME)


class Times:
    """A read-only array of exact times: `ticks`, of which `scale` make a unit, or ``SKIP``."""

    __slots__ = ("scale", "ticks")

    def __init__(self, ticks: Ints, scale: int) -> None:
        ticks.setflags(write=False)
        self.ticks, self.scale = ticks, scale

    def tolist(self) -> list[Any]:
        """Return the times in the user's unit, with None for no time."""
        cells = (self.ticks if self.scale == 1 else self.ticks / self.scale).astype(object)
        cells[self.ticks == SKIP] = None
        return list(cells.tolist())

    def rescaled(self, scale: int) -> Ints:
        """Return the ticks at a scale that is a multiple of their own. Read-only."""
        if scale == self.scale:
            return self.ticks
        ticks = (self.ticks * (scale // self.scale)).clip(min=SKIP)
        ticks.flags.writeable = False
        return ticks

    def total(self) -> int:
        """Return the ticks that these times add to a shop's total."""
        return sum(self.ticks.clip(min=0).ravel().tolist())

    def rough_total(self) -> int:
        """Return at least `total`, quickly."""
        return int(self.ticks.max(initial=0)) * self.ticks.size

    def without_zeros(self) -> "Times":
        """Return these times with no time in place of each zero."""
        return Times(np.where(self.ticks == 0, SKIP, self.ticks), self.scale)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Times):
            return NotImplemented
        return self.scale == other.scale and np.array_equal(self.ticks, other.ticks)

    def __hash__(self) -> int:
        return hash((self.ticks.shape, self.ticks[:16].tobytes()))

    def __getstate__(self) -> tuple[Ints, int]:
        return self.ticks, self.scale

    def __setstate__(self, state: tuple[Ints, int]) -> None:
        # Dask unpickles arrays in place, at any offset of a message; the core needs them aligned.
        Times.__init__(self, state[0].copy(), state[1])


class Place(NamedTuple):
    """For messages: an argument's name, what its indices count, and what a None in it means.

    `noun` is what one number is, and `subscript` writes a cell's index where digits would not do.
    """

    name: str
    axes: tuple[str, ...] = ()
    none: str = "no time"
    noun: str = "time"
    subscript: Callable[[tuple[int, ...]], str] | None = None

    def cell(self, at: tuple[int, ...]) -> str:
        return self.name + (self.subscript(at) if self.subscript else "".join(f"[{k}]" for k in at))

    def refuse(self, table: NDArray[Any], bad: NDArray[np.bool_], remedy: str) -> None:
        if bad.any():
            at = tuple(np.argwhere(bad)[0])
            where = self.cell(at)
            if self.axes:
                where += f" ({', '.join(f'{a} {k}' for a, k in zip(self.axes, at, strict=True))})"
            raise InputError(f"{where} is {shown(table[at])}: {remedy}")


_JOB_TIMES = Place("times", ("job", "stage"), "a skipped stage")


def job_times(times: object, zero_skips: bool, stages_if_empty: int) -> Times:
    """Check a table of processing times, jobs x stages. `Times` are taken as they are."""
    if isinstance(times, Times):
        return times
    times = _unmixed(times)
    return _exact(_JOB_TIMES, times, _table(times, stages_if_empty), zero_skips)


def exact_times(place: str, times: object) -> Times:
    """Check a list or table of times from 0, or None, that messages call `place`."""
    if isinstance(times, Times):
        return times
    times = _unmixed(times)
    try:
        table = np.asarray(times)
    except (TypeError, ValueError):
        raise InputError(f"{place} has rows of unequal length; make them equally long") from None
    if table.ndim == 0 or table.dtype.kind in "mM":
        raise InputError(f"{place} is {shown(times)}; give a list of numbers")
    return _exact(Place(place), times, table, zero_skips=False)


def _unmixed(times: Any) -> Any:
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


def _exact(place: Place, times: object, table: NDArray[Any], zero_skips: bool) -> Times:
    """Convert `table`, which is what NumPy makes of `times`."""
    table, blank = as_numbers(place, times, table)
    ticks, scale = as_ticks(place, table)
    if zero_skips:
        # A time that merely rounds to nothing is still a visit.
        blank |= table.astype(np.float64) <= _NOISE if table.dtype.kind == "f" else ticks == 0
    ticks[blank] = SKIP
    return Times(ticks, scale)


def as_numbers(
    place: Place, times: object, table: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Return `table`, which is what NumPy makes of `times`, as numbers, and where it is blank."""
    blank = np.zeros(table.shape, bool)
    if isinstance(times, np.ndarray) and hasattr(times, "mask") and times.size:
        blank |= times.mask
        table = np.where(blank, np.zeros((), table.dtype), table)
    if table.dtype.kind not in "iuf":
        cells = table if blank.any() else np.asarray(times, dtype=object).reshape(table.shape)
        table = _numbers(place, cells, blank)
    return table, blank


def as_ticks(place: Place, table: NDArray[Any]) -> tuple[Ints, int]:
    """Return numbers from 0 as a new array of whole ticks, and their scale."""
    negative = f"a {place.noun} cannot be negative; give 0 or more"
    if table.dtype.kind == "f":
        place.refuse(table, table < 0, negative)
        remedy = f"give a finite {place.noun}, or None for {place.none}"
        place.refuse(table, ~np.isfinite(table), remedy)
        return _scaled(place, table)
    ticks = table.astype(np.int64, order="C")
    # Read without a sign, negative times are huge too, so one pass finds both faults.
    huge = ticks.view(np.uint64) > _MOST_TICKS
    if huge.any():
        place.refuse(table, table < 0, negative)
        place.refuse(table, huge, TOO_LARGE)
    return ticks, 1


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


def _numbers(place: Place, cells: NDArray[Any], blank: NDArray[np.bool_]) -> NDArray[Any]:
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
        place.refuse(cells, bad.reshape(cells.shape), f"give a number, or None for {place.none}")
    blank |= np.array([cell is None for cell in flat], bool).reshape(cells.shape)
    if kinds & {np.float16, np.float32}:
        flat = [float(str(c)) if isinstance(c, np.float16 | np.float32) else c for c in flat]
    whole = all(issubclass(kind, Integral) for kind in kinds)
    flat = [0 if cell is None else cell for cell in flat]
    try:
        table = np.array(flat, np.int64 if whole else np.float64).reshape(cells.shape)
    except OverflowError:
        huge = np.array([abs(cell) >= 2**63 for cell in flat])
        place.refuse(cells, huge.reshape(cells.shape), TOO_LARGE)
        raise
    if kinds & {Decimal, Fraction}:
        place.refuse(
            cells, np.array([_outgrows_float(c) for c in flat]).reshape(cells.shape), TOO_LARGE
        )
    return table


def _outgrows_float(cell: Any) -> bool:
    """Whether a float would drop one of the decimal places that count."""
    if not isinstance(cell, Decimal | Fraction) or not 1e8 < float(cell) < MAX_EXACT_FLOAT:
        return False
    lost = abs(Fraction(cell) - Fraction(str(float(cell))))
    return bool(lost * 2 * 10**_MAX_PLACES >= 1)


def _scaled(place: Place, table: NDArray[Any]) -> tuple[Ints, int]:
    """Read each float as the shortest decimal that it stands for."""
    place.refuse(table, table >= np.full(table.shape, MAX_EXACT_FLOAT, np.float64), TOO_LARGE)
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
        place.refuse(table, decimals * scale > 1e15, TOO_LARGE)
    ticks = np.rint(decimals * scale).astype(np.int64)
    if pending.any():
        at = tuple(np.argwhere(pending)[0])
        warnings.warn(
            f"{place.name} are rounded to {_MAX_PLACES} decimal places: "
            f"{place.cell(at)} is {shown(table[at])}",
            stacklevel=caller_level(),
        )
        while scale > 1 and not (ticks % 10).any():
            ticks, scale = ticks // 10, scale // 10
    return ticks, scale


def caller_level() -> int:
    """Return the ``stacklevel`` at which a warning points to the first caller outside the model."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level
