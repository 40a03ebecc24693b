"""Which jobs are late, and which of them no plan could have on time."""

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.calendar import Calendar
from flowshop._model.instance import Instance, tables_of
from flowshop._model.machine_rules import MachineRules
from flowshop._model.tables import NEVER_DUE, Tables
from flowshop._model.times import SKIP
from flowshop._solver.result import Result
from flowshop._solver.schedule import Schedule, columns_of

# An unbroken operation that has skipped this many stops is taken to fit, which can only be early.
_MOST_STOPS_SKIPPED = 64


def has_due_times(shop: Instance) -> bool:
    """Return whether any job has a due time."""
    return bool((tables_of(shop).due != NEVER_DUE).any())


def job_starts(shop: Instance, schedule: Schedule) -> Ints:
    """Return each job's start in ticks, or ``SKIP`` if it has no operation."""
    jobs, _, _, operation_starts, _ = columns_of(schedule)
    starts = job_ends(shop, schedule)
    np.minimum.at(starts, jobs, operation_starts)
    return starts


def job_ends(shop: Instance, schedule: Schedule) -> Ints:
    """Return each job's end in ticks, or ``SKIP`` if it has no operation."""
    jobs, *_, operation_ends = columns_of(schedule)
    ends = np.full(shop.num_jobs, SKIP, np.int64)
    np.maximum.at(ends, jobs, operation_ends)
    return ends


def late_by(shop: Instance, schedule: Schedule) -> Ints:
    """Return the ticks by which each job is late, whatever its weight: 0 if it is not."""
    ends = job_ends(shop, schedule)
    return np.where(ends == SKIP, 0, ends - np.minimum(ends, tables_of(shop).due))


def unavoidable(result: Result) -> Ints:
    """Return ticks by which each job is late at least, in any plan and also alone on the line."""
    late = late_by(result.instance, result.schedule)
    jobs = np.flatnonzero(late)
    late[jobs] = (earliest_ends(result, jobs) - tables_of(result.instance).due[jobs]).clip(min=0)
    return late


def earliest_ends(result: Result, jobs: Ints) -> Ints:
    """Return for each of these jobs a tick before which it cannot end, whatever the others do.

    At each station the job takes the machine that ends it first. A later arrival never ends
    sooner, so no other choice is better. Longest waits and buffers can only delay it, and are left
    out. The result's own times serve only for what had begun before a replan.
    """
    tables = tables_of(result.instance)
    past = tables.past
    now = past.now if past else 0
    arrivals, ends = np.maximum(tables.release[jobs], now), np.zeros(len(jobs), np.int64)
    if past:
        ends = _ends_of_begun(result, now)[jobs]
        arrivals = np.maximum(arrivals, ends)
    for station, rules in enumerate(tables.rules):
        to_come = tables.ticks[jobs, station] != SKIP
        if past:
            to_come &= ~past.begun[jobs, station]
        here = np.flatnonzero(to_come)
        machines = {id(machine): machine for machine in tables.machines_at(station)}.values()
        each = [_end_on(tables, machine, jobs[here], arrivals[here]) for machine in machines]
        arrivals[here] = ends[here] = np.min(each, axis=0)
        if rules.min_wait is not None:
            arrivals[here] += rules.min_wait[jobs[here]]
    return ends


def _ends_of_begun(result: Result, now: int) -> Ints:
    columns = columns_of(result.schedule)
    jobs, *_, begun_ends = columns[:, columns[3] < now]
    ends = np.zeros(result.instance.num_jobs, np.int64)
    np.maximum.at(ends, jobs, begun_ends)
    return ends


def _end_on(tables: Tables, machine: MachineRules, jobs: Ints, arrivals: Ints) -> Ints:
    """Return the earliest ends on one machine, and ``NEVER_DUE`` for jobs that it cannot run."""
    calendar, rules, times = machine.calendar, machine.rules, machine.times[jobs]
    worked = calendar.worked(arrivals)
    # In a replan a preparation may be under way, or done, so none is counted.
    if machine.prepares and not tables.past:
        setups = 0 if rules.setups is None else rules.setups[jobs]
        worked = np.maximum(
            worked + setups * rules.setup_needs_job, _first_changeover(machine)[jobs] + setups
        )
    starts = calendar.resumes(worked)
    if not rules.pauses:
        starts = _unbroken(calendar, starts, times)
    return np.where(times == SKIP, NEVER_DUE, calendar.end(starts, times))


def _first_changeover(machine: MachineRules) -> Ints:
    """Return working time that must pass before each job's setup, because of ``set_up_for``.

    A job is first and has that changeover, or another job is first. Going by way of another job
    may be the quicker, since changeovers need not keep the triangle inequality.
    """
    first, able = machine.first_changeovers, machine.times != SKIP
    if first is None or not able.any():
        return np.zeros_like(machine.times)
    least: Ints = np.minimum(first, (first + machine.times)[able].min())
    return least


def _unbroken(calendar: Calendar, starts: Ints, times: Ints) -> Ints:
    """Put off each start until its operation fits before the next stop."""
    starts, waiting = starts.copy(), np.arange(len(starts))
    for _ in range(_MOST_STOPS_SKIPPED):
        at, work = starts[waiting], times[waiting]
        waiting = waiting[calendar.end(at, work) > at + work.clip(min=0)]
        if not len(waiting):
            break
        next_stops = np.searchsorted(calendar.stops[:, 0], starts[waiting], side="right")
        starts[waiting] = calendar.stops[next_stops, 1]
    return starts
