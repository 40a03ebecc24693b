"""A plan's times as clock times and dates."""

from datetime import date, datetime, timedelta, timezone

from flowshop._common.checks import choice
from flowshop._model.dates import as_start
from flowshop.errors import InputError

UNITS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}


class Clock:
    """When a plan begins, and what its times count.

    Parameters
    ----------
    start
        A ``datetime``, a ``date``, or text such as "2027-03-01 06:00". A time of day alone, such
        as "06:00", is today's. Without a start, times stay plain numbers.
    unit
        "seconds", "minutes", "hours" or "days". With a start, the default is minutes.

    Examples
    --------
    >>> Clock("2027-03-01 06:00", "hours").label(20.5)
    '2027-03-02 02:30'
    >>> Clock().label(20.5), Clock(unit="hours").duration(20.5)
    ('20.5', '20.5 hours')
    """

    def __init__(self, start: date | str | None = None, unit: str | None = None) -> None:
        unit = None if unit is None else choice("unit", unit, UNITS)
        self.start = None if start is None else as_start(start)
        self.unit = unit or (None if start is None else "minutes")

    def moment(self, time: float) -> datetime | float:
        """The date and time at which `time` has passed, or `time` itself without a start."""
        if self.start is None:
            return time
        try:
            passed = timedelta(seconds=time * UNITS[self.unit or "minutes"])
            if self.start.tzinfo is None:
                return self.start + passed
            # Python adds to the wall clock, which would gain or lose an hour with summer time.
            return (self.start.astimezone(timezone.utc) + passed).astimezone(self.start.tzinfo)
        except OverflowError:
            raise InputError(
                f"{self.duration(time)} after the start is past the year 9999; check the unit"
            ) from None

    def label(self, time: float, timespec: str | None = None) -> str:
        """`time` as text. Seconds are shown where there are any, or as `timespec` says."""
        moment = self.moment(time)
        if not isinstance(moment, datetime):
            return number(time)
        return moment.isoformat(" ", timespec or precision(moment))

    def duration(self, time: float) -> str:
        """A length of time as text, with its unit where that is known."""
        if self.unit is None:
            return number(time)
        return f"{number(time)} {self.unit[:-1] if time == 1 else self.unit}"


def number(time: float) -> str:
    """A time in plain digits: no exponent and no needless zeros."""
    if isinstance(time, int):
        return str(time)
    text = repr(round(float(time), 6))
    return (f"{time:.6f}" if "e" in text else text).rstrip("0").rstrip(".")


def precision(*moments: datetime) -> str:
    """The coarsest ``timespec`` of ``isoformat`` that shows these moments."""
    if any(moment.microsecond for moment in moments):
        return "milliseconds"
    return "seconds" if any(moment.second for moment in moments) else "minutes"
