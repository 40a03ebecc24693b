"""Heuristics that repeat one step, so many times or until they run out of time."""

from dataclasses import dataclass

from flowshop._common import checks
from flowshop._solver.methods.base import DEFAULT_SECONDS, MAX_COUNT, Method

_MAX_TENURE = 2**32 - 1
_MAX_SETTING = 1_000_000
_ANY_SETTING = f"a number from 0 to {_MAX_SETTING:,}"


@dataclass(frozen=True, kw_only=True, repr=False)
class _Iterative(Method):
    iterations: int | None = None

    def __post_init__(self) -> None:
        if self.iterations is not None:
            self._check("iterations", checks.integer, 0, MAX_COUNT)

    def _default_time_limit(self) -> float | None:
        return DEFAULT_SECONDS if self.iterations is None else None


@dataclass(frozen=True, kw_only=True, repr=False)
class IteratedGreedy(_Iterative):
    """Iterated greedy (Ruiz and Stützle, 2007): take jobs out, put them back well, and repeat.

    Parameters
    ----------
    iterations
        The most iterations to run. Without a number, the time limit is by default 10 s.
    removed_jobs
        The number of jobs taken out in each iteration.
    temperature
        Readiness to go on from a worse sequence, in tenths of the mean time of an operation.

    Examples
    --------
    >>> IteratedGreedy(iterations=1000, removed_jobs=2)
    IteratedGreedy(iterations=1000, removed_jobs=2)
    """

    _name = "iterated-greedy"

    removed_jobs: int = 4
    temperature: float = 0.4

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check("removed_jobs", checks.integer, 1, _MAX_SETTING)
        self._check("temperature", checks.number, _MAX_SETTING, _ANY_SETTING)


@dataclass(frozen=True, kw_only=True, repr=False)
class TabuSearch(_Iterative):
    """Tabu search: make the best move in sight, even a bad one, and do not soon undo it.

    It moves jobs in the sequence or, where a station has several machines, operations of the
    critical path.

    Parameters
    ----------
    iterations
        The most iterations, of one move each. Without a number, the time limit is by default 10 s.
    tenure
        The least number of iterations for which a moved job or operation is left alone. On single
        machines it is capped at a third of the jobs.

    Examples
    --------
    >>> TabuSearch(iterations=1000, tenure=12)
    TabuSearch(iterations=1000, tenure=12)
    """

    _name = "tabu-search"

    tenure: int = 8

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check("tenure", checks.integer, 1, _MAX_TENURE)


@dataclass(frozen=True, kw_only=True, repr=False)
class AntColony(_Iterative):
    """Ant colony optimisation: build sequences along the trails of good ones, and improve them.

    Parameters
    ----------
    iterations
        The most iterations to run. Without a number, the time limit is by default 10 s.
    ants
        The number of sequences built in each iteration.
    evaporation
        The share of its strength that a trail loses in each iteration, from 0 to 1.
    exploration
        The mean number of places in a sequence at which an ant ignores the trails.

    Examples
    --------
    >>> AntColony(iterations=100, ants=20)
    AntColony(iterations=100, ants=20)
    """

    _name = "ant-colony"

    ants: int = 3
    evaporation: float = 0.8
    exploration: float = 3.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check("ants", checks.integer, 1, _MAX_SETTING)
        self._check("evaporation", checks.number, 1, "a number from 0 to 1")
        self._check("exploration", checks.number, _MAX_SETTING, _ANY_SETTING)
