"""A plan as CSV or XLSX."""

import numpy as np

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP
from flowshop._solver.result import Result, ticks_of, value_figure
from flowshop.report import _tables, _workbook
from flowshop.report._csv import csv_file
from flowshop.report._tables import Table

# Excel sets no limit, but nobody can find a tab among thousands.
_MAX_MACHINE_SHEETS = 250


def plan_csv(result: Result, clock: Clock) -> bytes:
    return csv_file(_tables.plan(result, clock))


def plan_xlsx(result: Result, clock: Clock) -> bytes:
    check_fits_excel(result.instance)
    _workbook.check_digits(max(ticks_of(result).makespan, value_figure(result)))
    lists = _tables.work_lists(result, clock)
    if len(lists) > _MAX_MACHINE_SHEETS:
        lists = [Table("Work lists", [row for table in lists for row in (*table.rows, [])])]
    overviews = (_tables.summary, _tables.order, _tables.plan)
    return _workbook.workbook([*(table(result, clock) for table in overviews), *lists])


def check_fits_excel(shop: Instance) -> None:
    """Refuse a shop whose plan no workbook can hold. This needs no plan yet."""
    _workbook.check_size(int(np.count_nonzero(tables_of(shop).ticks != SKIP)) + 1)
    for name in (*shop.jobs, *shop.machine_names):
        _workbook.check_text(name)
