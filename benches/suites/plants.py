"""Whole plants, overtaking and replanning, on one thread. n is jobs and m is stages."""

import math
import multiprocessing
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean
from typing import TypeVar

import numpy as np

import aim_sets
import flowshop as fs
import plant_kinds
import plant_sets
import published
from flowshop._model.record import replaced
from harness import Measure, Options, Row, duration, peak_bytes
from references import QUICK_SECONDS
from runs import PYJOBSHOP, Outcome, Run, perform, side_by_side, verify
from suites import aims

AIMS = ("makespan", "tardiness")
PEER_SECONDS = 60

Item = TypeVar("Item")


def _parts(items: Sequence[Item], options: Options) -> dict[str, list[Item]]:
    """Return the part that the options ask for, then the part for tuning if that is another."""
    tuning = {"for tuning": list(items[::3])}
    rest = [item for place, item in enumerate(items) if place % 3]
    return tuning if options.tuning else {"for reporting": rest, **tuning}


def _operations(shop: fs.Instance) -> int:
    return shop.num_jobs * shop.num_stages


def _small_enough(shop: fs.Instance, options: Options) -> bool:
    return _operations(shop) <= (options.largest or math.inf)


def _records(options: Options, name: str) -> list[plant_sets.Record]:
    return plant_sets.records(options.data_file(f"plants/{name}.jsonl").parents[1], name)


def tiny(overtaking: bool, options: Options) -> list[Row]:
    """Only the lines of single machines have an optimum in one order."""
    key, rows = "optimum" if overtaking else "optimum_in_one_order", []
    seconds = QUICK_SECONDS if options.quick else 0.2
    for part, records in _parts(_records(options, "tiny"), options).items():
        known = [one for one in records if one[key] is not None][: 5 if options.quick else None]
        shops = [plant_sets.shop_of(one, overtaking=overtaking) for one in known]
        outcomes = perform([Run(shop, seconds) for shop in shops], options)
        pairs = list(zip(known, outcomes, strict=True))
        reached = sum(found.value == one[key] for one, found in pairs)
        below = sum(found.value < one[key] for one, found in pairs)
        above = sum(f.lower_bound > one["optimum" if f.any_order else key] for one, f in pairs)
        rows.append(
            Row(
                f"**Tiny plants {'with' if overtaking else 'without'} overtaking, {seconds} s, "
                f"{len(known)} {part}**",
                "98% at the optimum, none below it, no bound above it",
                f"{reached} at the optimum ({reached / len(known):.1%}), {below} below it, "
                f"{above} bounds above it; {sum(found.optimal for found in outcomes)} proven",
                reached >= 0.98 * len(known) and not below and not above,
            )
        )
    return rows


def large(aim: str, percent: float, options: Options) -> list[Row]:
    rows = []
    for part, records in _parts(_records(options, "large"), options).items():
        cases = [
            (shop, record["plain_annealer"][aim])
            for record in records
            if _small_enough(shop := plant_sets.shop_of(record, objective=aim), options)
        ][: 1 if options.quick else None]
        if not cases:
            raise SystemExit(f"No large plant {part} is so small; raise --largest.")
        runs = [
            Run(shop, QUICK_SECONDS if options.quick else _operations(shop) * aims.MS / 1e3)
            for shop, _ in cases
        ]
        excess = [
            100 * (found.value / plain - 1)
            for (_, plain), found in zip(cases, perform(runs, options), strict=True)
        ]
        rows.append(
            Row(
                f"**Large plants against the plain annealer, {aim}, n x m x {aims.MS} ms, "
                f"{len(cases)} of the {len(records)} {part}**",
                f"mean at most {percent:+.0f}%",
                f"{fmean(excess):+.1f}%; from {min(excess):+.1f}% to {max(excess):+.1f}%",
                fmean(excess) <= percent,
            )
        )
    return rows


def _large_without(rule: str, options: Options) -> list[fs.Instance]:
    """PyJobShop's changeovers go on during downtime, so it cannot state the two together."""
    records = _records(options, "large")
    for stage in (stage for record in records for stage in record["stages"]):
        for machine in stage["machines"]:
            machine.update({"downtime": []} if rule == "downtime" else {"set_up_for": None})
        if rule == "changeovers":
            stage["changeovers"] = []
    return list(map(plant_sets.shop_of, records))


