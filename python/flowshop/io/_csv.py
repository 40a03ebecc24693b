"""The plain CSV table: a row per job, a column per stage, and perhaps a ``type`` column."""

import csv
import io
import re
import unicodedata

from flowshop._checks import shown
from flowshop._instance import Instance
from flowshop.errors import InputError

_TIME = re.compile(r"[0-9]{1,18}(\.[0-9]+)?")
_NOT_A_STAGE = re.compile(
    r"\b(id|job|type|due|deadline|date|release|quantity|qty|priority|weight|total|sum|notes?)\b"
)

_Row = tuple[int, list[str]]


def parse(content: bytes, name: str, rows: str | None) -> Instance:
    """Read a comma-separated UTF-8 table."""
    if rows == "machines":
        raise InputError('a table has a row per job; leave out rows="machines" (--rows)')
    return _instance(_rows(content), name)


def plain_table(instance: Instance) -> str:
    """Write a generated shop as `parse` takes it."""
    header, columns = ["job", *instance.stages], [instance.jobs, *instance.times.T.tolist()]
    if instance.dedicated:
        header.append("type")
        columns.append(instance.dedicated[instance.num_stages - 1])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *zip(*columns, strict=True)])
    return text.getvalue()


def _rows(content: bytes) -> list[_Row]:
    try:
        lines = io.StringIO(content.decode("utf-8-sig"), newline="")
        rows = ([cell.strip() for cell in row] for row in csv.reader(lines, strict=True))
        return [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"is not a UTF-8 CSV file ({error}); save it as one") from None


def _instance(rows: list[_Row], name: str) -> Instance:
    if not rows:
        raise InputError("is empty; give a header and a row per job")
    (_, header), *body = rows
    stages, type_column = _columns(header)
    jobs: dict[str, int] = {}
    times, types = [], []
    spelling: dict[str, str] = {}
    for number, row in body:
        if len(row) != len(header):
            raise InputError(
                f"row {number} has {len(row)} cells but the header has {len(header)}; "
                "give one per column, and quote a name that holds a comma"
            )
        _add_job(jobs, row[0], number)
        times.append([_time(row[k], number, header[k]) for k in stages])
        if type_column is not None:
            label = row[type_column]
            if not label and times[-1][-1]:
                raise InputError(f"row {number}, column 'type' is blank; name the job's machine")
            key = unicodedata.normalize("NFKC", label).casefold()
            types.append(spelling.setdefault(key, label))
    return Instance(
        times,
        dedicated=None if type_column is None else {len(stages) - 1: types},
        jobs=list(jobs),
        stages=[header[k] for k in stages],
        name=name,
    )


def _columns(header: list[str]) -> tuple[list[int], int | None]:
    """Find the stages' columns and the type's."""
    titles = [title.casefold() for title in header]
    if titles[0] not in ("job", ""):
        raise InputError(
            f"the header starts with {shown(header[0])}; "
            "start it with 'job', and separate the columns with commas"
        )
    type_column = titles.index("type") if "type" in titles else None
    stages = [k for k in range(1, len(titles)) if k != type_column]
    if not stages:
        raise InputError("the header names no stage; add a column of times for each")
    for k in stages:
        if not titles[k] or _NOT_A_STAGE.search(titles[k].replace("_", " ")):
            raise InputError(
                f"column {k + 1}, {shown(header[k])}, does not look like a stage; "
                "remove it, or give it a stage's name"
            )
    return stages, type_column


def _add_job(jobs: dict[str, int], name: str, row: int) -> None:
    if name.casefold() in ("", "total", "totals", "sum"):
        raise InputError(f"row {row}: {shown(name)} is not a job's name; name it or remove the row")
    if jobs.setdefault(name, row) != row:
        raise InputError(f"rows {jobs[name]} and {row} are both {shown(name)}; rename one")


def _time(cell: str, row: int, column: str) -> float | None:
    if not cell:
        return None
    if not _TIME.fullmatch(cell):
        raise InputError(
            f"row {row}, column {shown(column)}: {shown(cell)} is not a time; "
            "give a number such as 12 or 7.5, or leave it blank to skip the stage"
        )
    return float(cell) if "." in cell else int(cell)
