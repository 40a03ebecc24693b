"""Checks of arguments. Each returns the value in the plain form that the core takes."""

import math
import reprlib
from collections.abc import Collection, Hashable, Iterable, KeysView, Mapping, Set
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop.errors import InputError

Ints = NDArray[np.int64]

MAX_SEED = 2**64 - 1
MAX_THREADS = 1024
# Longer than any run, and short enough for every platform's clock to add to the present.
_FOREVER = 1e9


def shown(value: object) -> str:
    """Quote a user's value briefly."""
    if isinstance(value, np.generic) and value.dtype.kind not in "mM":
        value = value.item()
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        return "a value too long to show"


def integer(place: str, value: object, low: int, high: int) -> int:
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        whole = int(value)
        if low <= whole <= high:
            return whole
    raise InputError(f"{place} is {shown(value)}; give an integer from {low:,} to {high:,}")


def number(place: str, value: object, high: float, wanted: str) -> float:
    """Check a real number from 0 to ``high``. NaN fails both comparisons."""
    if isinstance(value, Real) and not isinstance(value, bool | np.timedelta64):
        # A narrow NumPy float would overflow in the comparisons.
        real: Any = float(value) if isinstance(value, np.floating) else value
        if 0 <= real <= high:
            return float(min(real, 1e300))
    raise InputError(f"{place} is {shown(value)}; give {wanted}")


def seconds(place: str, value: object) -> float:
    return min(number(place, value, math.inf, "seconds, 0 or more"), _FOREVER)


def flag(place: str, value: object) -> bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(f"{place} is {shown(value)}; give True or False")


def choice(place: str, value: object, names: Collection[str]) -> str:
    if isinstance(value, str) and value.lower() in names:
        return value.lower()
    raise InputError(f"{place} is {shown(value)}; choose one of {', '.join(names)}")


def listed(place: str, values: object, count: int | None = None, per: str = "") -> list[Any]:
    """Copy an ordered collection, which must hold ``count`` items, one ``per`` something."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    elif isinstance(values, KeysView):  # A set, but an ordered one.
        values = list(values)
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Set | Mapping):
        raise InputError(f"{place} is {shown(values)}; give a list")
    items = list(values)
    if count is not None and len(items) != count:
        raise InputError(f"{place} has {len(items)} entries; give one per {per}, {count} in all")
    return items


def indices(place: str, values: object, ndim: int = 1) -> Ints:
    """Convert whole numbers in any container to native int64."""
    wanted = "a flat list of job indices" if ndim == 1 else "a table with one sequence a row"
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        raise InputError(f"{place} has rows of unequal length; give {wanted}") from None
    if array.ndim != ndim:
        raise InputError(f"{place} is {shown(values)}{shape_of(array)}; give {wanted}")
    if array.dtype.kind in "mM":
        raise InputError(f"{place} holds {array.dtype}; give {wanted}")
    if array.dtype.kind != "i":
        if array.dtype.kind == "f":
            wide = array.astype(np.longdouble)
            good = (wide == np.floor(wide)) & (np.abs(wide) < 2.0**63)
        elif array.dtype.kind == "u":
            good = array.astype(np.uint64) < np.uint64(2**63)
        else:
            array = np.asarray(values, dtype=object)
            good = np.array([_is_index(cell) for cell in array.flat], bool).reshape(array.shape)
        if not good.all():
            at = tuple(np.argwhere(~good)[0])
            where = "".join(f"[{i}]" for i in at)
            raise InputError(
                f"{place}{where} is {shown(array[at])}; give a job's index, a whole number from 0"
            )
    return array.astype(np.int64, order="C")


def is_missing(label: Hashable) -> bool:
    """Return whether a label is blank, None or NaN."""
    if isinstance(label, str):
        return not label.strip()
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas.NA has no truth value.
        return True


def shape_of(array: NDArray[Any]) -> str:
    """Return the array's shape for a message, or nothing if it is a single value."""
    return f", of shape {array.shape}" if array.ndim else ""


def _is_index(cell: object) -> bool:
    if isinstance(cell, bool) or not isinstance(cell, int | float | np.integer):
        return False
    return bool(-(2**63) < cell < 2**63 and cell == int(cell))
