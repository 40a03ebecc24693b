"""The time to write a plan as XLSX, against XlsxWriter alone writing the same cells."""

import tempfile
from datetime import date, datetime
from pathlib import Path
from typing import Any

import numpy as np
import xlsxwriter  # type: ignore[import-untyped,unused-ignore]
from python_calamine import CalamineWorkbook

import flowshop as fs
from harness import Measure, Options, Row, agree, best_seconds, duration
from plant_kinds import plant

JOBS, TARGET = 20_000, 1.5
START = "2027-03-01 06:00"

Sheets = dict[str, list[list[Any]]]


def _cells(path: Path) -> Sheets:
    book = CalamineWorkbook.from_path(str(path))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def _write_cells(sheets: Sheets, path: Path) -> None:
    """Call the writer for each cell's type, which is quicker than letting XlsxWriter choose."""
    with xlsxwriter.Workbook(
        path, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            writers = dict.fromkeys((date, datetime), sheet.write_datetime)
            writers |= {str: sheet.write_string, float: sheet.write_number}
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if cell != "":
                        writers[type(cell)](row, column, cell)


def _measure(work: str, with_rules: bool) -> Measure:
    def measure(options: Options) -> list[Row]:
        rng, jobs = np.random.default_rng(options.seed), 50 if options.quick else JOBS
        shop = (
            plant(rng, jobs, 3, 2) if with_rules else fs.Instance(rng.integers(1, 100, (jobs, 3)))
        )
        result = fs.solve(shop, time_limit=0)
        with tempfile.TemporaryDirectory() as folder:
            plan, copy = Path(folder, "plan.xlsx"), Path(folder, "copy.xlsx")
            fs.write(result, plan, start=START)
            sheets = _cells(plan)
            ours, theirs = best_seconds(
                options,
                lambda: fs.write(result, plan, start=START),
                lambda: _write_cells(sheets, copy),
                rounds=2,
            )
            agree(_cells(copy), sheets, work)
        measured = f"{ours / theirs:.2f}x ({duration(ours)} against {duration(theirs)})"
        return [Row(work, f"under {TARGET}x", measured, ours < TARGET * theirs)]

    return measure


ROWS: dict[str, Measure] = {
    "plain-workbook": _measure("XLSX for 20,000 jobs", with_rules=False),
    "plant-workbook": _measure("XLSX for 20,000 jobs with changeovers and due times", True),
}
