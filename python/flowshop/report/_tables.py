"""What the spreadsheets hold, as rows of plain values."""

import math
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import numpy as np

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, doubts_of, tables_of, times_of
from flowshop._solver.result import Result
from flowshop._solver.schedule import columns_of, preparations_of
from flowshop.report import _summary
from flowshop.report._aims import aims, headline_aims


class Share(float):
    """A fraction, to be shown as a percentage."""


class Heading(str):
    """The title of a column or of a sheet."""


class Alert(str):
    """A sentence that must not be overlooked."""


Cell = str | float | datetime | None
Row = list[Cell]


class Table(NamedTuple):
    name: str
    rows: list[Row]


def plan(result: Result, clock: Clock) -> Table:
    """Every operation, by start time. ``flowshop check`` reads these columns."""
    jobs, stages = result.instance.jobs, result.instance.stages
    rows: list[Row] = [
        [jobs[job], stages[stage], machine, *_span(clock, start, end)]
        for job, stage, machine, start, end in result.schedule
    ]
    return Table("Plan", [_header("job", "stage", "machine", *_span_titles(clock)), *rows])


def order(result: Result, clock: Clock) -> Table:
    """The jobs in sequence, with the times at which each enters and leaves the line."""
    enters: dict[int, float] = {}
    leaves: dict[int, float] = {}
    for job, _, _, start, end in result.schedule:
        enters.setdefault(job, start)
        leaves[job] = end
    rows = [_header("position", "job", *_span_titles(clock))]
    for position, job in enumerate(result.sequence.tolist(), 1):
        span = _span(clock, enters[job], leaves[job]) if job in enters else []
        rows.append([position, result.instance.jobs[job], *span])
    return Table("Order", rows)


def work_lists(result: Result, clock: Clock) -> list[Table]:
    """Each machine's jobs in turn, under its full name, which a sheet's tab may not hold."""
    shop = result.instance
    columns, (begun, done) = columns_of(result.schedule), _summary.working_times(result)
    setups, pauses = preparations_of(result.schedule)[2], columns[4] - columns[3] - (done - begun)
    extra = {"changeover before": setups, "paused": pauses}
    extra = {title: lengths for title, lengths in extra.items() if lengths.any()}
    # These sheets are handed out one by one, without the summary that states the unit.
    unit = f" ({shop.unit})" if shop.unit else ""
    lasting = (title + unit for title in ("duration", "idle before", *extra))
    header = _header("position", "job", *_span_titles(clock), *lasting)
    tables = [Table(name, [_header(name), header]) for name in shop.machine_names]
    time = tables_of(shop).time
    free = [0] * len(tables)
    operations = np.vstack([columns, done - begun, begun - setups, done, *extra.values()])
    for job, _, machine, start, end, work, needed, freed, *more in operations.T.tolist():
        rows = tables[machine].rows
        span = _span(clock, time(start), time(end))
        lengths = map(time, [work, needed - free[machine], *more])
        rows.append([len(rows) - 1, shop.jobs[job], *span, *lengths])
        free[machine] = freed
    return tables


def summary(result: Result, clock: Clock) -> Table:
    """The result in words and figures, and each machine's load."""
    shop, saving = result.instance, _summary.saving(result)
    doubts = doubts_of(shop)
    words = [_summary.verdict(result, clock), *map(Alert, _summary.check_lines(doubts))]
    if result.makespan:
        words += [_summary.bottleneck(result, clock), _summary.saving_in_words(result, clock)]
        words += _summary.hints(result)
    first, *others = headline_aims(shop)
    proven = "yes" if len(aims(shop)) == 1 else "for the first aim"
    if doubts:
        proven = f"{proven}, {_summary.IF_READ_RIGHT}"
    facts: dict[str, Cell] = {
        first.title: result.value,
        "Unit": clock.unit,
        "Starts": clock.start,
        "Ends": clock.start and clock.moment(result.makespan),
        "Lower bound": result.lower_bound,
        "Gap": Share(result.gap) if math.isfinite(result.gap) else "undefined",
        "Proven best": proven if result.optimal else "no",
        "In the file's order": saving and saving.before,
        "Saving": saving and saving.amount,
        **{aim.title: result.measures[aim.name] for aim in others},
        "Jobs": shop.num_jobs,
        "Method": repr(result.method),
        "Seed": str(result.seed),  # As a number, Excel would keep only 15 digits of it.
    }
    rows = [_header(f"Plan for {shop.name}" if shop.name else "Plan")]
    rows.extend([sentence] for sentence in words)
    rows.append([])
    rows.extend([label, value] for label, value in facts.items() if value is not None)
    loads = _summary.loads(result)
    extra = [key for key in ("changeover", "stopped") if any(getattr(one, key) for one in loads)]
    rows += [[], _header("machine", "operations", "busy", "idle", "utilisation", *extra)]
    for load in loads:
        more = (getattr(load, key) for key in extra)
        rows.append([load.machine, load.jobs, load.busy, load.idle, Share(load.share), *more])
    return Table("Summary", rows)


def shop_layouts(shop: Instance) -> Iterator[Table]:
    """The tables that may stand for a shop, the plainest first."""
    times = times_of(shop).tolist()
    if len(shop.dedicated) <= 1:
        titles = ["type"] * len(shop.dedicated)
        types = [[None if t is None else f"{t}" for t in ts] for ts in shop.dedicated.values()]
        rows: list[Row] = [
            [job, *row, *labels] for job, row, *labels in zip(shop.jobs, times, *types, strict=True)
        ]
        yield Table("Jobs", [_header("job", *shop.stages, *titles), *rows])
    if shop.dedicated and max(shop.machines) == 1:
        tables = tables_of(shop)
        rows = [
            [job, *(None if ticks < 0 else tables.time(ticks) for ticks in row)]
            for job, row in zip(shop.jobs, tables.ticks.tolist(), strict=True)
        ]
        yield Table("Jobs", [_header("job", *shop.machine_names), *rows])
    if shop.unit and not shop.dedicated:
        # A row per operation has a title for the unit that is no stage's name.
        rows = [
            [job, stage, time]
            for job, row in zip(shop.jobs, times, strict=True)
            for stage, time in zip(shop.stages, row, strict=True)
            if time is not None
        ]
        yield Table("Jobs", [_header("job", "stage", f"time ({shop.unit})"), *rows])


def _header(*titles: str) -> Row:
    return list(map(Heading, titles))


def _span_titles(clock: Clock) -> list[str]:
    return ["start", "end", *(["start_clock", "end_clock"] if clock.start else [])]


def _span(clock: Clock, start: float, end: float) -> Row:
    return [start, end, clock.moment(start), clock.moment(end)] if clock.start else [start, end]
