"""The time that passes between dates, across changes of the clocks.

Times here are whole microseconds. A *reading* is what a clock on the wall shows, counted from day 0
of the calendar.
"""

from collections.abc import Sequence
from datetime import date, datetime, timedelta, tzinfo
from functools import lru_cache

import numpy as np

from flowshop._common.checks import Ints

SECOND = 10**6
MINUTE = 60 * SECOND
DAY = 1440 * MINUTE

_MICROSECOND = timedelta(microseconds=1)


def reading(moment: date) -> int:
    """Return what a clock on the wall shows at a moment, or as a day begins."""
    if isinstance(moment, datetime):
        seconds = moment.hour * 3600 + moment.minute * 60 + moment.second
        return moment.toordinal() * DAY + seconds * SECOND + moment.microsecond
    return moment.toordinal() * DAY


def since(start: datetime, readings: Ints) -> Ints:
    """Return the time from `start` until a clock in its zone first shows each reading, or more."""
    zone = start.tzinfo
    if zone is None:
        return readings - reading(start)
    days, day_of = np.unique(readings // DAY, return_inverse=True)
    offsets = np.array([_offset_all_day(zone, day) for day in days.tolist()], np.int64)[day_of]
    moments = readings - offsets
    for index in np.flatnonzero(offsets == DAY).tolist():
        moments[index] = _first_shown(zone, int(readings[index]))
    return moments - _in_utc(start)


def dates_since(start: datetime, dates: Sequence[date], day_ends: Sequence[bool]) -> Ints:
    """Return the time from `start` to each date: for a day, to its beginning or to its end."""
    readings = [
        reading(moment) + (DAY if ends and not isinstance(moment, datetime) else 0)
        for moment, ends in zip(dates, day_ends, strict=True)
    ]
    passed = since(start, np.array(readings, np.int64))
    for index, moment in enumerate(dates):
        if isinstance(moment, datetime) and moment.tzinfo is not None:
            passed[index] = _in_utc(moment) - _in_utc(start)
    return passed


def _in_utc(moment: datetime) -> int:
    return reading(moment) - (moment.utcoffset() or timedelta()) // _MICROSECOND


def _offset(zone: tzinfo, shown_time: int, fold: int = 0) -> int:
    within = min(max(shown_time, DAY), reading(date.max))
    moment = (datetime.min + (within - DAY) * _MICROSECOND).replace(tzinfo=zone, fold=fold)
    return (moment.utcoffset() or timedelta()) // _MICROSECOND


@lru_cache(maxsize=16_384)
def _offset_all_day(zone: tzinfo, day: int) -> int:
    """Return the zone's offset from UTC, or ``DAY`` on a day when the clocks change."""
    offset = _offset(zone, day * DAY)
    return offset if offset == _offset(zone, (day + 1) * DAY) else DAY


def _first_shown(zone: tzinfo, shown_time: int) -> int:
    """Return the moment in UTC at which the zone's clocks first show this reading, or more."""
    # The two offsets differ this way round only at a reading that the clocks skip.
    while _offset(zone, shown_time) < _offset(zone, shown_time, fold=1):
        shown_time += MINUTE - shown_time % MINUTE
    return shown_time - _offset(zone, shown_time)
