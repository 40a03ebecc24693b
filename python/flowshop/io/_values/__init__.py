"""What one cell says: a time, a date, a skip or an error."""

from flowshop.io._values.cells import (
    DASHES,
    UNCALCULATED,
    Cell,
    fault,
    is_date,
    is_error,
    is_value,
    looks_like_time,
    plain,
    readings,
    seconds,
    split_unit,
    text,
    tidy,
)
from flowshop.io._values.units import SECONDS, UNITS, unit_named

__all__ = [
    "DASHES",
    "SECONDS",
    "UNCALCULATED",
    "UNITS",
    "Cell",
    "fault",
    "is_date",
    "is_error",
    "is_value",
    "looks_like_time",
    "plain",
    "readings",
    "seconds",
    "split_unit",
    "text",
    "tidy",
    "unit_named",
]
