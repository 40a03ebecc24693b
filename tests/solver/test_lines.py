"""Every method on every kind of line, judged by an independent checker and by true optima."""

import numpy as np
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop._solver.methods import METHODS
from tests.support import optima
from tests.support.checker import check, check_schedule
from tests.support.effort import tries
from tests.support.user_lines import KINDS, UserLine, user_line

QUICK = [
    fs.Johnson(),
    fs.NEH(),
    fs.IteratedGreedy(iterations=5),
    fs.TabuSearch(iterations=200),
    fs.AntColony(iterations=3),
    fs.GA(population_size=12, generations=8, crossover="pmx", mutation="inversion"),
    fs.IGA(population_size=8, generations=8, crossovers=("cycle", "lox"), two_opt_after=2),
]
MOMENT = 0.01


def seeded(kind, seed):
    return np.random.default_rng([seed, KINDS.index(kind)])


def results(line, seed=0, **options):
    """Yield the result of every method that suits the line."""
    shop = line.instance()
    for method in QUICK:
        yield fs.solve(shop, method, seed=seed, **options)
    for threads in (1, 2, 3):
        yield fs.solve(shop, seed=seed, threads=threads, time_limit=MOMENT, **options)
    if not line.parallel:
        yield fs.solve(shop, fs.BranchAndBound(), seed=seed, time_limit=MOMENT, **options)
    if not line.parallel and len(line.machines) == 3 and tables_of(shop).core.three_stage:
        yield fs.solve(shop, fs.MergeDP(), seed=seed, **options)


def test_no_method_is_left_out():
    line = user_line("three-stage", 5, np.random.default_rng(0))
    assert {type(result.method) for result in results(line)} == set(METHODS.values())


@pytest.mark.parametrize(
    ("last", "makespan", "fault"),
    [
        ([], 5, "wrong visits"),
        ([(1, 1, "M2 (b) #1", 5, 6)] * 2, 6, "twice"),
        ([(1, 1, "M2 (b) #1", 5, 7)], 7, "wrong duration"),
        ([(1, 1, "M2 (b) #1", 4, 5)], 6, "before it has arrived"),
        ([(1, 1, "M2 (a) #1", 5, 6)], 6, "wrong machine"),
        ([(1, 1, "M2 (b) #3", 5, 6)], 6, "wrong machine"),
        ([(1, 1, "M1", 5, 6)], 6, "wrong machine"),
        ([(1, 1, "M2 (b) #2", 5, 6)], 6, "overlap"),
        ([(1, 1, "M2 (b) #1", 5, 6)], 7, "wrong makespan"),
    ],
)
def test_the_checker_catches_each_fault(last, makespan, fault):
    line = UserLine([[2, 4], [3, 1]], [1, 2], {1: ["b", "b"]})
    rest = [(0, 0, "M1", 0, 2), (1, 0, "M1", 2, 5), (0, 1, "M2 (b) #2", 2, 6)]
    check_schedule(line, [*rest, (1, 1, "M2 (b) #1", 5, 6)], 6)
    with pytest.raises(AssertionError, match=fault):
        check_schedule(line, rest + last, makespan)


@pytest.mark.parametrize("kind", KINDS)
def test_every_schedule_is_feasible(kind):
    rng = seeded(kind, 1)
    sizes = tries([1, 2, 5, 9, 16, 33], [1, 2, 3, 5, 7, 9, 12, 16, 17, 33])
    for seed, jobs in enumerate(sizes):
        line = user_line(kind, jobs, rng)
        found = list(results(line, seed))
        for result in found:
            check(line, result)
        assert max(r.lower_bound for r in found) <= min(r.makespan for r in found), line


@pytest.mark.parametrize("kind", ["parallel", "dedicated-parallel", "parallel-zeros", "mixture"])
def test_a_warm_start_keeps_a_schedule_that_beats_its_sequence(kind):
    rng, tried = seeded(kind, 2), 0
    for _ in range(100):
        line = user_line(kind, 12, rng)
        first = fs.solve(line.instance(), fs.TabuSearch(iterations=500))
        if first.optimal or first.makespan >= fs.makespan(first.instance, first.sequence):
            continue
        assert fs.solve(first.instance, initial=first, time_limit=0).schedule == first.schedule
        for result in results(line, initial=first):
            check(line, result)
            assert result.makespan <= first.makespan, line
        if (tried := tried + 1) == 4:
            return
    pytest.fail("too few schedules beat their sequences")


