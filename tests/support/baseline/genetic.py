"""The paper's GA and IGA.

The rules are those of the Rust core. The random numbers are not, so single runs differ.
"""

from dataclasses import dataclass
from operator import itemgetter
from random import Random

from tests.support.baseline import operators
from tests.support.baseline.evaluation import Evaluate
from tests.support.baseline.improve import two_opt

Member = tuple[list[int], int]
"""A sequence and its makespan."""

CROSSOVER_CYCLE = ("nox", "1x", "lox")
SWITCH_AFTER, TWO_OPT_AFTER, STOP_AFTER = 10, 30, 100

_makespan = itemgetter(1)


@dataclass(frozen=True)
class Settings:
    """The paper's chosen settings."""

    population_size: int = 100
    generations: int = 800
    crossover_probability: float = 0.9
    mutation_probability: float = 0.1
    mutation: str = "swap"
    selection: str = "roulette"


@dataclass(frozen=True)
class Run:
    """The best sequence, and the best makespan after each generation from the first population."""

    sequence: list[int]
    makespan: int
    generations: list[int]


def ga(
    evaluate: Evaluate,
    jobs: int,
    settings: Settings,
    *,
    crossover: str = "nox",
    bound: int = -1,
    seed: int = 0,
) -> Run:
    """Run the basic GA until the last generation or a makespan of ``bound``."""
    rng = Random(seed)
    population = _first_population(evaluate, jobs, settings.population_size, rng)
    best = [population[0][1]]
    while len(best) <= settings.generations and best[-1] > bound:
        population = _next_population(evaluate, population, settings, crossover, rng)
        best.append(population[0][1])
    return Run(*population[0], best)


def iga(
    evaluate: Evaluate, jobs: int, settings: Settings, *, bound: int = -1, seed: int = 0
) -> Run:
    """Run the GA with the three rules on stalled generations; the first two recur."""
    rng = Random(seed)
    population = _first_population(evaluate, jobs, settings.population_size, rng)
    best = [population[0][1]]
    stalled = switches = 0
    while len(best) <= settings.generations and best[-1] > bound and stalled < STOP_AFTER:
        crossover = CROSSOVER_CYCLE[switches % len(CROSSOVER_CYCLE)]
        population = _next_population(evaluate, population, settings, crossover, rng)
        if population[0][1] == best[-1]:
            stalled += 1
            if stalled % SWITCH_AFTER == 0:
                switches += 1
            if stalled % TWO_OPT_AFTER == 0:
                improved = [two_opt(evaluate, sequence) for sequence, _ in population]
                population = sorted(improved, key=_makespan)
        if population[0][1] < best[-1]:
            stalled = 0
        best.append(population[0][1])
    return Run(*population[0], best)


def _first_population(evaluate: Evaluate, jobs: int, size: int, rng: Random) -> list[Member]:
    sequences = [rng.sample(range(jobs), jobs) for _ in range(size)]
    return sorted(((sequence, evaluate(sequence)) for sequence in sequences), key=_makespan)


def _next_population(
    evaluate: Evaluate, population: list[Member], settings: Settings, crossover: str, rng: Random
) -> list[Member]:
    count = max(2, len(population) // 2)
    makespans = [makespan for _, makespan in population]
    parents = [
        population[i][0] for i in operators.select(settings.selection, makespans, count, rng)
    ]
    seen = {tuple(sequence) for sequence, _ in population}
    children: list[Member] = []
    for first, second in zip(parents[::2], parents[1::2], strict=False):
        if rng.random() < settings.crossover_probability:
            cuts = operators.random_cuts(crossover, len(first), rng)
            pair = operators.crossover(crossover, first, second, cuts)
        else:
            pair = first.copy(), second.copy()
        for sequence in pair:
            if rng.random() < settings.mutation_probability:
                operators.mutate(settings.mutation, sequence, rng)
            if (key := tuple(sequence)) not in seen:
                seen.add(key)
                children.append((sequence, evaluate(sequence)))
    # The sort is stable, so children displace older equals and the search drifts over plateaus.
    return sorted(children + population, key=_makespan)[: len(population)]
