"""Other aims, changeovers, no-wait and blocking, on one thread. n is jobs and m is stages."""

import itertools
import math
import time
from collections.abc import Sequence
from functools import partial
from statistics import fmean

import numpy as np

import aim_sets
import flowshop as fs
import references
from aim_sets import AimSet, Record
from flowshop._model.aims import AIMS
from harness import Measure, Options, Row, agree, best_seconds, duration, peak_bytes, speedup
from references import QUICK_SECONDS, Solved
from runs import PYJOBSHOP_IN_ONE_ORDER, Outcome, Run, in_new_process, perform, verify
from workloads import random_sequences

MS = 5
SETS = {
    "flow-time": (aim_sets.FLOW_TIME, 0.08),
    "no-wait": (aim_sets.NO_WAIT, 0.02),
    "blocking": (aim_sets.BLOCKING, 0.6),
    "changeovers": (aim_sets.CHANGEOVERS, 0.4),
    "tardiness": (aim_sets.TARDINESS, 1.5),
}
MOST_PEER_PAIRS = 125_000
"""PyJobShop's model has a variable for each pair of jobs on a machine, and is slow to build."""

_outcomes: dict[tuple[AimSet, str, str], Outcome] = {}
"""By set, instance and method, so that the peer's rows need not repeat our runs."""


def _solve(
    options: Options, chosen: AimSet, records: list[Record], most: int | None, method: str = "auto"
) -> Solved:
    largest = options.largest or math.inf
    small = [record for record in records if math.prod(aim_sets.size_of(record)) <= largest]
    if not small:
        raise SystemExit(f"{chosen.title} has no instance so small; raise --largest.")
    picks = aim_sets.sample(small, most)[: 1 if options.quick else None]
    cases = [chosen.case(options, *pick) for pick in picks]
    new = [case for case in cases if (chosen, case.name, method) not in _outcomes]
    for case, found in references.solve(options, new, ms=MS, method=method):
        _outcomes[chosen, case.name, method] = found
    return [(case, _outcomes[chosen, case.name, method]) for case in cases]


def _work(options: Options, chosen: AimSet, solved: Solved) -> str:
    """Name a row, so that a sample cannot pass for the whole part."""
    part = (" for tuning" if options.tuning else " for reporting") * chosen.split
    count = f"{len(solved)} of the {len(chosen.records(options))}{part}"
    return f"{chosen.title}, n x m x {MS} ms, {count}"


def quality(chosen: AimSet, percent: float, options: Options) -> list[Row]:
    records = chosen.records(options)
    solved = _solve(options, chosen, records, options.sample)
    return references.within(_work(options, chosen, solved), solved, percent)


def zeros(options: Options) -> list[Row]:
    """Take no sample, since a run that finds 0 ends at once."""
    chosen = aim_sets.NO_TARDINESS
    records = chosen.records(options)
    solved = _solve(options, chosen, records, None)
    work, met = _work(options, chosen, solved), references.reached(solved) == len(solved)
    row = Row(f"**{work}**", "every 0 found", references.summary(solved), met)
    return [row, *references.disagreements(work, solved)]


def peer(chosen: AimSet, options: Options) -> list[Row]:
    """Run PyJobShop on the sizes that it can take, with our results on the same shops."""
    records = [
        record
        for record in chosen.records(options)
        for n, m in [aim_sets.size_of(record)]
        if n * n * m <= MOST_PEER_PAIRS
    ]
    most = options.peer_sample or options.sample
    theirs = _solve(options, chosen, records, most, PYJOBSHOP_IN_ONE_ORDER)
    ours = _solve(options, chosen, records, most)
    rows = [
        *references.report(f"PyJobShop: {_work(options, chosen, theirs)}", theirs),
        Row("**Ours on the same shops**", "", references.summary(ours), None),
    ]
    for (case, one), (_, other) in zip(ours, theirs, strict=True):
        if max(one.lower_bound, other.lower_bound) > min(one.value, other.value):
            wanted = "no bound above a plan"
            rows.append(Row(f"{case.name}: the solvers differ", wanted, f"{one}, {other}", False))
    return rows


def _random_shop(
    rng: np.random.Generator, jobs: int, stages: int, aim: str, families: int | None
) -> tuple[fs.Instance, np.ndarray]:
    """Draw a shop, and its changeovers by stage and pair of families. Job j's is j % families."""
    times = rng.integers(1, 100, (jobs, stages))
    due = times.sum(axis=1) + rng.integers(0, 40 * jobs, jobs)
    shop = fs.Instance(times, due=due, weights=rng.integers(1, 6, jobs))
    if families is None:
        return shop.replace(objective=aim), np.empty(0)
    changeovers = rng.integers(1, 50, (stages, families, families)) * ~np.eye(families, dtype=bool)
    names = [f"F{k}" for k in range(families)]
    line = [
        fs.Stage(
            stage, changeovers=dict(zip(itertools.product(names, names), square.flat, strict=True))
        )
        for stage, square in zip(shop.stages, changeovers, strict=True)
    ]
    of_jobs = np.resize(names, jobs).tolist()
    return shop.replace(stages=line, families=of_jobs, objective=aim), changeovers


