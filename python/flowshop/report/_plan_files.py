"""A plan as CSV or XLSX."""

import numpy as np

from flowshop._model.aims import AIMS
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP
from flowshop._solver.result import Result, faults_of, ticks_of, value_figure
from flowshop.report import _operations, _overviews, _workbook
from flowshop.report._csv import csv_file
from flowshop.report._lateness import has_due_times
from flowshop.report._tables import Table

# Excel sets no limit, but nobody can find a tab among thousands.
_MAX_MACHINE_SHEETS = 250


def plan_csv(result: Result, clock: Clock) -> bytes:
    _check_calendar(result, clock)
    return csv_file(_operations.plan(result, clock))


def plan_xlsx(result: Result, clock: Clock) -> bytes:
    shop, tables = result.instance, tables_of(result.instance)
    check_fits_excel(shop)
    _check_calendar(result, clock)
    # A weighted sum may be rounded: its weights can add many decimal places.
    value = value_figure(result) if shop.objective[0] in AIMS else 0
    _workbook.check_digits(max(ticks_of(result).makespan, value))
    lists = _operations.work_lists(result, clock)
    if len(lists) > _MAX_MACHINE_SHEETS:
        lists = [Table("Work lists", [row for table in lists for row in (*table.rows, [])])]
    always = [_overviews.summary, _overviews.order, _operations.plan]
    added = [_overviews.due_dates] * has_due_times(shop) + [_operations.moved] * bool(tables.past)
    more_columns = shop.families or any(m.prepares or m.calendar for m in tables.machine_rules)
    sheets = [table(result, clock) for table in (*always, *added)]
    version = 3 if faults_of(result) else 2 if added or more_columns else 1
    return _workbook.workbook([*sheets, *lists], version)


def _check_calendar(result: Result, clock: Clock) -> None:
    """Refuse a plan that ends past the year 9999, whose clock times would be left empty."""
    clock.moment(result.makespan)


def check_fits_excel(shop: Instance) -> None:
    """Refuse a shop whose plan no workbook can hold. This needs no plan yet."""
    _workbook.check_size(int(np.count_nonzero(tables_of(shop).ticks != SKIP)) + 1)
    for name in (*shop.jobs, *shop.machine_names, *(shop.families or ())):
        _workbook.check_text(name)
