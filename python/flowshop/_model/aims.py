"""The aims, and each one's figure for a plan.

A *figure* is a value in whole numbers: ticks, scaled weights, or their product.
A *tier* is an aim or a weighted sum of aims, named by its text: ``changeover + 0.01*flow-time``.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flowshop._common.checks import Ints

AIMS = ("makespan", "flow-time", "tardiness", "max-tardiness", "late-jobs", "changeover")
DUE_DATE_AIMS = ("tardiness", "max-tardiness", "late-jobs")
WEIGHTED_AIMS = ("flow-time", *DUE_DATE_AIMS)

Objective = str | Mapping[str, float] | Iterable[str | Mapping[str, float]]
"""What the argument ``objective`` may be."""
Limits = str | Mapping[str, Any]
"""What the argument ``at_most`` may be."""


@lru_cache
def weights_in(tier: str) -> Mapping[str, Fraction]:
    """Return the weight of each aim in a shop's tier."""
    terms = (term.rpartition("*") for term in tier.split(" + "))
    return {aim: Fraction(weight or 1) for weight, _, aim in terms}


def aims_in(tiers: Iterable[str]) -> list[str]:
    """Return the aims that these tiers name, each once."""
    return list(dict.fromkeys(aim for tier in tiers for aim in weights_in(tier)))


def due_date_aim(tiers: Iterable[str]) -> str | None:
    """Return the first aim in these tiers that goes by due times, if any."""
    return next((aim for aim in aims_in(tiers) if aim in DUE_DATE_AIMS), None)


def value_of(tier: str, values: Mapping[str, Fraction]) -> Fraction:
    """Return a tier's value, given those of the aims."""
    return sum((weight * values[aim] for aim, weight in weights_in(tier).items()), Fraction())


def figures(terms: Ints, ends: Sequence[Any], changeover: Any) -> dict[str, Any]:
    """Return every aim's figure, by name. Python's integers keep them exact at any size.

    Parameters
    ----------
    terms
        A row of release, due time and weight for each job.
    ends
        Each job's end in ticks, as an int or a Fraction. None for a job with no operations,
        which counts for nothing.
    changeover
        All changeover and setup time, in ticks.
    """
    makespan = flow_time = tardiness = worst = late = 0
    for (release, due, weight), end in zip(terms.tolist(), ends, strict=True):
        if end is None:
            continue
        makespan = max(makespan, end)
        flow_time += weight * (end - release)
        if end > due:
            tardiness += weight * (end - due)
            worst = max(worst, weight * (end - due))
            late += weight
    return dict(zip(AIMS, (makespan, flow_time, tardiness, worst, late, changeover), strict=True))
