"""Dates, times of day and time zones: reading them, and counting the time between them."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop.errors import InputError

SECOND = 10**6
MINUTE = 60 * SECOND
DAY = 1440 * MINUTE
"""Times here are whole microseconds. A clock's *reading* counts them from day 0 of the calendar."""

_MICROSECOND = timedelta(microseconds=1)
_PLAIN = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_WITH_ZONE = re.compile(r"(.*\d) ?(?:\[([^\]]+)\]| ([A-Za-z][\w+/-]+))")


def as_date(value: object) -> date | None:
    """Return a plain ``date`` or ``datetime``, or None for whatever is neither.

    Text has the year first, and may end in an offset from UTC or in the name of a zone.
    """
    if isinstance(value, str) and _PLAIN.fullmatch(value):
        try:
            return (datetime if len(value) > len("2027-03-01") else date).fromisoformat(value)
        except ValueError:
            return None
    if isinstance(value, np.datetime64):
        whole_days = np.datetime_data(value.dtype)[0] in "YMWD"
        value = value.astype("M8[D]" if whole_days else "M8[us]").item()
    if isinstance(value, str):
        return _parsed(" ".join(value.split()))
    if isinstance(value, datetime):
        # pandas' missing time is a datetime that does not equal itself.
        return datetime.combine(value.date(), value.timetz()) if value == value else None
    return value if isinstance(value, date) else None


def as_start(value: object) -> datetime:
    """Check a plan's start. A time of day alone is today's."""
    today = isinstance(value, str) and re.match(r"\s*\d\d?:", value)
    start = as_date(f"{date.today()} {value}" if today else value)
    if start is None:
        raise InputError(
            f"start is {shown(value)}; give a date and time with the year first, such as "
            "'2027-03-01 06:00', or a time of today, such as '06:00'"
        )
    return start if isinstance(start, datetime) else datetime.combine(start, time())


def with_named_zone(start: datetime) -> datetime:
    """Return a start whose zone, if any, is a fixed offset or has a name by which to save it."""
    zone = start.tzinfo
    if zone is None or getattr(zone, "key", None):
        return start
    if name := getattr(zone, "zone", None):  # pytz, which older pandas uses
        return start.astimezone(time_zone(name))
    if (offset := zone.utcoffset(None)) is None:
        raise InputError(f"start has the zone {shown(zone)}; give a zoneinfo.ZoneInfo")
    return start.replace(tzinfo=timezone(offset))


def time_zone(name: str) -> tzinfo:
    """Return the zone of this name."""
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"the time zone {shown(name)} is not known; give one such as 'Europe/Berlin'"
        ) from None


def as_text(moment: date) -> str:
    """Undo `as_date`. A zone's name follows in brackets, as in RFC 9557."""
    name = getattr(getattr(moment, "tzinfo", None), "key", None)
    return moment.isoformat() + (f"[{name}]" if name else "")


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
    return moments - _universal(start)


def dates_since(start: datetime, dates: Sequence[date], day_ends: Sequence[bool]) -> Ints:
    """Return the time from `start` to each date: for a day, to its beginning or to its end."""
    readings = [
        reading(moment) + (DAY if ends and not isinstance(moment, datetime) else 0)
        for moment, ends in zip(dates, day_ends, strict=True)
    ]
    passed = since(start, np.array(readings, np.int64))
    for index, moment in enumerate(dates):
        if isinstance(moment, datetime) and moment.tzinfo is not None:
            passed[index] = _universal(moment) - _universal(start)
    return passed


def _parsed(text: str) -> date | None:
    if not re.match(r"\d{4}-?\d\d-?\d\d", text):
        return None
    # Before Python 3.11, fromisoformat does not know Z; none knows an hour of one digit.
    text = re.sub(r"(?<=\d)Z(?=$|\[)", "+00:00", re.sub(r"([ T])(\d:)", r"\g<1>0\2", text))
    zoned = _WITH_ZONE.fullmatch(text)
    try:
        moment = datetime.fromisoformat(zoned[1] if zoned else text)
    except ValueError:
        return None
    if zoned:
        zone = time_zone(zoned[2] or zoned[3])
        return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)
    return moment.date() if len(text) <= len("2027-03-01") else moment


def _universal(moment: datetime) -> int:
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
    # The two offsets differ this way round only at a reading that the clocks skip.
    while _offset(zone, shown_time) < _offset(zone, shown_time, fold=1):
        shown_time += MINUTE - shown_time % MINUTE
    return shown_time - _offset(zone, shown_time)
