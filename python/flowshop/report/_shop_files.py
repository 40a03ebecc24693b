"""A shop as CSV or XLSX."""

import io
import warnings
from collections.abc import Iterator
from contextlib import suppress

from flowshop._model import record
from flowshop._model.instance import Instance, tables_of, times_of
from flowshop.errors import InputError
from flowshop.io._formulas import guarded
from flowshop.io._plant.rows import plant_rows, settings_rows
from flowshop.io._plant.seam import Sheets
from flowshop.io._read import read_described
from flowshop.report import _workbook
from flowshop.report._csv import csv_file
from flowshop.report._plant_workbook import plant_workbook
from flowshop.report._tables import Row, Table, header


def instance_xlsx(shop: Instance, stem: str) -> bytes:
    """Return the plainest workbook that reads back equal from a file whose name is `stem`."""
    for content in _workbooks(shop, stem):
        if _read_back(content, f"{stem}.xlsx") == shop:
            return content
    raise InputError(
        "a workbook cannot hold this shop: some of its names or numbers would be read "
        "differently; write it as .json"
    )


def _workbooks(shop: Instance, stem: str) -> Iterator[bytes]:
    """Yield the workbooks to try: a single table, that table with Settings, and a whole plant."""
    if not _states_rules(shop) and max(shop.machines) == 1:
        for table in _layouts(shop):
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
    one way to be sure, whatever its rules.
    """
    cause = "some of its names or times would be read differently"
    if _states_rules(shop):
        cause = "it states rules or aims"
    elif max(shop.machines) > 1:
        cause = "it has several identical machines at a stage"
    else:
        for table in _layouts(shop):
            content = csv_file(table)
            if _is_same_table(shop, _read_back(content, "shop.csv")):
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


def _layouts(shop: Instance) -> Iterator[Table]:
    """The tables that may stand for a shop, the plainest first."""
    times = times_of(shop).tolist()
    if len(shop.dedicated) <= 1:
        titles = ["type"] * len(shop.dedicated)
        types = [[None if t is None else f"{t}" for t in ts] for ts in shop.dedicated.values()]
        rows: list[Row] = [
            [job, *row, *labels] for job, row, *labels in zip(shop.jobs, times, *types, strict=True)
        ]
        yield Table("Jobs", [header("job", *shop.stages, *titles), *rows])
    if shop.dedicated and max(shop.machines) == 1:
        tables = tables_of(shop)
        rows = [
            [job, *(None if ticks < 0 else tables.time(ticks) for ticks in row)]
            for job, row in zip(shop.jobs, tables.ticks.tolist(), strict=True)
        ]
        yield Table("Jobs", [header("job", *shop.machine_names), *rows])
    if shop.unit and not shop.dedicated:
        # A row per operation has a title for the unit that is no stage's name.
        rows = [
            [job, stage, time]
            for job, row in zip(shop.jobs, times, strict=True)
            for stage, time in zip(shop.stages, row, strict=True)
            if time is not None
        ]
        yield Table("Jobs", [header("job", "stage", f"time ({shop.unit})"), *rows])


def _read_back(content: bytes, name: str) -> Instance | None:
    """Return the shop that a file of this name and content holds, or None if it is refused."""
    file = io.BytesIO(content)
    file.name = name
    with suppress(InputError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return read_described(file)[0]
    return None


def _is_same_table(shop: Instance, other: Instance | None) -> bool:
    """Compare all that CSV can hold. It has no place for the shop's name."""
    if other is None:
        return False
    names = ("jobs", "stages", "machine_names")
    same_times = tables_of(shop).same_problem(tables_of(other))
    same_unit = shop.unit in (None, other.unit or "minutes")
    return same_times and same_unit and all(getattr(shop, n) == getattr(other, n) for n in names)