def _peer_cases(shops: list[fs.Instance], most: int | None) -> list[fs.Instance]:
    """Take the aims in turn, in even steps from the smallest shop, which suits PyJobShop best."""
    shops = sorted(shops, key=_operations)
    count = min(most or math.inf, len(AIMS) * len(shops))
    return [
        shops[k * len(shops) // count].replace(objective=AIMS[k % len(AIMS)]) for k in range(count)
    ]


def _against_peer(work: str, shop: fs.Instance, ours: Outcome, theirs: Outcome) -> Row:
    work = f"{work}: {shop.num_jobs} x {shop.num_stages}, {shop.objective[0]}"
    if max(ours.lower_bound, theirs.lower_bound) > min(ours.value, theirs.value):
        wanted = "no bound above a plan"
        return Row(f"{work}: the solvers differ", wanted, f"{ours}, {theirs}", False)
    both = [
        f"{found.value:,}{', proven,' * found.optimal} in {duration(found.seconds)}"
        if found.value < math.inf
        else "no plan"
        for found in (ours, theirs)
    ]
    return Row(work, "", " against ".join(both), None)


def peer(title: str, load: Callable[[Options], list[fs.Instance]], options: Options) -> list[Row]:
    part, shops = next(iter(_parts(load(options), options).items()))
    small = [shop for shop in shops if _small_enough(shop, options)]
    if not small:
        raise SystemExit(f"{title}: no shop is so small; raise --largest.")
    cases = _peer_cases(small, 1 if options.quick else options.peer_sample or options.sample)
    seconds = 100 * QUICK_SECONDS if options.quick else PEER_SECONDS
    ours = perform([Run(shop, seconds / 100) for shop in cases], options)
    theirs = perform([Run(shop, seconds, PYJOBSHOP) for shop in cases], options)
    pairs = list(zip(ours, theirs, strict=True))
    as_good = sum(one.value <= other.value for one, other in pairs)
    better = sum(one.value < other.value for one, other in pairs)
    unplanned = sum(other.value == math.inf for other in theirs)
    return [
        *map(partial(_against_peer, title), cases, ours, theirs),
        Row(
            f"**{title}, {seconds / 100:g} s against PyJobShop's {seconds:g} s, "
            f"{len(cases)} of the {len(AIMS) * len(shops)} runs {part}**",
            "every plan as good",
            f"{as_good} as good, {better} of them better; PyJobShop has no plan for {unplanned}",
            as_good == len(cases),
        ),
    ]


def _solve_huge(jobs: int, aim: str, limit: float, seed: int) -> tuple[str, bool]:
    """Time a solve that stops at its first plan, so that this plan too can be checked."""
    start = time.perf_counter()
    rng = np.random.default_rng(seed)
    shop = plant_kinds.plant(rng, jobs, 10, 4, every_rule=True).replace(objective=aim)
    drawn = time.perf_counter()
    first = fs.solve(shop, seed=seed, on_progress=lambda state: state.value < math.inf)
    planned = time.perf_counter()
    result = fs.solve(shop, time_limit=limit, seed=seed)
    seconds, peak = time.perf_counter() - planned, peak_bytes()
    verify(first)
    verify(result)
    measured = (
        f"first plan in {duration(planned - drawn)}, {seconds:.2f} s, {peak / 1e6:.0f} MB; "
        f"values {first.value:,} and {result.value:,}, gap {result.gap:.1%}, "
        f"{result.makespan / plant_kinds.DAY:.0f} days; drawing took {duration(drawn - start)}"
    )
    return measured, planned - drawn <= 1 and seconds <= 1.02 * limit and peak < 500e6


def huge(options: Options) -> list[Row]:
    """Solve in a new process, whose whole peak memory counts. The checker's does not."""
    jobs, limit, rows = *((40, QUICK_SECONDS) if options.quick else (2_000, 10)), []
    for aim in AIMS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            measured, met = process.submit(_solve_huge, jobs, aim, limit, options.seed).result()
        work = f"**{jobs:,} jobs, 10 stages, 40 machines, shifts, every rule, {aim}, {limit} s**"
        wanted = "a plan within 1 s, at most 2% past the limit, under 500 MB"
        rows.append(Row(work, wanted, measured, met))
    return rows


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


ROWS: dict[str, Measure] = {
    "tiny-overtaking": partial(tiny, True),
    "tiny-one-order": partial(tiny, False),
    "large-makespan": partial(large, "makespan", -5),
    "large-tardiness": partial(large, "tardiness", -15),
    "overtaking": partial(aims.quality, aim_sets.OVERTAKING, 0.25),
    "huge-plant": huge,
    "replanning": replanning,
    **{
        f"pyjobshop-no-{rule}": partial(
            peer, f"Large plants without {rule} on both sides", partial(_large_without, rule)
        )
        for rule in ("downtime", "changeovers")
    },
    "pyjobshop-steel": partial(peer, "Steel shops", published.steel),
}
