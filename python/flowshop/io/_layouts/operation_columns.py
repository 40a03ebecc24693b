"""Find the part of each column in a table with a row per operation.

In such a table jobs repeat, and a job's rows differ in their stage. Titles only choose among the
columns whose cells behave so.
"""

import re
from dataclasses import dataclass

from flowshop.io import _values
from flowshop.io._layouts import hints, titles
from flowshop.io._layouts.reading import Part
from flowshop.io._layouts.structure import Groups
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role
from flowshop.io._options import Options

PLACES = (Role.STAGE, Role.STEP, Role.MACHINE)
_MOST_TRIED = 6
_MOST_NUMBERS = 5
_FULL, _HALF_FULL = 0.75, 0.5
_WHOLE = re.compile(r"\d+(?:[.,]0)?")


@dataclass(frozen=True)
class Operations:
    """The columns of one such reading. Several ``times`` are a fault."""

    groups: Groups
    stage: Column
    step: Column | None
    machine: Column | None
    times: list[Column]

    @property
    def job(self) -> Column:
        return self.groups.key

    @property
    def has_choices(self) -> bool:
        """Whether a job has several rows for one stage."""
        return not self.groups.tells_apart(self.stage)

    def parts(self) -> dict[Part, list[Column]]:
        single = {Part.JOB: self.job, Part.STAGE: self.stage}
        optional = {Part.STEP: self.step, Part.MACHINE: self.machine}
        return {p: [c] if c else [] for p, c in (single | optional).items()} | {
            Part.TIME: self.times
        }


def kind(column: Column) -> Role:
    """What the title suggests or, where it is silent, labels such as J1 and M1."""
    if column.role in (*PLACES, Role.TIME, Role.JOB):
        return column.role
    found = hints.hint(column.title)
    if found is Role.UNKNOWN and column.sample and not column.is_numeric:
        if all(titles.is_numbered_job(str(cell)) for cell in column.sample[:5]):
            return Role.JOB
        if all(titles.is_numbered_stage(str(cell)) for cell in column.sample[:5]):
            return Role.MACHINE
    return found


def find(table: Table, options: Options) -> list[Operations]:
    """Return the assignments that fit, the best first."""
    if options.job_column:
        found = _around(table, table.column(options.job_column, "job_column"))
        return [found] if found else []
    named = next(iter(table.with_role(*titles.NAMING)), None)
    first = named or table.columns[0]
    if named is None or named.is_distinct or named.role is Role.ID:
        around = (_around(table, column) for column in _may_be_jobs(table))
        if fitting := [found for found in around if found and _is_evident(found, first)]:
            return sorted(fitting, key=lambda f: (f.has_choices, kind(f.job) is not Role.JOB))
    found = _around(table, first) if named or _has_places(table, first) else None
    if found and found.has_choices:
        found = _finer(table, found) or found
    return [found] if found else []


def _finer(table: Table, found: Operations) -> Operations | None:
    """A product may come to a stage twice because it is in two orders. Those are then the jobs."""
    for column in _may_be_jobs(table):
        if column is found.job or kind(column) is not Role.JOB:
            continue
        other = _around(table, column)
        if other and other.stage is found.stage and not other.has_choices:
            return other if other.groups.determines(column, found.job) else None
    return None


def _has_places(table: Table, job: Column) -> bool:
    return any(column is not job and column.sample for column in table.with_role(*PLACES))


def _may_be_jobs(table: Table) -> list[Column]:
    numbers = sum(column.is_numeric for column in table.with_role(Role.UNKNOWN))
    if numbers > _MOST_NUMBERS and not table.with_role(Role.TIME):
        return []
    kinds = (Role.JOB, Role.ID, Role.UNKNOWN)
    found = [c for c in table.columns if c.sample and kind(c) in kinds and not _is_work(c)]
    found += [c for c in table.columns if c.sample and hints.names_routes(c.title)]
    return [column for column in found[:_MOST_TRIED] if not column.is_distinct]


def _is_work(column: Column) -> bool:
    """Whether it holds numbers under a title such as "cutting"."""
    is_bare = column.is_numeric and not hints.is_id(column.title)
    return is_bare and kind(column) is Role.UNKNOWN and titles.sounds_like_stage(column.title)


def is_anonymous(column: Column) -> bool:
    """Whether it holds numbers that nothing in the title marks as labels."""
    return column.is_numeric and kind(column) is Role.UNKNOWN and not hints.is_id(column.title)


def _is_evident(found: Operations, first: Column) -> bool:
    """Whether the structure is strong enough to show jobs under a title that is not a job's.

    ``first`` is the column that would name the jobs if each had one row.
    """
    groups, stage = found.groups, found.stage
    if not groups.repeats(found.job) or (len(found.times) > 1 and kind(found.job) is not Role.JOB):
        return False
    hints_at = [kind(found.job) is Role.JOB, kind(stage) in PLACES]
    is_titled = first.role in (Role.JOB, Role.NAME)
    if first.is_distinct and (is_titled or (first.role is Role.UNKNOWN and not first.is_numeric)):
        # "task, order, machine" is an operation, but "order, product, machine" may be a job.
        full = groups.fill(stage) >= _FULL and groups.count(stage) > 1 < groups.count(found.job)
        hinted = all(hints_at) if is_titled else any(hints_at)
        return full and hinted and first.role is not Role.JOB and not found.has_choices
    if is_anonymous(found.job) and kind(stage) not in PLACES:
        full = groups.fill(stage) >= (1 if groups.rows < 12 else _HALF_FULL)
        return full and groups.rows >= 6 and groups.tells_apart(stage)
    return True


