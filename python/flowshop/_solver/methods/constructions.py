"""Methods that build one plan and stop."""

from dataclasses import dataclass

from flowshop._model.instance import Instance, tables_of
from flowshop._solver.methods.base import Method
from flowshop.errors import InputError


@dataclass(frozen=True, kw_only=True, repr=False)
class Johnson(Method):
    """Johnson's rule (1954): exact for two machines, a quick heuristic beyond.

    It knows no rules, and no aim but the makespan.

    Examples
    --------
    >>> import flowshop as fs
    >>> fs.solve(fs.Instance([[3, 2], [1, 4]]), fs.Johnson()).sequence.tolist()
    [1, 0]
    """

    _name = "johnson"

    def _check_fits(self, instance: Instance) -> None:
        _check_plain(self, instance)


@dataclass(frozen=True, kw_only=True, repr=False)
class NEH(Method):
    """The heuristic of Nawaz, Enscore and Ham (1983): each job in turn at its best place.

    For the makespan the longest job goes first; for another aim, an order that suits it.

    Examples
    --------
    >>> import flowshop as fs
    >>> fs.solve(fs.Instance([[3, 2, 4], [1, 4, 2]]), fs.NEH()).makespan
    11
    """

    _name = "neh"


@dataclass(frozen=True, kw_only=True, repr=False)
class MergeDP(Method):
    """Johnson's order within each type, the best merge of the two, then local search.

    It needs a three-stage shop: two shared machines, then one or two dedicated ones. It knows no
    rules, and no aim but the makespan.

    Examples
    --------
    >>> import flowshop as fs
    >>> shop = fs.Instance([[3, 2, 4], [1, 4, 2]], dedicated={2: ["local", "export"]})
    >>> fs.solve(shop, fs.MergeDP()).makespan
    11
    """

    _name = "merge-dp"

    def _check_fits(self, instance: Instance) -> None:
        _check_plain(self, instance)
        if not tables_of(instance).core.three_stage:
            raise InputError(
                "MergeDP needs two shared machines followed by one or two dedicated ones; "
                "use Auto or NEH on this line"
            )


def _check_plain(method: Method, instance: Instance) -> None:
    if not tables_of(instance).plain:
        raise InputError(
            f"{type(method).__name__} knows no rules and no aim but the makespan; use Auto, GA, "
            "IGA, NEH, IteratedGreedy, TabuSearch or AntColony on this shop"
        )
