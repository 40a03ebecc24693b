"""What every report says about a result: the verdict and the findings."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import Ints
from flowshop._common.wording import counted, printable
from flowshop._model.clock import Clock
from flowshop._model.instance import doubts_of, tables_of
from flowshop._model.tables import INFEASIBLE
from flowshop._solver.result import Result, faults_of, ticks_of, value_figure
from flowshop._solver.schedule import Schedule, figures_of
from flowshop._verify.verdict import Fault
from flowshop.io._notes import Note
from flowshop.report import _answers
from flowshop.report._aims import aims, no_rival, proof, sums_and_limits
from flowshop.report._durations import spoken
from flowshop.report._machine_loads import busiest

IF_READ_RIGHT = "if the input was read as meant"
_PLAIN = Clock()
_MOST_FAULTS = 10


class Saving(NamedTuple):
    """The first aim against the jobs in their given order. A worse plan has a negative amount."""

    before: float
    amount: float
    share: float


def saving(result: Result) -> Saving | None:
    """Compare the plan with running the jobs in the order of the file, if that keeps the rules.

    A replan has no such saving, as it cannot go back to that order.
    """
    tables = tables_of(result.instance)
    if tables.past or not ticks_of(result).feasible:
        return None
    before = tables.core.value(_as_listed(result))
    return None if before == INFEASIBLE else _against(result, before)


def _as_listed(result: Result) -> Ints:
    return np.arange(result.instance.num_jobs, dtype=np.int64)


def _against(result: Result, before: int) -> Saving:
    tables = tables_of(result.instance)
    saved = before - value_figure(result)
    share = saved / before if before else -math.inf if saved else 0.0
    aim = tables.aims[0]
    return Saving(tables.value(aim, before), tables.value(aim, saved), share)


def check_lines(doubts: Sequence[str]) -> list[str]:
    """Repeat a reader's doubts, each as one line."""
    return [printable(str(Note.doubt(doubt))) for doubt in doubts]


def alerts(result: Result) -> list[str]:
    """List the first rules that the plan breaks, and then the reader's doubts."""
    lines = [printable(f"Fault: {fault_in_words(fault)}") for fault in faults_of(result)]
    if (rest := len(lines) - _MOST_FAULTS) > 0:
        lines[_MOST_FAULTS:] = [
            f"And {counted(rest, 'more fault')}, marked in a .csv or .xlsx plan."
        ]
    return lines + check_lines(doubts_of(result.instance))


def fault_in_words(fault: Fault) -> str:
    """Return a fault's message without the operation's index, which reports do not show."""
    return re.sub(r"^schedule\[\d+\]: | \(schedule\[\d+\]\)", "", fault.message)


def hedged(claim: str, doubts: Sequence[str]) -> str:
    """Make a sentence depend on the reading, if that is in doubt."""
    return f"{IF_READ_RIGHT.capitalize()}, {claim[0].lower()}{claim[1:]}" if doubts else claim


def verdict(result: Result, clock: Clock = _PLAIN) -> str:
    """Say whether the plan is proven best, or how much at most is left to gain."""
    if not ticks_of(result).feasible:
        faults = counted(len(faults_of(result)), "fault")
        return (
            f"This plan is not feasible: it has {faults}. No plan was found that keeps every rule."
        )
    if result.optimal:
        claim = f"This plan is {proof(result.instance, result.bound_scope)}."
        return hedged(claim, doubts_of(result.instance))
    aim, above = aims(result.instance)[0], value_figure(result) - ticks_of(result).lower_bound
    slack = tables_of(result.instance).value(aim.name, above)
    opening = f"This plan is not proven best. At most {aim.said(slack, clock)} is left to gain"
    if not result.lower_bound:
        return f"{opening}."
    rival = no_rival(result.instance, result.bound_scope)
    if aim.name == "makespan":
        bound = result.lower_bound
        when = clock.label(bound) if clock.start else spoken(bound, clock)
        return f"{opening}: {rival} finishes before {when}."
    return f"{opening}: {rival} has a {aim.noun} below {aim.said(result.lower_bound, clock)}."


