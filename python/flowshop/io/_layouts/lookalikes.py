"""Recognise tables that look like times of jobs but are none: changeovers, and job shop routes."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts.table import Column, Table
from flowshop.io._names import key, listing, option, tokens
from flowshop.io._notes import Note

_SAMPLE = 200
_FROM = frozenset({"from", "von", "desde", "van", "previous", "prev", "predecessor"})
_NOTHING = frozenset({"", "0", "0.0", "0,0", "x", "X", *_values.DASHES})
_ROUTE = re.compile(r"\s*(?:-*>|[,;/|\u2192-])\s*")
_ONE_ORDER = "in a flow shop all jobs pass through the stages in one order"


def holds_changeovers(table: Table) -> bool:
    """Whether a table has the same labels along both edges, or in two columns."""
    return table.has_header and (_is_matrix(table) or _is_list_of_pairs(table))


def refuse_changeovers(table: Table) -> None:
    if holds_changeovers(table):
        raise InputError(
            "looks like a table of changeovers, as it leads from each label to the same labels; "
            f'give a table of jobs and their times or, if this is one, {option("rows")}: "jobs"'
        )


def _says_from(column: Column) -> bool:
    return bool(_FROM.intersection(tokens(column.title)))


def _are_words(labels: set[str]) -> bool:
    """Jobs and machines may both be called 1, 2, 3 or A, B, C, but hardly by the same words."""
    return not any(label.isdecimal() or (len(label) < 2 and label.isascii()) for label in labels)


def _is_matrix(table: Table) -> bool:
    above = {key(column.title): column for column in table.columns if column.title}
    for side in table.columns[:2]:
        names = [key(str(cell)) for cell in side.cells[: len(table.columns) + 1]]
        shared = {name for name in names if name in above and above[name] is not side}
        if len(shared) < 2 or 3 * len(shared) < 2 * len(set(names)):
            continue
        diagonal = [str(above[name].cells[k]) for k, name in enumerate(names) if name in shared]
        if _are_words(shared) or _says_from(side) or set(diagonal) <= _NOTHING:
            return True
    return False


def _is_list_of_pairs(table: Table) -> bool:
    if len(table.columns) > 5 or sum(column.is_numeric for column in table.columns) not in (1, 3):
        return False
    for left, right in combinations(table.columns, 2):
        if right.index > left.index + 1 or right is table.columns[-1]:
            continue
        first, second = (set(map(str, column.sample)) for column in (left, right))
        shared, repeats = first & second, len(first) < len(left.sample)
        if len(shared) < 2 or left.sample == right.sample:
            continue
        is_closed = first == second and repeats and left is table.columns[0]
        if _says_from(left) or (is_closed and _are_words(shared) and not left.is_numeric):
            return True
    return False


def route_doubts(stages: Sequence[Column], others: Sequence[Column]) -> Iterator[Note]:
    """Doubt a table with a row per job in which cells seem to give each job's route."""
    half = len(stages) // 2
    halves = [stages[:half], stages[half:], stages[::2], stages[1::2]] * (len(stages) % 2 == 0)
    for columns in halves:
        if _are_orders(_rows(columns), 2 if half > 2 else 3):
            cause = f"{_names(columns)} seem to hold machines' numbers, not times"
            remedy = (
                f"{_ONE_ORDER}, so give only times, or name them with {option('stage_columns')}"
            )
            if half > 2:
                raise InputError(f"{cause}, as in a job shop; {remedy}")
            yield Note.doubt(f"{cause}, as in a job shop; {remedy}")
    rows = _rows(stages)
    blocks = rows, rows[: len(rows) // 2], rows[len(rows) // 2 :]
    if len(stages) > 2 and any(_are_orders(b, 3) and len(set(b)) > 1 for b in blocks):
        yield Note.doubt(
            "rows that hold each number once are read as times, but could be the routes of a job "
            f"shop; {_ONE_ORDER}. If they are times, name them with {option('stage_columns')}"
        )
    names = [key(column.title) for column in stages]
    routes = [c for c in others if _holds_routes(c, names)] or _machine_columns(others)
    if routes:
        yield Note.doubt(
            f"the jobs' routes seem to be in {_names(routes)}, as in a job shop, and are not "
            f"followed; {_ONE_ORDER}, that of the columns. If that is right, remove the routes"
        )


def holds_routes(table: Table) -> bool:
    """Whether each row lists the same machines in an order of its own."""
    for columns in (table.columns, table.columns[1:]):
        rows = _rows(columns)
        if len(columns) > 1 and len(set(rows)) > 1 and _are_rearranged(rows):
            return True
    return any(_holds_routes(column, []) for column in table.columns)


def _names(columns: Sequence[Column]) -> str:
    labels = listing([column.title or column.index + 1 for column in columns])
    return f"column{'s' * (len(columns) > 1)} {labels}"


def _rows(columns: Sequence[Column]) -> list[tuple[str, ...]]:
    return list(zip(*(map(str, column.cells[:_SAMPLE]) for column in columns), strict=True))


def _are_rearranged(rows: Sequence[Sequence[str]]) -> bool:
    first = set(rows[0])
    return len(first) > 1 and all(len(row) == len(first) and set(row) == first for row in rows)


def _are_orders(rows: Sequence[Sequence[str]], least: int) -> bool:
    """Whether there are ``least`` rows, and each holds 1, 2, 3 or 0, 1, 2 in some order."""
    if len(rows) < least or not _are_rearranged(rows):
        return False
    return any(set(rows[0]) == {str(k + first) for k in range(len(rows[0]))} for first in (0, 1))


def _holds_routes(column: Column, stages: list[str]) -> bool:
    """Whether cells like "saw > drill" or "2 1 3" put the stages in several orders."""
    cells = [key(str(cell))[:500].strip("[]()") for cell in column.sample[:20]]
    routes = [parts if len(parts := _ROUTE.split(c)) > 1 else c.split() for c in cells]
    if not routes or column.is_numeric:
        return False
    if all(part in stages for route in routes for part in route):
        return any(route != sorted(route, key=stages.index) for route in routes)
    fits = len(routes[0]) == len(stages) or not stages
    return fits and _are_rearranged(routes) and len(set(map(tuple, routes))) > 1


def _machine_columns(others: Sequence[Column]) -> list[Column]:
    """Columns that draw on the same few labels, though no row has one twice."""
    labels = {c: set(c.sample) for c in others[:40] if len(set(c.sample)) > 1}
    shared = [
        c
        for c, own in labels.items()
        if any(o is not c and 2 * len(own & theirs) > len(own) for o, theirs in labels.items())
        and not _values.is_date(c.sample[0])
    ]
    rows = [[cell for cell in row if cell] for row in _rows(shared)]
    if len(shared) < 2 or any(len(set(row)) < len(row) for row in rows):
        return []
    return shared if _are_rearranged(rows) or not any(c.is_numeric for c in shared) else []