def _around(table: Table, job: Column) -> Operations | None:
    """The parts of the other columns, if ``job`` names the jobs."""
    others = [column for column in table.columns if column is not job and column.sample]
    numbers = [c for c in others if c.role in (Role.TIME, Role.UNKNOWN) and c.is_numeric]
    times = [c for c in others if c.role is Role.TIME]
    places = [c for c in table.with_role(*PLACES) if c in others]
    # These could as well be the stages of a table with a row per job.
    if job.is_distinct and (not places or len(numbers) > 1 or (not times and places[0].is_numeric)):
        return None
    groups = Groups(job)
    if groups.repeats(job):
        times = times or _times(table, groups, numbers)
        places = _places(groups, places, [c for c in others if c not in (*times, *places)])
    times = times or numbers
    titled = times and times[0].role is Role.TIME
    if not (places and times):
        return None
    if len(times) > 1 and not titled and (kind(places[0]) not in PLACES or job.is_distinct):
        return None
    return _arranged(groups, places, times)


def _times(table: Table, groups: Groups, numbers: list[Column]) -> list[Column]:
    """The columns of numbers that are neither a job's figures nor labels."""
    numbers = [c for c in numbers if c.title or not table.has_header] or numbers
    if hinted := [c for c in numbers if kind(c) is Role.TIME]:
        return hinted
    numbers = [c for c in numbers if kind(c) is Role.UNKNOWN] or numbers
    varying = list(filter(groups.varies, numbers)) or numbers
    return [c for c in varying if not are_labels(groups, c)] or varying[-1:]


def are_labels(groups: Groups, column: Column) -> bool:
    """Whether a column could name places. Times would hardly give each job the same few numbers."""
    if "" in column.cells[:200] or not groups.varies(column) or _is_work(column):
        return False
    if not column.is_numeric:
        return not _values.is_date(column.sample[0])
    # A data frame may write machine 2 as 2.0, but so it does times.
    is_whole = str.isdecimal if is_anonymous(column) else _WHOLE.fullmatch
    if not all(is_whole(str(cell)) for cell in column.sample):
        return False
    if not is_anonymous(column):
        return groups.count(column) < groups.rows or groups.count(groups.key) == 1
    full = groups.fill(column) >= (_FULL if groups.rows < 12 else _HALF_FULL)
    telling = groups.rows >= 6 or groups.counts(column)
    return full and telling and groups.tells_apart(column) and groups.repeats(column)


def _places(groups: Groups, titled: list[Column], spare: list[Column]) -> list[Column]:
    """The columns that say where or when a row runs, the likeliest stage first."""
    kinds = (*PLACES, Role.UNKNOWN, Role.ID, Role.JOB)
    labels = [c for c in spare if kind(c) in kinds or hints.may_order(c.title)]
    labels = [c for c in labels if are_labels(groups, c) and groups.count(c) < groups.rows]
    places = titled + [c for role in PLACES for c in labels if kind(c) is role]
    # A word that no two rows share is an operation's id.
    ids = [c for c in places if not (c.is_numeric or c.role is Role.MACHINE) and c.is_distinct]
    places = [c for c in places if c not in ids] or places
    rest = [c for c in labels if c not in places]
    unknown = [c for c in rest if kind(c) is Role.UNKNOWN]
    if not unknown and kind(groups.key) is Role.JOB and all(c.is_distinct for c in places):
        # With nothing better, any words will do that each job has once, as under "type".
        words = [c for c in spare if not c.is_numeric and are_labels(groups, c)]
        unknown = [c for c in words if groups.fill(c) >= _FULL]
    steps = [c for c in rest if _counts_steps(groups, c)][:1]
    if any(kind(c) is Role.STEP and c.is_numeric for c in places):
        steps = []
    if not any(kind(c) in (Role.STAGE, Role.MACHINE) and c.role is not Role.STEP for c in places):
        worded = any(not c.is_numeric and not groups.counts(c) for c in places)
        found = [c for c in unknown if groups.tells_apart(c) and c not in steps]
        found.sort(key=lambda c: (c.is_numeric, -groups.fill(c)))
        if found and (not worded or groups.count(places[0]) == groups.rows):
            places = [c for c in places if c.is_numeric and groups.repeats(c)] + found[:1]
    if places and not groups.tells_apart(*places):
        places += [c for c in unknown if groups.tells_apart(*places, c) and c not in steps][:1]
    return places + [c for c in steps if places or kind(c) is Role.UNKNOWN]


def _counts_steps(groups: Groups, column: Column) -> bool:
    titled = column.is_numeric and (hints.may_order(column.title) or kind(column) is Role.ID)
    full = groups.tells_apart(column) and groups.fill(column) > _HALF_FULL
    return full and (titled or groups.counts(column))


def _arranged(groups: Groups, places: list[Column], times: list[Column]) -> Operations:
    """Share out the parts of stage, step and machine."""
    steps = [c for c in places if c.is_numeric and kind(c) is Role.STEP]
    steps += [c for c in places if kind(c) not in PLACES and _counts_steps(groups, c)][::-1]
    step = steps[0] if steps and len(places) > 1 else None
    stage, *rest = (column for column in places if column is not step)
    machines = [c for c in rest if kind(c) is Role.MACHINE]
    machine = next(iter(machines), None)
    if not groups.tells_apart(stage):
        machine = machine or next((c for c in rest if kind(c) is Role.UNKNOWN), None)
        # Rows of one stage with their own step numbers follow each other.
        if step and machine and groups.tells_apart(step) and groups.tells_apart(machine):
            stage, machine = machine, None
    if step and not machine and kind(stage) not in (Role.STAGE, Role.STEP):
        # Machines that share a step number are a choice.
        shared = groups.varies(step) and not groups.tells_apart(step)
        if shared and groups.tells_apart(step, stage):
            stage, step, machine = step, None, stage
    return Operations(groups, stage, step, machine, times)
