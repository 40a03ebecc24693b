"""Lower bounds on every aim. docs/bounds.md gives the argument for each."""

from collections import Counter

from flowshop._model.aims import AIMS
from flowshop._model.instance import Instance, checked, tables_of
from flowshop._model.tables import Tables
from flowshop._solver.bounds.findings import finding
from flowshop._solver.bounds.plain import plain_bounds
from flowshop._solver.bounds.plant import relax_plant
from flowshop._solver.bounds.visits import relax


def lower_bound(instance: Instance) -> float:
    """Return a value of the first aim that no feasible schedule can beat, whatever its job orders.

    [The bound](bounds.md) comes from each job alone on the line and from each station on its own,
    and for the makespan also from pairs of machines. A solve starts from one at least as high.
    For a weighted sum, under limits and in a replan, it is the one that a solve starts from.

    Parameters
    ----------
    instance
        The shop.

    Returns
    -------
    int or float
        An int where all times and weights are whole numbers.

    Examples
    --------
    >>> lower_bound(Instance([[3, 2], [1, 4]]))
    7
    >>> lower_bound(Instance([[3, 2], [1, 4]], objective="flow-time"))
    11
    """
    tables = tables_of(checked(instance))
    return tables.value(tables.aims[0], bound_in_ticks(tables, tables.aims[0]))


def bound_in_ticks(tables: Tables, aim: str) -> int:
    """Return a bound on the makespan or on one of the shop's aims, as an exact figure."""
    if tables.past or tables.at_most or tables.aims[0] not in AIMS:
        # The arguments below know no sums or limits, and a past is not held to today's times.
        return tables.core.lower_bound() if aim == tables.aims[0] else 0
    if aim == "makespan" and not tables.has_rules:
        return max(plain_bounds(tables))
    ends, stations = relax_plant(tables) if tables.by_machine else relax(tables)
    floor: int = tables.figures(ends, 0)[aim]
    findings = [(visits.group, finding(aim, visits)) for visits in stations]
    if aim == "changeover":
        return sum(found for _, found in findings)
    if aim in ("makespan", "max-tardiness"):
        others = plain_bounds(tables) if aim == "makespan" else ()
        return max([floor, *others, *(found for _, found in findings)])
    by_group: Counter[int] = Counter()
    for group, found in findings:
        by_group[group] += found
    return floor + max(by_group.values(), default=0)
