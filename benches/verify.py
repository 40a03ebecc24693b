"""Check a result against its shop, using nothing of the package's evaluation."""

from collections import defaultdict
from itertools import pairwise

import flowshop as fs


class InfeasibleError(Exception):
    """A schedule breaks a rule of its shop."""


def _require(holds: bool, shop: fs.Instance, fault: str) -> None:
    if not holds:
        raise InfeasibleError(f"{shop!r}: {fault}")


def verify(shop: fs.Instance, result: fs.Result) -> None:
    """Raise unless the schedule is feasible and ends at the makespan. Times must be whole."""
    times, labels = shop.times.tolist(), shop.dedicated
    by_job, by_machine, stations = defaultdict(list), defaultdict(list), defaultdict(set)
    for step in result.schedule:
        _require(step.start >= 0, shop, f"{step} starts before 0")
        _require(step.end - step.start == times[step.job][step.stage], shop, f"{step} is mistimed")
        by_job[step.job].append(step)
        by_machine[step.machine].append(step)
        label = labels[step.stage][step.job] if step.stage in labels else None
        stations[step.stage, label].add(step.machine)

    for job, row in enumerate(times):
        steps = sorted(by_job[job], key=lambda step: step.stage)
        route = [stage for stage, time in enumerate(row) if time or not shop.zero_skips]
        _require([step.stage for step in steps] == route, shop, f"job {job} has the wrong stages")
        _require(all(a.end <= b.start for a, b in pairwise(steps)), shop, f"job {job} runs ahead")

    for (stage, _), used in stations.items():
        _require(len(used) <= shop.machines[stage], shop, f"stage {stage} uses too many machines")
    _require(sum(map(len, stations.values())) == len(by_machine), shop, "stations share a machine")

    # Published values for single machines hold for one job order, which overtaking could beat.
    place = {job: k for k, job in enumerate(result.sequence.tolist())}
    for machine, steps in by_machine.items():
        if max(shop.machines) == 1:
            steps.sort(key=lambda step: place[step.job])
        else:
            steps.sort(key=lambda step: (step.start, step.end))
        in_turn = all(a.end <= b.start for a, b in pairwise(steps))
        _require(in_turn, shop, f"jobs overlap or are out of order on {machine}")

    end = max((steps[-1].end for steps in by_machine.values()), default=0)
    _require(end == result.makespan, shop, f"the schedule ends at {end}, not {result.makespan}")
