"""Find a job order in a column, a line or a list of names."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop._verify.matching import Turn
from flowshop._verify.names import Names
from flowshop.errors import InputError
from flowshop.io._notes import Note
from flowshop.io._plans.tables import Row, Table, find_table, name
from flowshop.io._values import read_time, text

_ARROW = re.compile("->|\u2192")


class Reading(NamedTuple):
    """One way to take a file as a job order."""

    order: list[Turn]
    sheet: str = ""
    notes: tuple[Note, ...] = ()


def readings(sheets: dict[str, list[Row]], content: str, jobs: Names) -> list[Reading]:
    """The columns titled as jobs or, failing those, every run of names in the file."""
    found = []
    for sheet, rows in sheets.items():
        first_job = next((k for k, row in enumerate(rows) if _names_a_job(row, jobs)), len(rows))
        if table := find_table(rows, first_job, lambda columns: "job" in columns, jobs):
            found.append(_titled(table, sheet, jobs))
    return found or [
        *map(Reading, _splits(content)),
        *(Reading(order, s) for s, rows in sheets.items() for order in _untitled(rows, jobs)),
    ]


def _names_a_job(row: Row, jobs: Names) -> bool:
    return any(jobs.find(name(cell, jobs)) is not None for cell in row.cells)


def _titled(table: Table, sheet: str, jobs: Names) -> Reading:
    """The column of jobs, sorted by the column of positions if there is one."""
    header, columns, body = table
    order = [Turn(row.place, name(row.at(columns["job"]), jobs)) for row in body]
    if columns.keys() & {"stage", "machine"} and len({turn.job for turn in order}) < len(body):
        raise InputError(f"{header.place}: these look like operations; add a column titled start")
    if "position" not in columns:
        return Reading(order, sheet, tuple(_other_orders(table)))
    by_position: dict[float, Turn] = {}
    for turn, row in zip(order, body, strict=True):
        position = text(row.at(columns["position"]))
        read = read_time(position)
        if not read or read.unit or (number := float(read.numbers(None)[0])) in by_position:
            raise InputError(
                f"{row.place}: the position is {shown(position)}; give each job a number of its own"
            )
        by_position[number] = turn
    return Reading([by_position[position] for position in sorted(by_position)], sheet)


def _other_orders(table: Table) -> Iterator[Note]:
    """Point at a column of positions under a title that we do not know."""
    header, columns, body = table
    counted = [str(k) for k in range(1, len(body) + 1)]
    for column, title in enumerate(header.cells if len(body) > 2 else ()):
        ranks = [text(row.at(column)) for row in body]
        if column != columns["job"] and ranks != counted and set(ranks) == set(counted):
            yield Note.doubt(
                f"the rows give the order, though column {shown(str(title))} ranks the "
                "jobs otherwise; title it position if it holds the order"
            )


def _untitled(rows: list[Row], jobs: Names) -> Iterator[list[Turn]]:
    """The only row, or each column, of a table with no title that we know."""
    if len(rows) == 1:
        yield _turns([(rows[0].place, [name(cell, jobs) for cell in rows[0].cells])])
        return
    width = max((len(row.cells) for row in rows), default=0)
    if width > 1 and not _names_a_job(rows[0], jobs):
        has_header = not any(text(cell).isdecimal() for cell in rows[0].cells)
        rows = rows[has_header:]
    for column in range(width):
        yield _turns([(row.place, [name(row.at(column), jobs)]) for row in rows])


def _splits(content: str) -> Iterator[list[Turn]]:
    """Every way to split a text into names. Only the shop's names can tell which is meant."""
    lines = [(f"row {number}", line) for number, line in enumerate(content.splitlines(), 1)]
    yield _turns([(place, [line]) for place, line in lines])
    for separator in ",;\t ":
        with suppress(csv.Error):
            yield _turns([(place, _split(line, separator, '"')) for place, line in lines])
    yield _turns([(place, _ARROW.split(line)) for place, line in lines])
    if found := re.fullmatch(r"\s*[\[(](.*)[\])]\s*", content, re.DOTALL):
        printed = " ".join(found[1].splitlines())  # A list as Python or NumPy prints it.
        for separator in ", ":
            with suppress(csv.Error):
                yield _turns([("the list", _split(printed, separator, "'"))])


def _split(line: str, separator: str, quote: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, quotechar=quote, skipinitialspace=True), [])


def _turns(lines: list[tuple[str, list[str]]]) -> list[Turn]:
    turns = []
    for place, cells in lines:
        names = [cell for cell in cells if cell.strip()]
        for number, written in enumerate(names, 1):
            turns.append(Turn(f"{place}, name {number}" if names[1:] else place, written))
    return turns


def likeliest(readings: list[Reading], shop: Instance) -> Reading:
    """The reading that best fits the shop's jobs."""
    readings = [reading for reading in readings if reading.order]
    if not readings:
        raise InputError("is empty; give a plan or a job order")
    jobs = Names(shop.jobs)
    if all(jobs.find(turn.job) is None for reading in readings for turn in reading.order):
        readings = [_by_number(reading, shop) for reading in readings]
    found = [tuple(jobs.find(turn.job) for turn in reading.order) for reading in readings]
    if len({order for order in found if _fit(order) == (True, shop.num_jobs)}) > 1:
        raise InputError("holds more than one job order; keep one, or name it with --plan-sheet")
    return readings[found.index(max(found, key=_fit))]


def _fit(order: tuple[int | None, ...]) -> tuple[bool, int]:
    """A point for each job that is named, and one off for each name that is wrong or repeated."""
    named = len(set(order) - {None})
    return named > 0, named - (len(order) - named)


def _by_number(reading: Reading, shop: Instance) -> Reading:
    """Take whole numbers as the jobs' places in the shop's file."""
    order, sheet, notes = reading
    if not all(re.fullmatch(r"\s*\d{1,9}\s*", turn.job) for turn in order):
        return reading
    first = min(1, *(int(turn.job) for turn in order))
    names = dict(enumerate(shop.jobs, first))
    note = Note(f"Its numbers name no job, so they count the jobs in the file from {first}.")
    return Reading([Turn(at, names.get(int(job), job)) for at, job in order], sheet, (note, *notes))
