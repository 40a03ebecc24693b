"""The aims, and each one's figure for a plan.

A *figure* is a value in whole numbers: ticks, scaled weights, or their product.
"""

from collections.abc import Sequence
from typing import Any

from flowshop._common.checks import Ints

AIMS = ("makespan", "flow-time", "tardiness", "max-tardiness", "late-jobs", "changeover")
DUE_DATE_AIMS = ("tardiness", "max-tardiness", "late-jobs")
WEIGHTED_AIMS = ("flow-time", *DUE_DATE_AIMS)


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
