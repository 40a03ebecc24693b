"""The paper's findings, each as the comparisons that must all go its way."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from flowshop.study._paper._experiments import CROSSOVERS, MUTATIONS, SELECTIONS, label
from flowshop.study._paper._published import FACTORIAL, VARIANTS

_CHOSEN = (100, 0.9, 0.1, 800)


class Side(NamedTuple):
    """The mean, on each instance, of some methods of an experiment."""

    name: str
    experiment: str
    labels: tuple[str, ...]


class Contest(NamedTuple):
    """The paper has `better` beat `worse`, on one class or on all. They share their instances."""

    setting: str
    better: Side
    worse: Side
    problem_class: int | None = None


class Finding(NamedTuple):
    claim: str
    contests: list[Contest]


def _crossover(crossover: str, selections: Iterable[str] = SELECTIONS) -> Side:
    return Side(label(crossover), "crossovers", tuple(label(crossover, s) for s in selections))


def _selection(selection: str, experiment: str) -> Side:
    operators = CROSSOVERS if experiment == "crossovers" else MUTATIONS
    return Side(selection, experiment, tuple(label(o, selection) for o in operators))


def _mutation(mutation: str) -> Side:
    return Side(mutation, "mutations", tuple(label(mutation, s) for s in SELECTIONS))


def _variants_with(mutation: str) -> Side:
    return Side(mutation, "variants", tuple(label(c, m) for c, m in VARIANTS if m == mutation))


def _swap_variants_at(settings: tuple[float, ...]) -> Side:
    labels = tuple(label(c, m, *settings) for c, m in VARIANTS if m == "swap")
    return Side(" / ".join(map(str, settings)), "factorial", labels)


def _wins(winner: str, *classes: int) -> list[Contest]:
    best = ["roulette"]
    return [
        Contest(f"Class {k}, roulette", _crossover(winner, best), _crossover(rival, best), k)
        for k, rival in product(classes, CROSSOVERS)
        if rival != winner
    ]


FINDINGS = (
    Finding(
        "2X is the worst crossover",
        [
            Contest("Crossover alone", _crossover(rival), _crossover("2x"))
            for rival in CROSSOVERS
            if rival != "2x"
        ],
    ),
    Finding(
        "Roulette is the best selection",
        [
            Contest(setting, _selection("roulette", experiment), _selection(rival, experiment))
            for setting, experiment in (
                ("Crossover alone", "crossovers"),
                ("Mutation alone", "mutations"),
            )
            for rival in ("random", "tournament")
        ],
    ),
    Finding(
        "Swap beats insertion",
        [
            Contest("Mutation alone", _mutation("swap"), _mutation("insertion")),
            Contest("GA variants", _variants_with("swap"), _variants_with("insertion")),
        ],
    ),
    Finding("1X wins class 1", _wins("1x", 1)),
    Finding("LOX wins class 2", _wins("lox", 2)),
    Finding("NOX wins classes 3 to 5", _wins("nox", 3, 4, 5)),
    Finding(
        "The chosen settings are best with swap",
        [
            Contest("Factorial", _swap_variants_at(_CHOSEN), _swap_variants_at(rival))
            for rival in FACTORIAL
            if rival != _CHOSEN
        ],
    ),
    Finding(
        "The IGA beats the GAs",
        [
            Contest("All cells", Side("IGA", "iga", ("IGA",)), Side(rival, "variants", (rival,)))
            for rival in (label(*variant) for variant in VARIANTS)
        ],
    ),
)
