"""Read the numbered lists in a plan's workbook: each machine's work, and the job order."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from flowshop._verify.names import Names
from flowshop.io._notes import Note
from flowshop.io._plans.operations import fields
from flowshop.io._plans.tables import Columns, Row, Table, name, titled
from flowshop.io._values import text


class WorkLists(NamedTuple):
    rows: list[Row]
    """The operations, as `operations.fields` gives them."""
    rearranged: bool
    """Whether a list has lost or gained a row since it was numbered."""
    notes: list[Note]


def work_lists(sheets: dict[str, list[Row]], machines: Names) -> WorkLists:
    """Gather the lists that stand under a machine's name."""
    rows, rearranged = [], False
    notes: list[Note] = []
    for title, (header, columns, body) in (found for s in sheets.values() for found in _lists(s)):
        written = (text(row.at(columns["position"])) for row in body)
        positions = [int(each) for each in written if each.isdecimal() and len(each) < 9]
        if positions != sorted(positions) and not notes:
            notes.append(
                Note.doubt(
                    f"{header.place}: the positions below are out of turn, but only times count; "
                    "change the times, or judge a job order with --plan-sheet"
                )
            )
        if title is None or machines.find(machine := name(title.at(0), machines)) is None:
            continue
        rearranged |= sorted(positions) != list(range(1, len(positions) + 1))
        for place, (job, stage, _, *times) in (fields(row, columns) for row in body):
            rows.append(Row(place, [job, stage, machine, *times]))
    return WorkLists(rows, rearranged, notes)


def _lists(rows: list[Row]) -> Iterator[tuple[Row | None, Table]]:
    """Yield each list in a sheet with the row above it. One sheet may hold those of many."""
    headers = [
        (index, columns)
        for index, row in enumerate(rows)
        if text(row.at(0)).casefold() == "position" and (columns := titled(row, _is_list))
    ]
    for (index, columns), (onward, _) in pairwise([*headers, (len(rows) + 1, {})]):
        yield (
            rows[index - 1] if index else None,
            Table(rows[index], columns, rows[index + 1 : onward - 1]),
        )


def _is_list(columns: Columns) -> bool:
    return {"position", "job", "start"} <= columns.keys() and "machine" not in columns