def assert_claims_hold(line, free):
    """Hold every method's bound against the optimum of its scope. Return the best makespan."""
    optimum = {"any_order": free}
    if not line.parallel:
        optimum["same_order"] = optima.same_order(line)
    found = list(results(line))
    assert line.ticks(fs.lower_bound(line.instance())) <= free, line
    for result in found:
        check(line, result)
        bound = max([result.lower_bound, *(step.lower_bound for step in result.history)])
        assert line.ticks(bound) <= optimum[result.bound_scope], (line, result.method)
        assert line.ticks(result.makespan) >= optimum.get("same_order", free), line
    best = optimum.get("same_order", free)
    for method in (fs.Auto(), fs.BranchAndBound()):
        proof = fs.solve(line.instance(), method)
        assert (proof.optimal, line.ticks(proof.makespan)) == (True, best), line
        assert proof.bound_scope == "same_order" or free == best, line
    return line.ticks(min(result.makespan for result in found))


@pytest.mark.parametrize("kind", KINDS)
def test_bounds_agree_with_brute_force_over_all_orders(kind):
    rng, reached, count = seeded(kind, 3), 0, tries(8, 12)
    for _ in range(count):
        line = user_line(kind, int(rng.integers(3, 5)), rng, most_stages=4)
        free = optima.any_order(line)
        reached += assert_claims_hold(line, free) == free
    assert reached >= 0.75 * count


@pytest.mark.parametrize("kind", KINDS)
def test_bounds_agree_with_cp_sat(kind):
    pytest.importorskip("ortools")
    rng = seeded(kind, 4)
    tiny = user_line(kind, 4, rng, most_stages=3)
    assert optima.any_order_by_cp_sat(tiny) == optima.any_order(tiny)
    for jobs in tries((5, 6), (5, 5, 6, 6)):
        line = user_line(kind, jobs, rng, most_stages=5)
        assert_claims_hold(line, optima.any_order_by_cp_sat(line))


@pytest.mark.parametrize("kind", ["permutation", "dedicated", "skips", "zeros", "single-mixture"])
def test_where_overtaking_wins_a_proof_covers_one_order_only(kind):
    rng, tried = seeded(kind, 5), 0
    for _ in range(5000):
        line = user_line(kind, 3, rng, most_stages=6)
        free = optima.any_order(line)
        if free < optima.same_order(line):
            assert_claims_hold(line, free)
            assert fs.solve(line.instance()).bound_scope == "same_order"
            if (tried := tried + 1) == tries(5, 15):
                return
    pytest.fail("too few lines gain by overtaking")


def test_two_jobs_where_overtaking_wins():
    line = UserLine([[4, 1, 1, 4], [1, 4, 4, 1]], [1] * 4, {})
    assert (optima.any_order(line), optima.same_order(line)) == (12, 14)
    result = fs.solve(line.instance())
    assert (result.makespan, result.optimal, result.bound_scope) == (14, True, "same_order")


@pytest.mark.parametrize(("zero_skips", "optimum"), [(True, 10), (False, 14)])
def test_a_zero_is_a_skip_or_a_visit(zero_skips, optimum):
    result = fs.solve(fs.Instance([[0, 10, 0], [2, 0, 3], [3, 0, 2]], zero_skips=zero_skips))
    assert (result.makespan, result.optimal) == (optimum, True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_method_runs_or_names_one_that_does(kind):
    rng, refused = seeded(kind, 6), set()
    for _ in range(4):
        line = user_line(kind, 6, rng)
        for name in METHODS:
            try:
                result = fs.solve(line.instance(), name, time_limit=0)
            except fs.InputError as error:
                refused.add(name)
                advice = str(error).partition("; use ")[2].split()
                advised = [method() for method in METHODS.values() if method.__name__ in advice]
                assert advised, error
                for method in advised:
                    check(line, fs.solve(line.instance(), method, time_limit=0))
            else:
                check(line, result)
    assert refused == (set() if kind == "three-stage" else {"merge-dp"})
