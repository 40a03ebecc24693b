"""Evaluation and every method under aims and rules, against the plain reference."""

import json
import math
import pickle
import random
from functools import cache
from itertools import combinations

import numpy as np
import psutil
import pytest

import flowshop as fs
from tests.support.effort import tries
from tests.support.public_data import DATA, needs_data
from tests.support.ruled_shops import AIMS, best_values, build, plain, random_shop, timing, values

METHODS = [
    fs.Auto(),
    fs.BranchAndBound(),
    fs.GA(population_size=10, generations=10),
    fs.IGA(population_size=10, generations=10, two_opt_after=3),
    fs.NEH(),
    fs.IteratedGreedy(iterations=20),
    fs.TabuSearch(iterations=20),
    fs.AntColony(iterations=5),
]


def first(found):
    return math.inf if found is None else plain(found[0])


def test_sequences_are_timed_as_the_reference_times_them():
    broken = 0
    for seed in range(tries(100, 200)):
        given, rng = random_shop(seed), random.Random(seed)
        shop = build(given)
        orders = [rng.sample(range(shop.num_jobs), shop.num_jobs) for _ in range(3)]
        expected = [first(values(given, order)) for order in orders]
        assert fs.evaluate(shop, orders).tolist() == expected, seed
        assert fs.evaluate(shop, np.array(orders)).tolist() == expected, seed
        assert [fs.evaluate(shop, order) for order in orders] == expected, seed
        lengths = [first(values(given | {"objective": "makespan"}, order)) for order in orders]
        assert fs.makespans(shop, orders).tolist() == lengths, seed
        assert [fs.makespan(shop, order) for order in orders] == lengths, seed
        broken += math.inf in expected
    assert 0 < broken < tries(50, 100)


def assert_is_timed_as_the_reference(result, given):
    timed, shop = timing(given, result.sequence.tolist()), result.instance
    assert {(o.job, o.stage): (o.start, o.end) for o in result.schedule} == {
        visit: (plain(start), plain(timed.ends[visit])) for visit, start in timed.starts.items()
    }
    assert {(c.job, c.stage): (c.start, c.end) for c in result.changeovers} == {
        visit: (plain(timed.starts[visit] - length), plain(timed.starts[visit]))
        for visit, length in timed.preparations.items()
        if length
    }
    assert result.measures == {aim: plain(value) for aim, value in timed.measures.items()}
    assert result.value == result.measures[shop.objective[0]] == result.history[-1].value
    assert result.makespan == result.measures["makespan"]


@pytest.mark.parametrize("seed", range(tries(30, 60)))
def test_every_method_against_brute_force(seed):
    given = random_shop(seed, jobs=1 + seed % 5)
    shop, best = build(given), best_values(given)
    for method in METHODS:
        exact = isinstance(method, fs.Auto | fs.BranchAndBound)
        try:
            result = fs.solve(shop, method, seed=seed)
        except fs.InputError as error:
            assert "found no plan" in str(error)
            assert best is None or not exact
            continue
        assert_is_timed_as_the_reference(result, given)
        assert result.lower_bound <= first(best) <= result.value
        assert result.optimal == (result.lower_bound == result.value) == (result.gap == 0)
        if exact:
            assert result.optimal
            assert values(given, result.sequence.tolist()) == best


def test_two_opt_and_best_insertion_follow_the_aims():
    def rank(order):
        return values(given, order) or (math.inf,)

    for seed in range(tries(50, 100)):
        given = random_shop(seed)
        shop = build(given)
        order = random.Random(seed).sample(range(shop.num_jobs), shop.num_jobs)
        job, *others = order[: 1 + seed % 7]
        ranks = [rank([*others[:k], job, *others[k:]]) for k in range(len(others) + 1)]
        position, value = fs.best_insertion(shop, others, job)
        assert value == min(ranks)[0], seed
        assert value == math.inf or position == ranks.index(min(ranks)), seed

        improved, value = fs.two_opt(shop, order)
        assert value == rank(improved.tolist())[0], seed
        if rank(order)[0] < math.inf:
            for left, right in combinations(range(len(order) + 1), 2):
                turned = order[:left] + order[left:right][::-1] + order[right:]
                order = min(order, turned, key=rank)
            assert improved.tolist() == order, seed


@cache
def busy_line(jobs=30, stages=5, objective=("tardiness", "makespan")):
    rng = np.random.default_rng(1)
    pairs = {(old, new): int(rng.integers(1, 50)) for old in range(20) for new in range(20)}
    return fs.Instance(
        rng.integers(1, 100, (jobs, stages)),
        stages=[fs.Stage(k, changeovers=pairs, buffer=2) for k in range(stages)],
        families=rng.integers(0, 20, jobs),
        due=rng.integers(0, 40 * jobs, jobs),
        objective=objective,
    )


