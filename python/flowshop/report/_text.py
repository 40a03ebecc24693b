"""A result in plain words, for a terminal."""

from flowshop._common.wording import counted, paragraph
from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._model.times import SKIP
from flowshop._solver.result import Result, value_in
from flowshop._solver.schedule import Operation
from flowshop.report._aims import Aim, headline_aims
from flowshop.report._durations import spoken
from flowshop.report._lateness import job_starts, late_by
from flowshop.report._summary import (
    alerts,
    aligned,
    findings,
    percent,
    runtime,
    verdict,
)

_MOST_MOVES = 10


def to_text(result: Result, clock: Clock) -> str:
    kernel = tables_of(result.instance).core.kernel
    figures = facts(result, clock)
    figures["Method"] += f", {kernel} kernel"
    lines = ["Order:", *_order(result, clock), "", *_moves(result, clock), *aligned(figures), ""]
    lines += [verdict(result, clock), *_stall(result), *alerts(result)]
    return paragraph(lines + findings(result, clock))


def facts(result: Result, clock: Clock) -> dict[str, str]:
    """The figures that a summary opens with, by title."""
    first, *others = headline_aims(result.instance)
    found = {
        first.title: _figure(first, result.value, clock),
        "Lower bound": _figure(first, result.lower_bound, clock),
        "Gap": percent(result.gap),
        **{aim.title: _figure(aim, value_in(result, aim.name), clock) for aim in others},
    }
    if clock.start is not None:
        found |= {"Starts": clock.label(0), "Ends": clock.label(result.makespan)}
    return found | {"Method": f"{result.method._name}, {runtime(result)}"}


def _stall(result: Result) -> list[str]:
    if result.stop_reason != "stalled" or result.optimal:
        return []
    said = "The search stopped because it had long found no better plan."
    if result.method._default_time_limit() is None:
        return [said]
    return [f"{said} Give a time limit to search for longer."]


def _figure(aim: Aim, value: float, clock: Clock) -> str:
    """The exact figure, as files have it, and beside it how people would say it."""
    exact, said = aim.amount(value, clock), aim.said(value, clock)
    return exact if said == exact else f"{exact} ({said})"


def _order(result: Result, clock: Clock) -> list[str]:
    """A line for each job: with a start, when it enters the line; and by how much it is late."""
    shop, time = result.instance, tables_of(result.instance).time
    entered: dict[int, str] = {}
    if clock.start is not None:
        starts = enumerate(job_starts(shop, result.schedule).tolist())
        entered = {job: f"{clock.label(time(at))}  " for job, at in starts if at != SKIP}
    late = enumerate(late_by(shop, result.schedule).tolist() if shop.due else ())
    notes = {job: f"  (late by {spoken(time(ticks), clock)})" for job, ticks in late if ticks}
    names = shop.jobs
    digits, width = len(str(len(names))), max(map(len, entered.values()), default=0)
    return [
        f"  {place:>{digits}}. {entered.get(job, ''):{width}}{names[job]}{notes.get(job, '')}"
        for place, job in enumerate(result.sequence.tolist(), 1)
    ]


def _moves(result: Result, clock: Clock) -> list[str]:
    """The moves of a replan that come first, since the floor must hear of those soonest."""
    if not result.moved:
        return []
    moves = sorted(result.moved, key=lambda move: min(move[0].start, move[1].start))
    lines = [f"  {_move(result, *move, clock)}" for move in moves[:_MOST_MOVES]]
    if (rest := len(moves) - _MOST_MOVES) > 0:
        lines.append(f"  and {counted(rest, 'later move')}; a plan written as .xlsx lists them all")
    return ["Moved:", *lines, ""]


def _move(result: Result, old: Operation, new: Operation, clock: Clock) -> str:
    changes = [f"from {old.machine} to {new.machine}"] * (old.machine != new.machine)
    verb, was, now = "starts", old.start, new.start
    if was == now:
        verb, was, now = "ends", old.end, new.end
    if was != now:
        shift = f"{spoken(round(abs(now - was), 6), clock)} {'later' if now > was else 'earlier'}"
        changes.append(f"{verb} {shift}, at {clock.label(now)}")
    shop = result.instance
    return f"{shop.jobs[new.job]} at {shop.stages[new.stage]}: {', '.join(changes)}"
