"""Exact numbers other than processing times: due times, weights, setups and the like."""

from typing import Any

import numpy as np

from flowshop import _core
from flowshop._common.checks import Ints, is_missing, shown
from flowshop._model.ticks import Place, as_numbers, as_ticks
from flowshop._model.times import Times
from flowshop.errors import InputError

NONE = _core.NEVER_DUE
"""The tick count that stands for no number. It exceeds every time."""


class Amounts(Times):
    """Like `Times`, but they may be negative, or one number alone. ``NONE`` marks a blank."""

    __slots__ = ()

    def tolist(self) -> Any:
        """Return the number or numbers in the user's unit, with None for a blank."""
        cells = np.array(self.ticks if self.scale == 1 else self.ticks / self.scale, object)
        cells[self.ticks == NONE] = None
        return cells.tolist()

    def rescaled(self, scale: int) -> Ints:
        blank = self.ticks == NONE
        return np.where(blank, NONE, np.where(blank, 0, self.ticks) * (scale // self.scale))

    def total(self) -> int:
        """Return the largest. How often each counts in a plan is for the core to check."""
        return int(np.abs(self.ticks).max(initial=0, where=self.ticks != NONE))

    def rough_total(self) -> int:
        return self.total()

    def are_all(self, number: int | None) -> bool:
        """Return whether each is this number, or with None, whether each is blank."""
        return bool((self.ticks == (NONE if number is None else number * self.scale)).all())

    def __hash__(self) -> int:
        return hash((self.ticks.shape, self.ticks.ravel()[:16].tobytes()))


def exact_amounts(
    place: Place, values: Any, *, blank: int | None = 0, negative: str = "refuse"
) -> Amounts:
    """Check a number, or a list or table of them.

    Parameters
    ----------
    blank
        The number that None stands for. With None it stays blank, and so does infinity.
    negative
        What to do with a negative number: "refuse", "keep" or "zero".
    """
    if isinstance(values, Amounts):
        return values
    cells = _cells(place, values)
    shape = cells.shape
    if not shape:
        cells, place = cells.reshape(1), place._replace(subscript=lambda _: "")
    table, blanks = as_numbers(place, cells, np.asarray(cells))
    if blank is None:
        blanks |= table == np.inf
    table = np.where(blanks, np.array(blank or 0, table.dtype), table)
    below = (table < 0) & np.isfinite(table)
    if negative != "refuse":
        table = np.where(below, -table if negative == "keep" else np.zeros_like(table), table)
    ticks, scale = as_ticks(place, table)
    if negative == "keep":
        ticks[below] *= -1
    if blank is None:
        ticks[blanks] = NONE
    return Amounts(ticks.reshape(shape), scale)


def coarsest(ticks: Ints, scale: int) -> Amounts:
    """Return these ticks in the longest tick that keeps them whole."""
    blank = ticks == NONE
    factor = int(np.gcd.reduce(ticks[~blank], initial=scale))
    factor = max(10**places for places in range(7) if factor % 10**places == 0)
    return Amounts(np.where(blank, NONE, ticks // factor), scale // factor)


def _cells(place: Place, values: Any) -> Any:
    """Make an array in which a flag is still a flag, and a data frame's blank is None."""
    if isinstance(values, np.ndarray | np.generic):
        if values.dtype.kind in "mM":
            raise InputError(f"{place.name} holds {values.dtype}; give plain numbers")
        return np.asanyarray(values)
    if hasattr(values, "to_list"):
        values = [None if is_missing(cell) else cell for cell in values.to_list()]
    if isinstance(values, list | tuple):
        lengths = [len(row) if _is_row(row) else None for row in values]
        for index, length in enumerate(lengths):
            if length != lengths[0]:
                raise InputError(
                    f"{place.name}[{index}] is {shown(values[index])}, but {place.name}[0] is "
                    f"{shown(values[0])}; give only numbers, or only rows of one length"
                )
    try:
        return np.array(values, object)
    except (TypeError, ValueError):
        raise InputError(f"{place.name} is {shown(values)}; give numbers") from None


def _is_row(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)
