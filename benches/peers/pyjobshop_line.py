"""Any line in PyJobShop, on CP-SAT with one worker. Jobs may overtake."""

import math
from itertools import pairwise

from pyjobshop import Model, SolveStatus

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.baseline.evaluation import SKIP


def solve(shop: fs.Instance, seconds: float) -> tuple[float, float, float]:
    """Return the makespan, the bound and the solver's time, which leaves out building the model."""
    model = Model()
    stations = [[model.add_machine() for _ in range(count)] for count in tables_of(shop).machines]
    for row in tables_of(shop).ticks.tolist():
        job, tasks = model.add_job(), []
        for machines, time in zip(stations, row, strict=True):
            if time != SKIP:
                tasks.append(model.add_task(job))
                for machine in machines:
                    model.add_mode(tasks[-1], machine, time)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    result = model.solve(time_limit=seconds, display=False, num_workers=1)
    if result.status == SolveStatus.INFEASIBLE:
        raise RuntimeError(f"PyJobShop finds {shop!r} infeasible")
    found = result.status in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE)
    return result.objective if found else math.inf, result.lower_bound, result.runtime
