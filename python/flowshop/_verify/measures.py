"""Every aim's value for a plan, exactly."""

from fractions import Fraction

from flowshop._verify.plan import Plan
from flowshop._verify.steps import Steps
from flowshop._verify.terms import MILLION


def measure(plan: Plan, steps: Steps) -> dict[str, Fraction]:
    """Return the values by aim, in the shop's unit. A job with no operations counts for nothing."""
    terms = plan.terms
    makespan = flow = tardiness = worst = late = 0
    for job, visits in enumerate(plan.visits):
        last = next(filter(None, reversed(visits)), None)
        if last is None:
            continue
        weight, due = terms.weights[job], terms.due[job]
        makespan = max(makespan, last.end)
        flow += weight * (last.end - terms.release[job])
        if due is not None and last.end > due:
            tardiness += weight * (last.end - due)
            worst = max(worst, weight * (last.end - due))
            late += weight
    preparation = sum(step.preparation for on_machine in steps.values() for step in on_machine)
    weighted = MILLION * terms.weight_scale
    return {
        "makespan": Fraction(makespan, MILLION),
        "flow-time": Fraction(flow, weighted),
        "tardiness": Fraction(tardiness, weighted),
        "max-tardiness": Fraction(worst, weighted),
        "late-jobs": Fraction(late, terms.weight_scale),
        "changeover": Fraction(preparation, MILLION),
    }
