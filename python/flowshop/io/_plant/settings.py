"""The sheet Settings, and the options that take the place of its rows."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import Any

from flowshop._common.checks import shown
from flowshop._model import dates
from flowshop._model.aim_text import SEPARATOR, parse_limits, parse_tier
from flowshop._model.aims import AIMS
from flowshop._model.clock import UNITS
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._names import listing, tokens
from flowshop.io._options import Options
from flowshop.io._plant.columns import SETTING_ROWS
from flowshop.io._plant.context import Context
from flowshop.io._plant.names import Names, name_in
from flowshop.io._plant.table import PlantTable
from flowshop.io._plant.titles import column_titled
from flowshop.io._values import DASHES, Cell, fault, unit_named
from flowshop.io._values.typed_dates import stored_date, time_of_day

FORMAT_VERSION = 2
"""Version 2 adds weighted sums and limits. A workbook that has neither states version 1."""
_OTHER_SEPARATORS = re.compile(r"[/|\n\u3001\uff0c\uff1b]| or | then ", re.IGNORECASE)


@dataclass(frozen=True)
class Settings:
    shop: dict[str, Any]
    """Arguments of `Instance`, other than the unit and the start, which `Context` has."""
    zero_visits: bool
    match_case: bool
    is_written: bool
    """Whether it states a format version, as the files that flowshop writes do."""


def read_settings(
    table: PlantTable | None, context: Context, options: Options, name: str | None
) -> Settings:
    """Also give `context` its unit and its start."""
    found = _values(table, context) if table else {}
    context.unit = options.unit or found.get("unit")
    start = options.start or options.dates_from or found.get("start")
    zone: tzinfo | None = options.dates_zone or found.get("time zone")
    if start and zone and not start.tzinfo:
        start = start.replace(tzinfo=zone)
    elif start and zone and not (options.start or options.dates_from):
        start = start.astimezone(zone)
    context.start = start
    context.has_bad_start = start is None and "bad start" in found
    if table and found.get("time zone") and not start and not context.has_bad_start:
        table.doubt("the time zone is left out, as there is no start; add one")
    zero_skips = found.get("zero skips") if options.zero_skips is None else options.zero_skips
    overtaking = found.get("overtaking") if options.overtaking is None else options.overtaking
    shop = {
        "name": found.get("name", name),
        "objective": options.objective or found.get("objective") or "makespan",
        "at_most": found.get("at most") if options.at_most is None else options.at_most,
        "overtaking": bool(overtaking),
        "zero_skips": zero_skips is not False,
    }
    zero_visits = zero_skips is False or bool(found.get("zero visits") and not options.zero_skips)
    return Settings(shop, zero_visits, bool(found.get("match case")), "format version" in found)


def _values(table: PlantTable, context: Context) -> dict[str, Any]:
    """Each setting that has a row, with None for a blank or a mistake."""
    readers: dict[str, Callable[[Cell], object]] = {
        "start": lambda cell: _start(cell, context),
        "unit": _unit,
        "objective": lambda cell: _objective(cell, context),
        "at most": lambda cell: _limits(cell, context),
        "time zone": lambda cell: dates.time_zone(str(cell)),
        "name": name_in,
        "format version": _version,
    }
    if not table.has("value"):
        table.sheet_mistake("has no column 'value'; add it")
        return {}
    known = Names("setting", "flowshop", (row.title for row in SETTING_ROWS))
    found: dict[str, Any] = {}
    cells = zip(table.names("setting"), table.columns["value"].cells, strict=True)
    for row, (label, cell) in enumerate(cells):
        if label is None:
            continue
        if not (setting := column_titled(label, SETTING_ROWS)):
            usual = listing([row.title for row in SETTING_ROWS if not row.is_rare])
            remedy = known.hint(label, f"those read are {usual}", 0.6)
            table.doubt(f"{shown(label)} in {table.row_name(row)} is left out; {remedy}")
        elif (title := setting[0].title) in found:
            table.mistake(row, "setting", f"{shown(title)} is set twice; remove one row")
        else:
            found[title] = None
            try:
                if message := fault(cell):
                    raise InputError(message)
                if cell != "" and cell not in DASHES:
                    found[title] = readers.get(title, context.flag)(cell)
            except InputError as error:
                table.mistake(row, "value", str(error))
                found[f"bad {title}"] = True
    return found


def _start(cell: Cell, context: Context) -> datetime:
    day = context.dates.read(cell)
    if day is None and time_of_day(cell) is not None:
        return dates.as_start(cell)
    if day is None and (not isinstance(cell, str) or cell.replace(".", "", 1).isdecimal()):
        day = stored_date(float(cell))
    if day is None:
        raise InputError(f"{shown(cell)} is no date; give one such as 2027-03-01 06:00")
    return dates.as_start(day)


def _unit(cell: Cell) -> str:
    if (unit := unit_named(str(cell))) is None:
        raise InputError(f"{shown(cell)} is no unit of time; give one of {listing([*UNITS])}")
    return unit


def _aim(name: str) -> str:
    for aim in AIMS:
        if "".join(tokens(aim)) == "".join(tokens(name)) and not name.startswith("-"):
            return aim
    remedy = Names("aim", "", AIMS).hint(name, f"give one of {listing(AIMS)}")
    raise InputError(f"{shown(name)} is no aim; {remedy}")


def _objective(cell: Cell, context: Context) -> object:
    parts = filter(str.strip, SEPARATOR.split(_OTHER_SEPARATORS.sub(";", str(cell))))
    tiers = [parse_tier(part, context.decimal, _aim) for part in parts]
    return Instance._fields["objective"].check(tiers, None)


def _limits(cell: Cell, context: Context) -> object:
    limits = parse_limits(str(cell), context.decimal, _aim)
    if isinstance(end := limits.get("makespan"), str):
        limits["makespan"] = context.dates.read(end) or end
    return Instance._fields["at_most"].check(limits, None)


def _version(cell: Cell) -> int:
    if cell not in [str(version) for version in range(1, FORMAT_VERSION + 1)]:
        raise InputError(
            f"the format version is {shown(cell)}, and this flowshop reads up to {FORMAT_VERSION}; "
            "upgrade flowshop"
        )
    return int(cell)
