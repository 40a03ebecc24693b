"""A shop as CSV or XLSX."""

import io
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from flowshop._model import record
from flowshop._model.instance import Instance, tables_of
from flowshop.errors import InputError
from flowshop.io._formulas import guarded
from flowshop.io._plant.rows import plant_rows, settings_rows
from flowshop.io._plant.seam import Sheets
from flowshop.io._read import read_described
from flowshop.report import _tables, _workbook
from flowshop.report._csv import csv_file
from flowshop.report._plant_workbook import plant_workbook


def instance_xlsx(shop: Instance, stem: str) -> bytes:
    """Return the plainest workbook that reads back equal from a file whose name is `stem`."""
    for content in _workbooks(shop, stem):
        file = io.BytesIO(content)
        file.name = f"{stem}.xlsx"
        with suppress(InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if read_described(file)[0] == shop:
                return content
    raise InputError(
        "a workbook cannot hold this shop: some of its names or numbers would be read "
        "differently; write it as .json"
    )


def _workbooks(shop: Instance, stem: str) -> Iterator[bytes]:
    """A single table where that may do, with Settings if its file does not name the shop."""
    if not _states_rules(shop) and max(shop.machines) == 1:
        for table in _tables.shop_layouts(shop):
            if shop.name == stem:
                yield _workbook.workbook([table])
            jobs: Sheets = {table.name: [[*row] for row in table.rows]}
            yield plant_workbook(jobs | settings_rows(shop))
    yield plant_workbook(plant_rows(shop))


def _states_rules(shop: Instance) -> bool:
    return bool(record.to_json(shop, later_only=True).keys() - {"unit"})


def instance_csv(shop: Instance) -> bytes:
    """Return the first layout that reads back as this shop.

    The reader tidies names and leaves out columns that do not look like stages. Asking it is the
    one way to be sure, now and after its rules change.
    """
    cause = "some of its names or times would be read differently"
    if _states_rules(shop):
        cause = "it states rules or aims"
    elif max(shop.machines) > 1:
        cause = "it has several identical machines at a stage"
    else:
        with tempfile.TemporaryDirectory() as folder:
            trial = Path(folder, "shop.csv")
            for table in _tables.shop_layouts(shop):
                content = csv_file(table)
                trial.write_bytes(content)
                if _reads_as(trial, shop):
                    return content
        if shop.unit:
            cause = "its unit, or some of its names or times, would be read differently"
        if (tables_of(shop).ticks == 0).any():
            cause = "it has visits of no length, and a zero in a table is a skipped stage"
        elif shop.dedicated.keys() - {shop.num_stages - 1}:
            cause = "it has dedicated machines before the last stage"
        elif any(guarded(n) != n for n in (*shop.jobs, *shop.stages)):
            cause = "a name would run as a formula in CSV, though not in .xlsx"
    raise InputError(f"a table cannot hold this shop: {cause}; write it as .xlsx or .json")


def _reads_as(path: Path, shop: Instance) -> bool:
    try:
        other, _ = read_described(path)
    except InputError:
        return False
    names = ("jobs", "stages", "machine_names")
    same_times = tables_of(shop).same_problem(tables_of(other))
    same_unit = shop.unit in (None, other.unit or "minutes")
    return same_times and same_unit and all(getattr(shop, n) == getattr(other, n) for n in names)
