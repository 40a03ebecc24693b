"""Read and check the names of jobs, stages and machines."""

import difflib
import re
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits, _values
from flowshop.io._layouts import titles
from flowshop.io._layouts.table import Column, Table
from flowshop.io._named_tables import Flags, Labels, Texts
from flowshop.io._names import key, option
from flowshop.io._notes import Note

_SUSPECT = re.compile(r"total|summe|machines|capacity|#|err:")
_MISSING = ("", "?", "n/a", "nan", "null", "tbd")


def labels_of(column: Column) -> Labels:
    """Cells that differ only in spelling are one label, spelled as at first. A dash is a blank."""
    found: dict[str, tuple[int, str]] = {}
    codes = {}
    for cell in dict.fromkeys(column.cells):
        name = "" if cell in _values.DASHES else str(cell)
        plain = key(name).rstrip(".") or name
        plain = re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", plain)
        codes[cell] = found.setdefault(plain, (len(found), name))[0]
    coded = np.fromiter(map(codes.__getitem__, column.cells), np.int64, len(column.cells))
    return Labels([name for _, name in found.values()], coded)


def first_repeat(items: Sequence[object]) -> tuple[int, int] | None:
    """The places of the first item that occurs twice."""
    first: dict[object, int] = {}
    return next(((j, k) for k, x in enumerate(items) if (j := first.setdefault(x, k)) != k), None)


def check_job_names(table: Table, column: Column, names: Sequence[str]) -> None:
    """Refuse what cannot be a job's name. ``names`` are the distinct ones."""
    _limits.check(len(names), _limits.MAX_JOBS, "jobs")
    suspects = names if len(names) < 2000 else names[:100]
    if len(names) >= 2000 and _SUSPECT.search("\n".join(names).lower()):
        suspects = [name for name in names if _SUSPECT.search(name.lower())]
    for name in [""] if "" in names else suspects:
        if not name:
            message = "the job has no name; give it one or remove the row"
        elif titles.is_total(name):
            message = f"{shown(name)} looks like totals among the jobs; remove or rename the row"
        elif titles.is_machine_count(name):
            message = f"{shown(name)} is not a job; remove the row and give {option('machines')}"
        elif not (message := _values.fault(name) or ""):
            continue
        cells = column.texts()
        if name not in cells:  # A dash, which counts as a blank.
            cells = ["" if cell in _values.DASHES else cell for cell in cells]
        raise table.error(cells.index(name), column, message)


def job_names(table: Table, column: Column) -> list[str]:
    """The names in a column that has a row per job."""
    names = column.texts()
    check_job_names(table, column, names)
    if not column.is_distinct and (rows := first_repeat(names)):
        both = "rows " + " and ".join(str(table.numbers[row]) for row in rows)
        if table.is_turned:
            both = " and ".join(map(table.row_name, rows))
        raise InputError(
            f"{both}, {table.name(column)}, are both {shown(names[rows[0]])}; "
            f"rename one, or name another column with {option('job_column')}"
        )
    return names


def check_labels(
    table: Table, column: Column, labels: Labels, rows: Flags, what: str, blanks: Sequence[str]
) -> list[Note]:
    """Refuse an error value or one of ``blanks`` in ``rows``, and doubt a misspelling."""
    counts = np.bincount(labels.codes[rows], minlength=len(labels.names)).tolist()
    for code, name in compress(enumerate(labels.names), counts):
        if fault := f"{what} is missing; name it" if key(name) in blanks else _values.fault(name):
            raise table.error(int(np.argmax(rows & (labels.codes == code))), column, fault)
    return list(_misspelling_doubts(table, labels, counts))


def machine_labels(table: Table, column: Column, visits: Flags) -> tuple[Texts, list[Note]]:
    """Each row's machine, which a row that visits must name. Machines without work are None."""
    labels = labels_of(column)
    used = np.bincount(labels.codes[visits], minlength=len(labels.names)) > 0
    _limits.check(used.sum(), _limits.MAX_STAGES, f"machines in {table.name(column)}", "use fewer")
    doubts = check_labels(table, column, labels, visits, "the job's machine", _MISSING)
    names = np.array(labels.names, object)
    names[~used] = None
    return names[labels.codes], doubts


def _misspelling_doubts(table: Table, labels: Labels, counts: list[int]) -> Iterator[Note]:
    """Doubt a label that only one row has and that is nearly a common one."""
    ranked = sorted(range(len(counts)), key=counts.__getitem__, reverse=True)
    common = [labels.names[code] for code in ranked[:20] if counts[code] > 1]
    for code in [code for code in ranked if counts[code] == 1][:20]:
        name = labels.names[code]
        near = difflib.get_close_matches(name[:50], common, 1, 0.8)
        if near and re.sub(r"\d| .$", "", name) != re.sub(r"\d| .$", "", near[0]):
            yield slip(table, labels, code, near[0])


def slip(table: Table, labels: Labels, code: int, meant: str) -> Note:
    row = table.row_name(int(np.argmax(labels.codes == code)))
    return Note.doubt(f"only {row} has {shown(labels.names[code])}; is it {shown(meant)}?")
