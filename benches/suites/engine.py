"""The plant engine with the default method: public sets, loaded plants, idle rules and scale."""

import itertools
import math
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean, geometric_mean

import numpy as np

import flowshop as fs
import loaded_plants
import one_stage_sets
import plant_kinds
from harness import Measure, Options, Row, peak_bytes
from one_stage_sets import LIGHT, OneStage
from references import QUICK_SECONDS
from runs import BASELINE, Run, in_new_process, perform, verify

Pairs = Sequence[tuple[float, int]]
"""For each shop, the value found and the best known."""
Judge = Callable[[Pairs], tuple[str, bool]]

_SETS = {
    "unlike": (one_stage_sets.unlike, 5, 2),
    "one_machine/setups": (one_stage_sets.setups, 2, 3),
    "one_machine/tardiness": (one_stage_sets.tardiness, 1, 3),
}
"""By folder: the reader, the seconds for a shop, and the step between the shops for tuning."""
_FIRST_TUNING_SEED = 90
_WEEK = 7 * plant_kinds.DAY


def _seconds(seconds: float, options: Options) -> float:
    return QUICK_SECONDS if options.quick else seconds


def _reached(pairs: Pairs) -> int:
    return sum(value <= best for value, best in pairs)


def _mean_excess(most: float, pairs: Pairs) -> tuple[str, bool]:
    excess = [100 * (value / best - 1) for value, best in pairs]
    return f"{fmean(excess):.2f}%; at worst {max(excess):.1f}%", fmean(excess) <= most


def _summed_excess(most: float, least_share: float, pairs: Pairs) -> tuple[str, bool]:
    values, bests = map(sum, zip(*pairs, strict=True))
    excess, share = 100 * (values - bests) / max(bests, 1), _reached(pairs) / len(pairs)
    measured = f"{excess:.3f}% in sum; {_reached(pairs)} optimal ({share:.0%})"
    return measured, excess <= most and share >= least_share


