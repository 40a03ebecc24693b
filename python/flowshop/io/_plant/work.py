"""Join Orders and Routings: each order's time at each stage and on each machine."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop.io import _limits
from flowshop.io._named_tables import Floats
from flowshop.io._plant.line import Line
from flowshop.io._plant.names import Names
from flowshop.io._plant.orders import Orders
from flowshop.io._plant.routings import TIMES, Owner, Routings, RowIndex
from flowshop.io._plant.settings import Settings
from flowshop.io._plant.strays import doubt_idle_stages, doubt_stray_products
from flowshop.io._plant.table import PlantTable
from flowshop.io._values.pieces import operation_times, rounded_up

_NO_ROW = -1


def products_of(table: PlantTable, orders: Orders, routings: Routings) -> list[str | None]:
    """Each order's product as Routings spells it. Without one, its own name may stand for it."""
    owners = set(routings.owners)
    known = Names("product", "Routings", (o[1] for o in routings.owners if o and o[0] == "product"))
    own = Names("order", "Routings", (o[1] for o in routings.owners if o and o[0] == "order"))
    products: list[str | None] = []
    lacks: dict[str, str] = {}
    for row, (order, product) in enumerate(zip(orders.names, orders.products, strict=True)):
        name = order if product is None else product
        products.append(found := None if name is None else known.get(name))
        if found is not None or name is None or ("order", order) in owners or not any(owners):
            continue
        if product is not None and known:
            lacks[name] = lacks.get(name) or known.lacks(name)
            table.mistake(row, "product", lacks[name])
        elif known and table.has("product"):
            table.mistake(row, "product", "is blank; give the product that Routings has times for")
        elif known and not any(known.get(name or "") for name in orders.names):
            table.sheet_mistake("has no column 'product', by which Routings goes; add it")
            return [None] * len(table)
        elif order is not None:
            table.mistake(row, "order", f"Routings has no row for {shown(order)}; add its times"
                          if own else known.lacks(order))  # fmt: skip
    return products


def add_work(
    tables: tuple[PlantTable, PlantTable],
    orders: Orders,
    products: Sequence[str | None],
    routings: Routings,
    line: Line,
    settings: Settings,
) -> Floats:
    """Return the times, jobs x stages with NaN for a skip, and add all else to `line`."""
    of_orders, table = tables
    _limits.check_shop(len(orders.names), len(line.stages))
    _limits.check(len(orders.names) * len(line.stage_of), _limits.MAX_CELLS, "times on machines")
    rows = _indexed(table, routings, settings)
    doubt_stray_products(table, rows, products)
    if not settings.is_written:
        doubt_idle_stages(table, routings, line)
    quantity = np.array(of_orders.numbers("quantity"), float)[:, None]
    times = np.full((len(orders.names), len(line.stages)), np.nan)
    uncounted = np.zeros(len(times), bool)
    for index, stage in enumerate(line.stages):
        machines = line.machines_at(stage)
        at = _rows_by_job(rows.get(stage, {}), machines, orders.names, products)
        time, per_piece, rate = (
            _in_rows(cells, at) for cells in (routings.time, routings.per_piece, routings.rate)
        )
        uncounted |= ((per_piece > 0) | (rate > 0)).any(axis=1) & np.isnan(quantity[:, 0])
        own = operation_times(time, quantity, per_piece, rate)
        is_stated = ~np.isnan(own) | (routings.is_dash[at] & (at != _NO_ROW))
        own = rounded_up(own if settings.zero_visits else np.where(own == 0, np.nan, own))
        own = np.where(is_stated, own, own[:, :1])
        times[:, index] = np.where(is_stated[:, 0], own[:, 0], np.fmin.reduce(own, axis=1))
        for k, machine in enumerate(machines, 1):
            arguments = line.of_machine[machine]
            if "times" in arguments:
                own[~is_stated[:, k], k] = arguments["times"]
            if is_stated[:, k].any() or (np.isnan(own[:, k]) & ~np.isnan(times[:, index])).any():
                arguments["times"] = masked(own[:, k])
        _add_rules(routings, at, stage, line)
    if uncounted.any() and not of_orders.has("quantity"):
        of_orders.sheet_mistake("has no column 'quantity', which Routings needs; add it")
    else:
        for row in sorted({*np.flatnonzero(uncounted).tolist()} - of_orders.bad_rows):
            of_orders.mistake(row, "quantity", "is blank, but Routings goes by pieces; fill it in")
    return times


