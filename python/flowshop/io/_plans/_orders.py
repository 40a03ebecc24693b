"""Find a job order in a column, a line or a list of names."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop._verify.judge import Names, Turn
from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles
from flowshop.io._plans._columns import Row, cell_at, name, refuse_twins, roles, text
from flowshop.io._tables._table import CHECK

Rows = list[tuple[str, Row]]
"""The rows that are not empty, each with its place."""

_ARROW = re.compile("->|\u2192")


def titled_order(rows: Rows, jobs: Names, notes: list[str]) -> list[Turn] | None:
    """The column titled as jobs, sorted by the column of positions if there is one."""
    for index, (place, header) in enumerate(rows):
        if any(jobs.find(name(cell, jobs)) is not None for cell in header):
            return None
        columns = roles(header)
        if "job" not in columns:
            continue
        refuse_twins(header, columns, place)
        body, column = rows[index + 1 :], columns["job"]
        if body and is_total(name(cell_at(body[-1][1], column), jobs), jobs):
            body = body[:-1]
        order = [Turn(place, name(cell_at(row, column), jobs)) for place, row in body]
        if not body:
            return []
        if ("stage" in columns or "machine" in columns) and len({t.job for t in order}) < len(body):
            raise InputError(f"{place}: these look like operations; add a column titled start")
        if "position" not in columns:
            notes += _other_orders(header, body, column)
            return order
        by_position: dict[float, Turn] = {}
        for turn, (place, row) in zip(order, body, strict=True):
            position = text(cell_at(row, columns["position"])).strip()
            number = next(iter(_values.readings(position).values()), None)
            if number is None or number in by_position:
                raise InputError(
                    f"{place}: the position is {shown(position)}; give each job a number of its own"
                )
            by_position[number] = turn
        return [by_position[position] for position in sorted(by_position)]
    return None


def _other_orders(header: Row, body: Rows, jobs: int) -> Iterator[str]:
    """Point at a column of positions under a title that we do not know."""
    counted = [str(k) for k in range(1, len(body) + 1)]
    for column, title in enumerate(header if len(body) > 2 else ()):
        ranks = [text(cell_at(row, column)).strip() for _, row in body]
        if column != jobs and ranks != counted and set(ranks) == set(counted):
            yield (
                f"{CHECK}the rows give the order, though column {shown(text(title))} ranks the "
                "jobs otherwise; title it position if it holds the order"
            )


def is_total(written: str, jobs: Names) -> bool:
    return titles.is_total(written) and jobs.find(written) is None


def table_readings(rows: Rows, jobs: Names) -> Iterator[list[Turn]]:
    """The only row, or each column, of a table with no title that we know."""
    if len(rows) == 1:
        yield _turns([(rows[0][0], [name(cell, jobs) for cell in rows[0][1]])])
        return
    columns = list(zip_longest(*(row for _, row in rows)))
    if len(columns) > 1 and all(jobs.find(name(cell, jobs)) is None for cell in rows[0][1]):
        headed = not any(text(cell).strip().isdecimal() for cell in rows[0][1])
        rows, columns = rows[headed:], [column[headed:] for column in columns]
    for column in columns:
        yield _turns([(at, [name(cell, jobs)]) for (at, _), cell in zip(rows, column, strict=True)])


def text_readings(content: str) -> Iterator[list[Turn]]:
    """Every way to split a text into names. Only the shop's names can tell which is meant."""
    lines = [(f"row {number}", line) for number, line in enumerate(content.splitlines(), 1)]
    yield _turns([(place, [line]) for place, line in lines])
    for separator in ",;\t ":
        with suppress(csv.Error):
            yield _turns([(place, _split(line, separator, '"')) for place, line in lines])
    yield _turns([(place, _ARROW.split(line)) for place, line in lines])
    if found := re.fullmatch(r"\s*[\[(](.*)[\])]\s*", content, re.DOTALL):
        # A list as Python or NumPy prints it.
        for separator in ", ":
            with suppress(csv.Error):
                yield _turns(
                    [("the list", _split(" ".join(found[1].splitlines()), separator, "'"))]
                )


def _split(line: str, separator: str, quote: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, quotechar=quote, skipinitialspace=True), [])


def _turns(lines: list[tuple[str, list[str]]]) -> list[Turn]:
    turns = []
    for place, cells in lines:
        names = [cell for cell in cells if cell.strip()]
        for number, written in enumerate(names, 1):
            turns.append(Turn(f"{place}, name {number}" if names[1:] else place, written))
    return turns


def likeliest(readings: list[list[Turn]], shop: Instance) -> tuple[int, list[Turn], list[str]]:
    """Which reading best fits the shop's jobs, its order, and what the user should know of it."""
    if not any(readings):
        raise InputError("is empty; give a plan or a job order")
    jobs = Names(shop.jobs)
    named = any(jobs.find(turn.job) is not None for order in readings for turn in order)
    options = [(order, []) if named or not order else _by_number(order, shop) for order in readings]
    found = [tuple(jobs.find(turn.job) for turn in order) for order, _ in options]
    if len({order for order in found if _fit(order) == (True, True, shop.num_jobs)}) > 1:
        raise InputError("holds more than one job order; keep one, or name it with --plan-sheet")
    best = max(range(len(found)), key=lambda index: _fit(found[index]))
    return best, *options[best]


def _fit(order: tuple[int | None, ...]) -> tuple[bool, bool, int]:
    """A point for each job that is named, and one off for each name that is wrong or repeated."""
    named = len(set(order) - {None})
    return bool(order), named > 0, named - (len(order) - named)


def _by_number(order: list[Turn], shop: Instance) -> tuple[list[Turn], list[str]]:
    if not all(re.fullmatch(r"\s*\d{1,9}\s*", turn.job) for turn in order):
        return order, []
    first = min(1, *(int(turn.job) for turn in order))
    names = dict(enumerate(shop.jobs, first))
    note = f"Its numbers name no job, so they count the jobs in the file from {first}."
    return [Turn(place, names.get(int(job), job)) for place, job in order], [note]
