"""From a plant's sheets to a shop."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flowshop._model.instance import Instance
from flowshop._model.job_times import job_times
from flowshop.errors import InputError
from flowshop.io._notes import Note
from flowshop.io._options import Options
from flowshop.io._plant import work
from flowshop.io._plant.book import Book
from flowshop.io._plant.columns import ORDERS, SETTINGS
from flowshop.io._plant.context import Context
from flowshop.io._plant.joining import MainTables
from flowshop.io._plant.overview import account, decimal_mark, only_table, set_aside_extras
from flowshop.io._plant.rules import read_rules
from flowshop.io._plant.settings import read_settings
from flowshop.io._sources import Sheet
from flowshop.io._values import Cell
from flowshop.io._values.typed_dates import Dates


def open_book(sheets: Sequence[Sheet], kind: str) -> Book:
    """Sort sheets by the table that each holds. `kind` is what messages call a sheet."""

    def cells() -> Iterator[Cell]:
        rows = (row for page in book.known() for row in page.sheet.rows)
        yield from (cell.strip() for row in rows for cell in row if isinstance(cell, str))

    context = Context(Dates(cells()))
    book = Book(sheets, kind, context)
    set_aside_extras(book)
    return book


def read_plant(book: Book, name: str | None, options: Options) -> tuple[Instance, list[Note]]:
    context = book.context
    if not book.pages(ORDERS):
        raise InputError(
            "is a folder without Orders.csv; add that, or name a file"
            if book.kind == "file"
            else "has no table named Orders; add one, with a row for each order"
        )
    context.decimal = options.decimal or decimal_mark(book)
    context.notes += account(book)
    settings = read_settings(only_table(book, SETTINGS), context, options, name)
    reader = MainTables(book, settings, options)
    plant = reader.plant()
    rules = read_rules(book, plant)
    context.raise_mistakes()

    line, times = reader.line, work.masked(reader.times)
    stages = list(line.stages)
    unit = context.unit or ("minutes" if context.met_units and not settings.is_written else None)
    shop = Instance(
        job_times(times, False, len(stages)),  # type: ignore[arg-type]
        jobs=reader.orders.names,
        stages=line.records(rules),
        dedicated={stages.index(stage): labels for stage, labels in line.dedicated.items()},
        families=plant.job_families if reader.has_families else None,
        unit=unit,
        start=context.start,
        **reader.orders.terms | settings.shop | rules.shop,
    )
    if options.machines is not None:
        shop = shop.replace(machines=_counts(shop, options))
    return shop, list(dict.fromkeys(context.notes))


def _counts(shop: Instance, options: Options) -> Sequence[int] | None:
    """Stages that the option does not name keep their machines."""
    if not isinstance(options.machines, dict):
        return options.machine_counts(shop.stages)
    own = dict(zip(shop.stages, shop.machines, strict=True))
    return replace(options, machines=own | options.machines).machine_counts(shop.stages)
