"""Methods that search until they have a proof or run out of time."""

from dataclasses import dataclass, fields

from flowshop._common import checks
from flowshop._model.instance import Instance, tables_of
from flowshop._solver.methods.base import DEFAULT_SECONDS, Method
from flowshop.errors import InputError


@dataclass(frozen=True, kw_only=True, repr=False)
class Auto(Method):
    """The default: a mix of exact and heuristic search, chosen from the line's shape.

    It ends as soon as value and bound meet in every aim, or at the time limit, by default 10 s.
    With no limit given, a small shop may [stall](methods.md#stalling) sooner.

    Examples
    --------
    >>> import flowshop as fs
    >>> fs.solve(fs.generate(problem_class=1, jobs=40), fs.Auto()).optimal
    True
    """

    _name = "auto"

    def _default_time_limit(self) -> float | None:
        return DEFAULT_SECONDS


@dataclass(frozen=True, kw_only=True, repr=False)
class BranchAndBound(Method):
    """Exact search, for lines of single machines, and for the makespan on identical parallel ones.

    At the time limit, by default 10 s, it returns its best plan and its best bound. Each rule
    below only saves time: switching one off changes no optimum. At parallel stations, where the
    shop may state no rules, another search runs and these settings have no effect.

    Parameters
    ----------
    two_machine_bound
        Whether to bound each node by Johnson's rule on
        [pairs of machines](bounds.md#two-machines-at-a-node), and at each
        [fork](bounds.md#a-fork-at-a-node) to dedicated machines.
    precedence
        Whether to [fix the order](bounds.md#precedence) of jobs that differ only at the ends of
        the line.
    memory
        Whether to [skip nodes](bounds.md#memory) that are no better than one already refuted.
    two_ended
        Whether to fix jobs at [both ends](bounds.md#the-search-tree) of the sequence.

    Examples
    --------
    >>> BranchAndBound(memory=False)
    BranchAndBound(memory=False)
    """

    _name = "branch-and-bound"

    two_machine_bound: bool = True
    precedence: bool = True
    memory: bool = True
    two_ended: bool = True

    def __post_init__(self) -> None:
        for field in fields(self):
            self._check(field.name, checks.flag)

    def _check_fits(self, instance: Instance) -> None:
        if max(instance.machines) > 1 and not tables_of(instance).plain:
            raise InputError(
                "BranchAndBound needs a single machine at every station, or else identical "
                "machines, no rules and no aim but the makespan; use Auto on this line"
            )

    def _default_time_limit(self) -> float | None:
        return DEFAULT_SECONDS
