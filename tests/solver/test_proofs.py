"""Attempts to catch a false proof or a bound above the optimum."""

import dataclasses
import itertools

import numpy as np
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.baseline.evaluation import SKIP
from tests.support.core_shops import Line
from tests.support.effort import tries
from tests.support.small_lines import SHAPES, awkward_line, brute_force, core_shop, makespan, run

RULES = [field.name for field in dataclasses.fields(fs.BranchAndBound)]
ONE_RULE_OFF = [fs.BranchAndBound(**{rule: False}) for rule in RULES]
ANY_RULES = [
    fs.BranchAndBound(**dict(zip(RULES, flags, strict=True)))
    for flags in itertools.product([True, False], repeat=len(RULES))
]


def unsettled(shape, count, sizes, seed):
    """Yield lines on which NEH's plan does not meet the root bound."""
    rng = np.random.default_rng([seed, SHAPES.index(shape)])
    while count:
        ticks = awkward_line(shape, rng.choice(sizes), rng)
        if run(core_shop(ticks), fs.NEH()).stop_reason != "optimal":
            count -= 1
            yield ticks


def assert_sound(ticks, outcome, optimum):
    assert sorted(outcome.sequence) == list(range(len(ticks)))
    assert makespan(ticks, outcome.sequence) == outcome.makespan, ticks.tolist()
    bounds = [bound for _, _, bound in outcome.improvements]
    assert max(outcome.lower_bound, *bounds) <= optimum <= outcome.makespan, ticks.tolist()


def assert_proves(ticks, outcome, optimum):
    assert_sound(ticks, outcome, optimum)
    assert (outcome.lower_bound, outcome.makespan) == (optimum, optimum), ticks.tolist()
    assert outcome.stop_reason == "optimal"


@pytest.mark.parametrize("shape", SHAPES)
def test_proofs_agree_with_brute_force(shape):
    count, refuted = tries(100, 500) * (4 if shape == "three-stage" else 1), 0
    for seed, ticks in enumerate(unsettled(shape, count, [4, 5, 6, 6, 7, 7] * 3 + [8], seed=1)):
        shop = core_shop(ticks)
        optimum, worst, runner_up = brute_force(ticks)
        refuted += shop.lower_bound() < optimum
        # From the runner-up, only an optimal sequence stands between the search and a false proof.
        for initial in (None, worst, runner_up):
            for method in (fs.Auto(), ANY_RULES[0], ANY_RULES[seed % len(ANY_RULES)]):
                assert_proves(ticks, run(shop, method, initial=initial, seed=seed), optimum)
    assert refuted > count / 3, "too few lines need the search to raise the bound"


@pytest.mark.parametrize("shape", SHAPES)
def test_tiny_and_easy_lines_are_proven_too(shape):
    rng = np.random.default_rng(2)
    for _ in range(tries(60, 150)):
        ticks = awkward_line(shape, rng.integers(1, 7), rng)
        optimum, worst, _ = brute_force(ticks)
        for method in (fs.Auto(), fs.BranchAndBound()):
            assert_proves(ticks, run(core_shop(ticks), method, initial=worst), optimum)


@pytest.mark.parametrize("edge", [None, 2**15, 2**16, 2**31, 2**32])
def test_long_lines_in_every_kernel_and_lane_width(edge):
    for index, ticks in enumerate(unsettled("long", tries(14, 60), [5, 6, 7], seed=3)):
        if edge:
            # Either the optimum or the longest conceivable path lands just below the edge.
            path = ticks.max(axis=0).sum() + ticks.max(axis=1).sum()
            ticks = ticks * (edge - 1) // (path if index % 2 else brute_force(ticks)[0])
        optimum, worst, _ = brute_force(ticks)
        for method in (fs.Auto(), fs.BranchAndBound()):
            sequences = set()
            for _, shop in Line(ticks, [1] * ticks.shape[1]).variants():
                outcome = run(shop, method, initial=worst)
                assert_proves(ticks, outcome, optimum)
                sequences.add(tuple(outcome.sequence))
            assert len(sequences) == 1


@pytest.mark.parametrize("jobs", [17, 33, 70])
def test_the_two_branchers_agree_across_vector_blocks(jobs):
    rng = np.random.default_rng(jobs)
    for _ in range(4):
        ticks = rng.integers(0, 100, (jobs, 5))
        # A station that no job visits changes no makespan, but rules out the vector brancher.
        padded = np.column_stack([ticks, np.full(jobs, SKIP)])
        optimum = run(core_shop(padded), fs.Auto()).makespan
        for _, shop in Line(ticks, [1] * 5).variants():
            assert_proves(ticks, run(shop, fs.BranchAndBound(), initial=np.arange(jobs)), optimum)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_search_stopped_early_keeps_a_valid_bound(shape):
    stopped = 0
    for ticks in unsettled(shape, tries(24, 80), [6, 7], seed=4):
        optimum, worst, _ = brute_force(ticks)
        for method, reports in itertools.product([fs.Auto(), fs.BranchAndBound()], [1, 2, 3]):
            heard = []

            def listen(_, __, bound, *___, heard=heard, reports=reports):
                heard.append(bound)
                return len(heard) == reports

            outcome = run(core_shop(ticks), method, initial=worst, on_progress=listen)
            assert_sound(ticks, outcome, optimum)
            assert max(heard) <= optimum
            stopped += reports > 1 and outcome.stop_reason == "callback"
    assert stopped > 0


