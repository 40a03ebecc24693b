"""A line for each rule in force: what it says, and where it holds."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime
from typing import Any

import numpy as np

from flowshop._common.checks import shown
from flowshop._common.wording import counted
from flowshop._model.amounts import NONE, Amounts
from flowshop._model.changeovers import ByFamily
from flowshop._model.clock import Clock, number
from flowshop._model.instance import Instance, times_of
from flowshop._model.machine import Machine
from flowshop._model.record import stated
from flowshop._model.shifts import Shifts, days_in, never_stop
from flowshop._model.shop_clock import clock_of
from flowshop._model.stage import Stage, named_machines
from flowshop._model.times import SKIP
from flowshop.io._values.weekdays import days_text

_MOST = 4
"""The most names, days or wordings in one list."""

_Owner = Stage | Machine
_Words = Callable[[Any, Clock], str]


def rule_lines(shop: Instance) -> Iterator[str]:
    """Word each rule. Places at which it reads alike share one wording, so lines stay short."""
    clock, line = clock_of(shop), shop.line
    owners: list[Any] = [one for stage in line for one in (stage, *named_machines(stage))]
    for title, field, words, at in _RULES:
        places: dict[str, list[_Owner]] = {}
        for owner in owners:
            if field in owner._fields and (value := stated(owner, field)) is not None:
                shown_value = owner.downtime if field == "downtime" else value
                places.setdefault(words(shown_value, clock), []).append(owner)
        parts = [f"{text} {at} {_places(own, line)}".strip() for text, own in places.items()]
        if len(parts) > _MOST:
            rest = [owner for own in list(places.values())[_MOST - 1 :] for owner in own]
            parts[_MOST - 1 :] = [f"others {at} {_places(rest, line)}"]
        if field == "shifts" and (general := stated(shop, field)):
            parts.append(_shifts(general, clock) + " elsewhere" * bool(parts))
        if parts:
            yield f"{title}: {'; '.join(parts)}"
    if choice := [stage for k, stage in enumerate(line) if _bars_a_job(shop, k, stage)]:
        yield f"Not every machine runs every job: at {_places(choice, line)}"


def few(items: Sequence[str], between: str = ", ") -> str:
    """List the first items, and count the others."""
    if len(items) <= _MOST:
        return between.join(items)
    return f"{between.join(items[: _MOST - 1])} and {len(items) - _MOST + 1:,} more"


def _places(owners: Sequence[_Owner], line: Sequence[Stage]) -> str:
    """Name stages and machines. All machines of a stage go by the stage's name."""
    given = set(map(id, owners))
    names, whole = [], 0
    for stage in line:
        machines = named_machines(stage)
        own = [machine.name for machine in machines if id(machine) in given]
        is_whole = id(stage) in given or 1 < len(own) == len(machines)
        names += [stage.name] if is_whole else own
        whole += is_whole
    return "every stage" if 1 < whole == len(line) else few(list(map(shown, names)))


def _bars_a_job(shop: Instance, index: int, stage: Stage) -> bool:
    visits = times_of(shop).ticks[:, index] != SKIP
    times = filter(None, (stated(machine, "times") for machine in named_machines(stage)))
    return any(((own.ticks == NONE) & visits).any() for own in times)


def _range(times: Amounts, clock: Clock, idle: int = 0) -> str:
    """The least and the greatest of those times that say something."""
    ticks = times.ticks[(times.ticks != NONE) & (times.ticks != idle)]
    if not ticks.size:
        return "none"
    low, high = (int(each) / times.scale for each in (np.min(ticks), np.max(ticks)))
    return f"{number(low)} to " * (low < high) + clock.duration(high)


def _changeovers(given: ByFamily | Amounts, clock: Clock) -> str:
    if isinstance(given, ByFamily):
        return _range(given.times, clock)
    by_job = given.ticks.ndim and given.ticks.any()
    return _range(given, clock) + " by job" * bool(by_job)


def _shifts(shifts: Shifts, _: Clock) -> str:
    if never_stop(shifts):
        return "day and night"
    days: dict[tuple[str, ...], list[int]] = {}
    for text, hours in shifts.week.items():
        days.setdefault(hours, []).extend(days_in(text))
    week = few([f"{days_text(own)} {few(hours, ' + ')}" for hours, own in days.items() if hours])
    holidays = few([day.isoformat() for day in shifts.holidays])
    return week + f" (not on {holidays})" * bool(holidays)


def _downtime(stops: Sequence[tuple[Any, Any]], clock: Clock) -> str:
    if len(stops) > 1:
        return counted(len(stops), "stop")
    begin, end = (_moment(moment, clock) for moment in stops[0])
    return begin if begin == end else f"{begin} to {end}"


def _moment(moment: date | float, clock: Clock) -> str:
    if isinstance(moment, datetime):
        return moment.isoformat(" ", "minutes")
    return moment.isoformat() if isinstance(moment, date) else clock.label(moment)


def _buffer(places: int, _: Clock) -> str:
    return counted(places, "place") if places else "no place"


# A line's title, the field, its wording, and the word before its places.
_RULES: tuple[tuple[str, str, _Words, str], ...] = (
    ("Changeovers", "changeovers", _changeovers, "at"),
    ("Set up for", "set_up_for", lambda family, _: shown(family), "at"),
    ("Setups", "setups", _range, "at"),
    ("Setups wait for the job", "setup_needs_job", lambda *_: "", "at"),
    ("Shortest wait", "min_wait", _range, "after"),
    ("Longest wait", "max_wait", lambda times, clock: _range(times, clock, NONE), "after"),
    ("Buffer", "buffer", _buffer, "after"),
    ("Shifts", "shifts", _shifts, "at"),
    ("Downtime", "downtime", _downtime, "at"),
    ("Work may not pause", "pauses", lambda *_: "", "at"),
)
