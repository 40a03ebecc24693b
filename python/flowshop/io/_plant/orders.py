"""The sheet Orders, other than any columns of times."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from flowshop.io._names import key, option
from flowshop.io._options import needs_due
from flowshop.io._plant.line import distinct_names
from flowshop.io._plant.settings import Settings
from flowshop.io._plant.table import PlantTable
from flowshop.io._values.typed_dates import is_typed_date

TERMS = ("family", "release", "due", "weight")


@dataclass(frozen=True)
class Orders:
    """A value per row, with None for a blank or a mistake."""

    names: Sequence[str | None]
    products: Sequence[str | None]
    families: Sequence[str | None]
    terms: dict[str, Any]
    """The arguments ``release``, ``due`` and ``weights`` of `Instance`."""


def read_orders(table: PlantTable, settings: Settings) -> Orders:
    is_due_needed = needs_due(settings.shop["objective"], settings.shop["at_most"])
    terms: dict[str, Sequence[Any]] = {"weights": table.numbers("weight")}
    for title in filter(table.has, ("release", "due")):
        column, context = table.columns[title], table.context
        can_count = context.start or context.has_bad_start or (title == "due" and is_due_needed)
        if can_count or not any(map(is_typed_date, set(column.cells))):
            terms[title] = table.moments(title)
        else:
            table.doubt(
                f"{table.table.name(column)} is left out, as its dates have no start to count "
                f"from; give one in Settings, or with {option('start')}"
            )
    stated = {name: cells for name, cells in terms.items() if any(c is not None for c in cells)}
    names = distinct_names(table, "order")
    return Orders(names, table.names("product"), table.names("family"), stated)


def one_spelling(names: Iterable[str | None], match_case: bool = False) -> list[str | None]:
    """Spell names that differ only in case or spaces as the first of them."""
    names = list(names)
    if match_case:
        return names
    first: dict[str, str] = {}
    spelling = {n: first.setdefault(key(n), n) for n in dict.fromkeys(names) if n is not None}
    return [None if name is None else spelling[name] for name in names]
