"""The time axis of a Gantt chart in matplotlib. Its marks follow the view, as when zooming."""

from collections.abc import Sequence
from datetime import datetime, timezone, tzinfo
from typing import Any

from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.ticker import Formatter, FuncFormatter, Locator, MaxNLocator

from flowshop._model.clock import UNITS, Clock, number

ROUND = (1, 2, 5, 10)
_INCHES_PER_MARK = 0.6
_dates: Any = dates  # It has no type annotations.


def mark_time(axes: Axes, span: float, clock: Clock) -> tuple[float, float]:
    """Mark the time axis. A time t is then drawn at ``origin + t * scale``."""
    origin, scale = 0.0, 1.0
    if clock.start is None:
        axes.xaxis.set_major_locator(_Numbers())
        axes.xaxis.set_major_formatter(FuncFormatter(lambda time, _: number(time)))
    else:
        origin, scale = _dates.date2num(clock.start), UNITS[clock.unit or "minutes"] / 86400
        zone = clock.start.tzinfo or timezone.utc
        axes.xaxis.set_major_locator(_Moments(zone))
        axes.xaxis.set_major_formatter(_ClockLabels(zone))
    # Plans that share the axis must all stay in view.
    others = [each for each in axes.get_shared_x_axes().get_siblings(axes) if each.has_data()]
    ends = [origin, origin + span * scale, *(x for each in others for x in each.dataLim.intervalx)]
    ends = [end for end in ends if abs(end) != float("inf")]
    axes.set_xlim(min(ends), max(ends))
    return origin, scale


class _Marks(Locator):
    """As many marks as the axes have room for."""

    def __call__(self) -> Sequence[float]:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        room = int(axis.axes.bbox.width / axis.axes.figure.dpi / _INCHES_PER_MARK)
        margin = (high - low) * 1e-9 + abs(high) * 1e-14
        return [x for x in self.near(low, high, room) if low - margin <= x <= high + margin]

    def near(self, low: float, high: float, room: int) -> Sequence[float]:
        raise NotImplementedError


class _Numbers(_Marks):
    def near(self, low: float, high: float, room: int) -> Sequence[float]:
        return MaxNLocator(min(max(room, 2), 10), steps=ROUND).tick_values(low, high)


class _Moments(_Marks):
    def __init__(self, zone: tzinfo) -> None:
        self._zone = zone

    def near(self, low: float, high: float, room: int) -> Sequence[float]:
        most = min(max(room, 4), 13)
        # With a narrower range of counts, some spans have no fitting step.
        locator = _dates.AutoDateLocator(self._zone, minticks=(most - 1) // 3, maxticks=most)
        view = _dates.num2date([low, max(high, low + 5 / 86400)], self._zone)
        return list(locator.tick_values(*view))


class _ClockLabels(Formatter):
    def __init__(self, zone: tzinfo) -> None:
        self._zone = zone

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{_dates.num2date(x, self._zone):%Y-%m-%d %H:%M:%S}"

    def format_ticks(self, values: list[float]) -> list[str]:
        return _clock_labels([_dates.num2date(value, self._zone) for value in values])


def _clock_labels(moments: list[datetime]) -> list[str]:
    """Times of day, with the date where a day begins; or dates alone, if all are at midnight."""
    if not any(moment.hour or moment.minute or moment.second for moment in moments):
        return [f"{moment:%d %b\n%Y}" for moment in moments]
    form = "%H:%M:%S" if any(moment.second for moment in moments) else "%H:%M"
    return [
        moment.strftime(form if k and moment.day == moments[k - 1].day else f"{form}\n%a %d %b")
        for k, moment in enumerate(moments)
    ]
