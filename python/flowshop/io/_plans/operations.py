"""Read a plan that has a row, or a JSON object, for each operation."""

from datetime import datetime

from flowshop._common.checks import shown
from flowshop._model.instance import Instance, tables_of
from flowshop._verify.matching import Entry
from flowshop._verify.names import Names
from flowshop.errors import InputError
from flowshop.io._plans.tables import Columns, Row, Table, find_table, name, split_unit, titled
from flowshop.io._plans.times import plan_times
from flowshop.io._values import Cell, plain, read_time, text

_FIELDS = ("job", "stage", "machine", "start", "end")
_FURTHER = ("start_clock", "end_clock", "family")
_HEADER_WITHIN = 100


def from_sheets(
    sheets: dict[str, list[Row]], jobs: Names, unit: str | None
) -> dict[str, list[Row]]:
    """The operations of each sheet that has any, as rows of their `fields`.

    Sheets may share out one plan, as by machine, but may not be drafts of it. `unit` is the
    shop's. If it has none, a unit in a title is taken to be the shop's too.
    """
    found = {}
    for title, rows in sheets.items():
        table = find_table(rows, _HEADER_WITHIN, _is_operation, jobs)
        if table and table.body:
            body = _with_units(table, unit) if unit else table.body
            found[title] = [fields(row, table.columns) for row in body]
    first: dict[object, str] = {}
    for title, rows in found.items():
        for _, (job, stage, machine, *_) in rows:
            if (other := first.setdefault((job, stage or machine), title)) != title:
                raise InputError(
                    f"sheets {shown(other)} and {shown(title)} plan the same operation; "
                    "choose one with --plan-sheet"
                )
    return found


def _with_units(table: Table, unit: str) -> list[Row]:
    """The rows, with each bare number under a title such as "start (h)" given that unit."""
    times = (table.columns[role] for role in ("start", "end") if role in table.columns)
    stated = {column: split_unit(table.header.at(column))[1] or unit for column in times}
    if set(stated.values()) == {unit}:
        return table.body

    def spelled(column: int, cell: Cell) -> Cell:
        time = read_time(cell, signed=True) if column in stated else None
        if time is None or time.unit is not None:
            return cell
        return f"{cell if isinstance(cell, str) else format(cell, '.12f')} {stated[column]}"

    return [Row(at, [spelled(*each) for each in enumerate(cells)]) for at, cells in table.body]


def from_object(place: str, item: object) -> Row:
    """A JSON object as a row of its `fields`."""
    if isinstance(item, dict) and (columns := titled(Row(place, list(item)), _is_operation)):
        return fields(Row(place, list(map(plain, item.values()))), columns)
    raise InputError(f"{place} is {shown(item)}; give an object with {', '.join(_FIELDS)}")


def _is_operation(columns: Columns) -> bool:
    return {"job", "start"} <= columns.keys() and ("stage" in columns or "machine" in columns)


def fields(row: Row, columns: Columns) -> Row:
    """A row as its job, stage, machine, start and end; those two as clock times; its family."""
    return Row(row.place, [row.at(columns.get(role)) for role in _FIELDS + _FURTHER])


def families(rows: list[Row], shop: Instance) -> dict[str, str]:
    """The family that the plan states for each job, by the name that `entries` gives it."""
    jobs, known = Names(shop.jobs), Names(shop.families or ())
    found = {}
    for job, *_, cell in (row.cells for row in rows if text(row.cells[-1])):
        family = name(cell, known)
        index = known.find(family)
        found[name(job, jobs)] = family if index is None else (shop.families or ())[index]
    return found


def entries(
    rows: list[Row], shop: Instance, start: datetime | None, seconds: int, decimal: str | None
) -> tuple[list[Entry], datetime | None]:
    """The rows as the checker takes them, and the moment that counts as 0 in a plan of dates."""
    # A row with no times is how a table says that a job skips a stage.
    rows = [Row(place, cells[: len(_FIELDS)]) for place, cells in rows]
    rows = [row for row in rows if any(map(text, row.cells[-2:]))]
    cells = []
    for place, (*_, begin, end) in rows:
        cells += [(f"{place}, start", begin)] + [(f"{place}, end", end)] * bool(text(end))
    converted, origin = plan_times(cells, start, seconds, decimal)
    times = iter(converted)
    labels = [str(each.label) for each in tables_of(shop).stations if each.label is not None]
    jobs, stages, machines = map(Names, (shop.jobs, shop.stages, [*shop.machine_names, *labels]))
    return [
        Entry(
            place,
            name(job, jobs),
            name(stage, stages),
            name(machine, machines),
            next(times),
            next(times) if text(end) else None,
        )
        for place, (job, stage, machine, _, end) in rows
    ], origin
