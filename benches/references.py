"""Solve published instances, and compare the results with their reference values."""

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from harness import Options, Row, duration
from published import Published
from runs import Outcome, Run, perform

QUICK_SECONDS = 0.02

Solved = list[tuple[Published, Outcome]]


def solve(
    options: Options,
    cases: Sequence[Published],
    *,
    ms: float = 0,
    seconds: float = 0,
    method: str = "auto",
) -> Solved:
    """Give each case ``seconds``, or n x m x ``ms`` milliseconds."""
    if options.quick:
        cases, seconds = cases[:: len(cases) // 3 or 1], QUICK_SECONDS
    runs = [Run(c.shop, seconds or math.prod(c.size) * ms / 1e3, method) for c in cases]
    return list(zip(cases, perform(runs, options), strict=True))


def excess(solved: Solved) -> float:
    """Return the mean percentage above the references, none of which may be 0."""
    percent = [100 * (found.value - case.upper) / case.upper for case, found in solved]
    return float(np.average(percent, weights=[case.stands_for for case, _ in solved]))


def proven(solved: Solved) -> int:
    return sum(found.optimal for _, found in solved)


def reached(solved: Solved) -> int:
    return sum(found.value <= case.upper for case, found in solved)


def summary(solved: Solved) -> str:
    planned = [(case, found) for case, found in solved if found.value < math.inf]
    mean = [f"{excess(planned):+.3f}%"] if planned and all(c.upper for c, _ in planned) else []
    if missing := len(solved) - len(planned):
        mean.append(f"no plan for {missing}" + ", left out of the mean" * len(mean))
    counts = (
        f"of {len(solved)}, {reached(solved)} at or below the reference and {proven(solved)} proven"
    )
    return "; ".join([*mean, counts, f"mean {duration(fmean(f.seconds for _, f in solved))}"])


def disagreements(work: str, solved: Solved) -> list[Row]:
    """List plans that beat their reference, and plans or bounds that contradict it."""
    rows = []
    if beaten := [f"{c.name} {f.value} < {c.upper}" for c, f in solved if f.value < c.upper]:
        rows.append(Row(f"{work}: better plans", "", ", ".join(beaten), None))
    for case, found in solved:
        if found.value < case.lower or found.lower_bound > case.upper:
            ours = f"bound {found.lower_bound}, verified value {found.value}"
            wanted = f"an optimum from {case.lower} to {case.upper}"
            rows.append(Row(f"{case.name} contradicts its reference", wanted, ours, False))
    return rows


def report(work: str, solved: Solved, target: str = "", met: bool | None = None) -> list[Row]:
    """Give a row per size, the whole set's row, and whatever disagrees with the references."""
    rows = [
        Row(f"{work}: {n} x {m}", "", summary([p for p in solved if p[0].size == (n, m)]), None)
        for n, m in sorted({case.size for case, _ in solved})
    ]
    return [*rows, Row(f"**{work}**", target, summary(solved), met), *disagreements(work, solved)]


def within(work: str, solved: Solved, percent: float) -> list[Row]:
    return report(work, solved, f"mean at most {percent:+.2f}%", excess(solved) <= percent)
