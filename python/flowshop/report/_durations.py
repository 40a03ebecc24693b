"""Lengths of time as people say them."""

from flowshop._model.clock import UNITS, Clock

_MINUTE, _HOUR, _DAY = UNITS["minutes"], UNITS["hours"], UNITS["days"]
# Times have six decimal places, so a third of an hour is this far from 20 minutes, at most.
_ROUNDING = 5e-7


def spoken(time: float, clock: Clock, *, working: bool = False) -> str:
    """Write a length of time that is not negative. One that is rounded begins with "about".

    `working` time is not counted in days, which would be taken for days of shifts.

    Examples
    --------
    >>> [spoken(time, Clock(unit="minutes")) for time in (45, 135, 135.2, 3000)]
    ['45 minutes', '2 h 15 min', 'about 2 h 15 min', '2 days 2 h']
    """
    if clock.unit is None:
        return clock.duration(time)
    unit = UNITS[clock.unit]
    seconds = time * unit
    step = 1 if unit == 1 and seconds < _HOUR else _MINUTE
    in_days = seconds >= 2 * _DAY and not working
    largest = _DAY if in_days else _HOUR if seconds >= _HOUR else _MINUTE
    if seconds < _MINUTE or (largest <= unit and (unit == _MINUTE or time == int(time))):
        return clock.duration(time)
    rest = round(seconds / step) * step
    words = ["about"] * (abs(rest - seconds) > _ROUNDING * unit)
    for size, name in ((_DAY, "days"), (_HOUR, "h"), (_MINUTE, "min"), (1, "s")):
        if rest >= size and (in_days or size < _DAY):
            count, rest = divmod(rest, size)
            words.append(f"{count:,} {name}")
    return " ".join(words)
