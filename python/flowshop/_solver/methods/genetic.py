"""The paper's two genetic algorithms."""

from dataclasses import dataclass

from flowshop._common import checks
from flowshop._model.instance import Instance
from flowshop._solver.methods.base import MAX_COUNT, Method
from flowshop._solver.operator_names import CROSSOVERS, MUTATIONS, SELECTIONS
from flowshop.errors import InputError

_MAX_POPULATION = 1_000_000
_MAX_TOURNAMENT = 1_000
_MAX_GENES = 250_000_000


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
        self._check("population_size", checks.integer, 2, _MAX_POPULATION)
        self._check("generations", checks.integer, 0, MAX_COUNT)
        self._check("mutation", checks.choice, MUTATIONS)
        self._check("selection", checks.choice, SELECTIONS)
        self._check("tournament_size", checks.integer, 1, _MAX_TOURNAMENT)
        for field in ("crossover_probability", "mutation_probability"):
            self._check(field, checks.number, 1, "a probability from 0 to 1")
        self._check("stop_at_bound", checks.flag)

    def _check_fits(self, instance: Instance) -> None:
        if self.population_size * instance.num_jobs > _MAX_GENES:
            raise InputError(
                f"population_size is {self.population_size:,}, which takes too much memory with "
                f"{instance.num_jobs:,} jobs; give at most {_MAX_GENES // instance.num_jobs:,}"
            )


@dataclass(frozen=True, kw_only=True, repr=False)
class GA(_Genetic):
    """The genetic algorithm of Ouled Bedhief and Dridi (2020), by default with their settings.

    The paper leaves ``tournament_size`` open.

    Parameters
    ----------
    population_size
        The number of sequences kept from one generation to the next, from 2 to 1,000,000. Times
        the number of jobs, it may be at most 250 million.
    generations
        The most generations to run.
    crossover
        "1x", "2x", "ox", "lox", "nox", "pmx" or "cycle".
    mutation
        "swap", "insertion" or "inversion".
    selection
        "random", "roulette" or "tournament".
    tournament_size
        The number of sequences in a tournament, from 1 to 1,000.
    crossover_probability
        The chance that a pair of parents is crossed.
    mutation_probability
        The chance that a child is mutated.
    stop_at_bound
        Whether to stop once the value equals the lower bound.

    Examples
    --------
    >>> GA(crossover="lox", generations=200)
    GA(generations=200, crossover='lox')
    """

    _name = "ga"

    crossover: str = "nox"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check("crossover", checks.choice, CROSSOVERS)


@dataclass(frozen=True, kw_only=True, repr=False)
class IGA(_Genetic):
    """The improved genetic algorithm of Ouled Bedhief and Dridi (2020).

    It takes the settings of `GA`, but for ``crossover``, and adds three rules on the number of
    generations in which the best value has not improved.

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
            self._check(field, checks.integer, 1, MAX_COUNT)


def _crossover_cycle(place: str, value: object) -> tuple[str, ...]:
    names = checks.listed(place, value)
    if not names:
        raise InputError(f"{place} is empty; give at least one of {', '.join(CROSSOVERS)}")
    return tuple(checks.choice(f"{place}[{k}]", name, CROSSOVERS) for k, name in enumerate(names))