def _share_proven(work: str, outcomes: Sequence[Outcome]) -> Row:
    count, wanted = sum(found.optimal for found in outcomes), math.ceil(0.95 * len(outcomes))
    seconds = [found.seconds for found in outcomes]
    measured = f"{count} proven; mean {duration(fmean(seconds))}, longest {duration(max(seconds))}"
    return Row(work, f"{wanted} of {len(outcomes)} proven", measured, count >= wanted)


def proofs(options: Options) -> list[Row]:
    """Draw 20 shops of 2 to 5 machines for each aim, with and without changeovers."""
    count, seconds = (1, QUICK_SECONDS) if options.quick else (20, 1)
    rng, rows, everything = np.random.default_rng(options.seed), [], []
    for aim, families in itertools.product(AIMS, (None, 10)):
        if families or aim != "changeover":
            shops = [_random_shop(rng, 10, 2 + k % 4, aim, families)[0] for k in range(count)]
            outcomes = perform([Run(shop, seconds) for shop in shops], options)
            rows.append(_share_proven(aim + ", with changeovers" * bool(families), outcomes))
            everything += outcomes
    return [*rows, _share_proven("**10 jobs on up to 5 machines, 1 s**", everything)]


def evaluate(options: Options) -> list[Row]:
    """Give each side its natural input: lists for Python, an int64 array for ours."""
    jobs, stages = 20 if options.quick else 200, 3
    shop, changeovers = _random_shop(np.random.default_rng(1), jobs, stages, "tardiness", 20)
    times, due, weights = (
        np.asarray(part).tolist() for part in (shop.times, shop.due, shop.weights)
    )
    by_pair = changeovers.transpose(1, 2, 0).tolist()

    def tardiness(sequence: list[int]) -> int:
        # Comparisons and plain variables are much faster in CPython than max() and lists.
        first = second = third = total = 0
        before = sequence[0] % 20
        for job in sequence:
            family = job % 20
            (a, b, c), (to_a, to_b, to_c) = times[job], by_pair[before][family]
            first += to_a + a
            second += to_b
            second = (second if second > first else first) + b
            third += to_c
            third = (third if third > second else second) + c
            if third > due[job]:
                total += weights[job] * (third - due[job])
            before = family
        return total

    sequences = random_sequences(4096, jobs)
    lists = sequences.tolist()
    agree(fs.evaluate(shop, sequences).tolist(), list(map(tardiness, lists)), "evaluate")
    ours, python = best_seconds(
        options, lambda: fs.evaluate(shop, sequences), lambda: list(map(tardiness, lists)), rounds=5
    )
    work = f"`evaluate` on 4,096 sequences of {jobs} x {stages}, tardiness with changeovers"
    return [speedup(f"**{work}, against pure Python**", 40, ours, python)]


def _solve_huge(jobs: int, aim: str, limit: float, seed: int) -> tuple[float, int, float]:
    shop, _ = _random_shop(np.random.default_rng(seed), jobs, 10, aim, 20)
    start = time.perf_counter()
    result = fs.solve(shop, time_limit=limit, seed=seed, threads=1)
    seconds, peak = time.perf_counter() - start, peak_bytes()
    verify(result)
    return seconds, peak, result.gap


def huge(options: Options) -> list[Row]:
    """Solve in a new process, whose whole peak memory counts. The checker's does not."""
    jobs, limit, rows = *((200, QUICK_SECONDS) if options.quick else (10_000, 10)), []
    for aim in ("tardiness",) if options.quick else ("makespan", "tardiness"):
        seconds, peak, gap = in_new_process(_solve_huge, jobs, aim, limit, options.seed)
        rows.append(
            Row(
                f"**{jobs:,} jobs in 20 families on 10 machines, {aim}, {limit} s**",
                "at most 2% past the limit, under 300 MB",
                f"{seconds:.2f} s, {peak / 1e6:.0f} MB; gap {gap:.1%}",
                seconds <= 1.02 * limit and peak < 300e6,
            )
        )
    return rows


ROWS: dict[str, Measure] = {
    **{name: partial(quality, *entry) for name, entry in SETS.items()},
    "tardiness-zeros": zeros,
    "small-proofs": proofs,
    "evaluate": evaluate,
    "many-jobs": huge,
    **{f"pyjobshop-{name}": partial(peer, chosen) for name, (chosen, _) in SETS.items()},
}