def findings(result: Result, clock: Clock = _PLAIN) -> list[str]:
    """Answer a planner's questions, a sentence or two for each. They hold users' text."""
    lines = sums_and_limits(result.instance, clock)
    lines += [*_answers.what_moved(result), *_answers.late_jobs(result, clock)]
    if not result.makespan:
        return lines
    lines += [bottleneck(result, clock), *_answers.changeover_time(result, clock)]
    if ticks_of(result).feasible:
        lines.append(saving_in_words(result, clock))
    return lines + hints(result)


def bottleneck(result: Result, clock: Clock = _PLAIN) -> str:
    """Name the machine that is idle least."""
    load = busiest(result)
    times = load.busy, result.makespan - load.stopped, load.changeover
    busy, whole, changeover = (spoken(time, clock, working=True) for time in times)
    if (busy, whole) == (clock.duration(times[0]), clock.duration(times[1])):
        busy = _PLAIN.label(load.busy)
    whole += " of working time" * bool(load.stopped)
    more = f", and changes over for {changeover}" if load.changeover else ""
    return (
        f"The bottleneck is {load.machine}: it works for {busy} of {whole} "
        f"({load.share:.1%}){more}."
    )


def hints(result: Result) -> list[str]:
    """Name the options that may give a better plan."""
    return [*_answers.aim_hint(result), *_overtaking_hint(result)]


def _overtaking_hint(result: Result) -> list[str]:
    """Name the option of overtaking, unless it is on or is known to gain nothing."""
    shop, tables = result.instance, tables_of(result.instance)
    may_overtake = shop.overtaking or max(shop.machines) > 1
    proven = result.optimal and result.bound_scope == "any_order"
    if may_overtake or proven or tables.core.one_order_suffices:
        return []
    return ["Letting jobs overtake may give a better plan: use --overtaking, or overtaking=True."]


def saving_in_words(result: Result, clock: Clock = _PLAIN) -> str:
    """Say what the plan gains, or loses, against the order in the file or against carrying on."""
    shop, tables = result.instance, tables_of(result.instance)
    if tables.carrying_on:
        sequence, timetable = tables.carrying_on
        other = Schedule(shop, sequence, *timetable)
        if over := tables.exceeded(figures := figures_of(other)):
            return f"Carrying on as planned would exceed the limit on {' and '.join(over)}."
        found: Saving | None = _against(result, tables.figure_of(tables.aims[0], figures))
        rival, there = "Carrying on as planned", "That way"
    else:
        found, rival, there = saving(result), "The order in the file", "In that order"
    if found is None:
        return "The order in the file cannot keep every rule."
    words = _comparison(result, rival, found, clock)
    if not tables.carrying_on:
        if not (tables.has_rules or shop.due):
            return words
        other = Schedule(shop, _as_listed(result), *tables.core.schedule(_as_listed(result)))
    more = _answers.side_effects(shop, other, clock)
    return f"{words} {there}, {more}." if more else words


def _comparison(result: Result, rival: str, found: Saving, clock: Clock) -> str:
    aim = aims(result.instance)[0]
    before, amount, share = found
    has, worse = f"has a {aim.noun} of", "worse"
    if aim.name == "makespan":
        has, worse = "takes", "longer"
    opening = f"{rival} {has} {aim.said(before, clock)}"
    if amount == 0:
        return f"{opening}, the same as this plan."
    change = aim.said(abs(amount), clock) + f" ({percent(abs(share), 1)})" * bool(before)
    if amount > 0:
        return f"{opening}; this plan saves {change}."
    return f"{opening}; this plan is {worse} by {change}."


def runtime(result: Result) -> str:
    """How long the solve took. Most proofs take less than a millisecond."""
    seconds = result.runtime
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.2f} ms"


def percent(share: float, places: int = 2) -> str:
    """A share as text. It is never rounded to zero, which for a gap would read as a proof."""
    if math.isinf(share):
        return "undefined"
    least = 10 ** -(places + 2)
    return f"under {least:.{places}%}" if 0 < share < least else f"{share:.{places}%}"


def aligned(facts: dict[str, str]) -> list[str]:
    """Write a line for each label, with the values under one another."""
    width = max(map(len, facts)) + 1
    return [f"{label + ':':{width}} {value}" for label, value in facts.items()]
