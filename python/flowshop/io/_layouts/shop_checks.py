"""Doubt a shop that no plant would have, whatever the layout that it was read from."""

import re
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from flowshop._common.checks import shown
from flowshop.io._layouts import hints, machine_lists, titles
from flowshop.io._layouts.machine_names import stem_of
from flowshop.io._layouts.operation_columns import kind
from flowshop.io._layouts.reading import Part, Reading
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Routings, Tables
from flowshop.io._names import key, listing, option
from flowshop.io._notes import Note
from flowshop.io._options import Options

_MOST_MARKERS = 3


def shop_doubts(tables: Tables, reading: Reading, options: Options) -> Iterator[Note]:
    routings = tables.routings
    yield from _marker_doubts(routings, reading)
    yield from _list_doubts(routings, reading)
    if not options.type_column:
        yield from _private_machine_doubts(tables, reading)
    if not options.stage_columns:
        yield from _series_doubts(routings, reading)
        yield from _text_order_doubts(routings, reading)
        yield from _lone_stage_doubts(routings, reading)
        yield from _diagonal_doubts(tables, options)


def _marker_doubts(routings: Routings, reading: Reading) -> Iterator[Note]:
    """Doubt a number such as 9999 that towers over the times, as a mark for "not allowed" does."""
    times = routings.time
    high = times.max(initial=0, where=times > 0)
    for _ in range(_MOST_MARKERS):
        below = times.max(initial=0, where=times < high)
        if high < 99 or not below:
            return
        if high >= 4 * below and _is_marker(routings, high, high / below):
            row = reading.table.row_name(int(routings.row[np.argmax(times == high)]))
            yield Note.doubt(
                f"{high:.15g} ({row}) is read as a time, but is so far above the others that it "
                'may mean "not allowed"; if so, put a dash in its place'
            )
        high = below


def _is_marker(routings: Routings, value: float, ratio: float) -> bool:
    digits, marked = f"{value:.15g}", routings.time == value
    if set(digits) == {"9"}:
        return True
    stages, repeats = routings.stage.codes, marked.sum() > 1
    # A stage such as curing may take every job the same long time.
    mixed = np.isin(stages[(routings.time > 0) & ~marked], np.unique(stages[marked])).any()
    if digits.rstrip("0") == "1":
        return ratio >= 100 or bool(mixed and ratio >= (5 if repeats and value > 100 else 10))
    return bool(mixed and ratio >= 20 and repeats)


def _list_doubts(routings: Routings, reading: Reading) -> Iterator[Note]:
    """Doubt what may be lists of machines, if they are read as names or are left out."""
    table, places = reading.table, reading.columns(Part.STAGE)
    used = reading.columns(Part.MACHINE) + reading.columns(Part.TYPE)
    for column in used + [c for c in places if kind(c) is Role.MACHINE]:
        cells = list(dict.fromkeys(map(str, column.sample)))
        odd = next((c for c in cells if machine_lists.may_be_list(c)), None)
        if odd and not routings.alternatives:
            yield Note.doubt(
                f"{shown(odd)} in {table.name(column)} is read as one machine; "
                "if it is a choice of machines, put | between them"
            )
    for column in reading.unaccounted():
        if kind(column) in (Role.UNKNOWN, Role.MACHINE) and not column.is_numeric:
            lists = machine_lists.lists_among(dict.fromkeys(map(str, column.sample)))
            parts = [part for parts in lists.values() for part in parts]
            if lists and (kind(column) is Role.MACHINE or all(map(stem_of, parts))):
                yield Note.doubt(
                    f"{table.name(column)} is left out, but could list the machines that can run "
                    f"each job; if so, name it with {option('type_column')}"
                )


def _private_machine_doubts(tables: Tables, reading: Reading) -> Iterator[Note]:
    """Jobs that share no machine are no scheduling problem."""
    routings, jobs = tables.routings, tables.orders.count
    for name in sorted(routings.dedicated) if jobs > 2 else ():
        machines = routings.machine[routings.stage.codes == routings.stage.names.index(name)]
        if len(set(machines.tolist()) - {None}) == jobs:
            yield Note.doubt(
                f"every job has a machine of its own at {shown(name)}; if {listing(machines[:3])} "
                "are no machines, give their column another title, such as 'note'"
            )
    stage = reading.column(Part.STAGE)
    if stage and 1 < jobs < len(stage.cells) and stage.is_distinct:
        yield Note.doubt(
            f"no two rows share a stage, so {reading.table.name(stage)} may hold the operations' "
            "ids; add a column 'stage' or 'machine' that says where each runs"
        )


