"""Check a user's numbers, of any type, and turn them into whole ticks."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop import _core
from flowshop._common.checks import Ints, shown
from flowshop._model.times import MAX_EXACT_FLOAT, TOO_LARGE
from flowshop._model.warn import warn
from flowshop.errors import InputError

NOISE = 1e-12
"""A float this close to a decimal stands for it, as 0.1 + 0.2 does for 0.3."""
_MAX_PLACES = 6
_MOST_TICKS = np.uint64(_core.MAX_TOTAL_TIME)


class Place(NamedTuple):
    """How messages speak of an argument that holds numbers.

    Attributes
    ----------
    name
        The argument's name.
    axes
        What its indices count, such as "job".
    none
        What a None in it means.
    noun
        What one of its numbers is.
    subscript
        Writes a cell's index, where digits would not do.
    """

    name: str
    axes: tuple[str, ...] = ()
    none: str = "no time"
    noun: str = "time"
    subscript: Callable[[tuple[int, ...]], str] | None = None

    def cell(self, at: tuple[int, ...]) -> str:
        """Name one cell, as in ``times[2][0]``."""
        return self.name + (self.subscript(at) if self.subscript else "".join(f"[{k}]" for k in at))

    def refuse(self, table: NDArray[Any], bad: NDArray[np.bool_], remedy: str) -> None:
        """Raise InputError for the first cell that is `bad`, if any."""
        if bad.any():
            at = tuple(np.argwhere(bad)[0])
            where = self.cell(at)
            if self.axes:
                where += f" ({', '.join(f'{a} {k}' for a, k in zip(self.axes, at, strict=True))})"
            raise InputError(f"{where} is {shown(table[at])}: {remedy}")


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
        table = _from_objects(place, cells, blank)
    return table, blank


def as_ticks(place: Place, table: NDArray[Any]) -> tuple[Ints, int]:
    """Return numbers from 0 as a new array of whole ticks, and their scale."""
    negative = f"a {place.noun} cannot be negative; give 0 or more"
    if table.dtype.kind == "f":
        place.refuse(table, table < 0, negative)
        remedy = f"give a finite {place.noun}, or None for {place.none}"
        place.refuse(table, ~np.isfinite(table), remedy)
        return _from_floats(place, table)
    ticks = table.astype(np.int64, order="C")
    # Read without a sign, negative times are huge too, so one pass finds both faults.
    huge = ticks.view(np.uint64) > _MOST_TICKS
    if huge.any():
        place.refuse(table, table < 0, negative)
        place.refuse(table, huge, TOO_LARGE)
    return ticks, 1


def _from_objects(place: Place, cells: NDArray[Any], blank: NDArray[np.bool_]) -> NDArray[Any]:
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


def _from_floats(place: Place, table: NDArray[Any]) -> tuple[Ints, int]:
    """Read each float as the shortest decimal that it stands for."""
    place.refuse(table, table >= np.full(table.shape, MAX_EXACT_FLOAT, np.float64), TOO_LARGE)
    values = table.astype(np.float64, order="C")
    noise = np.minimum(NOISE + 1e-13 * values, 0.4 * 10.0**-_MAX_PLACES)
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
        warn(
            f"{place.name} are rounded to {_MAX_PLACES} decimal places: "
            f"{place.cell(at)} is {shown(table[at])}"
        )
        while scale > 1 and not (ticks % 10).any():
            ticks, scale = ticks // 10, scale // 10
    return ticks, scale
