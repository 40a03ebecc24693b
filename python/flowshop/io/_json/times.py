"""A result's times and values in JSON, exact to the last digit.

Each is a whole figure over a scale: ticks over the ticks per unit, or as `Tables.scale_of` says.
"""

import re
from fractions import Fraction
from math import isfinite
from typing import Any

from flowshop._common.checks import shown
from flowshop.errors import InputError

_MAX_FIGURE = 2**62
_SAFE_FIGURE = 2**50
"""Below this, a float times the scale always rounds to the right figure."""
_DECIMAL = re.compile(r"[0-9]{1,19}\.[0-9]{1,18}")


def saved_figure(scale: int, figure: int) -> float | str:
    """A number for JSON, or its digits as text where a float would lose the last."""
    if scale == 1:
        return figure
    if figure < _SAFE_FIGURE or round(Fraction(figure / scale) * scale) == figure:
        return figure / scale
    whole, part = divmod(figure, scale)
    return f"{whole}.{part:0{len(str(scale)) - 1}}"


def loaded_figure(scale: int, place: str, number: Any) -> int:
    """Undo `saved_figure`."""
    figure = -1
    if type(number) is int:
        figure = number * scale
    elif type(number) is float and isfinite(number) and 0 <= number < _MAX_FIGURE:
        rough = number * scale
        figure = round(rough if rough < _SAFE_FIGURE else Fraction(number) * scale)
        figure = figure if figure / scale == number else -1
    elif type(number) is str and _DECIMAL.fullmatch(number):
        exact = Fraction(number) * scale
        figure = exact.numerator if exact.denominator == 1 else -1
    if not 0 <= figure <= _MAX_FIGURE:
        raise InputError(
            f"{place} is {shown(number)}; "
            "give a number from 0 with no more decimals than the shop's"
        )
    return figure