def _series_doubts(routings: Routings, reading: Reading) -> Iterator[Note]:
    """Doubt stages like "Oven-1" and "Oven-2" that a job passes one after the other."""
    names, stage = routings.stage.names, reading.column(Part.STAGE)
    if stage and (kind(stage) in (Role.STAGE, Role.STEP) or reading.column(Part.STEP)):
        return
    stems = [key(stem_of(name)) for name in names]
    alike: list[str] = []
    for stem, members in groupby(
        sorted(range(len(names)), key=stems.__getitem__), stems.__getitem__
    ):
        codes = list(members)
        if len(codes) < 2 or not stem or _only_numbers_stages(stem, len(codes) == len(names)):
            continue
        visits = routings.order[np.isin(routings.stage.codes, codes) & (routings.time > 0)]
        if np.bincount(visits, minlength=1).max() > 1:
            alike += [names[code] for code in codes]
    if alike:
        remedy = "add a column 'stage' that gives them one name"
        if not stage:
            remedy = f"title the later columns like {shown('or ' + alike[1])}"
        yield Note.doubt(
            f"{listing(alike)} are read as stages in series, but could be alternatives. If a job "
            f"needs only one of a kind, {remedy}; if it needs all, give {option('stage_columns')}"
        )


def _text_order_doubts(routings: Routings, reading: Reading) -> Iterator[Note]:
    """Doubt stages in the order M1, M10, M2, which sorting them as text gives."""
    names = routings.stage.names
    line = list(map(key, names))
    padded = [re.sub(r"\d+", lambda number: number[0].zfill(20), name) for name in line]
    early = next((k for k in range(len(line) - 1) if padded[k] > padded[k + 1]), None)
    # Sorting may or may not count a space or a bracket as coming before the digits.
    heads = [re.sub(r"(?<=\d)\D+$", "", name) for name in line]
    if (
        early is None
        or reading.column(Part.STEP)
        or (line != sorted(line) and heads != sorted(heads))
    ):
        return
    yield Note.doubt(
        f"{shown(names[early])} comes before {shown(names[early + 1])}, as after sorting the "
        f"stages as text; {option('stage_columns')} gives the line's order"
    )


def _only_numbers_stages(stem: str, is_whole_line: bool) -> bool:
    """Whether a stem is like "M" or "step", and so names no kind of machine."""
    if titles.is_station_word(stem):
        return True
    if is_whole_line:
        return not (titles.sounds_like_stage(stem) or stem == "line")
    return stem.isalpha() and hints.hint(stem) is not Role.UNKNOWN


def _lone_stage_doubts(routings: Routings, reading: Reading) -> Iterator[Note]:
    """One stage beside labels that nothing explains is often a row per operation."""
    if len(routings.stage.names) > 1 or reading.column(Part.STAGE):
        return
    kinds = (Role.UNKNOWN, Role.JOB, Role.STAGE, Role.STEP, Role.MACHINE)
    for column in reading.unaccounted():
        labels = not column.is_numeric or hints.is_id(column.title)
        repeats = len(set(column.sample)) < len(column.sample)
        if labels and repeats and kind(column) in kinds and column.role not in titles.NAMING:
            yield Note.doubt(
                f"the shop has one stage, and {reading.table.name(column)} is left out; if each "
                "row is an operation, title the columns 'job', 'stage' and 'time'"
            )
            return


def _diagonal_doubts(tables: Tables, options: Options) -> Iterator[Note]:
    routings, size = tables.routings, tables.orders.count
    if size < 3 or len(routings.stage.names) != size or options.rows:
        return
    work = routings.time > 0
    if work.sum() == size * (size - 1) and (routings.order != routings.stage.codes)[work].all():
        yield Note.doubt(
            "the times form a square with an empty diagonal, as changeovers do; "
            f'if they are the times of jobs, give {option("rows")}: "jobs"'
        )
