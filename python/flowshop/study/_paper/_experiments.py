"""The paper's six experiments, and the labels of their methods."""

from collections.abc import Iterable
from itertools import product

from flowshop._common import checks
from flowshop._solver.methods import GA, IGA, AntColony, Auto, MergeDP, Method, TabuSearch
from flowshop.errors import InputError
from flowshop.study._paper._published import FACTORIAL, VARIANTS
from flowshop.study._plan import Experiment, Plan
from flowshop.study._sources import Generated

EXPERIMENTS = ("crossovers", "mutations", "factorial", "variants", "convergence", "iga")

CLASSES = (1, 2, 3, 4, 5)
SIZES = (40, 80, 120, 160, 200)
CROSSOVERS = ("1x", "2x", "ox", "lox", "nox")
MUTATIONS = ("swap", "insertion")
SELECTIONS = ("random", "roulette", "tournament")

# The first of its cell on which MergeDP misses the bound; an easy shop's curves are flat.
_ILLUSTRATION = Generated(problem_class=5, jobs=80, seed=3)

# Counted work, not the clock, ends these runs, so they repeat exactly. Auto ends at its proof,
# which gives each instance's optimum.
ADDED: dict[str, Method] = {
    "MergeDP": MergeDP(),
    "TabuSearch": TabuSearch(iterations=2000),
    "AntColony": AntColony(iterations=100),
    "Auto": Auto(),
}


def label(*settings: object) -> str:
    """Name a GA by the settings that its experiment varies."""
    return " ".join(str(s).upper() if s in CROSSOVERS else str(s) for s in settings)


def plan(only: str | Iterable[str] | None = None, quick: bool = False) -> Plan:
    """Describe the experiments named by `only`, or all. A quick plan's runs are among the full."""
    quick = checks.flag("quick", quick)
    wanted = _wanted(only)
    count = 2 if quick else 20
    # The paper runs each method once. Where instances are few, that leaves too much to chance.
    seeds = (0,) if quick else tuple(range(5))
    cells = _shops(CLASSES, SIZES[:2] if quick else SIZES, count)
    experiments = [
        Experiment("crossovers", _shops(CLASSES, [120], count), _crossovers() | ADDED, seeds),
        Experiment("mutations", _shops(CLASSES, [160], count), _mutations() | ADDED, seeds),
        Experiment("factorial", _shops([5], [80], min(count, 10)), _factorial() | ADDED, seeds),
        Experiment("variants", cells, _variants() | ADDED),
        Experiment("convergence", [_ILLUSTRATION], _convergence() | ADDED, keep_curve=True),
        Experiment("iga", cells, {"IGA": IGA(), **ADDED}),
    ]
    return Plan("paper", [e for e in experiments if e.name in wanted], paper=True, quick=quick)


def _wanted(only: str | Iterable[str] | None) -> list[str]:
    if only is None:
        return list(EXPERIMENTS)
    names = [only] if isinstance(only, str) else checks.listed("only", only)
    if not names:
        raise InputError(f"only is empty; give at least one of {', '.join(EXPERIMENTS)}")
    return [checks.choice("only", name, EXPERIMENTS) for name in names]


def _shops(classes: Iterable[int], sizes: Iterable[int], count: int) -> list[Generated]:
    return [Generated(*cell) for cell in product(classes, sizes, range(1, count + 1))]


def _crossovers() -> dict[str, Method]:
    return {
        label(c, s): GA(crossover=c, selection=s, mutation_probability=0)
        for c, s in product(CROSSOVERS, SELECTIONS)
    }


def _mutations() -> dict[str, Method]:
    return {
        label(m, s): GA(mutation=m, selection=s, crossover_probability=0, mutation_probability=0.9)
        for m, s in product(MUTATIONS, SELECTIONS)
    }


def _factorial() -> dict[str, Method]:
    return {
        label(c, m, size, crossing, mutating, generations): GA(
            crossover=c,
            mutation=m,
            population_size=size,
            crossover_probability=crossing,
            mutation_probability=mutating,
            generations=generations,
        )
        for (size, crossing, mutating, generations), (c, m) in product(FACTORIAL, VARIANTS)
    }


def _variants() -> dict[str, Method]:
    # The paper chose a lower crossover probability for the variants with insertion.
    crossing = {"swap": 0.9, "insertion": 0.7}
    return {
        label(c, m): GA(crossover=c, mutation=m, crossover_probability=crossing[m])
        for c, m in VARIANTS
    }


def _convergence() -> dict[str, Method]:
    return {**{label(c): GA(crossover=c) for c in ("1x", "lox", "nox")}, "IGA": IGA()}
