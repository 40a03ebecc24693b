"""The names of jobs and of machines."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io import _limits, _values
from flowshop.io._layouts import titles as _words
from flowshop.io._names import option
from flowshop.io._tables._table import Column, Table

_SUSPECT = re.compile(r"total|summe|machines|capacity|#|err:")


def check_names(table: Table, column: Column, names: Sequence[str]) -> None:
    """Refuse what cannot be a job's name. ``names`` are the distinct ones."""
    _limits.check(len(names), _limits.MAX_JOBS, "jobs")
    lines = "\n".join(names).lower()
    suspects = names if len(names) < 2000 else names[:100]
    if len(names) >= 2000 and _SUSPECT.search(lines):
        suspects = [name for name in names if _SUSPECT.search(name.lower())]
    for name in [""] if "" in names else suspects:
        if not name:
            message = "the job has no name; give it one or remove the row"
        elif _words.is_total(name):
            message = f"{shown(name)} looks like totals among the jobs; remove or rename the row"
        elif _words.is_machine_count(name):
            message = f"{shown(name)} is not a job; remove the row and give {option('machines')}"
        elif not (message := _values.fault(name) or ""):
            continue
        raise table.error(column.texts().index(name), column, message)


def job_names(table: Table, column: Column) -> list[str]:
    names = column.texts()
    check_names(table, column, names)
    if len(set(names)) < len(names):
        first: dict[str, int] = {}
        for row, name in enumerate(names):
            if first.setdefault(name, row) != row:
                both = f"rows {table.numbers[first[name]]} and {table.numbers[row]}"
                if table.flipped:
                    both = f"{table.row_name(first[name])} and {table.row_name(row)}"
                raise InputError(
                    f"{both}, {table.name(column)}, are both {shown(name)}; "
                    f"rename one, or name another column with {option('job_column')}"
                )
    return names


def unified(column: Column) -> list[str]:
    """The cells as labels, each in its first spelling. A dash is no label."""
    spelling: dict[str, str] = {}
    labels = {
        cell: ""
        if cell in _values.DASHES
        else spelling.setdefault(_label_key(str(cell)), str(cell))
        for cell in dict.fromkeys(column.cells)
    }
    return list(map(labels.__getitem__, column.cells))


def _label_key(label: str) -> str:
    return re.sub(
        r"^(\d+)[.,]0{1,2}$", r"\1", _words.key(label.replace("\u200b", "")).rstrip(".") or label
    )


def machine_labels(table: Table, column: Column, visits: Sequence[bool]) -> list[str]:
    """Each row's machine. A row that visits the stage must name one."""
    labels = unified(column)
    used = Counter(label for label, visit in zip(labels, visits, strict=True) if visit)
    _limits.check(len(used), _limits.MAX_STAGES, f"machines in {table.name(column)}", "use fewer")
    for label in used:
        missing = _words.key(label) in ("", "?", "n/a", "nan", "null", "tbd")
        if message := "the job's machine is missing; name it" if missing else _values.fault(label):
            row = next(k for k, found in enumerate(labels) if found == label and visits[k])
            raise table.error(row, column, message)
    note_near_misses(table, labels, used)
    if len(used) < len(set(labels)):
        return [label if label in used else "" for label in labels]
    return labels


def note_near_misses(table: Table, labels: list[str], used: Counter[str]) -> None:
    """Point out a label that only one row has and that is nearly another."""
    common = [label for label, count in used.most_common(20) if count > 1]
    for label in [label for label, count in used.items() if count == 1][:20]:
        near = difflib.get_close_matches(label[:50], common, 1, 0.8)
        if near and re.sub(r"\d| .$", "", label) != re.sub(r"\d| .$", "", near[0]):
            note_slip(table, labels.index(label), label, near[0])


def note_slip(table: Table, row: int, typed: str, meant: str) -> None:
    table.doubt(f"only {table.row_name(row)} has {shown(typed)}; is it {shown(meant)}?")
