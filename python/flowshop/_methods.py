"""The search methods, as validated settings. The searches themselves run in the core."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any, ClassVar

from flowshop import _checks
from flowshop._instance import Instance
from flowshop._operators import CROSSOVERS, MUTATIONS, SELECTIONS
from flowshop.errors import InputError

_MAX_COUNT = 2**63 - 1
_MAX_POPULATION = 1_000_000
_MAX_TOURNAMENT = 1_000
_MAX_GENES = 250_000_000


@dataclass(frozen=True, kw_only=True, repr=False)
class Method:
    """The base of all methods, for annotations and ``isinstance``. Not for subclassing."""

    _name: ClassVar[str]
    """The name by which users and the core know the method."""
    _time_limit: ClassVar[float | None] = None
    """The seconds allowed when ``solve`` is given no limit."""

    def _settings(self) -> dict[str, Any]:
        return dict(vars(self))

    def _check_fits(self, instance: Instance) -> None:
        """Raise ``InputError`` if the method cannot run on this shop."""

    def _check(self, field: str, check: Any, *limits: object) -> None:
        """Replace a field by what one of the ``_checks`` makes of it."""
        object.__setattr__(self, field, check(field, getattr(self, field), *limits))

    def __repr__(self) -> str:
        changed = (f for f in fields(self) if getattr(self, f.name) != f.default)
        settings = ", ".join(f"{f.name}={getattr(self, f.name)!r}" for f in changed)
        return f"{type(self).__name__}({settings})"


@dataclass(frozen=True, kw_only=True, repr=False)
class _Genetic(Method):
    population_size: int = 100
    generations: int = 800
    mutation: str = "swap"
    selection: str = "roulette"
    tournament_size: int = 2
    crossover_probability: float = 0.9
    mutation_probability: float = 0.1
    stop_at_bound: bool = True

    def __post_init__(self) -> None:
        self._check("population_size", _checks.integer, 2, _MAX_POPULATION)
        self._check("generations", _checks.integer, 0, _MAX_COUNT)
        self._check("mutation", _checks.choice, MUTATIONS)
        self._check("selection", _checks.choice, SELECTIONS)
        self._check("tournament_size", _checks.integer, 1, _MAX_TOURNAMENT)
        for field in ("crossover_probability", "mutation_probability"):
            self._check(field, _checks.number, 1, "a probability from 0 to 1")
        self._check("stop_at_bound", _checks.flag)

    def _check_fits(self, instance: Instance) -> None:
        if self.population_size * instance.num_jobs > _MAX_GENES:
            raise InputError(
                f"population_size is {self.population_size:,}, which takes too much memory with "
                f"{instance.num_jobs:,} jobs; give at most {_MAX_GENES // instance.num_jobs:,}"
            )


@dataclass(frozen=True, kw_only=True, repr=False)
class GA(_Genetic):
    """The genetic algorithm of Ouled Bedhief and Dridi (2020), by default with their settings.

    Parameters
    ----------
    population_size
        The number of sequences kept from one generation to the next.
    generations
        The most generations to run.
    crossover
        "1x", "2x", "ox", "lox", "nox", "pmx" or "cycle".
    mutation
        "swap", "insertion" or "inversion".
    selection
        "random", "roulette" or "tournament".
    tournament_size
        The number of sequences in a tournament.
    crossover_probability
        The chance that a pair of parents is crossed.
    mutation_probability
        The chance that a child is mutated.
    stop_at_bound
        Whether to stop once the makespan equals the lower bound.

    Examples
    --------
    >>> GA(crossover="lox", generations=200)
    GA(generations=200, crossover='lox')
    """

    _name = "ga"

    crossover: str = "nox"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check("crossover", _checks.choice, CROSSOVERS)


@dataclass(frozen=True, kw_only=True, repr=False)
class IGA(_Genetic):
    """The improved genetic algorithm of Ouled Bedhief and Dridi (2020).

    It takes the settings of `GA`, but for ``crossover``, and adds three rules on the number of
    generations in which the best makespan has not improved.

    Parameters
    ----------
    crossovers
        The crossovers to cycle through.
    switch_after
        The generations without a gain before it moves to the next crossover.
    two_opt_after
        The generations without a gain before 2-opt improves the whole population.
    stop_after
        The generations without a gain before it stops.

    Examples
    --------
    >>> IGA(stop_after=200)
    IGA(stop_after=200)
    """

    _name = "iga"

    crossovers: tuple[str, ...] = ("nox", "1x", "lox")
    switch_after: int = 10
    two_opt_after: int = 30
    stop_after: int = 100

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check("crossovers", _crossover_cycle)
        for field in ("switch_after", "two_opt_after", "stop_after"):
            self._check(field, _checks.integer, 1, _MAX_COUNT)


def _crossover_cycle(place: str, value: object) -> tuple[str, ...]:
    names = _checks.listed(place, value)
    if not names:
        raise InputError(f"{place} is empty; give at least one of {', '.join(CROSSOVERS)}")
    return tuple(_checks.choice(f"{place}[{k}]", name, CROSSOVERS) for k, name in enumerate(names))


METHODS: dict[str, type[Method]] = {method._name: method for method in (GA, IGA)}
DEFAULT = "iga"


def resolve(method: object) -> Method:
    """Turn what a user passed as a method into one."""
    if isinstance(method, Method) and hasattr(method, "_name"):
        return method
    if isinstance(method, type) and method in METHODS.values():
        raise InputError(f"method is the class {method.__name__}; call it: {method.__name__}()")
    name = DEFAULT if method is None else method
    if isinstance(name, str):
        name = name.replace("_", "-")
    return _with_defaults(_checks.choice("method", name, METHODS))


@cache
def _with_defaults(name: str) -> Method:
    return METHODS[name]()
