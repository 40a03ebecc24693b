"""Times as XLSX and XLS store them: a number of days, known for a time only by its format.

The libraries turn such a number into a time of day, which loses its sign and wraps at midnight, and
each misses some formats. So the reader decides by itself, in one way for both kinds of file.
"""

import re
from datetime import date, datetime, timedelta
from enum import Enum

LAST_DAY = 2_957_000
"""Near the year 9999, past which no number is a date."""

# Nobody plans for the calendar's first year, so a date within it is a length of time.
_FIRST_YEAR = 366
# From 27 on, most are the formats of East Asian and Thai editions.
_BUILT_IN = frozenset((*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82)))
_BUILT_IN_ELAPSED = (46, 79)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")
_NEUTRAL = re.compile(r"\[[^\[\]]*\]|(?<=s)[.,]?0+")


class Format(Enum):
    """What a cell's format shows its number as."""

    NUMBER = "0.00"
    CLOCK = "h:mm, or a date"
    ELAPSED = "[h]:mm"


def format_of(number: int, code: str | None) -> Format:
    """Classify a format by its code or, if the file gives none, by its built-in number."""
    if not code:
        if number in _BUILT_IN_ELAPSED:
            return Format.ELAPSED
        return Format.CLOCK if number in _BUILT_IN else Format.NUMBER
    code = _LITERAL.sub("", code.lower()).partition(";")[0]
    if _ELAPSED.search(code):
        return Format.ELAPSED
    code = _NEUTRAL.sub("", code)
    # Beside a place for digits, as in "0 days", letters are a label that lacks its quotes.
    is_clock = re.search("[dmyhs]", code) and not re.search("[0#?]|general|standard", code)
    return Format.CLOCK if is_clock else Format.NUMBER


def value_of(days: float, shown_as: Format, from_1904: bool) -> date | timedelta | float:
    """The date, the length of time or the plain number in a cell."""
    if shown_as is Format.CLOCK and _FIRST_YEAR <= days < LAST_DAY:
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        moment = epoch + timedelta(int(days), milliseconds=round(days % 1 * 86_400_000))
        return moment if days % 1 else moment.date()
    return timedelta(days) if shown_as is not Format.NUMBER and abs(days) < LAST_DAY else days
