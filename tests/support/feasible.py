"""Hold a result's own claims to the product's checker."""

from collections.abc import Iterable, Sequence

from flowshop import Instance
from flowshop._model.aims import value_of
from flowshop._verify.judge import judge_visits, millionths
from flowshop._verify.plan import NO_SUCH_MACHINE, Visit, in_units


class InfeasibleError(Exception):
    """A schedule that the solver made breaks a rule of its shop."""


def require_feasible(
    shop: Instance,
    schedule: Iterable[tuple[int, int, str, float, float]],
    sequence: Sequence[int],
    makespan: float,
    value: float | None = None,
) -> None:
    """Raise `InfeasibleError` unless a result's schedule is feasible and ends at its makespan.

    A `value`, if given, must be that of the shop's first aim.
    """
    if sorted(sequence) != list(range(shop.num_jobs)):
        raise InfeasibleError(f"{shop!r}: the sequence does not hold every job once")
    machines = {name: index for index, name in enumerate(shop.machine_names)}
    visits = (
        Visit(
            millionths(start),
            millionths(end),
            job,
            stage,
            machines.get(machine, NO_SUCH_MACHINE),
            machine,
            f"schedule[{index}]",
        )
        for index, (job, stage, machine, start, end) in enumerate(schedule)
    )
    faults, end, measures = judge_visits(shop, visits, sequence)
    if faults:
        raise InfeasibleError(f"{shop!r}: {faults[0].message}")
    if end != millionths(makespan):
        raise InfeasibleError(f"{shop!r}: the schedule ends at {in_units(end)}, not {makespan}")
    true = value_of(aim := shop.objective[0], measures)
    if value is not None and value not in (true, float(true)):
        raise InfeasibleError(f"{shop!r}: the {aim} is {float(true)}, not {value}")
