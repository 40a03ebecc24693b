"""A shop as CSV or XLSX."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from flowshop._model import record
from flowshop._model.instance import Instance, tables_of
from flowshop.errors import InputError
from flowshop.io._formulas import guarded
from flowshop.io._read import read_described
from flowshop.report import _tables, _workbook
from flowshop.report._csv import csv_file
from flowshop.report._tables import Table


def instance_csv(shop: Instance) -> bytes:
    return _layout_that_reads_back(shop, ".csv", csv_file)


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
