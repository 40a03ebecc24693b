"""Doubt names that join nothing: a product that nobody ordered, and a stage without work."""

from collections import Counter
from collections.abc import Sequence

from flowshop._common.checks import shown
from flowshop.io._names import listing, tokens
from flowshop.io._plant.line import Line
from flowshop.io._plant.names import Names
from flowshop.io._plant.routings import Routings, RowIndex
from flowshop.io._plant.table import PlantTable

_MOST_COMPARED = 100

_Route = dict[tuple[str, str | None], int]
"""A product's row for each stage and machine."""


def doubt_stray_products(table: PlantTable, rows: RowIndex, products: Sequence[str | None]) -> None:
    """A product that is misspelt in one row would pass for another, and skip that row's stage."""
    routes: dict[str, _Route] = {}
    for stage, owners in rows.items():
        for (kind, name), own in owners.items():
            if kind == "product":
                routes.setdefault(name, {}).update({(stage, m): row for m, row in own.items()})
    ordered, shapes = set(products), Counter(map(frozenset, routes.values()))
    unordered = sorted((n for n in routes if n not in ordered), key=lambda n: len(routes[n]))
    for stray in unordered[:_MOST_COMPARED]:
        route = routes[stray]
        fitting = [n for n in routes if n in ordered and route.keys().isdisjoint(routes[n])]
        by_rows = (n for n in fitting if _fills_a_gap(route, routes[n], shapes))
        if meant := _named_alike(stray, fitting) or next(by_rows, None):
            table.doubt(f"nobody ordered {shown(stray)}; did you mean {shown(meant)}?")


def _named_alike(stray: str, others: Sequence[str]) -> str | None:
    """The product with the same letters and digits, or with nearly those letters."""
    letters = "".join(tokens(stray))
    if letters and (same := next((n for n in others if "".join(tokens(n)) == letters), None)):
        return same
    near = Names("product", "", others).nearest(stray, 0.8)
    digits = [[*filter(str.isdecimal, name)] for name in (stray, near or "")]
    return near if digits[0] == digits[1] else None


def _fills_a_gap(
    stray: _Route, other: _Route, shapes: Counter[frozenset[tuple[str, str | None]]]
) -> bool:
    """Whether a lone row, beside another product's rows, makes them a route that a third has."""
    rows = set(stray.values())
    is_beside = len(rows) == 1 and any(abs(row - min(rows)) == 1 for row in other.values())
    return is_beside and shapes[frozenset(stray)] == 1 and frozenset(stray | other) in shapes


def doubt_idle_stages(table: PlantTable, routings: Routings, line: Line) -> None:
    """A remark or a row of totals in Stages would pass for a stage that every order skips."""
    timed = {its for name, its in line.stage_of.items() if "times" in line.of_machine[name]}
    named = {*timed, *routings.stages}
    if idle := [stage for stage in line.stages if stage not in named]:
        table.doubt(
            f"no row has {listing(idle)}, which Stages lists, so no order goes there; "
            "add its times, or remove it from Stages"
        )