def _indexed(table: PlantTable, routings: Routings, settings: Settings) -> RowIndex:
    rows: RowIndex = {}
    keys = zip(routings.stages, routings.owners, routings.machines, strict=True)
    for row, (stage, owner, machines) in enumerate(keys):
        if stage is None or owner is None or (machines is None and row in table.bad_rows):
            continue
        own = rows.setdefault(stage, {}).setdefault(owner, {})
        for machine in machines or [None]:
            if own.setdefault(machine, row) != row:
                on = "" if machine is None else f" on {shown(machine)}"
                message = f"{shown(owner[1])} at {shown(stage)}{on} is also in"
                table.mistake(row, "stage", f"{message} {table.row_name(own[machine])}; keep one")
    blank = np.isnan(routings.time) & np.isnan(routings.per_piece) & np.isnan(routings.rate)
    is_dash, lacks_time = routings.is_dash.tolist(), (blank & ~routings.is_dash).tolist()
    title = next(filter(table.has, TIMES), None)
    for own in (own for at_stage in rows.values() for own in at_stage.values()):
        for machine, row in own.items():
            takes_usual = machine is not None and None in own
            if title and lacks_time[row] and not takes_usual and row not in table.bad_rows:
                table.mistake(row, title, "the row has no time; give one, or - for no operation")
            if takes_usual and is_dash[own[None]] and not blank[row] and not settings.is_written:
                message = f"{table.row_name(own[None])} says that it skips this stage"
                table.mistake(row, "machine", f"{message}; remove one of the two rows")
    _refuse_by_machine(table, routings)
    return rows


def _refuse_by_machine(table: PlantTable, routings: Routings) -> None:
    """Waits and labels belong to a job at a stage, whatever its machine."""
    filled = {
        "min wait": ~np.isnan(routings.rules["min_wait"]),
        "max wait": ~np.isnan(routings.rules["max_wait"]),
        "dedicated": np.array([label is not None for label in routings.labels]),
    }
    for title, is_filled in filled.items():
        for row in (row for row in np.flatnonzero(is_filled).tolist() if routings.machines[row]):
            table.mistake(row, title, "cannot go by machine; put it in a row that names none")


def _rows_by_job(
    rows: dict[Owner, dict[str | None, int]],
    machines: Sequence[str],
    orders: Sequence[str | None],
    products: Sequence[str | None],
) -> Ints:
    """Jobs x (all machines, then each): the row. An order's own rows replace its product's."""
    places = {owner: k for k, owner in enumerate(rows)}
    grid = [[own.get(m, _NO_ROW) for m in (None, *machines)] for own in rows.values()]
    grid.append([_NO_ROW] * (len(machines) + 1))
    by_kind: dict[str, dict[str | None, int]] = {"order": {}, "product": {}}
    for (kind, name), place in places.items():
        by_kind[kind][name] = place
    own, usual = by_kind["order"], by_kind["product"]
    chosen = [own.get(o, usual.get(p, -1)) for o, p in zip(orders, products, strict=True)]
    return np.array(grid, np.int64)[chosen]


def _add_rules(routings: Routings, at: Ints, stage: str, line: Line) -> None:
    """A row's setup or wait takes the place of the machine's, and that of the stage's."""
    arguments = line.of_stage[stage]
    for name, cells in routings.rules.items():
        if not np.isnan(own := _in_rows(cells, at[:, 0])).all():
            arguments[name] = masked(np.where(np.isnan(own), arguments.get(name, np.nan), own))
    for k, machine in enumerate(line.machines_at(stage), 1):
        own = _in_rows(routings.rules["setups"], at[:, k])
        usual = line.of_machine[machine].get("setups")
        if not np.isnan(own).all():
            usual = np.array(arguments.get("setups") if usual is None else usual, float)
            own = np.where(np.isnan(own), usual, own)
            line.of_machine[machine]["setups"] = masked(own)
    labels = [None if row == _NO_ROW else routings.labels[row] for row in at[:, 0].tolist()]
    if any(label is not None for label in labels):
        line.dedicated[stage] = labels


def _in_rows(cells: Floats, rows: Ints) -> Floats:
    return np.where(rows == _NO_ROW, np.nan, cells[rows])


def masked(numbers: Floats) -> Any:
    """Numbers as the model takes them, with blanks masked."""
    blank = np.isnan(numbers)
    numbers = np.where(blank, 0, numbers)
    is_whole = (numbers % 1 == 0).all() and (numbers < 2**62).all()
    return np.ma.masked_array(numbers.astype(np.int64) if is_whole else numbers, blank)
