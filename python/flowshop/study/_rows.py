"""A run's row in ``runs.csv``: one line of UTF-8, whatever the names hold."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from flowshop.io._formulas import guarded, unguarded
from flowshop.study._plan import Run
from flowshop.study._sources import aims_of

RUNS = "runs.csv"
OK, FAILED = "ok", "failed"

# A spreadsheet's cell holds 32,767 characters, and the csv module's field four times as many.
_MOST_POINTS = 1000


class Row(NamedTuple):
    """The columns, in order. A failed run has ``error`` and none of the results.

    Only a study with other aims than the makespan has ``objective``, ``value`` and ``measures``.
    """

    run: int
    experiment: str
    instance: str
    problem_class: int | None
    jobs: int
    stages: int
    method: str
    seed: int
    status: str
    objective: str = ""
    value: float | None = None
    measures: tuple[tuple[str, float], ...] = ()
    makespan: float | None = None
    lower_bound: float | None = None
    root_bound: float | None = None
    optimal: bool | None = None
    bound_scope: str = ""
    stop_reason: str = ""
    runtime: float | None = None
    generations: int | None = None
    """None for a method that has none."""
    curve: tuple[tuple[float, float], ...] = ()
    """The best value where it fell, and at the end: by generation, or else by second."""
    error: str = ""

    @property
    def first_aim(self) -> float | None:
        """The value of the first aim, whichever columns the study has."""
        return self.value if self.objective else self.makespan


_AIM_COLUMNS = ("objective", "value", "measures")
_PLAIN_COLUMNS = tuple(name for name in Row._fields if name not in _AIM_COLUMNS)
HEADER, HEADER_WITH_AIMS = (
    (",".join(columns) + "\n").encode() for columns in (_PLAIN_COLUMNS, Row._fields)
)


def blank_row(run: Run, status: str) -> Row:
    """Return a run's row with only the columns that are known before it is solved."""
    shop = run.source
    size = shop.problem_class, shop.jobs, shop.stages
    objective = ",".join(aims_of(shop)) if run.names_aims else ""
    return Row(run.number, run.experiment, shop.name, *size, run.label, run.seed, status, objective)


def encode(row: Row) -> bytes:
    """Write a row as one line. Its texts must be printable."""
    points = row.curve
    if len(points) > _MOST_POINTS:
        last = len(points) - 1
        points = tuple(points[k * last // (_MOST_POINTS - 1)] for k in range(_MOST_POINTS))
    cells = {
        **row._asdict(),
        "experiment": guarded(row.experiment),
        "instance": guarded(row.instance),
        "method": guarded(row.method),
        "measures": " ".join(f"{aim}={value}" for aim, value in row.measures),
        "optimal": {None: "", True: "true", False: "false"}[row.optimal],
        "runtime": "" if row.runtime is None else f"{row.runtime:.6f}",
        "curve": " ".join(f"{at}={best}" for at, best in points),
        "error": guarded(row.error),
    }
    text = io.StringIO()
    columns = Row._fields if row.objective else _PLAIN_COLUMNS
    csv.writer(text, lineterminator="\n").writerow(cells[name] for name in columns)
    return text.getvalue().encode()


def decode(line: bytes) -> Row:
    """Undo `encode`. Raise ``ValueError`` for anything that it cannot have written."""
    try:
        texts = next(csv.reader([line.decode()], strict=True))
    except csv.Error as error:
        raise ValueError(str(error)) from None
    names_aims = len(texts) == len(Row._fields)
    cells = dict(zip(Row._fields if names_aims else _PLAIN_COLUMNS, texts, strict=True))
    if cells.get("objective") == "":
        raise ValueError("no objective")
    ok = cells["status"] == OK
    if cells["optimal"] not in (("true", "false") if ok else ("",)):
        raise ValueError("optimal does not fit the status")
    if not ok and cells["status"] != FAILED:
        raise ValueError("unknown status")
    points = (point.split("=") for point in cells["curve"].split())
    measures = (pair.split("=") for pair in cells.get("measures", "").split())
    return Row(
        run=int(cells["run"]),
        experiment=unguarded(cells["experiment"]),
        instance=unguarded(cells["instance"]),
        problem_class=int(cells["problem_class"]) if cells["problem_class"] else None,
        jobs=int(cells["jobs"]),
        stages=int(cells["stages"]),
        method=unguarded(cells["method"]),
        seed=int(cells["seed"]),
        status=cells["status"],
        objective=cells.get("objective", ""),
        value=_number(cells["value"]) if ok and names_aims else None,
        measures=tuple((aim, _number(value)) for aim, value in measures),
        makespan=_number(cells["makespan"]) if ok else None,
        lower_bound=_number(cells["lower_bound"]) if ok else None,
        root_bound=_number(cells["root_bound"]) if ok else None,
        optimal=cells["optimal"] == "true" if ok else None,
        bound_scope=cells["bound_scope"],
        stop_reason=cells["stop_reason"],
        runtime=float(_number(cells["runtime"])) if ok else None,
        generations=int(cells["generations"]) if cells["generations"] else None,
        curve=tuple((_number(at), _number(best)) for at, best in points),
        error=unguarded(cells["error"]),
    )


def _number(cell: str) -> float:
    if not 0 <= float(cell) < 2**64:
        raise ValueError("not a time")
    return int(cell) if cell.isdecimal() else float(cell)


def read_rows(out: Path) -> Iterator[Row]:
    """Yield the rows of a study's folder, in the order in which the runs finished."""
    with (out / RUNS).open("rb") as file:
        next(file)
        yield from map(decode, file)
