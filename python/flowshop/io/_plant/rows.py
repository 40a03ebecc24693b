"""A shop as the rows of a plant's sheets, which read back as that shop."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from flowshop._common.checks import is_missing
from flowshop._model import dates
from flowshop._model.aim_text import limits_text
from flowshop._model.instance import Instance, limits_of, times_of
from flowshop._model.moments import Moments
from flowshop._model.record import stated, version
from flowshop._model.stage import Stage, named_machines
from flowshop.io._names import key
from flowshop.io._plant.columns import MACHINES, ORDERS, ROUTINGS, SETTINGS, STAGES, SheetSpec
from flowshop.io._plant.names import spelled
from flowshop.io._plant.rules.written import rule_rows
from flowshop.io._plant.seam import Sheets, Value
from flowshop.io._plant.settings import FORMAT_VERSION

_NO_OPERATION = "-"
_PER_JOB = {"setup": "setups", "min wait": "min_wait", "max wait": "max_wait"}

_Row = dict[str, Value]


def plant_rows(shop: Instance) -> Sheets:
    """Each order has its own rows in Routings. A column that no row needs is left out."""
    routings = [row for job in zip(*_routings(shop), strict=True) for rows in job for row in rows]
    sheets = {
        ORDERS.name: _orders(shop),
        ROUTINGS.name: _table(ROUTINGS, routings, "order", "time"),
        STAGES.name: _table(STAGES, list(_stages(shop)), "machines"),
    }
    if machines := list(_machines(shop)):
        sheets[MACHINES.name] = _table(MACHINES, machines)
    return sheets | rule_rows(shop) | settings_rows(shop)


def _table(spec: SheetSpec, rows: Sequence[_Row], *always: str) -> list[list[Value]]:
    used = {title for row in rows for title, cell in row.items() if cell is not None}
    titles = [c.title for c in spec.columns if c.required or c.title in {*used, *always}]
    return [[*titles], *([row.get(title) for title in titles] for row in rows)]


def _orders(shop: Instance) -> list[list[Value]]:
    columns: dict[str, Sequence[Value]] = {"order": list(map(spelled, shop.jobs))}
    if shop.families is not None:
        columns["family"] = list(map(spelled, shop.families))
    for name in ("release", "due"):
        given = shop._values[name]
        if isinstance(given, Moments) or stated(shop, name):
            cells = given.cells() if isinstance(given, Moments) else given.tolist()
            # Without a unit in the title, a number such as 46447 would be taken for a date.
            has_numbers = shop.start and any(isinstance(cell, int | float) for cell in cells)
            columns[f"{name} ({shop.unit or 'minutes'})" if has_numbers else name] = cells
    if stated(shop, "weights"):
        columns["weight"] = shop.weights
    return [[*columns], *map(list, zip(*columns.values(), strict=True))]


def _routings(shop: Instance) -> Iterator[list[list[_Row]]]:
    """For each stage, each job's rows."""
    times, orders = times_of(shop).tolist(), list(map(spelled, shop.jobs))
    for index, stage in enumerate(shop.line):
        machines, name = named_machines(stage), spelled(str(stage.name))
        per_job = {
            t: own for t, f in _PER_JOB.items() if isinstance(own := _stated(stage, f), tuple)
        }
        if index in shop.dedicated:
            per_job["dedicated"] = _labels(shop, index)
        own_times = [m.times if isinstance(m.times, tuple) else None for m in machines]
        jobs = []
        for job, order in enumerate(orders):
            time, where = times[job][index], {"order": order, "stage": name}
            extras = {title: cells[job] for title, cells in per_job.items()}
            own = [cells[job] if cells else None for cells in own_times]
            is_implied = (
                all(own_times)
                and time == min((t for t in own if t is not None), default=None)
                and all(cell is None for cell in extras.values())
                and (time is not None or bool(index or any(times[job])))
            )
            has_setups = any(isinstance(machine.setups, tuple) for machine in machines)
            if time is None and not any(t is not None for t in (*own, *extras.values())):
                is_implied = bool(index or any(times[job]))
            is_implied &= not (has_setups and time is None)
            rows: list[_Row] = [] if is_implied else [where | {"time": _time(time)} | extras]
            for machine, cells, its in zip(machines, own_times, own, strict=True):
                setup = machine.setups[job] if isinstance(machine.setups, tuple) else None
                # The first job's row also shows that the machine has times of its own.
                needs_time = cells and (its is not None or not is_implied or not job)
                if needs_time or setup is not None:
                    label, cell = spelled(str(machine.name)), _time(its) if cells else None
                    rows.append(where | {"machine": label, "time": cell, "setup": setup})
            jobs.append(rows)
        yield jobs


