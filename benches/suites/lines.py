"""The default method on lines of every kind, on one thread. n is jobs and m is stages."""

import itertools
import math
from statistics import fmean

import numpy as np

import flowshop as fs
import line_kinds
import published
from flowshop._model.instance import tables_of
from harness import Measure, Options, Row, agree, duration, speedup
from references import QUICK_SECONDS, disagreements, excess, proven, reached, report, solve, within
from runs import PLAIN_GREEDY, Outcome, Run, on_scalar_kernel, perform
from workloads import random_sequences


def taillard_short(options: Options) -> list[Row]:
    """Run a plain scalar iterated greedy too, with the same budget."""
    cases = published.taillard(options)
    ours = solve(options, cases, ms=1)
    plain = solve(options, cases, ms=1, method=PLAIN_GREEDY)
    mine, theirs = excess(ours), excess(plain)
    ratio = f"{mine / theirs:.2f}" if theirs > 0 else "undefined"
    return [
        *within("Taillard, n x m x 1 ms", ours, 0.05),
        *report("Scalar iterated greedy, n x m x 1 ms", plain),
        Row(
            "**Deviation over the scalar iterated greedy's**",
            "at most 0.6",
            f"{ratio} ({mine:.3f}% against {theirs:.3f}%)",
            mine <= 0.6 * theirs,
        ),
    ]


def taillard_long(options: Options) -> list[Row]:
    solved = solve(options, published.taillard(options), ms=10)
    return within("Taillard, n x m x 10 ms", solved, 0.17)


def taillard_proofs(options: Options) -> list[Row]:
    cases = [case for case in published.taillard(options) if case.shop.num_stages <= 10]
    solved = solve(options, cases, seconds=10)
    return report("Taillard, 5 or 10 machines, 10 s", solved, "70 proven", proven(solved) >= 70)


def vrf(options: Options) -> list[Row]:
    cases = [case for case in published.vrf(options) if case.shop.num_jobs >= 100]
    return within("VRF, large, n x m x 2 ms", solve(options, cases, ms=2), 0.8)


def carlier_neron(options: Options) -> list[Row]:
    solved = solve(options, published.carlier_neron(options), seconds=1)
    target = "90 at or below the reference"
    return report("Carlier and Néron, 1 s", solved, target, reached(solved) >= 90)


def fernandez_viagas(options: Options) -> list[Row]:
    solved = solve(options, published.fernandez_viagas(options), ms=10)
    return within("Fernandez-Viagas, n x m x 10 ms", solved, 0.3)


def naderi(options: Options) -> list[Row]:
    solved = solve(options, published.naderi(options), ms=5)
    return within("Naderi against 900 s of CP, n x m x 5 ms", solved, -3)


def naderi_gap(options: Options) -> list[Row]:
    solved = solve(options, published.naderi(options), ms=1)
    gap = fmean(100 * (found.value / found.lower_bound - 1) for _, found in solved)
    work = "Naderi, gap to our bound, n x m x 1 ms"
    row = Row(f"**{work}**", "mean at most 2.3%", f"{gap:.2f}%", gap <= 2.3)
    return [row, *(row for row in disagreements(work, solved) if row.met is False)]


def _share_proven(work: str, outcomes: list[Outcome]) -> Row:
    proofs = [found for found in outcomes if found.optimal]
    wanted = math.ceil(0.95 * len(outcomes))
    gap = max(found.value / found.lower_bound - 1 for found in outcomes)
    measured = (
        f"{len(proofs)} proven, {sum(found.any_order for found in proofs)} for any order; "
        f"largest gap {gap:.3%}; mean {duration(fmean(found.seconds for found in outcomes))}"
    )
    return Row(work, f"{wanted} of {len(outcomes)} proven", measured, len(proofs) >= wanted)


def dedicated(options: Options) -> list[Row]:
    """Draw 20 shops for each place of the dedicated machines and each kind of load."""
    places = {"first of two": (2, 0), "last of two": (2, 1), "middle of three": (3, 1)}
    count, seconds = (1, QUICK_SECONDS) if options.quick else (20, 2)
    rng, rows, everything = np.random.default_rng(options.seed), [], []
    for place, balanced in itertools.product(places, (False, True)):
        shops = [line_kinds.dedicated(rng, *places[place], balanced) for _ in range(count)]
        outcomes = perform([Run(shop, seconds) for shop in shops], options)
        load = "balanced loads" if balanced else "times 1..20"
        rows.append(_share_proven(f"Dedicated stage {place}, {load}", outcomes))
        everything += outcomes
    return [*rows, _share_proven("**Dedicated machines, 200 jobs, 2 s**", everything)]


def insertion(options: Options) -> list[Row]:
    """Time both kernels in turn, on one process."""
    shop = fs.generate_taillard(100, 20, seed=1)
    vector, scalar = tables_of(shop).core, tables_of(on_scalar_kernel(shop)).core
    sequences = random_sequences(16, shop.num_jobs)
    for row in sequences:
        agree(*(side.best_insertion(row[1:], row[0]) for side in (vector, scalar)), "insertion")

    def each(work: str, repeats: int) -> list[float]:
        repeats, rounds = (1, 1) if options.quick else (repeats, 9)
        samples = [
            [side._time_kernel(sequences, repeats, work) for side in (vector, scalar)]
            for _ in range(rounds)
        ]
        return [min(times) / repeats / len(sequences) for times in zip(*samples, strict=True)]

    work = "Insertion on 100 x 20, vector against scalar"
    note = f"{vector.kernel}, {vector.lane_bits}-bit lanes"
    return [
        speedup(f"**{work}: every job's best place**", 4, *each("moves", 20), note),
        speedup(f"**{work}: one job's best place**", 4, *each("insertion", 1000), note),
    ]


ROWS: dict[str, Measure] = {
    measure.__name__.replace("_", "-"): measure
    for measure in (
        taillard_short,
        taillard_long,
        taillard_proofs,
        vrf,
        carlier_neron,
        fernandez_viagas,
        naderi,
        naderi_gap,
        dedicated,
        insertion,
    )
}
