"""Read a plan or a job order from any source, for `check` and ``flowshop check``."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from types import MappingProxyType
from typing import Any, BinaryIO, NamedTuple

from flowshop._common.checks import shown
from flowshop._common.documents import located
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop._model.past import Past
from flowshop._model.replanned import past_of, with_past
from flowshop._verify.matching import Entry, Turn
from flowshop._verify.names import Names
from flowshop._verify.timing import takes_jobs_as_they_come
from flowshop.errors import InputError
from flowshop.io import _sources
from flowshop.io._json import instance_from_document
from flowshop.io._layouts.titles import is_title
from flowshop.io._limits import parse_json, read_bytes
from flowshop.io._names import listing
from flowshop.io._notes import Note
from flowshop.io._plans import operations, orders
from flowshop.io._plans.clock_columns import CLOCK_TIMES
from flowshop.io._plans.edits import Edited, settle
from flowshop.io._plans.tables import Row, rows_of
from flowshop.io._plans.times import plan_times
from flowshop.io._plans.work_lists import WorkLists, work_lists
from flowshop.io._values import SECONDS, plain

# A job may be called [red], so a bracket alone does not make JSON.
_SURELY_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[{"])')
_UNSAID = Edited()
_NO_LISTS = WorkLists([], False, [])


class Plan(NamedTuple):
    """Operations or else an order, what was understood, and the makespan that the file states.

    A result of `replan` also brings the `past` that it keeps. `document` is the JSON in which
    the operations stand just as they were read. `families` holds those that it states, by job.
    """

    entries: list[Entry]
    order: list[Turn] | None
    account: list[Note]
    claim: int | None = None
    past: Past | None = None
    document: Any = None
    families: Mapping[str, str] = MappingProxyType({})

    def held(self, shop: Instance) -> Instance:
        """Return the shop held to this plan's past, unless it has one of its own."""
        return shop if self.past is None or past_of(shop) else with_past(shop, self.past)


def read_plan(
    source: Path | BinaryIO,
    shop: Instance,
    *,
    sheet: str | None,
    clock: Clock,
    decimal: str | None,
    encoding: str | None,
    edited: Edited = _UNSAID,
) -> Plan:
    reader = _Reader(shop, clock, decimal, edited)
    with located(str(source) if isinstance(source, Path) else "standard input"):
        data, text = read_bytes(source), ""
        # The option describes the shop's file first, and the plans that we write are UTF-8.
        with suppress(UnicodeError):
            encoding = encoding if "\0" in data.decode() else None
        if sheet is None and not _sources.is_workbook(data):
            text, _ = _sources.decode(data, encoding, is_title)
            if _SURELY_JSON.match(text):
                return reader.document(parse_json(text.encode(), ""))
        sheets = _sources.load(
            data,
            sheet=sheet,
            encoding=encoding,
            is_title=is_title,
            sheet_option="--plan-sheet",
            by_spaces=False,
        )
        plan = reader.sheets({s.name: rows_of(s) for s in sheets if sheet or not s.hidden}, text)
        return plan._replace(account=plan.account + [note for s in sheets for note in s.notes])


def read_frame(frame: object, shop: Instance, clock: Clock) -> Plan:
    """Read a data frame with a row for each operation, as a sheet would be read."""
    titles, columns = zip(*_sources.load_frame(frame).columns, strict=True)
    rows = [Row(f"row {k}", cells) for k, cells in enumerate(zip(*columns, strict=True), 1)]
    sheets = {"": [Row("the titles", titles), *rows]}
    if not (found := operations.from_sheets(sheets, Names(shop.jobs), clock.unit)):
        raise InputError(
            "the frame holds no operations; give it the columns job, stage, machine, start and end"
        )
    return _Reader(shop, clock, None, _UNSAID).schedule(found[""], [], _NO_LISTS)


