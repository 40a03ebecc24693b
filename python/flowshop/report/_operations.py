"""The tables with a row for each operation: the plan, the work lists and what a replan moved."""

from collections.abc import Iterable

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._solver.result import Result, faults_of
from flowshop._solver.schedule import columns_of, preparations_of
from flowshop.report._columns import Columns, Times, picked, table
from flowshop.report._lateness import has_due_times, late_by
from flowshop.report._machine_loads import working_times
from flowshop.report._summary import fault_in_words
from flowshop.report._tables import Cell, Table, header


def plan(result: Result, clock: Clock) -> Table:
    return table("Plan", plan_columns(result, clock))


def plan_columns(result: Result, clock: Clock) -> Columns:
    """Every operation, by start time. ``flowshop check`` reads the first five columns.

    The shop's rules decide which columns there are, so that all its plans have the same.
    Only a plan that breaks them has ``fault``.
    """
    shop, times = result.instance, Times(result.instance, clock)
    rules = tables_of(shop).machine_rules
    jobs, stages, machines, starts, ends = columns_of(result.schedule)
    columns: Columns = {
        "job": picked(shop.jobs, jobs),
        "stage": picked(shop.stages, stages),
        "machine": picked(shop.machine_names, machines),
        **times.both({"start": starts, "end": ends}),
    }
    if shop.families:
        columns["family"] = picked(shop.families, jobs)
    if any(machine.prepares for machine in rules):
        _, begins, work = preparations_of(result.schedule)
        columns["changeover"] = times.numbers(work)
        columns |= times.both({"changeover_start": begins}, where=work > 0)
    if any(machine.calendar for machine in rules):
        columns["paused"] = times.numbers(_paused(result))
    if has_due_times(shop):
        # Only a job's last operation has them, so that the column adds up to the tardiness.
        last = np.zeros(shop.num_jobs, np.int64)
        np.maximum.at(last, jobs, stages)
        dated = times.dated[jobs] & (stages == last[jobs])
        columns |= times.both({"due": tables_of(shop).due[jobs]}, where=dated)
        columns["late_by"] = times.numbers(late_by(shop, result.schedule)[jobs], where=dated)
    if faults_of(result):
        columns["fault"] = _faults(result, zip(columns["job"], columns["machine"], strict=True))
    return columns


def _faults(result: Result, operations: Iterable[tuple[Cell, Cell]]) -> list[str | None]:
    """Each operation's faults. Those of the whole plan, such as a limit's, go in row 1."""
    rows = {operation: row for row, operation in enumerate(operations)}
    found: list[list[str]] = [[] for _ in rows]
    for fault in faults_of(result):
        found[rows.get((fault.job, fault.machine), 0)].append(fault_in_words(fault))
    return ["; ".join(messages) or None for messages in found]


def work_lists(result: Result, clock: Clock) -> list[Table]:
    """Each machine's jobs in turn, under its full name, which a sheet's tab may not hold."""
    shop, times = result.instance, Times(result.instance, clock)
    jobs, _, machines, starts, ends = columns_of(result.schedule)
    (begun, done), (_, begins, setups) = working_times(result), preparations_of(result.schedule)
    order = np.argsort(machines, kind="stable")
    firsts = np.searchsorted(machines[order], np.arange(len(shop.machine_names) + 1))
    turns, free = np.empty_like(order), np.empty_like(order)
    turns[order] = np.arange(len(order)) - firsts[machines[order]]
    free[order] = np.roll(done[order], 1)
    lengths = {"duration": done - begun, "idle before": begun - setups - free * (turns > 0)}
    extra = {"changeover before": setups, "paused": _paused(result)}
    lengths |= {title: ticks for title, ticks in extra.items() if ticks.any()}
    columns: Columns = {
        "position": (turns + 1).tolist(),
        "job": picked(shop.jobs, jobs),
        **times.both({"start": starts, "end": ends}),
        **{times.titled(title): times.numbers(ticks) for title, ticks in lengths.items()},
    }
    if setups.any():
        columns["changeover start"] = times.readable(begins, where=setups > 0)
    if shop.families:
        columns["family"] = picked(shop.families, jobs)
    if has_due_times(shop):
        columns["due"] = times.readable(tables_of(shop).due[jobs], where=times.dated[jobs])
    titles, *rows = table("", columns).rows
    return [
        Table(name, [header(name), titles, *picked(rows, order[first:end])])
        for name, first, end in zip(shop.machine_names, firsts, firsts[1:], strict=False)
    ]


def moved(result: Result, clock: Clock) -> Table:
    """What a replan changed. No title is a plan's, so ``flowshop check`` passes this sheet by."""
    shop, times, moves = result.instance, Times(result.instance, clock), result.moved
    scale = tables_of(shop).scale
    spans = [[round(time * scale) for each in move for time in each[3:]] for move in moves]
    old_starts, old_ends, starts, ends = np.array(spans, np.int64).reshape(-1, 4).T
    columns: Columns = {
        "job": [shop.jobs[new.job] for _, new in moves],
        "stage": [shop.stages[new.stage] for _, new in moves],
        "old machine": [old.machine for old, _ in moves],
        "new machine": [new.machine for _, new in moves],
        "old start": times.readable(old_starts),
        "new start": times.readable(starts),
        "old end": times.readable(old_ends),
        "new end": times.readable(ends),
        times.titled("ends later by"): times.numbers(ends - old_ends),
    }
    return table("Moved", columns)


def _paused(result: Result) -> Ints:
    (*_, starts, ends), (begun, done) = columns_of(result.schedule), working_times(result)
    paused: Ints = ends - starts - (done - begun)
    return paused
