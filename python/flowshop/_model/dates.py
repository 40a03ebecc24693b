"""Read and write dates, times of day and time zones."""

import re
from datetime import date, datetime, time, timedelta, timezone, tzinfo

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError

_PLAIN = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_ISO = re.compile(
    r"""(?P<year>\d{4}) -? (?P<month>\d\d) -? (?P<day>\d\d)
    (?: [^\d+] (?P<hour>\d\d | \d(?=[:.]))
        (?: (?P<mark>[:.]?) (?P<minute>\d\d)
            (?: (?P=mark) (?P<second>\d\d) (?: [.,] (?P<fraction>\d+) )? )? )?
        (?: [ ]? (?P<offset>Z | [+-]\d\d (?: :?\d\d ){0,2}) )?
    )?""",
    re.ASCII | re.VERBOSE,
)
_WITH_ZONE = re.compile(r"(.*[\dZ]) ?(?:\[([^\]]+)\]| ([A-Za-z][\w+/-]+))")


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
    if zone is None:
        return start
    if getattr(zone, "key", None):
        # A time that the clocks skip would be read back as the one that they show instead.
        before, after = (start.replace(fold=fold).utcoffset() or timedelta() for fold in (0, 1))
        return start.astimezone(timezone.utc).astimezone(zone) if before < after else start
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


def _parsed(text: str) -> date | None:
    zoned = _WITH_ZONE.fullmatch(text)
    if not (found := _ISO.fullmatch(zoned[1] if zoned else text)):
        return None
    try:
        moment = datetime.fromisoformat(_in_full(found))
    except ValueError:
        return None
    if zoned:
        zone = time_zone(zoned[2] or zoned[3])
        return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)
    return moment if found["hour"] else moment.date()


def _in_full(found: re.Match[str]) -> str:
    """Write a date in the one form that ``fromisoformat`` reads alike in every Python.

    Python 3.10 knows few others, and 3.11 takes "06.30" for 0.3 seconds past six.
    """
    text = "{year}-{month}-{day}T{hour:0>2}:{minute:0>2}:{second:0>2}.{fraction:0<6.6}"
    offset = (found["offset"] or "").replace("Z", "+00").replace(":", "")
    zone = offset and f"{offset[:3]}:{offset[3:5]:0>2}:{offset[5:]:0>2}"
    return text.format_map(found.groupdict("")) + zone
