"""Sentences for a planner: the late jobs, the time in changeovers and what a replan moved."""

from collections.abc import Callable

import numpy as np

from flowshop._common.checks import Ints
from flowshop._common.wording import counted
from flowshop._model.aims import due_date_aim
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._model.tables import NEVER_DUE
from flowshop._solver.result import Result
from flowshop._solver.schedule import Schedule, columns_of, preparations_of
from flowshop.report._durations import spoken
from flowshop.report._lateness import has_due_times, late_by, unavoidable

_MOST_NAMED = 3
_LONGEST_NAME = 60


def late_jobs(result: Result, clock: Clock) -> list[str]:
    """Name the latest jobs, and those that no plan could have on time."""
    shop, tables = result.instance, tables_of(result.instance)
    dated = int(np.count_nonzero(tables.due != NEVER_DUE))
    if not dated:
        return []
    late = late_by(shop, result.schedule)
    count = int(np.count_nonzero(late))
    if not count:
        return ["No job is late."]

    def by(ticks: int) -> str:
        return spoken(tables.time(ticks), clock)

    of = counted(dated, "job") + " with a due time" * (dated < shop.num_jobs)
    worst = _worst(shop, late, lambda ticks: f"by {by(ticks)}")
    lines = [f"{count:,} of {of} {_is(count)} late: {worst}."]
    least = unavoidable(result)
    if hopeless := int(np.count_nonzero(least)):
        who = "It" if count == 1 else f"{hopeless:,} of them"
        cannot = "can no longer be" if tables.past else "could not be"
        worst = _worst(shop, least, lambda ticks: f"(at least {by(ticks)} late)")
        lines.append(f"{who} {cannot} on time even alone on the line: {worst}.")
    return lines


def aim_hint(result: Result) -> list[str]:
    """Name the option of aims, if jobs are late and no aim looks at due times."""
    shop = result.instance
    is_aimed_at = due_date_aim([*shop.objective, *shop.at_most])
    if is_aimed_at or not late_by(shop, result.schedule).any():
        return []
    return [
        "This plan does not aim at the due times: "
        'use --objective tardiness, or objective="tardiness".'
    ]


def changeover_time(result: Result, clock: Clock) -> list[str]:
    """Say how much time goes to changeovers and setups, and on which machine the most."""
    shop, tables = result.instance, tables_of(result.instance)
    work, what = preparations_of(result.schedule)[2], _preparations(shop)
    if not work.any():
        return [f"No time goes to {what}."] if what else []
    sums = np.zeros(len(shop.machine_names), np.int64)
    np.add.at(sums, columns_of(result.schedule)[2], work)
    total, most = (
        spoken(tables.time(int(t)), clock, working=True) for t in (sums.sum(), max(sums))
    )
    where = f"{'all' if sums.sum() == max(sums) else 'the most'} on "
    where += _short(shop.machine_names[int(sums.argmax())]) + f" ({most})" * (total != most)
    return [f"{(what or 'changeovers').capitalize()} take {total}, {where}."]


def side_effects(shop: Instance, other: Schedule, clock: Clock) -> str:
    """Say of another schedule what its first aim does not: its late jobs and its changeovers."""
    parts, aim = [], shop.objective[0]
    if has_due_times(shop) and aim != "late-jobs":
        count = int(np.count_nonzero(late_by(shop, other)))
        parts.append(f"{counted(count, 'job') if count else 'no job'} {_is(count)} late")
    if (what := _preparations(shop)) and aim != "changeover":
        total = tables_of(shop).time(int(preparations_of(other)[2].sum()))
        parts.append(f"{what} take {spoken(total, clock, working=True)}")
    return " and ".join(parts)


def what_moved(result: Result) -> list[str]:
    """Count the operations that a replan moved, and the jobs that it added."""
    tables, moves = tables_of(result.instance), result.moved
    if tables.past is None:
        return []
    words = "Nothing moved against the earlier plan"
    if moves:
        jobs = counted(len({new.job for _, new in moves}), "job")
        words = f"{counted(len(moves), 'operation')} of {jobs} moved against the earlier plan"
        if elsewhere := sum(old.machine != new.machine for old, new in moves):
            words += f", {elsewhere:,} to another machine"
    is_new = (tables.past.starts < 0).all(axis=1) & (tables.ticks >= 0).any(axis=1)
    if added := int(is_new.sum()):
        words += f"; {counted(added, 'job')} {_is(added)} new"
    return [f"{words}."]


def _preparations(shop: Instance) -> str:
    """Name the kinds of preparation that the shop has, if any."""
    machines = tables_of(shop).machine_rules
    changes = any(m.rules.families is not None or m.first_changeovers is not None for m in machines)
    setups = any(machine.rules.setups is not None for machine in machines)
    return " and ".join(["changeovers"] * changes + ["setups"] * setups)


def _worst(shop: Instance, amounts: Ints, words: Callable[[int], str]) -> str:
    """List the jobs with the largest amounts, and count the others that have any."""
    count = int(np.count_nonzero(amounts))
    named = np.argsort(-amounts, kind="stable")[: min(count, _MOST_NAMED)].tolist()
    parts = [f"{_short(shop.jobs[job])} {words(int(amounts[job]))}" for job in named]
    *others, last = parts + [f"{count - len(named):,} more"] * (count > len(named))
    return f"{', '.join(others)} and {last}" if others else last


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."


def _is(count: int) -> str:
    return "are" if count > 1 else "is"
