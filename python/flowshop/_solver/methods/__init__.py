"""The methods, as validated settings. The searches themselves run in the core."""

from functools import cache

from flowshop._common import checks
from flowshop._solver.methods.base import Method
from flowshop._solver.methods.constructions import NEH, Johnson, MergeDP
from flowshop._solver.methods.genetic import GA, IGA
from flowshop._solver.methods.iterative import AntColony, IteratedGreedy, TabuSearch
from flowshop._solver.methods.searches import Auto, BranchAndBound
from flowshop.errors import InputError

__all__ = [
    "DEFAULT",
    "GA",
    "IGA",
    "METHODS",
    "NEH",
    "AntColony",
    "Auto",
    "BranchAndBound",
    "IteratedGreedy",
    "Johnson",
    "MergeDP",
    "Method",
    "TabuSearch",
    "resolve",
]

METHODS: dict[str, type[Method]] = {
    method._name: method
    for method in (
        Auto,
        GA,
        IGA,
        Johnson,
        NEH,
        MergeDP,
        IteratedGreedy,
        TabuSearch,
        AntColony,
        BranchAndBound,
    )
}
DEFAULT = Auto._name


def resolve(method: object) -> Method:
    """Turn what a user passed as a method into one."""
    if isinstance(method, Method) and hasattr(method, "_name"):
        return method
    if isinstance(method, type) and method in METHODS.values():
        raise InputError(f"method is the class {method.__name__}; call it: {method.__name__}()")
    name = DEFAULT if method is None else method
    if isinstance(name, str):
        name = name.replace("_", "-")
    return _with_defaults(checks.choice("method", name, METHODS))


@cache
def _with_defaults(name: str) -> Method:
    return METHODS[name]()
