"""The `plants` suite's row on replanning after a breakdown and a rush order."""

from collections.abc import Sequence
from functools import partial
from typing import TypeVar

import numpy as np

import flowshop as fs
import plant_kinds
from flowshop._model.record import replaced
from harness import Options, Row
from plant_kinds import AIMS
from references import QUICK_SECONDS
from runs import side_by_side, verify

Item = TypeVar("Item")


def _disrupted(shop: fs.Instance, plan: fs.Result, now: int) -> fs.Instance:
    """Stop the busiest machine for eight hours, and add the first job again as a rush order."""
    left = dict.fromkeys(shop.machine_names, 0.0)
    for operation in plan.schedule:
        left[operation.machine] += max(0, operation.end - max(now, operation.start))
    broken = max(left, key=left.__getitem__)

    def again(values: Sequence[Item]) -> list[Item]:
        return [*values, values[0]]

    def today(machine: fs.Machine) -> fs.Machine:
        stop = [(now, now + 480)] * (machine.name == broken)
        return replaced(machine, times=again(machine.times), downtime=[*machine.downtime, *stop])

    return shop.replace(
        times=again(shop.times.tolist()),
        jobs=[*shop.jobs, "rush"],
        families=again(shop.families),
        stages=[replaced(stage, machines=list(map(today, stage.machines))) for stage in shop.line],
        release=[*shop.release, now],
        due=[*shop.due, now + int(shop.times[0].sum())],
        weights=[*shop.weights, 10],
    )


def _verify_past(before: fs.Result, after: fs.Result, now: int) -> None:
    """End the run unless what began before ``now`` is the same in both plans."""
    old, new = ({op[:4] for op in plan.schedule if op.start < now} for plan in (before, after))
    if old != new:
        raise SystemExit(f"{after!r} changes the past: {min(old ^ new)}")


def _replan(case: tuple[str, int], jobs: int, limits: Sequence[float], seed: int) -> list[float]:
    """Return the value after replanning for each of the limits."""
    aim, number = case
    rng = np.random.default_rng([seed, number])
    shop = plant_kinds.plant(rng, jobs, 5, 2 + number).replace(objective=aim)
    plan = fs.solve(shop, time_limit=4 * limits[0], seed=seed)
    verify(plan)
    now = int(plan.makespan) // 4
    shop, values = _disrupted(shop, plan, now), []
    for limit in limits:
        result = fs.replan(shop, plan, now=now, time_limit=limit, seed=seed)
        verify(result)
        _verify_past(plan, result, now)
        values.append(result.value)
    return values


def replanning(options: Options) -> list[Row]:
    jobs, count, limits = (20, 1, [QUICK_SECONDS] * 2) if options.quick else (200, 3, [0.5, 10])
    cases = [(aim, number) for aim in AIMS for number in range(count)]
    work = partial(_replan, jobs=jobs, limits=limits, seed=options.seed)
    found, rows = dict(zip(cases, side_by_side(work, cases, options), strict=True)), []
    for aim in AIMS:
        pairs = [found[aim, number] for number in range(count)]
        rows.append(
            Row(
                f"**Replanning {jobs} jobs, {aim}, {limits[0]} s against {limits[1]} s**",
                "each within 2%",
                "; ".join(
                    f"{short:,} against {long:,}" + (f" ({short / long - 1:+.1%})" if long else "")
                    for short, long in pairs
                ),
                all(short <= 1.02 * long for short, long in pairs),
            )
        )
    return rows
