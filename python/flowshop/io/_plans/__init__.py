"""Read a plan or a job order from any source, for ``flowshop check``."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from flowshop._common.checks import shown
from flowshop._model.clock import UNITS, Clock
from flowshop._model.instance import Instance
from flowshop._verify.judge import Entry, Names, Turn
from flowshop.errors import InputError
from flowshop.io._documents import located
from flowshop.io._layouts.titles import is_title
from flowshop.io._limits import parse_json, read_bytes
from flowshop.io._names import listing
from flowshop.io._options import Options
from flowshop.io._plans import _orders
from flowshop.io._plans._columns import cell_at, filled, name, refuse_twins, roles, text
from flowshop.io._plans._orders import Rows
from flowshop.io._plans._times import plan_times
from flowshop.io._sources.encoding import decode
from flowshop.io._tables import Sheet, is_workbook, sheets_of

_FIELDS = ("job", "stage", "machine", "start", "end")
_HEADER_WITHIN = 100
# A job may be called [red], so a bracket alone does not make JSON.
_SURELY_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[{"])')

_Record = tuple[str, dict[str, object]]
"""An operation's place, and its cells by role."""


class Plan(NamedTuple):
    """Operations or else an order, what was understood, and the makespan that the file states."""

    entries: list[Entry]
    order: list[Turn] | None
    account: list[str]
    claim: int | None = None


def read_plan(
    source: Path | BinaryIO,
    shop: Instance,
    *,
    sheet: str | None,
    clock: Clock,
    decimal: str | None,
    encoding: str | None,
) -> Plan:
    reader = _Reader(shop, clock, decimal)
    with located(str(source) if isinstance(source, Path) else "standard input"):
        data, content = read_bytes(source), None
        # The option describes the shop's file first, and the plans that we write are UTF-8.
        with suppress(UnicodeError):
            encoding = encoding if "\0" in data.decode() else None
        if not is_workbook(data):
            if sheet is not None:
                raise InputError("is not a workbook; leave out --plan-sheet")
            content, _ = decode(data, encoding, is_title)
            if _SURELY_JSON.match(content):
                return reader.document(parse_json(content.encode(), ""))
        sheets = _chosen(sheets_of(data, Options.checked(encoding=encoding)), sheet)
        plan = reader.tables({each.name: _rows(each) for each in sheets}, content)
        plan.account.extend(str(note) for each in sheets for note in each.notes)
        return plan


