"""What the spreadsheets hold, as rows of plain values."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from flowshop._model.instance import Instance, tables_of, times_of


class Share(float):
    """A fraction, to be shown as a percentage."""


class Heading(str):
    """The title of a column or of a sheet."""


class Sentence(str):
    """Text that is wrapped over the width of its sheet."""


class Alert(Sentence):
    """A sentence that must not be overlooked."""


Cell = str | float | datetime | None
Row = list[Cell]


class Table(NamedTuple):
    name: str
    rows: list[Row]


def shop_layouts(shop: Instance) -> Iterator[Table]:
    """The tables that may stand for a shop, the plainest first."""
    times = times_of(shop).tolist()
    if len(shop.dedicated) <= 1:
        titles = ["type"] * len(shop.dedicated)
        types = [[None if t is None else f"{t}" for t in ts] for ts in shop.dedicated.values()]
        rows: list[Row] = [
            [job, *row, *labels] for job, row, *labels in zip(shop.jobs, times, *types, strict=True)
        ]
        yield Table("Jobs", [header("job", *shop.stages, *titles), *rows])
    if shop.dedicated and max(shop.machines) == 1:
        tables = tables_of(shop)
        rows = [
            [job, *(None if ticks < 0 else tables.time(ticks) for ticks in row)]
            for job, row in zip(shop.jobs, tables.ticks.tolist(), strict=True)
        ]
        yield Table("Jobs", [header("job", *shop.machine_names), *rows])
    if shop.unit and not shop.dedicated:
        # A row per operation has a title for the unit that is no stage's name.
        rows = [
            [job, stage, time]
            for job, row in zip(shop.jobs, times, strict=True)
            for stage, time in zip(shop.stages, row, strict=True)
            if time is not None
        ]
        yield Table("Jobs", [header("job", "stage", f"time ({shop.unit})"), *rows])


def header(*titles: str) -> Row:
    return list(map(Heading, titles))
