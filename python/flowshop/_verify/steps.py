"""The order of the visits on each machine, with the preparation that each then needs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, permutations
from operator import attrgetter
from typing import NamedTuple

from flowshop._verify.past import preparation
from flowshop._verify.plan import Plan, Visit

_SPAN = attrgetter("start", "end")
_MOST_REORDERED = 5


class Step(NamedTuple):
    """A visit, the one before it on its machine, and the changeover and setup between them.

    `begins` is the latest time at which that preparation can begin. No rule gains by an earlier.
    """

    previous: Visit | None
    visit: Visit
    preparation: int
    begins: int


Steps = dict[int, list[Step]]
"""By machine, for those machines on which the order matters to a rule."""


def steps_as_listed(plan: Plan) -> Steps:
    """Order visits by time. Those of no length at one moment follow the sequence, or the list."""
    position = {job: at for at, job in enumerate(plan.sequence or ())}
    steps = {}
    for machine, visits in plan.on_machine.items():
        if plan.terms.order_matters[plan.station_of[machine]]:
            if position and plan.terms.one_order:
                visits = sorted(visits, key=lambda visit: position[visit.job])
            steps[machine] = list(_steps(plan, machine, None, sorted(visits, key=_SPAN)))
    return steps


def with_ties_reordered(plan: Plan, steps: Steps) -> Steps:
    """Put each few visits of no length at one moment in the order that strains the rules least."""
    return {machine: _reordered(plan, machine, listed) for machine, listed in steps.items()}


def stay_in_buffer(plan: Plan, step: Step) -> tuple[int, int] | None:
    """Return from when until when the step's previous job needs a place in the buffer, if at all.

    That job stays on its machine for as long as the machine is not needed.
    """
    if step.previous is None or (onward := plan.neighbour(step.previous, 1)) is None:
        return None
    leaves = max(step.previous.end, step.begins)
    return (leaves, onward.start) if leaves < onward.start else None


def _steps(
    plan: Plan, machine: int, previous: Visit | None, visits: Iterable[Visit]
) -> Iterator[Step]:
    own = plan.terms.machines[machine]
    for visit in visits:
        work, to_do = preparation(plan, machine, previous, visit)
        yield Step(previous, visit, work, own.calendar.begin_of(visit.start, to_do))
        previous = visit


class _Path(NamedTuple):
    """One order of a machine's first visits, as its last few steps and the path before them."""

    strain: tuple[int, int]
    steps: Sequence[Step] = ()
    before: "_Path | None" = None


def _reordered(plan: Plan, machine: int, listed: list[Step]) -> list[Step]:
    """Keep, moment by moment, the best path that ends with each visit."""
    moments = [[*tied] for _, tied in groupby((step.visit for step in listed), _SPAN)]
    if len(moments) == len(listed):
        return listed
    paths: dict[Visit | None, _Path] = {None: _Path((0, 0))}
    for tied in moments:
        orders = permutations(tied) if len(tied) <= _MOST_REORDERED else [tuple(tied)]
        longer: dict[Visit | None, _Path] = {}
        for order in orders:
            for last, path in paths.items():
                steps = list(_steps(plan, machine, last, order))
                strain = _strain(plan, steps, *path.strain)
                if order[-1] not in longer or strain < longer[order[-1]].strain:
                    longer[order[-1]] = _Path(strain, steps, path)
        paths = longer
    best: _Path | None = min(paths.values(), key=attrgetter("strain"))
    backwards: list[Step] = []
    while best is not None:
        backwards += reversed(best.steps)
        best = best.before
    return backwards[::-1]


def _strain(plan: Plan, steps: list[Step], early: int, waiting: int) -> tuple[int, int]:
    """Add the preparations that would begin too early, and the time spent in the buffer."""
    for step in steps:
        early += step.begins < max(step.previous.end if step.previous else 0, plan.terms.now)
        if plan.terms.setup_needs_job[plan.station_at(step.visit)]:
            early += step.begins < plan.arrival(step.visit)
        if span := stay_in_buffer(plan, step):
            waiting += span[1] - span[0]
    return early, waiting
