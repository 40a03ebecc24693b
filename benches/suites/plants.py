"""Whole plants, overtaking and replanning, on one thread. n is jobs and m is stages."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from statistics import fmean
from typing import TypeVar

import numpy as np

import aim_sets
import flowshop as fs
import plant_kinds
import plant_sets
import published
from harness import Measure, Options, Row, duration, peak_bytes
from plant_kinds import AIMS
from references import QUICK_SECONDS
from replans import replanning
from runs import PYJOBSHOP, Outcome, Run, in_new_process, perform, verify
from suites import aims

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
        measured, met = in_new_process(_solve_huge, jobs, aim, limit, options.seed)
        work = f"**{jobs:,} jobs, 10 stages, 40 machines, shifts, every rule, {aim}, {limit} s**"
        wanted = "a plan within 1 s, at most 2% past the limit, under 500 MB"
        rows.append(Row(work, wanted, measured, met))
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
