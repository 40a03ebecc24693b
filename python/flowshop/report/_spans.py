"""What the rules add to a plan's operations: the spans and moments that every chart shows."""

from typing import NamedTuple

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.calendar import merged
from flowshop._model.instance import Instance, tables_of
from flowshop._model.moments import counted_stops
from flowshop._model.record import stated
from flowshop._model.shop_clock import clock_of
from flowshop._model.stage import named_machines
from flowshop._model.station_rules import NO_JOB
from flowshop._model.tables import NEVER_DUE
from flowshop._solver.result import Result, ticks_of
from flowshop._solver.schedule import columns_of, preparations_of
from flowshop.report._lateness import late_by


class Span(NamedTuple):
    """A stretch of time. ``place`` is its job's in the plan's order, from 0, or ``NO_JOB``."""

    place: int
    start: float
    end: float


class Dates(NamedTuple):
    """A job's release, its due time if it has one, and how far its end lies past that."""

    release: float
    due: float | None
    late_by: float


def machine_bars(result: Result, slices: int | None = None) -> list[list[Span]]:
    """Return each machine's operations by start time; with `slices`, those that would show."""
    jobs, _, machines, starts, ends = columns_of(result.schedule)
    places, spans = np.argsort(result.sequence)[jobs], np.c_[starts, ends]
    counts = np.bincount(machines, minlength=len(result.instance.machine_names))
    rows = np.split(np.argsort(machines, kind="stable"), np.cumsum(counts)[:-1])
    return [_listed(result, places[row], spans[row], slices) for row in rows]


def machine_spans(result: Result, slices: int | None = None) -> list[dict[str, list[Span]]]:
    """Return each machine's spans by kind, in order of time. A kind without any is left out.

    The kinds are "changeover", with the setup; "blocked", while a finished job cannot leave;
    "downtime"; "off_shift", where that is no downtime; and "pause", a stop within an operation.
    The first two run on through stops. No span is empty, or reaches past the plan's end.
    With `slices`, only those that would show are listed.
    """
    tables, whole = tables_of(result.instance), ticks_of(result).makespan
    if not tables.has_rules and not tables.past:
        return [{} for _ in tables.machine_rules]
    jobs, _, machines, starts, ends = columns_of(result.schedule)
    places = np.argsort(result.sequence)[jobs]
    _, prepared_from, _ = preparations_of(result.schedule)
    leaves = _leaving_times(result, prepared_from)

    def listed(owners: Ints | None, spans: Ints) -> list[Span]:
        kept = spans[:, 0] < spans[:, 1]
        who = np.full(len(spans), NO_JOB) if owners is None else owners
        return _listed(result, who[kept], spans[kept], slices)

    found = []
    for number, downtime in enumerate(_downtimes(result.instance)):
        here = np.flatnonzero(machines == number)
        stops = tables.machine_rules[number].calendar.stops
        stops = stops[stops[:, 0] < whole].clip(max=whole)
        up = np.concatenate([[0], downtime.ravel(), [whole]]).clip(max=whole).reshape(-1, 2)
        paused, pauses = _overlaps(np.c_[starts[here], ends[here]], stops)
        kinds = {
            "changeover": listed(places[here], np.c_[prepared_from[here], starts[here]]),
            "blocked": listed(places[here], np.c_[ends[here], leaves[here]]),
            "off_shift": listed(None, _overlaps(up, stops)[1]),
            "downtime": listed(None, downtime.clip(max=whole)),
            "pause": listed(places[here][paused], pauses),
        }
        found.append({kind: spans for kind, spans in kinds.items() if spans})
    return found


def job_dates(result: Result) -> list[Dates]:
    """Return each job's dates, in the plan's order. A job that visits no machine is never late."""
    tables = tables_of(result.instance)
    late = late_by(result.instance, result.schedule)
    release, due, late = np.stack([tables.release, tables.due, late])[:, result.sequence]
    dated = due != NEVER_DUE
    dues = tables.times(due * dated).astype(object)
    dues[~dated] = None
    return list(
        map(Dates, tables.times(release).tolist(), dues.tolist(), tables.times(late).tolist())
    )


