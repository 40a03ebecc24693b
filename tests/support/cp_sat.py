"""A line of single machines in CP-SAT, with a free job order on each machine."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ortools.sat.python import cp_model

from tests.support.baseline.evaluation import SKIP


@dataclass(frozen=True)
class Answer:
    """What CP-SAT knew when it stopped. ``seconds`` leaves out the building of the model."""

    makespan: float
    lower_bound: int
    seconds: float

    @property
    def optimal(self) -> bool:
        return self.makespan == self.lower_bound


def _model(times: Sequence[Sequence[int]]) -> cp_model.CpModel:
    model = cp_model.CpModel()
    stations = [[time for time in column if time != SKIP] for column in zip(*times, strict=True)]
    # With one order, each step of a critical path is to a later job or a later station.
    horizon = sum(max(0, *row) for row in times) + sum(max(s, default=0) for s in stations)
    makespan = model.new_int_var(0, horizon, "makespan")
    visits: list[list[cp_model.IntervalVar]] = [[] for _ in stations]
    for row in times:
        route = [(station, time) for station, time in enumerate(row) if time != SKIP]
        head, rest, ready = 0, sum(time for _, time in route), 0
        for station, time in route:
            start = model.new_int_var(head, horizon - rest, "")
            model.add(start >= ready)
            visits[station].append(model.new_fixed_size_interval_var(start, time, ""))
            head, rest, ready = head + time, rest - time, start + time
        model.add(makespan >= ready)
    for intervals, durations in zip(visits, stations, strict=True):
        if not intervals:
            continue
        model.add_no_overlap(intervals)
        # Redundant, but it gives the linear relaxation each machine's load.
        first, last = (model.new_int_var(0, horizon, "") for _ in range(2))
        model.add_min_equality(first, [interval.start_expr() for interval in intervals])
        model.add_max_equality(last, [interval.end_expr() for interval in intervals])
        model.add(last >= first + sum(durations))
        model.add(makespan >= last)
    model.minimize(makespan)
    return model


def solve(times: Sequence[Sequence[int]], seconds: float, workers: int = 2) -> Answer:
    """Minimise the makespan of ``times``, jobs x stations. With no plan found, it is infinite."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    status = solver.solve(_model(times))
    if status == cp_model.UNKNOWN:
        return Answer(math.inf, 0, solver.wall_time)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"CP-SAT ended with the status {solver.status_name(status)}")
    bound = round(solver.best_objective_bound)
    return Answer(round(solver.objective_value), bound, solver.wall_time)
