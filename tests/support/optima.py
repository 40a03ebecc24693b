"""The optima of a small `UserLine`, in its ticks, found without the library's searches."""

from itertools import combinations, permutations

import numpy as np

from flowshop._model.instance import tables_of


def _serve(ready, count, times, order):
    ready, free = list(ready), [0] * count
    for job in order:
        machine = free.index(min(free))
        ready[job] = free[machine] = max(ready[job], free[machine]) + times[job]
    return tuple(ready)


def same_order(line):
    """Try every sequence on a line of single machines."""
    stations, jobs = list(line.stations()), len(line.times)

    def makespan(sequence):
        ready = (0,) * jobs
        for count, times in stations:
            ready = _serve(ready, count, times, [job for job in sequence if job in times])
        return max(ready)

    return min(map(makespan, permutations(range(jobs))))


def any_order(line):
    """Try every order at every station.

    Serving any schedule's jobs by start time, on the machine free first, delays none of them.
    """
    return _any_order(len(line.times), line.stations())


def optimum_of_any_order(shop):
    """As `any_order`, for an `Instance`."""
    tables = tables_of(shop)
    visits = [{j: t for j, t in enumerate(times) if t >= 0} for times in tables.ticks.T.tolist()]
    return _any_order(shop.num_jobs, zip(tables.machines, visits, strict=True))


def _any_order(jobs, stations):
    """Do as `_serve` does, for every order and every row of the jobs' ready times at once."""
    states = {(0,) * jobs}
    for count, times in stations:
        orders = np.array(list(permutations(times)), np.int64)
        ready = np.array(list(states), np.int64).repeat(len(orders), axis=0)
        lengths = np.array([times.get(job, 0) for job in range(jobs)], np.int64)
        rows, free = np.arange(len(ready)), np.zeros((len(ready), count), np.int64)
        for job in np.tile(orders, (len(states), 1)).T:
            machine = free.argmin(axis=1)
            end = np.maximum(ready[rows, job], free[rows, machine]) + lengths[job]
            ready[rows, job] = free[rows, machine] = end
        states = set(zip(*ready.T.tolist(), strict=True))
    return min(map(max, states))


def any_order_by_cp_sat(line):
    from ortools.sat.python import cp_model

    model, ready = cp_model.CpModel(), [0] * len(line.times)
    horizon = sum(sum(times.values()) for _, times in line.stations())
    for count, times in line.stations():
        start = {job: model.new_int_var(0, horizon, "") for job in times}
        unit = {job: model.new_int_var(0, min(k, count - 1), "") for k, job in enumerate(times)}
        for job, time in times.items():
            model.add(start[job] >= ready[job])
            ready[job] = start[job] + time
        # Pair by pair, so that a visit of no length needs a free machine too.
        for one, other in combinations(times, 2):
            before, after, apart = (model.new_bool_var("") for _ in range(3))
            model.add(ready[one] <= start[other]).only_enforce_if(before)
            model.add(ready[other] <= start[one]).only_enforce_if(after)
            model.add(unit[one] != unit[other]).only_enforce_if(apart)
            model.add_bool_or(before, after, apart)
    makespan = model.new_int_var(0, horizon, "")
    model.add_max_equality(makespan, ready)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = 60
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.value(makespan)
