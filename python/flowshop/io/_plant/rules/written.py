"""A shop's changeovers, shifts and downtime as rows that read back equal."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from typing import Any

from flowshop._common.checks import shown
from flowshop._model.changeovers import ByFamily
from flowshop._model.instance import Instance
from flowshop._model.record import stated
from flowshop._model.shifts import Shifts, days_in
from flowshop._model.stage import named_machines
from flowshop.errors import InputError
from flowshop.io._names import key
from flowshop.io._plant.columns import CHANGEOVERS, DOWNTIME, SHIFTS
from flowshop.io._plant.names import Names, spelled
from flowshop.io._plant.rules.changeover_sheets import BY_ORDER
from flowshop.io._plant.rules.downtime import is_day
from flowshop.io._plant.rules.places import ALL, EITHER, Place
from flowshop.io._plant.rules.spelling import ANY_WORDS, is_any, misspelt
from flowshop.io._plant.seam import Sheets, Value
from flowshop.io._values.typed_dates import stored_date
from flowshop.io._values.weekdays import days_text

Row = tuple[Place, list[Value]]
Owners = dict[Place, Any]
"""Each `Stage` and `Machine`."""


def rule_rows(shop: Instance) -> Sheets:
    """Return those of the three sheets that the shop needs, with times in its own unit."""
    owners: Owners = {}
    for stage in shop.line:
        owners[Place("stage", str(stage.name))] = stage
        owners |= {Place("machine", str(own.name)): own for own in named_machines(stage)}
    shifts = _stated({ALL: shop} | owners, "shifts")
    # As the reader has it, a plant's holidays hold for all shifts, if it has shifts for all.
    holidays = set(shifts[ALL].holidays if ALL in shifts else ())
    holidays = holidays.intersection(*(own.holidays for own in shifts.values()))
    hours = list(_shift_rows(shifts, holidays))
    stops: list[Row] = [(ALL, [day, None]) for day in sorted(holidays)]
    stops += _downtime_rows(shop, owners, has_shifts=ALL in shifts)
    changeovers = _stated(owners, "changeovers")
    tables: dict[str, tuple[list[str], list[Row]]] = {
        CHANGEOVERS.name: (["from", "to", "time"], _family_rows(shop, owners, changeovers)),
        f"{CHANGEOVERS.name} {BY_ORDER}": _order_matrices(shop, changeovers),
        SHIFTS.name: (["days", "from", "to", "holidays"], hours),
        DOWNTIME.name: (["from", "to"], stops),
    }
    if not any(row[-1] for _, row in hours):
        tables[SHIFTS.name] = ["days", "from", "to"], [(at, row[:-1]) for at, row in hours]
    is_clear = len({key(place.name) for place in owners}) == len(owners)
    return {name: _sheet(*table, is_clear) for name, table in tables.items() if table[1]}


def _sheet(titles: list[str], rows: Sequence[Row], is_clear: bool) -> list[list[Value]]:
    """Places have one column, unless a stage and a machine share a name."""
    kinds = [("stage", "machine")] if is_clear else [("stage",), ("machine",)]
    header: list[Value] = [*([EITHER] if is_clear else ["stage", "machine"]), *titles]
    return [header] + [
        [*(spelled(place.name) if place.kind in own else None for own in kinds), *cells]
        for place, cells in rows
    ]


def _stated(owners: Owners, field: str) -> dict[Place, Any]:
    values = {place: stated(owner, field) for place, owner in owners.items()}
    return {place: value for place, value in values.items() if value is not None}


def _family_rows(shop: Instance, owners: Owners, changeovers: dict[Place, Any]) -> list[Row]:
    last_run = (getattr(owner, "set_up_for", None) for owner in owners.values())
    families = Names("family", "Orders", [*(shop.families or shop.jobs), *last_run])
    word = next((word for word in ANY_WORDS if is_any(word, families)), None)
    tables = {at: own.to_dict() for at, own in changeovers.items() if isinstance(own, ByFamily)}
    pairs = [pair for table in tables.values() for pair in table]
    _check_unordered(dict.fromkeys(name for pair in pairs for name in pair), families)
    # A time between two names that look alike tells the reader that neither is a slip.
    alike: list[tuple[str, str]] = []
    while slips := misspelt(pairs + alike, families):
        alike += slips.items()
    rows: list[Row] = []
    # These machines need a row that sets aside the times of their stage.
    stages = (stage for stage in shop.line if stated(stage, "changeovers") is not None)
    heirs = {Place("machine", str(own.name)) for stage in stages for own in named_machines(stage)}
    for place, value in changeovers.items():
        if place in tables:
            table = tables[place] or {(next(iter(families)),) * 2: 0}
            table, alike = table | dict.fromkeys(alike, 0), []
            rows += [(place, [word, word, 0])] * (place in heirs)
            rows += [(place, [spelled(a), spelled(b), time]) for (a, b), time in table.items()]
        elif not value.ticks.ndim:
            rows.append((place, [word, word, value.tolist()]))
    return rows


def _check_unordered(names: dict[str, None], families: Names) -> None:
    """Refuse a family that no job has, if it would be read as another or as the word for any."""
    first = {key(name): name for name in reversed([*families, *names])}
    for name in sorted(names.keys() - set(families)):
        if is_any(name, families) or first[key(name)] != name:
            raise InputError(
                f"changeovers names the family {shown(name)}, which no job has and which tables "
                "cannot tell from another name; rename it, or write the shop as JSON"
            )


def _order_matrices(shop: Instance, changeovers: dict[Place, Any]) -> tuple[list[str], list[Row]]:
    names = list(map(spelled, shop.jobs))
    rows: list[Row] = [
        (place, [name, *times])
        for place, value in changeovers.items()
        if not isinstance(value, ByFamily) and value.ticks.ndim
        for name, times in zip(names, value.tolist(), strict=True)
    ]
    return ["from order", *names], rows


def _shift_rows(shifts: dict[Place, Shifts], plant_holidays: set[date]) -> Iterator[Row]:
    for place, own in shifts.items():
        holidays = ", ".join(str(day) for day in own.holidays if day not in plant_holidays)
        for days, spans in own.week.items():
            for span in spans:
                hours = re.findall(r"\d+:\d+", span)
                yield place, [days_text(days_in(days)), *hours, holidays or None]
                holidays = ""


def _downtime_rows(shop: Instance, owners: Owners, *, has_shifts: bool) -> Iterator[Row]:
    stops = {place: owners[place].downtime for place in _stated(owners, "downtime")}
    stages = [stops.get(place, ()) for place in owners if place.kind == "stage"]
    common = set(stages[0]).intersection(*stages) if len(stages) > 1 else set()
    # A whole day for all would be read as a holiday of the shifts.
    common -= {(a, b) for a, b in common if has_shifts and is_day(a) and a == b}
    for place, own in [(ALL, stages[0]), *stops.items()]:
        for begin, end in own:
            if place.kind == "machine" or ((begin, end) in common) == (place == ALL):
                is_whole = is_day(begin) and begin == end
                yield place, [_moment(begin, shop), None if is_whole else _moment(end, shop)]


def _moment(moment: float | date, shop: Instance) -> Value:
    """Text, where a stored value would lose something or be taken for a date."""
    if isinstance(moment, datetime):
        is_plain = not (moment.tzinfo or moment.microsecond or moment.time() == time())
        return moment if is_plain else moment.isoformat(" ")
    if not isinstance(moment, date) and shop.start and stored_date(moment):
        return f"{moment} {shop.unit or 'minutes'}"
    return moment
