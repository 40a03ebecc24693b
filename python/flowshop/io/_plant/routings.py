"""The sheet Routings: its rows, checked against the other tables."""

import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowshop._common.checks import shown
from flowshop.io._layouts.machine_lists import lists_among
from flowshop.io._layouts.measures import measure_of
from flowshop.io._named_tables import Flags, Floats
from flowshop.io._names import listing
from flowshop.io._plant.line import Line
from flowshop.io._plant.names import Names
from flowshop.io._plant.orders import one_spelling
from flowshop.io._plant.table import PlantTable
from flowshop.io._values import DASHES, SECONDS

RATE = "rate (pcs/h)"
TIMES = ("time", "time per piece", RATE)


Owner = tuple[str, str]
"""Whose row it is: "product" or "order", and the name."""
RowIndex = dict[str, dict[Owner, dict[str | None, int]]]
"""The row for each stage, owner and machine. The machine None is the row for all."""


@dataclass(frozen=True)
class Routings:
    """A value per row. None and NaN are a blank or a mistake."""

    owners: Sequence[Owner | None]
    stages: Sequence[str | None]
    machines: Sequence[tuple[str, ...] | None]
    """None where the row holds for all."""
    time: Floats
    per_piece: Floats
    rate: Floats
    """Pieces in one of the shop's units."""
    is_dash: Flags
    """Whether dashes stand for its times, which says that there is no such operation."""
    rules: dict[str, Floats]
    """Setups and waits, by the argument of `Stage`."""
    labels: Sequence[Hashable]
    families: dict[Owner, str]


def read_owners(table: PlantTable, orders: Names | None) -> list[Owner | None]:
    if not (table.has("product") or table.has("order")):
        others = listing([column.title for column in table.unused()])
        remedy = f"add one, or rename one of {others}" if others else "add one"
        table.sheet_mistake(f"has no column 'product' or 'order'; {remedy}")
        return [None] * len(table)
    own = table.known("order", orders) if orders else table.names("order")
    owners: list[Owner | None] = []
    for row, (order, product) in enumerate(
        zip(own, one_spelling(table.names("product")), strict=True)
    ):
        if order is None and product is None and row not in table.bad_rows:
            title = "product" if table.has("product") else "order"
            table.mistake(row, title, "is blank; fill it in, or remove the row")
        if order is not None:
            owners.append(("order", order))
        else:
            owners.append(
                None if product is None or row in table.bad_rows else ("product", product)
            )
    return owners


def read_routings(
    table: PlantTable, owners: Sequence[Owner | None], line: Line, machines: Names | None
) -> Routings:
    """`machines` are those of the sheet Machines. Without it, these rows add theirs to `line`."""
    stages = table.known("stage", line.stages)
    if machines is None:
        lists = _new_machines(table, stages, line)
    else:
        lists = _known_machines(table, stages, line, machines)
    if not any(map(table.has, TIMES)):
        table.sheet_mistake(f"has no times; add one of the columns {listing(TIMES)}")
    is_dash = np.zeros(len(table), bool)
    for title in filter(table.has, TIMES):
        is_dash |= [cell in DASHES for cell in table.columns[title].cells]
    time, per_piece, rate = _lengths(table, "time"), _per_piece(table), _rates(table)
    rules = {
        "setups": table.times("setup"),
        "min_wait": table.times("min wait"),
        "max_wait": table.times("max wait", is_limit=True),
    }
    return Routings(
        owners,
        stages,
        lists,
        time,
        per_piece,
        rate,
        is_dash & np.isnan([time, per_piece, rate]).all(axis=0),
        {name: np.array(cells, float) for name, cells in rules.items()},
        _labels(table, stages, line),
        _families(table, owners),
    )


def _lengths(table: PlantTable, title: str) -> Floats:
    """Times that are not rounded until they have been multiplied out."""
    return np.array(table.times(title, is_rounded=False), float)


def _per_piece(table: PlantTable) -> Floats:
    column = table.columns.get("time per piece")
    measure = measure_of(column.title) if column else None
    return _lengths(table, "time per piece") / (measure.many if measure else 1)


