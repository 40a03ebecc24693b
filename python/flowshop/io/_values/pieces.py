"""The time of an operation on many pieces."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

_MOST_PLACES = 6
_DIGITS = 5
_NOISE = 1e-14


def operation_times(
    time: ArrayLike = np.nan,
    quantity: ArrayLike = 1,
    per_piece: ArrayLike = np.nan,
    rate: ArrayLike = np.nan,
) -> NDArray[np.float64]:
    """Return time + quantity x time per piece + quantity / rate. See also `rounded_up`.

    All are in one unit of time. NaN is a blank, which adds nothing, and so does a rate of 0. Where
    the time, the time per piece and the rate are all blank, so is the result.
    """
    time, quantity, per_piece, rate = np.broadcast_arrays(time, quantity, per_piece, rate)
    terms = np.array([time, quantity * per_piece, quantity / np.where(rate == 0, np.inf, rate)])
    return added(terms)


def added(terms: ArrayLike) -> NDArray[np.float64]:
    """Add arrays in which NaN is a blank. The sum is blank only where all are."""
    return np.where(np.isnan(terms).all(axis=0), np.nan, np.nansum(np.asarray(terms), axis=0))


def rounded_up(times: NDArray[np.float64]) -> NDArray[np.float64]:
    """Keep times of up to six decimal places, and round the others up.

    The shortest of those keeps five digits. More would only make the search count in wider numbers.
    """
    nearest = times.round(_MOST_PLACES)
    inexact = np.abs(times - nearest) > _NOISE * np.abs(times)
    if not inexact.any():
        return nearest
    before_point = int(np.floor(np.log10(np.abs(times[inexact]).min()))) + 1
    scale = 10.0 ** min(max(_DIGITS - before_point, 0), _MOST_PLACES)
    return np.where(inexact, np.ceil(times * scale) / scale, nearest)