@pytest.mark.parametrize("shape", SHAPES)
def test_no_rule_changes_the_optimum_of_a_larger_line(shape):
    sizes = [10, 11, 12, 13, 14] if shape == "three-stage" else [10, 11]
    count = tries(5, 25) * (6 if shape == "three-stage" else 1)
    for ticks in unsettled(shape, count, sizes, seed=5):
        shop, start = core_shop(ticks), np.arange(len(ticks))
        outcomes = [run(shop, method, initial=start) for method in (ANY_RULES[0], *ONE_RULE_OFF)]
        outcomes += [run(shop, fs.Auto(), threads=threads) for threads in (1, 2)]
        for outcome in outcomes:
            assert_proves(ticks, outcome, outcomes[0].makespan)


def test_no_schedule_with_free_orders_beats_a_three_stage_proof():
    pytest.importorskip("ortools")
    from tests.support import cp_sat

    lines = [
        tables_of(fs.generate(problem_class, 16, seed=1)).ticks for problem_class in range(1, 6)
    ]
    candidates = unsettled("three-stage", 100, [12, 15, 20], seed=6)
    suited = (ticks for ticks in candidates if core_shop(ticks).three_stage and ticks.all())
    lines += itertools.islice(suited, tries(3, 10))
    confirmed = 0
    for ticks in lines:
        ours, theirs = run(core_shop(ticks), fs.Auto()), cp_sat.solve(ticks.tolist(), seconds=0.7)
        assert ours.any_order
        assert makespan(ticks, ours.sequence) == ours.makespan == ours.lower_bound
        assert theirs.lower_bound <= ours.makespan <= theirs.makespan, ticks.tolist()
        confirmed += theirs.makespan == ours.makespan
    assert confirmed >= len(lines) / 3


@pytest.mark.parametrize("shape", SHAPES)
def test_a_bound_is_claimed_for_any_order_only_where_it_holds(shape):
    pytest.importorskip("ortools")
    from tests.support import cp_sat

    claims, wanted = 0, tries(4, 25)
    for ticks in unsettled(shape, 60, [4, 5], seed=7):
        outcome = run(core_shop(ticks), fs.Auto())
        bound = outcome.lower_bound if outcome.any_order else core_shop(ticks).lower_bound()
        # CP-SAT has its own idea of a visit of no length.
        if ticks.all() and claims < wanted:
            claims += 1
            theirs = cp_sat.solve(ticks.tolist(), seconds=10, workers=1)
            assert bound <= theirs.makespan <= outcome.makespan, ticks.tolist()
    assert claims == wanted


def best_with_repeats(products, copies):
    """The optimum by dynamic programming over the numbers made of each product."""
    level = {(0,) * len(products): np.zeros((1, products.shape[1]), np.int64)}
    for _ in range(len(products) * copies):
        reached = {}
        for made, free in level.items():
            for product in np.flatnonzero(np.array(made) < copies):
                done = products[product].cumsum()
                ends = done + np.maximum.accumulate(free - done + products[product], axis=1)
                key = tuple(count + (k == product) for k, count in enumerate(made))
                reached.setdefault(key, []).append(ends)
        level = {}
        for made, parts in reached.items():
            free = np.unique(np.concatenate(parts), axis=0)
            level[made] = free[(free[:, None] >= free).all(axis=2).sum(axis=1) == 1]
    return min(int(free[:, -1].min()) for free in level.values())


def test_a_long_line_of_a_few_repeated_products_is_proven():
    rng, searched = np.random.default_rng(8), 0
    for kinds, copies, stages in [(2, 15, 10), (3, 8, 6), (3, 8, 10), (4, 4, 8)]:
        products = rng.integers(1, 100, (kinds, stages))
        ticks = rng.permutation(products.repeat(copies, axis=0))
        optimum = best_with_repeats(products, copies)
        searched += core_shop(ticks).lower_bound() < optimum
        for method in (fs.Auto(), fs.BranchAndBound()):
            assert_proves(ticks, run(core_shop(ticks), method), optimum)
    assert searched >= 2


@pytest.mark.parametrize("method", [fs.Auto(), fs.BranchAndBound()], ids=repr)
@pytest.mark.parametrize("padding", [0, SKIP])
def test_jobs_without_work_do_not_hold_up_a_proof(method, padding):
    rng, idle = np.random.default_rng(9), 25
    for ticks in unsettled("long", 6, [6, 7], seed=9):
        padded = rng.permutation(np.vstack([ticks, np.full((idle, ticks.shape[1]), padding)]))
        assert_proves(padded, run(core_shop(padded), method), brute_force(ticks)[0])
