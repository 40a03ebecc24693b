"""The stages that Routings implies, where no sheet or column states them."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, permutations

from flowshop._common.checks import shown
from flowshop.io._names import key, listing
from flowshop.io._plant.names import Names, parts_of
from flowshop.io._plant.orders import one_spelling
from flowshop.io._plant.routings import Owner
from flowshop.io._plant.table import PlantTable

_MOST_COMPARED = 60


def stages_in_order(table: PlantTable, owners: Sequence[Owner | None]) -> Names:
    """Without a sheet Stages, the line is in the order that each product's rows are in."""
    stages = one_spelling(table.names("stage"))
    routes: dict[Owner, dict[str, None]] = {}
    for owner, stage in zip(owners, stages, strict=True):
        if owner and stage is not None:
            routes.setdefault(owner, {})[stage] = None
    names = Names("stage", "Routings", stages)
    _doubt_slips(table, names, routes.values())
    sorter = TopologicalSorter(dict.fromkeys(names, ()))
    for earlier, later in dict.fromkeys(p for route in routes.values() for p in pairwise(route)):
        sorter.add(later, earlier)
    try:
        line = list(sorter.static_order())
    except CycleError as cycle:
        table.sheet_mistake(
            f"its rows have the stages {listing(cycle.args[1][1:])} in more than one order; "
            "add a table Stages, with a row for each in the line's order"
        )
        return names
    numbers = [int(found[0][:9]) for stage in line if (found := re.search(r"\d+", stage))]
    counts_up = len(numbers) == len(line) and numbers == sorted(numbers)
    if len(line) > 2 and line == sorted(line, key=key) and not counts_up:
        table.doubt(
            f"the stages {listing(line)} are in alphabetical order, as if the rows were sorted; "
            "add a table Stages, with a row for each in the line's order"
        )
    return Names("stage", "Routings", line)


def _doubt_slips(table: PlantTable, stages: Names, routes: Iterable[Collection[str]]) -> None:
    """Doubt two stages with nearly one name, if no product visits both."""
    together = {pair for route in set(map(tuple, routes)) for pair in permutations(route, 2)}
    for one, other in combinations(list(stages)[:_MOST_COMPARED], 2):
        # A number, or a last letter on its own, tells real stages apart.
        marks = [re.findall(r"\d+|\b\w$", name) for name in (one, other)]
        is_near = SequenceMatcher(None, key(one), key(other)).ratio() > 0.8
        if is_near and marks[0] == marks[1] and (one, other) not in together:
            table.doubt(
                f"{shown(one)} and {shown(other)} are read as two stages; "
                "spell them alike, or add a table Stages with a row for each"
            )


def infer_stages(table: PlantTable, machines: PlantTable) -> None:
    """Give Routings that name only machines the stages that Machines has for those."""
    column, labels = table.columns["machine"], machines.columns["machine"].texts()
    stage_of = dict(zip(labels, machines.columns["stage"].cells, strict=True))
    known, found = Names("machine", "Machines", labels), {}
    for cell in dict.fromkeys(column.cells):
        names = filter(None, map(known.get, [str(cell), *parts_of(cell), *str(cell).split()]))
        found[cell] = stage_of.get(next(names, ""))
    # An unknown machine is reported as that. Its row stays at the stage before, to say no more.
    stages, last = [], stage_of[labels[0]]
    for cell in column.cells:
        last = found[cell] or last
        stages.append(last)
    table.use("stage", replace(column, cells=stages))