def _rates(table: PlantTable) -> Floats:
    rates, context = np.array(table.numbers(RATE), float), table.context
    for row in np.flatnonzero(rates == 0).tolist():
        table.mistake(row, RATE, "at a rate of 0 the work never ends; mend or clear it")
    if not np.isnan(rates).all():
        context.met_units = True
        if not table.unit(RATE):
            table.note("The rates are read as pieces an hour")
    size, own = SECONDS[context.unit or "minutes"], SECONDS[table.unit(RATE) or "hours"]
    return np.asarray(rates * size / own, float)


def _known_machines(
    table: PlantTable, stages: Sequence[str | None], line: Line, machines: Names
) -> list[tuple[str, ...] | None]:
    lists = table.known_lists("machine", machines)
    for row, (stage, names) in enumerate(zip(stages, lists, strict=True)):
        for name in names or ():
            if stage is not None and (its := line.stage_of.get(name, stage)) != stage:
                message = f"Machines has {shown(name)} at {shown(its)}, not at {shown(stage)}"
                table.mistake(row, "machine", f"{message}; mend one of the two")
    return lists


def _new_machines(
    table: PlantTable, stages: Sequence[str | None], line: Line
) -> list[tuple[str, ...] | None]:
    cells = table.names("machine")
    split = lists_among(dict.fromkeys(filter(None, cells)))
    lists = {cell: split.get(cell, [cell]) for cell in cells if cell is not None}
    spelling = Names("machine", "", one_spelling(n for names in lists.values() for n in names))
    pairs = dict.fromkeys(zip(stages, cells, strict=True))
    homes: dict[str | None, dict[str, None]] = {}
    for stage, cell in pairs:
        for name in () if stage is None or cell is None else lists[cell]:
            homes.setdefault(spelling.get(name), {})[str(stage)] = None
    # No two machines of a shop share a name, though each stage may number its own from 1.
    for shared in (n for n, its in homes.items() if len(its) > 1 and not str(n).isdecimal()):
        table.doubt(
            f"{shown(shared)} works at {listing([*homes[shared]])}, and is planned as a machine of "
            "its own at each; one machine cannot serve two stages"
        )

    def named(stage: str, name: str | None) -> str:
        label = f"{stage} {name}" if len(homes[name]) > 1 else str(name)
        line.stage_of[label] = stage
        return label

    for stage, cell in pairs:
        if stage is not None and cell is not None:
            pairs[stage, cell] = tuple(named(stage, spelling.get(name)) for name in lists[cell])
    return [pairs[pair] for pair in zip(stages, cells, strict=True)]


def _labels(table: PlantTable, stages: Sequence[str | None], line: Line) -> list[Any]:
    labels: list[Any] = table.names("dedicated")
    for row, stage in enumerate(stages if line.json_labels else ()):
        if stage in line.json_labels and labels[row] is not None:
            try:
                labels[row] = _hashable(json.loads(str(table.columns["dedicated"].cells[row])))
            except (ValueError, TypeError, RecursionError):
                table.mistake(row, "dedicated", 'is no label in JSON; give one such as 2 or "a"')
    return labels


def _hashable(label: Any) -> Hashable:
    hash(label := tuple(map(_hashable, label)) if isinstance(label, list) else label)
    return label  # type: ignore[no-any-return]


def _families(table: PlantTable, owners: Sequence[Owner | None]) -> dict[Owner, str]:
    first: dict[Owner, tuple[str, int]] = {}
    families = one_spelling(table.names("family"))
    for row, (owner, family) in enumerate(zip(owners, families, strict=True)):
        if owner and family is not None and first.setdefault(owner, (family, row))[0] != family:
            other, at = first[owner]
            message = f"{shown(owner[1])} has the family {shown(other)} in {table.row_name(at)}"
            table.mistake(row, "family", f"{message}; give it one family")
    return {owner: family for owner, (family, _) in first.items()}