class _Reader(NamedTuple):
    shop: Instance
    clock: Clock
    decimal: str | None
    edited: Edited

    def document(self, document: Any) -> Plan:
        key, items, claim = "", document, None
        if isinstance(document, dict):
            key = next((k for k in ("schedule", "sequence", "order") if k in document), "")
            items = document.get(key)
            with suppress(InputError):
                [claim], _ = plan_times([("", plain(document.get("makespan")))], None, 1, None)
        if not isinstance(items, list):
            raise InputError('holds no plan; give a "schedule" or a "sequence" that is a list')
        placed = [(f"{key or 'list'}[{index}]", item) for index, item in enumerate(items)]
        if key == "schedule" or any(isinstance(item, dict) for item in items):
            plan = self.schedule([operations.from_object(*each) for each in placed], [], _NO_LISTS)
            plan = plan._replace(document=None if self.edited.times else document)
        else:
            plan = self.order([orders.Reading([Turn(at, str(plain(job))) for at, job in placed])])
        account = plan.account + (self.unit_doubts(document) if plan.order is None else [])
        return plan._replace(account=account, claim=claim, past=_past_in(document))

    def unit_doubts(self, document: Any) -> list[Note]:
        """A result's unit may be only the default of ``--start``, so it converts nothing."""
        stated, unit = document.get("unit") if isinstance(document, dict) else None, self.clock.unit
        if unit is None or stated in (None, unit):
            return []
        return [
            Note.doubt(
                f"the plan gives its unit as {shown(stated)}, but its times are read as {unit}, "
                "like the shop's; use one unit for both"
            )
        ]

    def sheets(self, sheets: dict[str, list[Row]], text: str) -> Plan:
        """Judge operations where there are any, as they say more than an order does."""
        jobs = Names(self.shop.jobs)
        found = operations.from_sheets(sheets, jobs, self.clock.unit)
        rows = [row for rows in found.values() for row in rows]
        # A list may be that of a machine which the shop no longer has.
        machines = Names({*self.shop.machine_names, *(str(row.cells[2]) for row in rows)})
        lists = work_lists(sheets, machines) if len(sheets) > 1 else _NO_LISTS
        if rows or lists.rows:
            return self.schedule(rows, list(found), lists)
        return self.order(orders.readings(sheets, text, jobs))

    def order(self, readings: list[orders.Reading]) -> Plan:
        order, sheet, notes = orders.likeliest(readings, self.shop)
        rule = "Each job starts as early as the order allows"
        if takes_jobs_as_they_come(self.shop):
            rule += "; every stage takes its jobs first come, first served"
        return Plan([], order, [Note(f"Read a job order{_from([sheet])}. {rule}."), *notes])

    def schedule(self, rows: list[Row], sheets: list[str], lists: WorkLists) -> Plan:
        if self.edited.work_lists and not lists.rows:
            raise InputError("has no work lists; leave out --work-lists and --plan-sheet")
        start, unit = self.clock.start, self.clock.unit or "minutes"
        rows, from_lists, notes = settle(
            rows, lists, self.shop, self.clock, self.decimal, self.edited
        )
        entries, origin = operations.entries(rows, self.shop, start, SECONDS[unit], self.decimal)
        where = " from its work lists" if from_lists else _from(sheets)
        account = [Note(f"Read a plan of {len(entries):,} operations{where}."), *notes]
        if origin is not None:
            account.append(Note(f"Its dates count as {unit} from {origin}."))
        elif self.shop.start and not any(row.cells[CLOCK_TIMES][0] for row in rows):
            account.append(Note(f"It has no dates, so its times count from {self.clock.label(0)}."))
        return Plan(entries, None, account, families=operations.families(rows, self.shop))


def _past_in(document: Any) -> Past | None:
    shop = document.get("instance") if isinstance(document, dict) else None
    is_replanned = isinstance(shop, dict) and shop.get("past") is not None
    return past_of(instance_from_document(document)) if is_replanned else None


def _from(sheets: list[str]) -> str:
    return f" from {listing(sheets)}" if any(sheets) else ""