def _sampled(cases: Sequence[OneStage], options: Options) -> list[OneStage]:
    """Take `sample` of each number of jobs in even steps, as the sets are sorted by their kind."""
    by_size, chosen = defaultdict(list), []
    for case in cases:
        by_size[len(case.times)].append(case)
    for group in by_size.values():
        count = min(options.sample or len(group), len(group))
        chosen += [group[k * len(group) // count] for k in range(count)]
    return chosen[: 1 if options.quick else None]


def public(folder: str, between: bool, target: str, judge: Judge, options: Options) -> list[Row]:
    """Solve a set of one stage, alone or between two light stages."""
    read, seconds, step = _SETS[folder]
    cases = read(options.data_file(folder))
    parts = {"for tuning": cases[::step]}
    if not options.tuning:
        parts["for reporting"] = [case for place, case in enumerate(cases) if place % step]
    idle_wait, found = between and folder == "unlike", {}
    for part, whole in parts.items():
        chosen = _sampled(whole, options)
        shops = [one.between_light_stages(idle_wait) if between else one.alone() for one in chosen]
        outcomes = perform([Run(shop, _seconds(seconds, options)) for shop in shops], options)
        shift = 2 * LIGHT if between and shops[0].objective[0] == "makespan" else 0
        found[part] = [
            (outcome.value, case.best_known + shift)
            for outcome, case in zip(outcomes, chosen, strict=True)
        ]
    if len(found) > 1:
        found["in all"], parts["in all"] = list(itertools.chain(*found.values())), cases
    work = f"`{folder}`{' between light stages' * between}{' with an idle max_wait' * idle_wait}"
    return [
        Row(f"**{work}, {seconds} s, {len(pairs)} of {len(parts[part])} {part}**", target, *verdict)
        for part, pairs in found.items()
        for verdict in [judge(pairs)]
    ]


def _seed(options: Options) -> int:
    return options.seed + (_FIRST_TUNING_SEED - 1) * options.tuning


def _loaded(options: Options) -> list[fs.Instance]:
    """A sample goes round the kinds of plant from one size to the next, so that each has a turn."""
    shops = loaded_plants.loaded_set(_seed(options))
    kinds = len(shops) // len(loaded_plants.SIZES)
    count, turns = min(options.sample or kinds, kinds), itertools.cycle((0, 3, 4, 1, 2, 5))
    firsts = range(0, len(shops), kinds)
    places = sorted(first + next(turns) for first in firsts for _ in range(count))
    return [shops[place] for place in places[: 2 if options.quick else None]]


def _rules(shop: fs.Instance) -> str:
    has_buffers = any(stage.buffer is not None for stage in shop.line)
    return f"{'with' if has_buffers else 'without'} buffers and longest waits"


def _compared(
    work: str, most: float, ours: Sequence[Run], theirs: Sequence[Run], options: Options
) -> list[Row]:
    """Give each plant's two values, their mean ratio by aim and by rules, and that of all."""
    values = [outcome.value for outcome in perform([*ours, *theirs], options)]
    rows, ratios, groups = [], [], defaultdict(list)
    for run, value, other in zip(ours, values, values[len(ours) :], strict=False):
        shop, ratio = run.shop, max(value, 1) / max(other, 1)
        title = f"{shop.num_jobs} x {shop.num_stages}, {shop.objective[0]}, {_rules(shop)}"
        rows.append(Row(title, "", f"{value:,} against {other:,}: {ratio - 1:+.1%}", None))
        for kept in (ratios, groups[0, shop.objective[0]], groups[1, _rules(shop)]):
            kept.append(ratio)
    for (_, name), group in sorted(groups.items()):
        mean = geometric_mean(group) - 1
        rows.append(Row(f"Mean of {len(group)}, {name}", "", f"{mean:+.1%}", None))
    mean = geometric_mean(ratios) - 1
    measured = f"{mean:+.1%}; from {min(ratios) - 1:+.1%} to {max(ratios) - 1:+.1%}"
    title = f"**{len(ours)} loaded plants of seed {_seed(options)}, {work}**"
    return [*rows, Row(title, f"geometric mean at most {most:+.0%}", measured, mean <= most)]


def against_baseline(seconds: float, theirs: float, most: float, options: Options) -> list[Row]:
    work = f"{seconds:g} s against the baseline's {theirs:g} s"
    if options.baseline is None:
        reason = "skipped: give --baseline PYTHON, which has an earlier release"
        return [Row(f"Loaded plants, {work}", "", reason, None)]
    shops = _loaded(options)
    ours = [Run(shop, _seconds(seconds, options)) for shop in shops]
    earlier = [Run(shop, _seconds(theirs, options), BASELINE) for shop in shops]
    return _compared(work, most, ours, earlier, options)


def two_threads(options: Options) -> list[Row]:
    """Solve one plant at a time, so that each thread has a core."""
    shops, seconds = _loaded(options), _seconds(5, options)
    two = [Run(shop, seconds, threads=2) for shop in shops]
    one = [Run(shop, 1.6 * seconds) for shop in shops]
    work = f"two threads for {seconds:g} s against one for {1.6 * seconds:g} s"
    return _compared(work, 0, two, one, replace(options, processes=1))


def idle_rules(options: Options) -> list[Row]:
    """Compare plants with and without a rule that leaves ample room."""
    jobs, seconds = 40 if options.quick else 200, _seconds(5, options)
    seeds = range(100 * _seed(options), 100 * _seed(options) + 4)
    seeds = seeds[: 1 if options.quick else options.sample]
    draw = partial(loaded_plants.loaded, jobs=jobs, aim="tardiness", holds=False)
    free, rows = perform([Run(draw(seed), seconds) for seed in seeds], options), []
    for name, rule in (
        ("A buffer for half the jobs", {"buffer": jobs // 2}),
        ("A longest wait of a week", {"max_wait": _WEEK}),
    ):
        ruled = perform([Run(draw(seed, **rule), seconds) for seed in seeds], options)
        pairs = [(one.value, other.value) for one, other in zip(ruled, free, strict=True)]
        worst = max(max(value, 1) / max(other, 1) for value, other in pairs) - 1
        each = "; ".join(f"{value:,} against {other:,}" for value, other in pairs)
        work = f"**{name} against none, tardiness, {jobs} jobs, {seconds:g} s**"
        rows.append(Row(work, "each within 10%", f"at worst {worst:+.1%}: {each}", worst <= 0.1))
    return rows


def _best_dispatching_rule(shop: fs.Instance) -> tuple[float, str]:
    """Return the least value of a usual dispatching rule, and that rule."""
    work = np.nansum(np.array(shop.times, float).clip(0), axis=1)
    release, due, weights = map(np.array, (shop.release, shop.due, shop.weights))
    keys = {
        "file order": np.arange(shop.num_jobs),
        "earliest release": release,
        "earliest due date": due,
        "least slack": due - work,
        "shortest work": work,
        "longest work": -work,
        "weighted shortest work": work / weights,
    }
    orders = {name: np.argsort(key, kind="stable") for name, key in keys.items()}
    return min((fs.evaluate(shop, order), name) for name, order in orders.items())


def _solve_huge(jobs: int, aim: str, limit: float, seed: int) -> tuple[str, bool]:
    rng = np.random.default_rng(seed)
    shop = plant_kinds.plant(rng, jobs, 5, 3, every_rule=True).replace(objective=aim)
    start = time.perf_counter()
    result = fs.solve(shop, time_limit=limit, seed=seed)
    late, peak = time.perf_counter() - start - limit, peak_bytes()
    verify(result)
    value, rule = _best_dispatching_rule(shop)
    measured = f"{result.value:,} against {value:,} by {rule}; {peak / 1e6:.0f} MB; {late:+.2f} s"
    return measured, result.value < value and peak < 200e6 and late <= 0.2


def huge(options: Options) -> list[Row]:
    """Solve in a new process, whose whole peak memory counts. The checker's does not."""
    jobs, limit = 40 if options.quick else 20_000, _seconds(10, options)
    return [
        Row(
            f"**{jobs:,} jobs, 5 stages, 15 machines, shifts, every rule, {aim}, {limit} s**",
            "better than every dispatching rule; under 200 MB; at most 0.2 s late",
            *in_new_process(_solve_huge, jobs, aim, limit, _seed(options)),
        )
        for aim in loaded_plants.AIMS[: 1 if options.quick else options.sample]
    ]


ROWS: dict[str, Measure] = {
    "unlike": partial(public, "unlike", False, "mean excess 2%", partial(_mean_excess, 2)),
    "unlike-between": partial(public, "unlike", True, "mean excess 4%", partial(_mean_excess, 4)),
    "setups": partial(
        public,
        "one_machine/setups",
        False,
        "excess 0.15% in sum; half optimal",
        partial(_summed_excess, 0.15, 0.5),
    ),
    "setups-between": partial(
        public, "one_machine/setups", True, "excess 1% in sum", partial(_summed_excess, 1, 0)
    ),
    "one-machine-tardiness": partial(
        public,
        "one_machine/tardiness",
        False,
        "96% optimal",
        partial(_summed_excess, math.inf, 0.96),
    ),
    "loaded-short": partial(against_baseline, 0.5, 10, 0.03),
    "loaded-long": partial(against_baseline, 10, 40, -0.02),
    "idle-rules": idle_rules,
    "two-threads": two_threads,
    "twenty-thousand-jobs": huge,
}
