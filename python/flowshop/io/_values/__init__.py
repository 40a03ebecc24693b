"""What one cell says: a time, a date, a skip or an error."""

from flowshop.io._values.cells import (
    DASHES,
    NO_VALUE,
    UNCALCULATED,
    Cell,
    fault,
    is_error,
    plain,
    text,
    tidy,
)
from flowshop.io._values.dates import is_date, read_dates
from flowshop.io._values.times import Time, is_value, looks_like_time, read_time, readings
from flowshop.io._values.units import SECONDS, UNITS, unit_named

__all__ = [
    "DASHES",
    "NO_VALUE",
    "SECONDS",
    "UNCALCULATED",
    "UNITS",
    "Cell",
    "Time",
    "fault",
    "is_date",
    "is_error",
    "is_value",
    "looks_like_time",
    "plain",
    "read_dates",
    "read_time",
    "readings",
    "text",
    "tidy",
    "unit_named",
]