def _time(time: float | None) -> Value:
    return _NO_OPERATION if time is None else time


def _stated(stage: Stage, field: str) -> Any:
    return None if stated(stage, field) is None else getattr(stage, field)


def _is_text(shop: Instance, stage: int) -> bool:
    return all(isinstance(x, str) or is_missing(x) for x in shop.dedicated.get(stage, ()))


def _labels(shop: Instance, stage: int) -> tuple[str | None, ...]:
    labels = shop._fields["dedicated"].to_json(shop)["dedicated"][shop.stages[stage]]
    write = spelled if _is_text(shop, stage) else json.dumps
    return tuple(None if not isinstance(x, tuple) and is_missing(x) else write(x) for x in labels)


def _stages(shop: Instance) -> Iterator[_Row]:
    for index, (stage, count) in enumerate(zip(shop.line, shop.machines, strict=True)):
        numbers = {title: _stated(stage, field) for title, field in _PER_JOB.items()}
        yield {title: own for title, own in numbers.items() if not isinstance(own, tuple)} | {
            "stage": spelled(str(stage.name)),
            "machines": None if named_machines(stage) else count,
            "buffer": stage.buffer,
            "pauses": None if stage.pauses else "no",
            "setup needs job": "yes" if stage.setup_needs_job else None,
            "label format": None if _is_text(shop, index) else "JSON",
        }


def _machines(shop: Instance) -> Iterator[_Row]:
    for stage in shop.line:
        for machine in named_machines(stage):
            yield {
                "machine": spelled(str(machine.name)),
                "stage": spelled(str(stage.name)),
                "set up for": machine.set_up_for and spelled(machine.set_up_for),
                "setup": None if isinstance(machine.setups, tuple) else machine.setups,
                "time for all": None if isinstance(machine.times, tuple) else machine.times,
            }


def settings_rows(shop: Instance) -> Sheets:
    machines = [machine for stage in shop.line for machine in named_machines(stage)]
    families = {*(shop.families or shop.jobs), *filter(None, (m.set_up_for for m in machines))}
    has_zeros = (times_of(shop).ticks == 0).any() or any(
        isinstance(machine.times, tuple) and 0 in machine.times for machine in machines
    )
    start, zone = _start(shop.start)
    rows: _Row = {
        "start": start,
        "time zone": zone,
        "unit": shop.unit,
        "objective": ", ".join(shop.objective),
        **({"at most": limits_text(limits_of(shop))} if shop.at_most else {}),
        "overtaking": "yes" if shop.overtaking else "no",
        "name": None if shop.name is None else spelled(shop.name),
    }
    if not shop.zero_skips:
        rows["zero skips"] = "no"
    elif has_zeros:
        rows["zero visits"] = "yes"
    if len(set(map(key, families))) < len(families):
        rows["match case"] = "yes"
    rows["format version"] = FORMAT_VERSION if version(shop) > 2 else 1
    return {SETTINGS.name: [["setting", "value"], *map(list, rows.items())]}


def _start(start: datetime | None) -> tuple[Value, str | None]:
    """The start's cell, and the name of its zone where a clock's reading and that say it all."""
    zone = getattr(start and start.tzinfo, "key", None)
    if start is None or (zone and not start.fold):
        return start and start.replace(tzinfo=None), zone
    return (dates.as_text(start) if start.tzinfo else start), None
