"""The sheets that open a plan's workbook: the summary, and those with a row for each job."""

import math

import numpy as np

from flowshop._model.clock import Clock
from flowshop._model.instance import doubts_of, tables_of
from flowshop._model.times import SKIP
from flowshop._solver.result import Result, value_in
from flowshop.report import _machine_loads, _summary
from flowshop.report._aims import aims, headline_aims
from flowshop.report._columns import Columns, Times, picked, table
from flowshop.report._lateness import job_ends, job_starts, late_by, unavoidable
from flowshop.report._tables import Alert, Cell, Sentence, Share, Table, header


def summary(result: Result, clock: Clock) -> Table:
    """The result in words and figures, and each machine's load."""
    shop, saving = result.instance, _summary.saving(result)
    doubts = doubts_of(shop)
    words = [Sentence(_summary.verdict(result, clock)), *map(Alert, _summary.alerts(result))]
    words += map(Sentence, _summary.findings(result, clock))
    first, *others = headline_aims(shop)
    proven = "yes" if len(aims(shop)) == 1 else "for the first aim"
    if doubts:
        proven = f"{proven}, {_summary.IF_READ_RIGHT}"
    facts: dict[str, Cell] = {
        first.title: result.value,
        "Unit": clock.unit,
        "Starts": clock.start,
        "Ends": clock.start and clock.moment(result.makespan),
        "Lower bound": result.lower_bound if math.isfinite(result.lower_bound) else None,
        "Gap": Share(result.gap) if math.isfinite(result.gap) else "undefined",
        "Proven best": proven if result.optimal else "no",
        "In the file's order": saving and saving.before,
        "Saving": saving and saving.amount,
        **{aim.title: value_in(result, aim.name) for aim in others},
        "Jobs": shop.num_jobs,
        "Method": repr(result.method),
        "Seed": str(result.seed),  # As a number, Excel would keep only 15 digits of it.
    }
    rows = [header(f"Plan for {shop.name}" if shop.name else "Plan")]
    rows.extend([sentence] for sentence in words)
    rows.append([])
    rows.extend([label, value] for label, value in facts.items() if value is not None)
    loads = _machine_loads.loads(result)
    extra = [key for key in ("changeover", "stopped") if any(getattr(one, key) for one in loads)]
    rows += [[], header("machine", "operations", "busy", "idle", "utilisation", *extra)]
    for load in loads:
        more = (getattr(load, key) for key in extra)
        rows.append([load.machine, load.jobs, load.busy, load.idle, Share(load.share), *more])
    return Table("Summary", rows)


def order(result: Result, clock: Clock) -> Table:
    """The jobs in sequence, with the times at which each enters and leaves the line."""
    shop, jobs = result.instance, result.sequence
    starts, ends = job_starts(shop, result.schedule)[jobs], job_ends(shop, result.schedule)[jobs]
    columns: Columns = {
        "position": range(1, len(jobs) + 1),
        "job": picked(shop.jobs, jobs),
        **Times(shop, clock).both({"start": starts, "end": ends}, where=ends != SKIP),
    }
    return table("Order", columns)


def due_dates(result: Result, clock: Clock) -> Table:
    """Every job's end against its due time: the latest first, then those with least to spare."""
    shop, times = result.instance, Times(result.instance, clock)
    due, ends = tables_of(shop).due, job_ends(shop, result.schedule)
    judged = times.dated & (ends != SKIP)
    jobs = np.lexsort((ends, np.where(judged, due - ends, 0), ~judged))
    due, ends, judged = due[jobs], ends[jobs], judged[jobs]
    late, least = late_by(shop, result.schedule)[jobs], unavoidable(result)[jobs]
    columns: Columns = {
        "job": picked(shop.jobs, jobs),
        "end": times.readable(ends, where=ends != SKIP),
        "due": times.readable(due, where=times.dated[jobs]),
        times.titled("late by"): times.numbers(late, where=judged),
        times.titled("to spare"): times.numbers(due - ends + late, where=judged),
        times.titled("late in any plan by"): times.numbers(least, where=least > 0),
    }
    return table("Due dates", columns)
