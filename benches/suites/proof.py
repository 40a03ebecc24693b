"""How soon the default method proves a three-stage shop optimal, on one thread."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from statistics import median

import numpy as np

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop._solver.methods import METHODS
from harness import Measure, Options, Row, duration, peak_bytes, seconds
from runs import in_new_process, suits
from shop_kinds import KINDS, equal_loads, finer_steps
from workloads import Known, read_three_stage

CLASSES = range(1, 6)
SIZES = (40, 80, 120, 160, 200)


def _limit(options: Options, full: float) -> float:
    return 0.05 if options.quick else full


def _known(options: Options) -> list[Known]:
    instances = read_three_stage(options.data_file("three_stage/instances.jsonl"))
    return instances[::100] if options.quick else instances


def _proven(work: str, results: Sequence[fs.Result], share: float) -> Row:
    count, wanted = sum(result.optimal for result in results), math.ceil(share * len(results))
    times = [result.runtime for result in results]
    measured = f"{count} proven; median {duration(median(times))}, longest {duration(max(times))}"
    if count < len(results):
        measured += f"; largest gap {max(result.gap for result in results):.4%}"
    return Row(work, f"{wanted} of {len(results)} proven", measured, count >= wanted)


def stored(options: Options) -> list[Row]:
    """Solve the stored instances, and hold each answer against the known optimum."""
    results = []
    for known in _known(options):
        result = fs.solve(known.shop, time_limit=_limit(options, 2))
        known.verify(result)
        results.append(result)
    return [_proven("The stored instances, 2 s each", results, 1)]


def fresh(options: Options) -> list[Row]:
    """Draw 20 instances for each class and size. No two values of --seed share one."""
    seeds = range(20 * options.seed, 20 * options.seed + (1 if options.quick else 20))
    shops = itertools.starmap(fs.generate, itertools.product(CLASSES, SIZES, seeds))
    results = [fs.solve(shop, time_limit=_limit(options, 2)) for shop in shops]
    return [_proven(f"A fresh draw (seed {options.seed}), 2 s each", results, 498 / 500)]


def finer(options: Options) -> list[Row]:
    """Draw 20 shops of each hard class for each size and fineness."""
    rng, rows = np.random.default_rng(options.seed), []
    cells = list(itertools.product((100, 200), (10, 60, 1_000)))
    for problem_class in (4, 5):
        draws = cells[:1] if options.quick else cells * 20
        shops = [finer_steps(rng, jobs, problem_class, steps) for jobs, steps in draws]
        results = [fs.solve(shop, time_limit=_limit(options, 2)) for shop in shops]
        work = f"Class {problem_class} in steps 10 to 1,000 times finer, 100 and 200 jobs, 2 s each"
        rows.append(_proven(work, results, 0.95))
    return rows


def total(options: Options) -> list[Row]:
    """Time both methods from Python, taking turns on each stored instance."""
    ours = iga = 0.0
    for known in _known(options):
        ours += seconds(partial(fs.solve, known.shop, time_limit=_limit(options, 2)))
        iga += seconds(partial(fs.solve, known.shop, fs.IGA()))
    measured = f"{ours / iga:.2f}x ({duration(ours)} against {duration(iga)})"
    work = "Total time on the stored instances, over the IGA's"
    return [Row(work, "at most 1x", measured, ours <= iga)]


def peer(options: Options) -> list[Row]:
    """A CP-SAT run that ends unproven counts with its cap; one of ours counts as a ratio of 0."""
    from tests.support import cp_sat

    cells = list(itertools.product(CLASSES, (20, *SIZES)))
    ratios, worse, proven = [], 0, 0
    for problem_class, jobs in cells[::18] if options.quick else cells:
        shop = fs.generate(problem_class, jobs, options.seed)
        ours = fs.solve(shop, time_limit=_limit(options, 10))
        theirs = cp_sat.solve(
            tables_of(shop).ticks.tolist(), 0.5 if options.quick else 10, workers=2
        )
        if theirs.makespan < ours.lower_bound or ours.makespan < theirs.lower_bound:
            raise SystemExit(f"{shop!r}: {ours!r} contradicts CP-SAT's {theirs!r}.")
        ratios.append(theirs.seconds / ours.runtime if ours.optimal else 0)
        worse += ours.makespan > theirs.makespan
        proven += theirs.optimal
    ratio = median(ratios)
    return [
        Row(
            f"Time to a proof against CP-SAT, {len(ratios)} instances",
            "1,000x at the median, never a worse plan",
            f"{ratio:,.0f}x; {worse} worse; CP-SAT proved {proven}",
            ratio >= 1000 and worse == 0,
        )
    ]


def _outcome(result: fs.Result) -> str:
    state = "proven" if result.optimal else f"gap {result.gap:.4%}"
    return f"{state} in {duration(result.runtime)}"


def large(options: Options) -> list[Row]:
    """Solve 2,000 jobs of each class."""
    rows = []
    for problem_class in CLASSES:
        shop = fs.generate(problem_class, 2_000, options.seed)
        result = fs.solve(shop, time_limit=_limit(options, 10))
        work = f"2,000 jobs, class {problem_class}, 10 s"
        rows.append(Row(work, "proven, or a gap under 0.02%", _outcome(result), result.gap < 2e-4))
    return rows


def _solve_huge(problem_class: int, seed: int, limit: float) -> tuple[str, float, int]:
    result = fs.solve(fs.generate(problem_class, 100_000, seed), time_limit=limit)
    return _outcome(result), result.gap, peak_bytes()


def huge(options: Options) -> list[Row]:
    """Solve 100,000 jobs of each class in a new process, whose whole peak memory counts."""
    rows = []
    for problem_class in [5] if options.quick else CLASSES:
        limit = _limit(options, 10)
        outcome, gap, peak = in_new_process(_solve_huge, problem_class, options.seed, limit)
        rows.append(
            Row(
                f"100,000 jobs, class {problem_class}, 10 s",
                "a gap under 0.1%, under 500 MB",
                f"{outcome}, {peak / 1e6:.0f} MB",
                gap < 1e-3 and peak < 500e6,
            )
        )
    return rows


def _lines(options: Options) -> Iterator[tuple[str, fs.Instance]]:
    """A three-stage shop is often proven before its limit, so harder lines stand beside it."""
    rng = np.random.default_rng(options.seed)
    for jobs in (20, 2_000) if options.quick else (20, 200, 2_000, 20_000, 100_000):
        times = rng.integers(1, 100, (jobs, 20))
        yield "three stages", equal_loads(rng, jobs)
        yield "20 stages", fs.Instance(times)
        yield "parallel stations", fs.Instance(times[:, :5], machines=[3] * 5)
        types = {2: rng.integers(0, 2, jobs)}
        yield "mixed", fs.Instance(times[:, :5] - 1, machines=[2, 1, 1, 3, 1], dedicated=types)


def _latest(
    options: Options, work: str, methods: Iterable[str], lines: list[tuple[str, fs.Instance]]
) -> Row:
    """Report the call that ended the longest after its limit."""
    calls, limits = [], (0, 0.01) if options.quick else (0, 0.05, 1)
    for method, (kind, shop), limit in itertools.product(methods, lines, limits):
        if suits(method, shop):
            late = seconds(partial(fs.solve, shop, method, time_limit=limit)) - limit
            case = f"{shop.num_jobs:,} jobs, {kind}, limit {limit} s"
            calls.append((late, case))
    late, case = max(calls)
    return Row(work, "under 50 ms", f"at worst {duration(late)} late ({case})", late < 0.05)


def deadline(options: Options) -> list[Row]:
    """Measure how long after its time limit each method returns."""
    lines = list(_lines(options))
    return [_latest(options, f"Time limit, `{method}`", [method], lines) for method in METHODS]


def floor(options: Options) -> list[Row]:
    """Find the lateness on a line so large that timing one sequence takes the whole allowance."""
    rng = np.random.default_rng(options.seed)
    times = rng.integers(1, 100, (200 if options.quick else 100_000, 20))
    shop = fs.Instance(times * (rng.random(times.shape) > 0.2), machines=[3] * 20)
    lines = [("20 parallel stations with skips", shop)]
    return [_latest(options, "Time limit, every method", METHODS, lines)]


def kinds(options: Options) -> list[Row]:
    """Solve 40 shops of each kind outside the paper's classes."""
    rows = []
    for name, draw in KINDS.items():
        rng = np.random.default_rng(options.seed)
        shops = [draw(rng, 200) for _ in range(2 if options.quick else 40)]
        results = [fs.solve(shop, time_limit=_limit(options, 2)) for shop in shops]
        rows.append(_proven(f"{name}, 200 jobs, 2 s each", results, 0.95))
    return rows


ROWS: dict[str, Measure] = {
    measure.__name__: measure
    for measure in (stored, fresh, finer, total, peer, large, huge, deadline, floor, kinds)
}
