"""When a machine works, and how long work takes across its stops."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate

Span = tuple[int, int]


class Calendar:
    """A machine that works at all times but in its stops, each from (included) and to (excluded).

    Examples
    --------
    >>> calendar = Calendar([(4, 6), (5, 9)])
    >>> calendar.end_of(2, 2), calendar.end_of(2, 3), calendar.begin_of(10, 3)
    (4, 10, 2)
    """

    def __init__(self, stops: Iterable[Span] = ()) -> None:
        self.stops: list[Span] = []
        for since, until in sorted(stops):
            if self.stops and since <= self.stops[-1][1]:
                self.stops[-1] = self.stops[-1][0], max(until, self.stops[-1][1])
            elif since < until:
                self.stops.append((since, until))
        self._ends = [until for _, until in self.stops]
        # Before each stop: the time lost to earlier stops, and the time worked.
        self._lost = list(accumulate((until - since for since, until in self.stops), initial=0))
        self._worked = [stop[0] - lost for stop, lost in zip(self.stops, self._lost, strict=False)]

    def next_stop(self, moment: int) -> Span | None:
        """Return the stop that holds a moment or, failing that, the first one after it."""
        index = bisect_right(self._ends, moment)
        return self.stops[index] if index < len(self.stops) else None

    def stop_within(self, start: int, work: int) -> Span | None:
        """Return the first stop that work from `start` meets. Work of no length meets one too."""
        stop = self.next_stop(start)
        return stop if stop and (stop[0] <= start or stop[0] < start + work) else None

    def first_start(self, moment: int, unbroken: int) -> int:
        """Return the first moment of work, from `moment` on, with this much before a stop."""
        while stop := self.stop_within(moment, unbroken):
            moment = stop[1]
        return moment

    def end_of(self, start: int, work: int) -> int:
        """Return when work that may begin at `start` is done."""
        if not (work and self.stops):
            return start + work
        done = self.worked_by(start) + work
        return done + self._lost[bisect_left(self._worked, done)]

    def begin_of(self, end: int, work: int) -> int:
        """Return the last moment at which work can begin, to be done by `end`."""
        if not (work and self.stops):
            return end - work
        done = self.worked_by(end) - work
        return done + self._lost[bisect_right(self._worked, done)]

    def worked_by(self, moment: int) -> int:
        """Return the working time before a moment."""
        index = bisect_right(self._ends, moment)
        if index < len(self.stops):
            moment = min(moment, self.stops[index][0])
        return moment - self._lost[index]
