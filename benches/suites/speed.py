"""Speed on 200 jobs, mostly of class 5, as ratios of times taken within one run."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

import flowshop as fs
from flowshop._model.instance import tables_of
from harness import Measure, Options, Row, agree, best_seconds, duration, seconds, speedup
from runs import on_scalar_kernel
from tests.support.baseline import evaluation, genetic, improve
from tests.support.core_shops import plain_jobs
from workloads import class_five, random_sequences

BATCH = 4096


def _workload(options: Options) -> tuple[fs.Instance, evaluation.Evaluate, int]:
    jobs = 20 if options.quick else 200
    shop = class_five(jobs)
    return shop, evaluation.three_stage(plain_jobs(shop)), jobs


def kernel(options: Options) -> list[Row]:
    """Time the kernels alone, with no conversion or validation."""
    shop, _, jobs = _workload(options)
    sequences = random_sequences(BATCH, jobs)
    vector, scalar = tables_of(shop).core, tables_of(on_scalar_kernel(shop)).core
    agree(vector.makespans(sequences).tolist(), scalar.makespans(sequences).tolist(), "kernel")
    repeats = 50
    samples = [
        [side._time_kernel(sequences, repeats) / repeats for side in (vector, scalar)]
        for _ in range(1 if options.quick else 9)
    ]
    ours, theirs = map(min, zip(*samples, strict=True))
    note = f"{vector.kernel}, {vector.lane_bits}-bit lanes"
    return [speedup("Vector kernel against the scalar one", 2.5, ours, theirs, note)]


def batch(options: Options) -> list[Row]:
    """Give each side its natural input: lists for Python, an int64 array for the others."""
    from peers import numba_loop

    shop, evaluate, jobs = _workload(options)
    sequences = random_sequences(BATCH, jobs)
    lists, table = sequences.tolist(), np.array(plain_jobs(shop), dtype=np.int64)
    expected = [evaluate(sequence) for sequence in lists]
    agree(fs.makespans(shop, sequences).tolist(), expected, "makespans")
    agree(numba_loop.makespans(table, sequences).tolist(), expected, "Numba")
    ours, python, numba = best_seconds(
        options,
        lambda: fs.makespans(shop, sequences),
        lambda: [evaluate(sequence) for sequence in lists],
        lambda: numba_loop.makespans(table, sequences),
    )
    work = f"`makespans` on {BATCH:,} sequences against"
    return [
        speedup(f"{work} pure Python", 60, ours, python),
        speedup(f"{work} a branch-free Numba loop", 1, ours, numba),
    ]


def skips(options: Options) -> list[Row]:
    """Time 5 stages of 3 machines as they are, with a fifth of visits skipped, and with types."""
    rng, jobs = np.random.default_rng(options.seed), 20 if options.quick else 200
    times, machines = rng.integers(1, 100, (jobs, 5)), [3] * 5
    sequences = random_sequences(BATCH, jobs)
    shops = {
        "neither": fs.Instance(times, machines=machines),
        "skips": fs.Instance(times * (rng.random(times.shape) > 0.2), machines=machines),
        "a stage of dedicated machines": fs.Instance(
            times, machines=[3, 3, 1, 3, 3], dedicated={2: rng.integers(0, 2, jobs)}
        ),
    }
    for name, shop in shops.items():
        one_by_one = [fs.makespan(shop, sequence) for sequence in sequences[:64]]
        agree(fs.makespans(shop, sequences[:64]).tolist(), one_by_one, name)
    plain, *others = best_seconds(
        options, *(partial(fs.makespans, shop, sequences) for shop in shops.values())
    )
    return [
        Row(
            f"`makespans` at parallel stations with {name}, over the time without",
            "within 2x",
            f"{time / plain:.2f}x ({duration(time)} against {duration(plain)})",
            time <= 2 * plain,
        )
        for name, time in zip(list(shops)[1:], others, strict=True)
    ]


def single(options: Options) -> list[Row]:
    """Time one call: ours on a NumPy sequence, the baseline on a list."""
    shop, evaluate, jobs = _workload(options)
    sequence = random_sequences(1, jobs)[0]
    plain = sequence.tolist()
    agree(fs.makespan(shop, sequence), evaluate(plain), "makespan")
    ours, python = best_seconds(
        options, lambda: fs.makespan(shop, sequence), lambda: evaluate(plain)
    )
    return [speedup("One `makespan` call against pure Python", 10, ours, python)]


def two_opt(options: Options) -> list[Row]:
    """Time one pass from a random sequence."""
    shop, evaluate, jobs = _workload(options)
    sequence = random_sequences(1, jobs)[0]
    plain = sequence.tolist()
    found, makespan = fs.two_opt(shop, sequence)
    agree((found.tolist(), makespan), improve.two_opt(evaluate, plain), "2-opt")
    ours, python = best_seconds(
        options, lambda: fs.two_opt(shop, sequence), lambda: improve.two_opt(evaluate, plain)
    )
    return [speedup("One 2-opt pass against pure Python", 3000, ours, python)]


def ga(options: Options) -> list[Row]:
    """Time a fixed number of generations with order crossover on both sides."""
    from peers import pymoo_ga

    shop, evaluate, jobs = _workload(options)
    generations = 10 if options.quick else 800
    method = fs.GA(crossover="ox", generations=generations, stop_at_bound=False)
    found: dict[str, float] = {}
    ours, theirs = best_seconds(
        options,
        lambda: found.update(ours=fs.solve(shop, method, seed=1).makespan),
        lambda: found.update(theirs=pymoo_ga.solve(evaluate, jobs, generations, seed=1)),
        rounds=2,
    )
    note = f"makespans {found['ours']} and {found['theirs']}"
    return [speedup(f"GA, {generations} generations, against pymoo", 250, ours, theirs, note)]


def iga(options: Options) -> list[Row]:
    """Time whole runs that end by stalling; the baseline takes minutes, so it runs once.

    The two sides draw different random numbers and so run for different numbers of generations.
    Ours is therefore the mean over several seeds.
    """
    shop, evaluate, jobs = _workload(options)
    method, seeds = fs.IGA(stop_at_bound=False), range(1, 6)
    runs: list[genetic.Run] = []
    python = seconds(lambda: runs.append(genetic.iga(evaluate, jobs, genetic.Settings(), seed=1)))
    [total] = best_seconds(options, lambda: [fs.solve(shop, method, seed=seed) for seed in seeds])
    mean = np.mean([fs.solve(shop, method, seed=seed).makespan for seed in seeds])
    note = f"makespans {mean:g} and {runs[0].makespan}"
    return [speedup("IGA against pure Python", 2000, total / len(seeds), python, note)]


def threads(options: Options) -> list[Row]:
    """Compare two threads in one run with two runs at once, the most the machine can give.

    A gain is work done in a given time, as a multiple of that of one run on one thread.
    """
    shop, _, _ = _workload(options)

    def run(count: int) -> None:
        fs.solve(shop, fs.IGA(stop_at_bound=False), seed=1, threads=count)

    with ThreadPoolExecutor(2) as pool:
        one, two, pair = best_seconds(
            options, lambda: run(1), lambda: run(2), lambda: list(pool.map(run, [1, 1])), rounds=15
        )
    gain, possible = one / two, 2 * one / pair
    measured = f"{gain / possible:.0%} ({gain:.2f}x against {possible:.2f}x, from {duration(one)})"
    work = "IGA: gain of two threads against that of two independent runs"
    return [Row(work, "80%", measured, gain >= 0.8 * possible)]


ROWS: dict[str, Measure] = {
    "kernel": kernel,
    "batch": batch,
    "skips": skips,
    "single": single,
    "two-opt": two_opt,
    "ga": ga,
    "iga": iga,
    "threads": threads,
}
