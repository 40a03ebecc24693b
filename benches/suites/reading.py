"""The time to read a large CSV table, against the standard csv module parsing and converting it."""

import csv
import random
import tempfile
from collections.abc import Callable
from pathlib import Path

import flowshop as fs
from harness import Measure, Options, Row, agree, best_seconds, duration

ROW_COUNT, TARGET = 100_000, 5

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
            with path.open("w", newline="") as file:
                cells = layout(1000 if options.quick else ROW_COUNT, time)
                csv.writer(file, delimiter=separator).writerows(cells)
            del cells

            def standard() -> list[tuple[str, list[float]]]:
                with path.open(newline="") as file:
                    rows = csv.reader(file, delimiter=separator)
                    next(rows)
                    return [(row[0], [convert(c) for c in row[times] if c]) for row in rows]

            expected = [value for _, values in standard() for value in values]
            agree(fs.read(path).times.ravel().tolist(), expected, work)
            del expected
            ours, theirs = best_seconds(options, lambda: fs.read(path), standard, rounds=5)
        measured = f"{ours / theirs:.1f}x ({duration(ours)} against {duration(theirs)})"
        return [Row(work, f"at most {TARGET}x", measured, ours <= TARGET * theirs)]

    return measure


ROWS: dict[str, Measure] = {
    "plain-table": _measure("100,000 jobs with a type column", _wide, slice(1, 4)),
    "per-machine": _measure("100,000 jobs with a column per machine", _per_machine, slice(1, 5)),
    "decimal-points": _measure("100,000 jobs with decimal points", _wide, slice(1, 4), "point"),
    "decimal-commas": _measure("100,000 jobs with decimal commas", _wide, slice(1, 4), "comma"),
    "long-table": _measure("100,000 rows, one per operation", _long, slice(2, 3)),
}