@pytest.mark.parametrize("method", METHODS, ids=repr)
def test_progress_and_warm_starts_speak_of_the_first_aim(method):
    shop, seen = busy_line(), []
    start = fs.solve(shop, fs.IteratedGreedy(iterations=5))
    assert fs.solve(shop, method, initial=start, time_limit=0.02).value <= start.value
    assert fs.solve(shop, method, initial=start.sequence, time_limit=0).value <= start.value

    result = fs.solve(shop, method, on_progress=lambda now: seen.append(now) or True)
    assert result.stop_reason == "callback"
    assert seen[-1].value >= result.value > seen[-1].makespan > 0
    assert seen[-1].lower_bound <= result.lower_bound


@pytest.mark.parametrize("method", METHODS, ids=repr)
def test_ctrl_c_keeps_the_plan(method):
    def press(_):
        raise KeyboardInterrupt

    shop = busy_line()
    with pytest.raises(fs.Interrupted) as caught:
        fs.solve(shop, method, on_progress=press)
    assert caught.value.result.value == fs.evaluate(shop, caught.value.result.sequence)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", METHODS, ids=repr)
def test_a_seed_gives_one_result(method, threads):
    shop = busy_line(7 if isinstance(method, fs.Auto | fs.BranchAndBound) else 15)
    one, two = (fs.solve(shop, method, seed=3, threads=threads) for _ in range(2))
    assert one.stop_reason != "time_limit"
    assert one.sequence.tolist() == two.sequence.tolist()


@pytest.mark.parametrize("aim", ["tardiness", "max-tardiness", "late-jobs"])
@pytest.mark.parametrize("method", METHODS, ids=repr)
def test_a_value_of_zero_ends_the_run(method, aim):
    result = fs.solve(busy_line(objective=aim).replace(due=[10**5] * 30), method)
    assert (result.value, result.gap, result.stop_reason) == (0, 0, "optimal")


def test_the_gap_over_a_bound_of_zero_is_infinite():
    shop = fs.Instance([[3], [1]], due=[4, 1], objective="tardiness")
    result = fs.solve(shop, "ga", initial=[0, 1], on_progress=lambda _: True)
    assert (result.value, result.lower_bound, result.gap) == (3, 0, math.inf)


@pytest.mark.parametrize("method", ["johnson", "merge-dp"])
@pytest.mark.parametrize("change", [{"release": [1] * 5}, {"objective": "flow-time"}])
def test_a_method_that_knows_no_rules_names_those_that_do(method, change):
    with pytest.raises(fs.InputError, match=r"knows no rules.*use Auto, GA, IGA, NEH"):
        fs.solve(fs.generate(1, 5).replace(**change), method)


def test_a_shop_without_a_plan_names_the_job_and_the_rule():
    stages = [fs.Stage("mix", max_wait=1), fs.Stage("fill", changeovers=2, setup_needs_job=True)]
    shop = fs.Instance([[1, 1], [1, 1]], stages=stages)
    for method in METHODS:
        with pytest.raises(fs.InputError, match=r"job .J\d. keeps the max_wait of stage .mix"):
            fs.solve(shop, method)


def test_solve_many_with_any_aim_and_results_that_pickle():
    shops = [busy_line(8, objective=aim) for aim in AIMS]
    for shop, result in zip(shops, fs.solve_many(shops, "neh", workers=2), strict=True):
        alone, copy = fs.solve(shop, "neh"), pickle.loads(pickle.dumps(result))
        assert copy.instance == shop
        assert (copy.value, copy.changeovers) == (alone.value, alone.changeovers)


def test_families_take_no_memory_in_jobs_squared():
    # A table of 10,000 x 10,000 jobs takes 100 MB at a byte each.
    process, sizes = psutil.Process(), []
    before = process.memory_info().rss
    shop = busy_line.__wrapped__(10_000, 10, "tardiness")
    fs.solve(shop, time_limit=0.3, on_progress=lambda _: sizes.append(process.memory_info().rss))
    assert max(sizes) - before < 80e6


@needs_data
def test_optima_that_cp_sat_proved():
    def is_simple(stage):
        machine, *more = stage["machines"]
        return not (more or machine["downtime"] or machine["set_up_for"])

    cases = map(json.loads, (DATA / "plants" / "tiny.jsonl").read_text().splitlines())
    cases = [case for case in cases if all(map(is_simple, case["stages"]))]
    assert len(cases) > 30
    for case in cases:
        given = {key: case[key] for key in ("objective", "release", "due", "weights", "families")}
        given["times"] = np.transpose([stage["machines"][0]["times"] for stage in case["stages"]])
        given["stages"] = [
            {key: stage[key] for key in ("min_wait", "max_wait", "buffer")}
            | {"name": k, "changeovers": {(a, b): time for a, b, time in stage["changeovers"]}}
            for k, stage in enumerate(case["stages"])
        ]
        result = fs.solve(build(given))
        assert (result.value, result.optimal) == (case["optimum_in_one_order"], True)
        assert result.bound_scope == "same_order" or result.value == case["optimum"]