def _chosen(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    if wanted is None:
        return [sheet for sheet in sheets if not sheet.hidden]
    names = [sheet.name for sheet in sheets]
    index = Names(names).find(wanted)
    if index is None:
        raise InputError(f"has no sheet {shown(wanted)}; give one of {listing(names)}")
    return [sheets[index]]


def _rows(sheet: Sheet) -> Rows:
    place = f"sheet {shown(sheet.name)}, row" if sheet.name else "row"
    return [(f"{place} {number}", row) for number, row in enumerate(sheet.rows, 1) if filled(row)]


class _Reader:
    def __init__(self, shop: Instance, clock: Clock, decimal: str | None) -> None:
        self.shop, self.clock, self.decimal = shop, clock, decimal
        self.jobs = Names(shop.jobs)

    def document(self, document: Any) -> Plan:
        key, items, claim = "", document, None
        if isinstance(document, dict):
            key = next((k for k in ("schedule", "sequence", "order") if k in document), "")
            items = document.get(key)
            with suppress(InputError):
                [claim], _ = plan_times([("", document.get("makespan"))], None, 1, None)
        if not isinstance(items, list):
            raise InputError('holds no plan; give a "schedule" or a "sequence" that is a list')
        placed = [(f"{key or 'list'}[{index}]", item) for index, item in enumerate(items)]
        if key == "schedule" or any(isinstance(item, dict) for item in items):
            return self._schedule([_record(*each) for each in placed], "")._replace(claim=claim)
        order = [Turn(place, text(item)) for place, item in placed]
        _, order, notes = _orders.likeliest([order], self.shop)
        return self._order(order, "", notes)._replace(claim=claim)

    def tables(self, sheets: dict[str, Rows], content: str | None) -> Plan:
        """Judge operations where there are any, as they say more than an order does."""

        def where(titles: list[str]) -> str:
            return "" if content is not None else f" from {listing(titles)}"

        operations = {
            t: found for t, rows in sheets.items() if (found := _records(rows, self.jobs))
        }
        if operations:
            _refuse_rivals(operations)
            records = [record for found in operations.values() for record in found]
            return self._schedule(records, where(list(operations)))

        doubts: list[str] = []
        titled = {
            title: order
            for title, rows in sheets.items()
            if (order := _orders.titled_order(rows, self.jobs, doubts)) is not None
        }
        readings = list(titled.items())
        if not readings:
            readings = [("", order) for order in _orders.text_readings(content or "")]
            for title, rows in sheets.items():
                readings += [(title, order) for order in _orders.table_readings(rows, self.jobs)]
        index, order, notes = _orders.likeliest([order for _, order in readings], self.shop)
        return self._order(order, where([readings[index][0]]), notes + doubts)

    def _order(self, order: list[Turn], where: str, notes: list[str]) -> Plan:
        rule = "Each job starts as early as the order allows"
        if max(self.shop.machines) > 1:
            rule += "; every stage takes its jobs first come, first served"
        return Plan([], order, [f"Read a job order{where}. {rule}.", *notes])

    def _schedule(self, records: list[_Record], where: str) -> Plan:
        # A row with no times is how a table says that a job skips a stage.
        records = [(at, cells) for at, cells in records if filled([cells["start"], cells["end"]])]
        written = [
            (f"{place}, {role}", cells[role])
            for place, cells in records
            for role in ("start", "end")
            if role == "start" or filled([cells[role]])
        ]
        unit = self.clock.unit or "minutes"
        converted, origin = plan_times(written, self.clock.start, UNITS[unit], self.decimal)
        times = iter(converted)
        stages = Names(self.shop.stages)
        machines = Names([*self.shop.machine_names, *map(str, self._labels())])
        entries = [
            Entry(
                place,
                name(cells["job"], self.jobs),
                name(cells["stage"], stages),
                name(cells["machine"], machines),
                next(times),
                next(times) if filled([cells["end"]]) else None,
            )
            for place, cells in records
        ]
        account = [f"Read a plan of {len(entries):,} operations{where}."]
        if origin is not None:
            account.append(f"Its dates count as {unit} from {origin}.")
        return Plan(entries, None, account)

    def _labels(self) -> list[object]:
        return [station.label for station in self.shop._stations if station.label is not None]


def _is_operation(columns: dict[str, int]) -> bool:
    return {"job", "start"} <= columns.keys() and ("stage" in columns or "machine" in columns)


def _records(rows: Rows, jobs: Names) -> list[_Record]:
    """The rows under the first header of operations."""
    for index, (place, header) in enumerate(rows[:_HEADER_WITHIN]):
        columns = roles(header)
        if _is_operation(columns):
            refuse_twins(header, columns, place)
            if _orders.is_total(text(cell_at(rows[-1][1], columns["job"])), jobs):
                rows = rows[:-1]
            return [
                (at, {role: cell_at(row, columns.get(role)) for role in _FIELDS})
                for at, row in rows[index + 1 :]
                if row != header
            ]
    return []


def _record(place: str, item: object) -> _Record:
    if isinstance(item, dict) and _is_operation(columns := roles(list(item))):
        refuse_twins(list(item), columns, place)
        return place, {role: cell_at(list(item.values()), columns.get(role)) for role in _FIELDS}
    raise InputError(f"{place} is {shown(item)}; give an object with {', '.join(_FIELDS)}")


def _refuse_rivals(operations: dict[str, list[_Record]]) -> None:
    """Sheets may share out one plan, as by machine, but may not be drafts of it."""
    first: dict[tuple[str, str], str] = {}
    for title, records in operations.items():
        for _, cells in records:
            key = text(cells["job"]), text(cells["stage"] or cells["machine"])
            if first.setdefault(key, title) != title:
                raise InputError(
                    f"sheets {shown(first[key])} and {shown(title)} plan the same operation; "
                    "choose one with --plan-sheet"
                )
