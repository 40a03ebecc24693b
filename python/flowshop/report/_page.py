"""A result as one HTML page that needs no other file and no network."""

import base64
import hashlib
import math
from bisect import bisect_left
from datetime import datetime, timedelta
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

from jinja2 import Template

from flowshop._common.wording import printable
from flowshop._model.clock import UNITS, Clock, number
from flowshop._solver.result import Result, value_in
from flowshop.report import _summary
from flowshop.report._aims import headline_aims
from flowshop.report._gantt import Gantt, axis_title
from flowshop.report._html import SHADES, escaping_environment, template

FORMAT_VERSION = 1
# A browser takes seconds to lay out a much longer table.
_LISTED_JOBS = 2000
_WEEK = 7 * 86400
_SCRIPTS = ("time.js", "rows.js", "chart.js", "dates.js", "tips.js", "controls.js")


class _Job(NamedTuple):
    name: str
    colour: int
    start: float | None
    end: float | None
    waiting: float


def page(result: Result, *, clock: Clock, embedded: bool = False) -> str:
    """The result in words, a Gantt chart to explore, the machines' loads and the job order.

    An `embedded` page stands below a summary, so it opens with the chart.
    """
    gantt = Gantt(result, every_bar=True)
    script = "\n".join(map(template, _SCRIPTS))
    return _template().render(
        result=result,
        embedded=embedded,
        clock=clock,
        aims=headline_aims(result.instance),
        value_in=partial(value_in, result),
        gantt=gantt,
        jobs=_jobs(gantt),
        listed=_LISTED_JOBS,
        verdict=_summary.verdict(result, clock),
        checks=_summary.alerts(result),
        findings=map(printable, _summary.findings(result, clock)),
        saving=_summary.saving(result),
        method=result.method._name,
        runtime=_summary.runtime(result),
        axis_title=axis_title(clock),
        colours=gantt.palette,
        shades=SHADES,
        data=_data(result, gantt, clock),
        style=template("page.css"),
        script=script,
        # The page's policy lets this script run, and no other.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _jobs(gantt: Gantt) -> list[_Job]:
    """Each job's way through the line, in the plan's order."""
    visits: list[list[tuple[float, float]]] = [[] for _ in gantt.names]
    for lane in gantt.lanes:
        for place, start, end in lane.bars:
            visits[place].append((start, end))
    return [
        _Job(
            name,
            gantt.colour(place),
            start=times[0][0] if times else None,
            end=times[-1][1] if times else None,
            waiting=sum(later[0] - earlier[1] for earlier, later in pairwise(times)),
        )
        for place, (name, times) in enumerate(zip(gantt.names, visits, strict=True))
    ]


def _data(result: Result, gantt: Gantt, clock: Clock) -> dict[str, Any]:
    """What the page's script draws."""
    data: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "makespan": result.makespan,
        "unit": clock.unit,
        "clock": _wall_clock(clock, result.makespan),
        "colours": gantt.palette,
        "batch": gantt.batch,
        "numbered": gantt.numbered,
        "jobs": gantt.names,
        "lanes": [{"name": lane.name, "bars": lane.bars, **lane.spans} for lane in gantt.lanes],
        "bottleneck": next((row for row, lane in enumerate(gantt.lanes) if lane.bottleneck), None),
        "stage_openers": [row for row, lane in enumerate(gantt.lanes) if lane.opens_stage],
    }
    if gantt.now is not None:
        data["now"] = gantt.now
    if gantt.looks:
        data["looks"] = {kind: look._asdict() for kind, look in gantt.looks.items()}
    if gantt.families:
        data |= {"families": gantt.families, "family_of": gantt.family_of}
    if gantt.due or any(dates.release for dates in gantt.dates):
        data["dates"] = gantt.dates
    return data


def _wall_clock(clock: Clock, makespan: float) -> dict[str, Any] | None:
    """The clock in terms that do not depend on the reader's time zone.

    ``origin`` is the start on the wall clock, in seconds from 1970. Each of ``shifts`` says from
    which second of the plan the wall clock is how many seconds ahead, as in summer time.
    """
    if clock.start is None:
        return None
    unit, seconds = UNITS[clock.unit or "minutes"], Clock(clock.start, "seconds")
    start, end = clock.start.replace(tzinfo=None), math.ceil(makespan * unit)

    def shift(second: int) -> int:
        moment = seconds.moment(second)
        assert isinstance(moment, datetime)
        return round((moment.replace(tzinfo=None) - start).total_seconds()) - second

    def moved(second: int) -> bool:
        return shift(second) != shifts[-1][1]

    shifts = [(0, 0)]
    for first in range(0, end, _WEEK) if clock.start.tzinfo else ():
        week = range(first, min(first + _WEEK, end) + 1)
        if moved(week[-1]):
            change = week[bisect_left(week, True, key=moved)]
            shifts.append((change, shift(change)))
    origin = (start - datetime(1970, 1, 1)) / timedelta(seconds=1)
    return {"origin": origin, "unit": unit, "shifts": shifts}


@cache
def _template() -> Template:
    environment = escaping_environment()
    environment.filters.update(number=number, percent=_summary.percent)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.from_string(template("page.html"))
