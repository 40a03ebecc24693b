"""Proofs of the makespan on identical parallel machines, on one thread."""

import math
from statistics import median

import numpy as np

import flowshop as fs
import published
from harness import Measure, Options, Row, agree, duration, speedup
from references import QUICK_SECONDS, proven, report, solve
from runs import Outcome, Run, perform


def _small_line(rng: np.random.Generator) -> tuple[np.ndarray, list[int]]:
    """Draw 6 to 10 jobs on 2 to 5 stages of 1 to 3 machines, about equally loaded."""
    jobs, stages, machines = rng.integers(6, 11), rng.integers(2, 6), np.ones(1, int)
    while machines.max() == 1:
        machines = rng.integers(1, 4, stages)
    return rng.integers(1, 50 * machines + 1, (jobs, stages)), machines.tolist()


def _cp_sat(times: np.ndarray, machines: list[int], seconds: float) -> Outcome:
    """Solve with one cumulative constraint a station. The time leaves out building the model."""
    from ortools.sat.python import cp_model

    model, horizon = cp_model.CpModel(), int(times.sum())
    makespan = model.new_int_var(0, horizon, "")
    visits: list[list[cp_model.IntervalVar]] = [[] for _ in machines]
    for row in times.tolist():
        ready: cp_model.LinearExprT = 0
        for station, time in zip(visits, row, strict=True):
            start = model.new_int_var(0, horizon, "")
            model.add(start >= ready)
            station.append(model.new_fixed_size_interval_var(start, time, ""))
            ready = start + time
        model.add(makespan >= ready)
    for station, count in zip(visits, machines, strict=True):
        model.add_cumulative(station, [1] * len(station), count)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    has_plan = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = solver.objective_value if has_plan else math.inf
    return Outcome(value, solver.best_objective_bound, True, solver.wall_time)


def small_lines(options: Options) -> list[Row]:
    count, seconds = (2, QUICK_SECONDS) if options.quick else (60, 1)
    rng = np.random.default_rng(options.seed)
    lines = [_small_line(rng) for _ in range(count)]
    ours = perform([Run(fs.Instance(t, machines=m), seconds) for t, m in lines], options)
    theirs = [_cp_sat(*line, seconds) for line in lines]
    work = "Random lines of 6 to 10 jobs, 1 s"
    for mine, other in zip(ours, theirs, strict=True):
        agree(mine.lower_bound <= other.value and other.lower_bound <= mine.value, True, work)
    proofs, peer = (sum(found.optimal for found in side) for side in (ours, theirs))
    wanted, mean = math.ceil(0.95 * count), sum(found.seconds for found in ours) / count
    measured = f"{proofs} proven, mean {duration(mean)}; CP-SAT {peer}"
    medians = (median(found.seconds for found in side) for side in (ours, theirs))
    return [
        Row(f"**{work}**", f"{wanted} of {count} proven", measured, proofs >= wanted),
        speedup("**The same against CP-SAT, at the median**", 1, *medians),
    ]


def carlier_neron_proofs(options: Options) -> list[Row]:
    solved = solve(options, published.carlier_neron(options), seconds=2)
    return report("Carlier and Néron, 2 s", solved, "80 proven", proven(solved) >= 80)


ROWS: dict[str, Measure] = {
    "small-lines": small_lines,
    "carlier-neron-proofs": carlier_neron_proofs,
}
