"""The time to read large tables, against the csv module or python-calamine loading them."""

import csv
import random
import tempfile
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import xlsxwriter
from python_calamine import CalamineWorkbook

import flowshop as fs
from harness import Measure, Options, Row, agree, best_seconds, duration

ROW_COUNT, TARGET = 100_000, 5
START, MINUTE = datetime(2027, 3, 1, 6), timedelta(minutes=1)

Cells = list[list[object]]


def _wide(count: int, time: Callable[[], object]) -> Cells:
    header: list[object] = ["job", "moulding", "filling", "labelling", "type"]
    kinds = ("local", "export")
    return [header, *([f"J{k}", time(), time(), time(), kinds[k % 2]] for k in range(count))]


def _per_machine(count: int, time: Callable[[], object]) -> Cells:
    header: list[object] = ["job", "moulding", "filling", "local labeller", "export labeller"]
    ends = ([time(), ""] if k % 2 else ["", time()] for k in range(count))
    return [header, *([f"J{k}", time(), time(), *end] for k, end in enumerate(ends))]


def _long(count: int, time: Callable[[], object]) -> Cells:
    stages = ("moulding", "filling", "labelling", "packing")
    return [
        ["job", "stage", "time"],
        *([f"J{k // 4}", stages[k % 4], time()] for k in range(count)),
    ]


def _orders(count: int, draw: Callable[[int, int], int]) -> Cells:
    cells: Cells = [["order", "due", "quantity", "moulding (min/pc)", "filling (min/pc)"]]
    for k in range(count):
        due = START + draw(60, 500_000) * MINUTE
        cells.append([f"J{k}", f"{due:%Y-%m-%d %H:%M}", draw(1, 500), draw(1, 9), draw(1, 9)])
    return cells


def _count(options: Options) -> int:
    return 1000 if options.quick else ROW_COUNT


def _write(path: Path, cells: Cells, separator: str) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file, delimiter=separator).writerows(cells)


def _row(work: str, ours: float, theirs: float) -> Row:
    measured = f"{ours / theirs:.1f}x ({duration(ours)} against {duration(theirs)})"
    return Row(work, f"at most {TARGET}x", measured, ours <= TARGET * theirs)


def _measure(
    work: str,
    layout: Callable[[int, Callable[[], object]], Cells],
    times: slice,
    form: str = "whole",
) -> Measure:
    def measure(options: Options) -> list[Row]:
        draw = random.Random(options.seed).randint
        time, convert = {
            "whole": (lambda: draw(1, 99), int),
            "point": (lambda: draw(1, 999_999) / 100, float),
            "comma": (
                lambda: f"{draw(1, 9999)},{draw(0, 99):02}",
                lambda cell: float(cell.replace(",", ".")),
            ),
        }[form]
        separator = ";" if form == "comma" else ","
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "orders.csv")
            _write(path, layout(_count(options), time), separator)

            def standard() -> list[tuple[str, list[float]]]:
                with path.open(newline="") as file:
                    rows = csv.reader(file, delimiter=separator)
                    next(rows)
                    return [(row[0], [convert(c) for c in row[times] if c]) for row in rows]

            expected = [value for _, values in standard() for value in values]
            agree(fs.read(path).times.ravel().tolist(), expected, work)
            del expected
            ours, theirs = best_seconds(options, lambda: fs.read(path), standard, rounds=5)
        return [_row(work, ours, theirs)]

    return measure


def _order_list(options: Options) -> list[Row]:
    """Both sides parse the dates, and multiply the times per piece by the quantities."""
    work = "100,000 orders with due dates and quantities"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "orders.csv")
        _write(path, _orders(_count(options), random.Random(options.seed).randint), ",")

        def read() -> fs.Instance:
            return fs.read(path, start=START)

        def standard() -> list[tuple[str, datetime, list[int]]]:
            with path.open(newline="") as file:
                rows = csv.reader(file)
                next(rows)
                return [
                    (order, datetime.fromisoformat(due), [int(pieces) * int(c) for c in times])
                    for order, due, pieces, *times in rows
                ]

        shop, orders = read(), standard()
        agree(shop.times.tolist(), [times for _, _, times in orders], work)
        agree(list(shop.due or ()), [(due - START) / MINUTE for _, due, _ in orders], work)
        del shop, orders
        return [_row(work, *best_seconds(options, read, standard, rounds=5))]


def _plant(orders: int, products: int, draw: Callable[[int, int], int]) -> dict[str, Cells]:
    """Eight stages of five machines. Each product has a time per piece on every machine."""
    machines = [(f"machine {k}", f"stage {k // 5}") for k in range(40)]
    order_rows: Cells = [
        [
            f"order {k}",
            f"product {draw(1, products)}",
            draw(1, 500),
            START + draw(60, 10**6) * MINUTE,
        ]
        for k in range(orders)
    ]
    routings: Cells = [
        [f"product {k + 1}", stage, machine, draw(1, 30), draw(1, 40) / 4]
        for k in range(products)
        for machine, stage in machines
    ]
    return {
        "Orders": [["order", "product", "quantity", "due"], *order_rows],
        "Routings": [["product", "stage", "machine", "time", "time per piece"], *routings],
        "Machines": [["machine", "stage"], *map(list, machines)],
        "Settings": [["setting", "value"], ["start", START], ["objective", "tardiness"]],
    }


def _plant_workbook(options: Options) -> list[Row]:
    work = "A workbook of 5,000 orders, 500 products and 40 machines"
    size = (100, 10) if options.quick else (5000, 500)
    sheets = _plant(*size, random.Random(options.seed).randint)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plant.xlsx")
        with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)

        def load() -> list[list[list[Any]]]:
            with CalamineWorkbook.from_path(path) as book:
                return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]

        orders, routings, *_ = load()
        on_first = {row[0]: row[3:] for row in routings if row[2] == "machine 0"}
        expected = [on_first[p][0] + pieces * on_first[p][1] for _, p, pieces, _ in orders[1:]]
        machines: Any = fs.read(path).line[0].machines
        agree(list(machines[0].times), expected, work)
        ours, theirs = best_seconds(options, lambda: fs.read(path), load, rounds=5)
    measured = f"{duration(ours)} against {duration(theirs)}"
    return [Row(work, "under 3x python-calamine, plus 1 s", measured, ours < 3 * theirs + 1)]


ROWS: dict[str, Measure] = {
    "plain-table": _measure("100,000 jobs with a type column", _wide, slice(1, 4)),
    "per-machine": _measure("100,000 jobs with a column per machine", _per_machine, slice(1, 5)),
    "decimal-points": _measure("100,000 jobs with decimal points", _wide, slice(1, 4), "point"),
    "decimal-commas": _measure("100,000 jobs with decimal commas", _wide, slice(1, 4), "comma"),
    "long-table": _measure("100,000 rows, one per operation", _long, slice(2, 3)),
    "order-list": _order_list,
    "plant-workbook": _plant_workbook,
}
