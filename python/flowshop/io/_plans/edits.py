"""Tell what a planner has edited in a plan that states each operation more than once.

Our workbook has every time in the sheet Plan and in a work list, each as a number and as a clock
time. An edit leaves the other copies stale, so the one that differs is the one that is meant.
"""

from collections import defaultdict
from typing import NamedTuple

from flowshop._common.wording import counted
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop._verify.names import folded
from flowshop.errors import InputError
from flowshop.io._notes import Note
from flowshop.io._plans.clock_columns import CLOCK_TIMES, NUMBERS, ClockColumns
from flowshop.io._plans.tables import Row
from flowshop.io._plans.work_lists import WorkLists
from flowshop.io._values import Cell, text

FORMS = ("clock", "numbers")


class Edited(NamedTuple):
    """What the user says that they edited: one of the `FORMS`, and whether in the work lists."""

    times: str | None = None
    work_lists: bool = False


class Settled(NamedTuple):
    rows: list[Row]
    """The operations, with the times that are meant as their numbers."""
    from_lists: bool
    notes: list[Note]


def settle(
    plan: list[Row],
    lists: WorkLists,
    shop: Instance,
    clock: Clock,
    decimal: str | None,
    edited: Edited,
) -> Settled:
    """Choose among the copies. A choice that the user did not make draws a doubt."""
    every = [*plan, *lists.rows]
    columns = ClockColumns(every, shop, clock, decimal)
    notes = [*lists.notes, *([] if columns.readable else _unread(every, edited))]
    in_plan, in_lists = (
        columns.readable and any(map(columns.disagree, rows)) for rows in (plan, lists.rows)
    )
    from_lists = (
        edited.work_lists
        or (bool(lists.rows) and not plan)
        or (not in_plan and (in_lists or lists.rearranged))
    )
    rows, others = ([*lists.rows], plan) if from_lists else ([*plan], lists.rows)
    if others and not edited.work_lists and (place := _first_difference(rows, others)):
        read, remedy = (
            ("the work lists are", "--plan-sheet Plan")
            if from_lists
            else ("the plan is", "--work-lists")
        )
        notes.append(
            Note.doubt(
                f"the plan and the work lists differ ({place}), and {read} read; "
                f"if you edited the other, give {remedy}"
            )
        )
    # Numbers that count from another moment would shift the whole plan.
    is_moved = shop.start is not None and columns.clock is not clock
    if is_moved and edited.times != "clock":
        raise _moved_start(columns.clock, clock)
    if not columns.readable:
        return Settled(rows, from_lists, notes)
    if edited.times:
        own = clock if is_moved else columns.clock
        for index, row in enumerate(rows):
            if _has(row, CLOCK_TIMES) and (edited.times == "clock" or not _has(row, NUMBERS)):
                rows[index] = columns.by_clock(row, own)
        return Settled(rows, from_lists, notes)
    rows, doubts = _as_edited(rows, others, columns)
    return Settled(rows, from_lists, notes + doubts)


def _moved_start(plan: Clock, shop: Clock) -> InputError:
    """The error for a plan whose numbers count from another moment than the shop's."""
    return InputError(
        f"the plan counts from {plan.label(0)} and the shop from {shop.label(0)}; "
        f"keep the shop's start at {plan.label(0)}, or give --plan-times clock to go by "
        "the plan's clock times"
    )


def _as_edited(
    rows: list[Row], others: list[Row], columns: ClockColumns
) -> tuple[list[Row], list[Note]]:
    """Where a row says two things, the one that the other sheets repeat is the stale one."""
    copies = defaultdict(list)
    for row in others:
        copies[folded(str(row.cells[0]))].append(row.cells)
    settled, places = [], defaultdict(list)
    has_ends = any(text(row.cells[CLOCK_TIMES][1]) for row in rows)
    for row in rows:
        start, end = map(text, row.cells[CLOCK_TIMES])
        # An end that was cleared is to be worked out, whatever the number beside it says.
        by_clock = not _has(row, NUMBERS) or bool(has_ends and start and not end)
        if columns.disagree(row):
            same_job = copies[folded(str(row.cells[0]))]
            by_clock, by_numbers = (
                any(copy[form] == row.cells[form] for copy in same_job)
                for form in (NUMBERS, CLOCK_TIMES)
            )
            if by_clock == by_numbers:
                raise InputError(
                    f"{row.place}: the numbers under start and end disagree with the clock times; "
                    "say which you edited, with --plan-times clock or --plan-times numbers, "
                    "or delete the other two columns"
                )
            places["clock times" if by_clock else "numbers"].append(row.place)
        settled.append(columns.by_clock(row, columns.clock) if by_clock else row)
    return settled, [
        Note.doubt(
            f"numbers and clock times disagree in {counted(len(found), 'row')} ({found[0]}); "
            f"the {form} are read, since only they differ from the other sheets"
        )
        for form, found in places.items()
    ]


def _has(row: Row, form: slice) -> bool:
    return bool(text(row.cells[form][0]))


def _unread(rows: list[Row], edited: Edited) -> list[Note]:
    place = next((row.place for row in rows if _has(row, CLOCK_TIMES)), None)
    if place is None:
        return []
    fault = f"{place}: the clock times are not dates such as 2027-03-01 06:00"
    if edited.times == "clock":
        raise InputError(f"{fault}; write them so")
    return [Note.doubt(f"{fault}, so the numbers beside them are read")]


def _first_difference(rows: list[Row], others: list[Row]) -> str | None:
    """The place of an operation that one copy has and the other lacks."""

    def said(row: Row) -> tuple[Cell, ...]:
        job, _, *rest = row.cells[: CLOCK_TIMES.stop]
        return job, *rest

    for these, those in ((rows, others), (others, rows)):
        known = set(map(said, those))
        if place := next((row.place for row in these if said(row) not in known), None):
            return place
    return None