def _listed(result: Result, places: Ints, spans: Ints, slices: int | None) -> list[Span]:
    """List spans that lie in order of time. If there are more than `slices`, thin them as a screen
    does: cut the plan into so many slices, and let the span at the middle of each fill it.
    """
    if slices and len(spans) > slices:
        edges = np.linspace(0, ticks_of(result).makespan, slices + 1).astype(np.int64)
        middles = edges[:-1] + np.diff(edges) // 2
        first, last = np.searchsorted(middles, spans.T)
        seen = first < last
        # One always stays, so that the key still names its kind.
        seen[0] = True
        starts, ends = np.minimum(spans[:, 0], edges[first]), np.maximum(spans[:, 1], edges[last])
        places, spans = places[seen], np.c_[starts, ends][seen]
    return list(map(Span, places.tolist(), *tables_of(result.instance).times(spans.T).tolist()))


def _overlaps(spans: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Return the parts of spans that lie in stops: the index of their span, and from and to."""
    first = np.searchsorted(stops[:, 1], spans[:, 0], side="right")
    counts = (np.searchsorted(stops[:, 0], spans[:, 1]) - first).clip(min=0)
    owners = np.repeat(np.arange(len(spans)), counts)
    nth = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
    return owners, stops[first[owners] + nth].clip(spans[owners, :1], spans[owners, 1:])


def _downtimes(shop: Instance) -> list[Ints]:
    """Return each machine's downtime in ticks. Its calendar no longer tells that from shifts."""
    tables, clock, line = tables_of(shop), clock_of(shop), shop.line
    found = []
    for station in tables.stations:
        stage = line[station.stage]
        for machine in named_machines(stage) or [None] * station.machines:
            given = (stated(owner, "downtime") for owner in (stage, machine) if owner)
            stops = [counted_stops(each, clock).rescaled(tables.scale) for each in given if each]
            found.append(merged(np.concatenate([np.zeros((0, 2), np.int64), *stops]).clip(min=0)))
    return found


def _leaving_times(result: Result, prepared_from: Ints) -> Ints:
    """Return when each operation's job leaves its machine."""
    tables = tables_of(result.instance)
    jobs, stages, machines, starts, ends = columns_of(result.schedule)
    onward = _of_next(jobs, np.lexsort((stages, jobs)), starts, last=ends)
    needed = _of_next(machines, np.argsort(machines, kind="stable"), prepared_from, last=onward)
    latest = np.maximum(ends, np.minimum(needed, onward))
    stations = np.array([machine.station for machine in tables.machine_rules])[machines]
    leaves: Ints = ends.copy()
    for station, rules in enumerate(tables.rules):
        if rules.buffer is not None:
            here = np.flatnonzero((stations == station) & (ends < onward))
            leaves[here] = _into_buffer(rules.buffer, ends[here], latest[here], onward[here])
    return leaves


def _of_next(groups: Ints, order: Ints, values: Ints, *, last: Ints) -> Ints:
    """Return for each item the value of the next in its group, or its own `last` if none is."""
    found, same = last.copy(), groups[order[:-1]] == groups[order[1:]]
    found[order[:-1][same]] = values[order[1:][same]]
    return found


def _into_buffer(room: int, ends: Ints, latest: Ints, onward: Ints) -> Ints:
    """Return when each job leaves: once a place is free for it until its next operation starts.

    A plan does not say who gets a free place. It does say by when each machine is needed again, so
    the stays from that `latest` moment are booked first. The rest go to the jobs as they end.
    """
    moments, at = np.unique(np.concatenate([ends, latest, onward]), return_inverse=True)
    since, must, until = at.reshape(3, -1)
    size = len(moments)
    taken = np.cumsum(np.bincount(must, minlength=size) - np.bincount(until, minlength=size))
    leaves = since.copy()
    for job in np.argsort(ends, kind="stable").tolist():
        full = np.flatnonzero(taken[since[job] : must[job]] >= room)
        if len(full):
            leaves[job] += full[-1] + 1
        taken[leaves[job] : must[job]] += 1
    found: Ints = moments[leaves]
    return found
