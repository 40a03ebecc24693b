"""A plan or a shop as CSV or XLSX."""

import csv
import io
import tempfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import numpy as np

from flowshop._model import record
from flowshop._model.clock import Clock, number, precision
from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP
from flowshop._solver.result import Result, ticks_of, value_figure
from flowshop.errors import InputError
from flowshop.io._formulas import guarded
from flowshop.io._read import read_described
from flowshop.report import _tables, _workbook
from flowshop.report._tables import Cell, Table

# Excel sets no limit, but nobody can find a tab among thousands.
_MAX_MACHINE_SHEETS = 250


def plan_csv(result: Result, clock: Clock) -> bytes:
    return _csv(_tables.plan(result, clock))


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


def instance_csv(shop: Instance) -> bytes:
    return _layout_that_reads_back(shop, ".csv", _csv)


def instance_xlsx(shop: Instance) -> bytes:
    return _layout_that_reads_back(shop, ".xlsx", lambda table: _workbook.workbook([table]))


def _layout_that_reads_back(shop: Instance, suffix: str, encode: Callable[[Table], bytes]) -> bytes:
    """Return the first layout that reads back as this shop.

    The reader tidies names and leaves out columns that do not look like stages. Asking it is the
    one way to be sure, now and after its rules change.
    """
    cause = "some of its names or times would be read differently"
    if record.to_json(shop, later_only=True).keys() - {"unit"}:
        cause = "it states rules or aims"
    elif max(shop.machines) > 1:
        cause = "it has several identical machines at a stage"
    else:
        with tempfile.TemporaryDirectory() as folder:
            trial = Path(folder, f"shop{suffix}")
            for table in _tables.shop_layouts(shop):
                content = encode(table)
                trial.write_bytes(content)
                if _reads_as(trial, shop):
                    return content
        if shop.unit:
            cause = "its unit, or some of its names or times, would be read differently"
        if (tables_of(shop).ticks == 0).any():
            cause = "it has visits of no length, and a zero in a table is a skipped stage"
        elif shop.dedicated.keys() - {shop.num_stages - 1}:
            cause = "it has dedicated machines before the last stage"
        elif suffix == ".csv" and any(guarded(n) != n for n in (*shop.jobs, *shop.stages)):
            cause = "a name would run as a formula in CSV, though not in .xlsx"
    raise InputError(f"a table cannot hold this shop: {cause}; write it as .json")


def _reads_as(path: Path, shop: Instance) -> bool:
    try:
        other, _ = read_described(path)
    except InputError:
        return False
    names = ("jobs", "stages", "machine_names")
    same_times = tables_of(shop).same_problem(tables_of(other))
    same_unit = shop.unit in (None, other.unit or "minutes")
    return same_times and same_unit and all(getattr(shop, n) == getattr(other, n) for n in names)


def _csv(table: Table) -> bytes:
    timespec = precision(*(c for row in table.rows for c in row if isinstance(c, datetime)))

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return guarded(cell)
        if isinstance(cell, datetime):
            return cell.isoformat(" ", timespec)
        return "" if cell is None else number(cell)

    lines = io.StringIO()
    try:
        csv.writer(lines).writerows(map(text, row) for row in table.rows)
    except csv.Error:
        raise InputError("a name holds a null character; rename it, or write .json") from None
    content = lines.getvalue()
    # Excel needs the byte-order mark to see UTF-8. Programs are happier without it.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")
