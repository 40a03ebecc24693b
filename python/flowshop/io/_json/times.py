"""A result's times in JSON, exact to the last tick."""

import re
from fractions import Fraction
from math import isfinite
from typing import Any

from flowshop._common.checks import shown
from flowshop._model.tables import Tables
from flowshop.errors import InputError

_MAX_TICKS = 2**62
_SAFE_TICKS = 2**50
"""Below this, a float times the scale always rounds to the right tick."""
_DECIMAL = re.compile(r"[0-9]{1,19}\.[0-9]{1,6}")


def saved_time(tables: Tables, ticks: int) -> float | str:
    """A time for JSON: a number, or its digits as text where a float would lose the last."""
    time = tables.time(ticks)
    if ticks < _SAFE_TICKS or round(Fraction(time) * tables.scale) == ticks:
        return time
    whole, part = divmod(ticks, tables.scale)
    return f"{whole}.{part:0{len(str(tables.scale)) - 1}}"


def loaded_ticks(tables: Tables, place: str, time: Any) -> int:
    """Undo `saved_time`."""
    ticks, scale = -1, tables.scale
    if type(time) is int:
        ticks = time * scale
    elif type(time) is float and isfinite(time) and 0 <= time < _MAX_TICKS:
        ticks = round(time * scale if time * scale < _SAFE_TICKS else Fraction(time) * scale)
        ticks = ticks if ticks / scale == time else -1
    elif type(time) is str and _DECIMAL.fullmatch(time):
        exact = Fraction(time) * scale
        ticks = exact.numerator if exact.denominator == 1 else -1
    if not 0 <= ticks <= _MAX_TICKS:
        raise InputError(
            f"{place} is {shown(time)}; give a time from 0 with no more decimals than the shop's"
        )
    return ticks
