"""Find the part of each column in a table with a row per job."""

import re
from collections.abc import Sequence
from itertools import pairwise

from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import (
    hints,
    machine_lists,
    stage_checks,
    titles,
)
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role
from flowshop.io._names import listing, option, tokens
from flowshop.io._options import Options

_NOT_YET = {"tbd", "tba", "?"}


def job_column(table: Table, options: Options, taken: list[Column | None]) -> Column | None:
    """Go by the titles, or else take the first column or one of distinct words."""
    if options.job_column:
        return table.column(options.job_column, "job_column")
    free = [column for column in table.columns if column not in taken and any(column.cells)]
    titled = [column for column in table.with_role(*titles.NAMING) if column in free]
    if titled and titled[0].role is Role.JOB:
        return titled[0]
    if titled:  # Such as an order number beside a repeated product.
        return next((c for c in titled if c.is_distinct and all(c.cells)), titled[0])
    # Types that never repeat are names, if they come first or are titled like "product type".
    for column in (c for c in table.with_role(Role.TYPE) if c in free):
        leads = column is free[0] or hints.hint(column.title) is Role.JOB
        rivals = [c for c in free if c.role is Role.UNKNOWN and not c.may_be_times]
        if leads and column.is_distinct and not any(c.is_distinct for c in rivals):
            return column
    words = [
        c
        for c in free
        if c.role is not Role.TYPE and not c.is_numeric and not all(map(_values.is_date, c.sample))
    ]
    first = table.columns[0]
    if first in words and (first.role is not Role.OTHER or len(words) == 1):
        return first
    distinct = [c for c in words if c.is_distinct and not c.may_be_times]
    if distinct and numbers_rows_before(table, distinct[0]):
        return distinct[0]
    if first in free and (not first.title if table.has_header else _holds_ids(first, table)):
        return distinct[0] if distinct and distinct[0].index == first.index + 1 else first
    # Without a header, words after the times are types.
    return next((c for c in distinct if table.has_header and c.role is Role.UNKNOWN), None)


def _whole_numbers(column: Column) -> list[int]:
    """The cells as numbers if all are whole, or else nothing."""
    cells = column.texts()
    return list(map(int, cells)) if all(c.isdecimal() and len(c) < 19 for c in cells) else []


def _counts_up(numbers: list[int]) -> bool:
    return len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers))


def numbers_rows_before(table: Table, names: Column | None) -> bool:
    """Whether the first column counts the rows, and the second is ``names``, which holds words."""
    first, *others = table.columns
    if not others or others[0] is not names or names.is_numeric:
        return False
    numbers = [] if titles.sounds_like_stage(first.title) else _whole_numbers(first)
    return _counts_up(numbers) and numbers[0] <= 1


def _holds_ids(column: Column, table: Table) -> bool:
    """Whether untitled numbers count the rows, are padded with zeros, or dwarf every time."""
    cells, numbers = column.texts(), _whole_numbers(column)
    if not len(cells) == len(set(numbers)) > 3:
        return False
    if _counts_up(numbers):
        return True
    others = [str(cell) for other in table.columns[1:] for cell in other.sample]
    times = [time for cell in others for time in _values.readings(cell).values()]
    if len(set(map(len, cells))) > 1 or not times:
        return False
    if any(cell[0] == "0" for cell in cells):
        return not any(re.match(r"0\d", cell) for cell in others)
    return min(numbers) >= max(10_000, 100 * max(times))


def stage_columns(table: Table, taken: list[Column | None]) -> list[Column]:
    """Take every column that could hold times, unless its title says otherwise."""
    stages = []
    subjects = {titles.subject(column.title) for column in table.columns}
    for column in (c for c in table.columns if c not in taken and c.sample):
        title, role = column.title, column.role
        if role is Role.MACHINE and any(machine_lists.may_be_list(str(c)) for c in column.sample):
            continue
        if role in (Role.STAGE, Role.MACHINE) and len(tokens(title)) == 1 and column.is_numeric:
            raise stage_checks.refusal(table, column, "its numbers could be times or machines")
        if role not in titles.TIMED or titles.machine_subject(title) in subjects:
            continue
        not_yet = {str(cell).lower() for cell in column.sample} <= _NOT_YET
        planned = titles.is_numbered_stage(title) or (not_yet and titles.sounds_like_stage(title))
        if not (planned or column.may_be_times):
            continue
        if role is Role.DOUBTFUL:
            raise stage_checks.refusal(table, column, "its title could mean something else")
        if title or not table.has_header:
            stages.append(column)
        elif column.is_numeric and not (
            column is table.columns[0] and _counts_up(_whole_numbers(column))
        ):
            raise stage_checks.refusal(table, column, "it has no title")
    if not stages:
        names = listing([column.title or column.label for column in table.columns])
        raise InputError(
            f"has no column of times among {names}; add one for each stage, "
            f"or name them with {option('stage_columns')}"
        )
    for column in stages:
        if column.role is Role.TIME and len(stages) > 1:
            raise stage_checks.refusal(table, column, "its title names no stage")
    return stages


def stage_names(stages: Sequence[Column]) -> list[str]:
    return [column.title or f"M{k}" for k, column in enumerate(stages, 1)]


def type_columns(table: Table, spare: list[Column], stages: list[str]) -> list[Column]:
    """Those with a stage in their title, such as "filling type", and then any that may be types."""
    subjects = set(map(titles.subject, stages))
    own = {s: c for c in spare if (s := titles.machine_subject(c.title)) in subjects}
    free = [column for column in spare if column not in own.values()]
    if table.has_header:
        general = [c for c in free if c.role is Role.TYPE]
        general = general or [c for c in free if c.role is Role.MACHINE]
        general = [c for c in general if re.fullmatch(r"\w+", c.title)] or general
    else:
        words = [c for c in free if c.sample and not c.is_numeric]
        general = [c for c in words if not _values.is_date(c.sample[0])]
    return [*own.values(), *general]
