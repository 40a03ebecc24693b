"""Orders that carry their own times, read by the passes that read a single table."""

from dataclasses import replace

import numpy as np

from flowshop._common.checks import shown
from flowshop._model.instance import Instance, times_of
from flowshop._model.stage import named_machines
from flowshop.errors import InputError
from flowshop.io import _layouts
from flowshop.io._builder import build
from flowshop.io._layouts import titles
from flowshop.io._layouts.table import Table
from flowshop.io._named_tables import Floats
from flowshop.io._options import Options
from flowshop.io._plant.line import Line
from flowshop.io._plant.names import Names
from flowshop.io._plant.orders import TERMS
from flowshop.io._plant.table import PlantTable


def has_row_per_order(table: PlantTable) -> bool:
    by_operation = table.table.with_role(titles.Role.STAGE, titles.Role.STEP)
    return table.has("order") and (not by_operation or table.columns["order"].is_distinct)


def single_table(table: PlantTable, stages: Names, options: Options) -> Instance | None:
    """The shop that Orders alone gives, or None after a mistake."""
    context, rest = table.context, table.table
    options = replace(
        options,
        unit=context.unit,
        start=None,
        dates_from=context.start,
        objective=None,
        at_most=None,
        overtaking=None,
        machines=None,
    )
    if has_row_per_order(table):
        taken = [table.columns[title] for title in TERMS if table.has(title)]
        rest = replace(rest, columns=[column for column in rest.columns if column not in taken])
        job_column = table.columns["order"].title
        options = replace(options, job_column=job_column, weight_column=None, rows="jobs")
    try:
        tables, notes = _layouts.named_tables(rest, options)
        found = {_listed_as(name, stages) for name in tables.routings.stage.names}
        if missed := [c.title for c in rest.columns if stages.get(c.title) not in {None, *found}]:
            chosen = options.stage_columns or [*tables.routings.stage.names, *missed]
            tables, notes = _layouts.named_tables(rest, replace(options, stage_columns=chosen))
        shop = build(tables, None, options)
    except InputError as error:
        _report_all(table, rest, error)
        return None
    table.add_notes(notes)
    return shop


def _report_all(table: PlantTable, rest: Table, error: InputError) -> None:
    """The passes stop at their first mistake, so look for the others."""
    known = len(table.context.mistakes)
    for column in rest.with_role(*titles.TIMED) if has_row_per_order(table) else ():
        if column.is_numeric and column not in table.columns.values():
            table.times(column)
    named = [table.where(row, "order") for row in table.bad_rows]
    if len(table.context.mistakes) == known and not (named and "order" in str(error).lower()):
        table.sheet_mistake(str(error))


def _listed_as(title: str, stages: Names) -> str | None:
    """The stage that a title such as "Mixing (min)" stands for."""
    found = stages.get(title)
    alike = (stage for stage in stages if titles.stem(stage) == titles.stem(title) != "")
    return next(alike, None) if found is None else found


def add_columns(table: PlantTable, shop: Instance, line: Line, has_stages: bool) -> Floats:
    """Return the times in the line's order, with NaN for a skip, and add all else to `line`."""
    own = np.array(times_of(shop).tolist(), float)
    places: dict[str, int] = {}
    for index, record in enumerate(shop.line):
        stage = _listed_as(str(record.name), line.stages)
        if stage is None or places.setdefault(stage, index) != index:
            table.sheet_mistake(
                f"row {table.table.first_row}: {line.stages.lacks(str(record.name))}"
            )
            continue
        if record.setups is not None:
            line.of_stage[stage]["setups"] = record.setups
        if index in shop.dedicated:
            line.dedicated[stage] = shop.dedicated[index]
        for machine in named_machines(record):
            line.stage_of[str(machine.name)] = stage
            line.of_machine[str(machine.name)] |= {"times": machine.times, "setups": machine.setups}
    columns = Names(
        "column", "", (name for k, name in enumerate(shop.stages) if k not in places.values())
    )
    for stage in (stage for stage in line.stages if has_stages and stage not in places):
        if columns.nearest(stage) is None:
            table.sheet_mistake(
                f"has no column for {shown(stage)}, which Stages has; add its times"
            )
    return own[:, [places.get(stage, 0) for stage in line.stages]]
