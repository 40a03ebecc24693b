"""Weighted sums and limits against a plain reference, and the error for a shop without a plan."""

import math
import pickle
from concurrent.futures import ProcessPoolExecutor
from contextvars import Context
from itertools import permutations
from multiprocessing import get_context

import pytest

import flowshop as fs
from flowshop._solver.solve import RELAY
from tests.support import ruled_shops
from tests.support.effort import tries

TIMES = [[3, 2], [1, 4]]
TIGHT = fs.Instance(TIMES, at_most={"makespan": 6})


@pytest.mark.parametrize("seed", range(tries(40, 600)))
def test_values_bounds_and_proofs_agree_with_brute_force(seed):
    given = ruled_shops.random_shop(seed, jobs=1 + seed % 4)
    orders = list(permutations(range(len(given["times"]))))
    timed = ruled_shops.timing(given, orders[0])
    measures = timed.measures if timed else dict.fromkeys(ruled_shops.AIMS, 30)
    given = ruled_shops.with_sums_and_limits(given, seed, measures)
    shop, found = ruled_shops.build(given), [ruled_shops.values(given, o) for o in orders]
    expected = [float(values[0]) if values else math.inf for values in found]
    assert fs.evaluate(shop, orders).tolist() == [fs.evaluate(shop, o) for o in orders] == expected
    assert [fs.check(shop, order).feasible for order in orders] == list(map(bool, found))
    assert fs.lower_bound(shop) <= min(expected)
    for method in ("auto", "branch-and-bound", fs.GA(generations=5), "neh"):
        try:
            result = fs.solve(shop, method, time_limit=0.05)
        except fs.NoPlan as error:
            assert error.faults
            assert method != "auto" or not any(found)
            continue
        assert fs.check(shop, result).measures == result.measures
        assert result.lower_bound <= min(expected) <= result.value
        assert result.value == float(ruled_shops.values(given, result.sequence.tolist())[0])
        if method == "auto":
            assert ruled_shops.values(given, result.sequence.tolist()) == min(filter(None, found))


def test_a_sum_is_an_int_only_where_all_is_whole():
    shop = fs.Instance(TIMES, objective={"makespan": 10, "flow-time": 1})
    assert repr(fs.solve(shop).value) == "82"
    assert repr(fs.solve(shop.replace(objective="makespan + 0.5*flow-time")).value) == "13.0"


def test_a_limit_between_two_ticks_or_with_noise_is_exact():
    shop = fs.Instance([[0.5], [0.3]])
    assert fs.solve(shop.replace(at_most={"makespan": 0.7 + 0.1})).makespan == 0.8
    assert fs.solve(shop.replace(at_most={"makespan": 9e18})).makespan == 0.8
    assert fs.evaluate(shop.replace(at_most={"makespan": 0.79999999}), [0, 1]) == math.inf


def test_no_plan_holds_the_least_bad_plan_and_pickles():
    with pytest.raises(fs.InputError, match="at_most makespan=6, and the nearest has 7") as caught:
        fs.solve(TIGHT)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (type(error), str(error)) == (fs.NoPlan, str(caught.value))
        result = error.result
        assert (result.value, result.optimal, result.gap) == (7, False, math.inf)
        assert error.faults == fs.check(TIGHT, result).faults
        assert [fault.rule for fault in error.faults] == ["at_most"]
    assert fs.makespan(TIGHT, [1, 0]) == 7
    assert fs.solve(TIGHT.replace(at_most={}), initial=result).optimal


def test_ctrl_c_hands_out_no_plan_that_breaks_a_rule():
    def interrupt():
        raise KeyboardInterrupt

    shop = fs.generate_taillard(30, 10, objective="flow-time", at_most={"makespan": 1})
    context = Context()
    context.run(RELAY.set, interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        context.run(fs.solve, shop, fs.IteratedGreedy(iterations=None), time_limit=5)
    assert (type(caught.value), type(caught.value.__cause__)) == (KeyboardInterrupt, fs.NoPlan)


@pytest.mark.parametrize("where", ["in turn", "threads", "processes"])
def test_one_shop_without_a_plan_costs_no_other(where):
    shops = [fs.Instance(TIMES), TIGHT, fs.Instance([[1]])]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool, pytest.raises(fs.NoPlan) as caught:
        executor = pool if where == "processes" else None
        fs.solve_many(shops, "neh", executor, workers=2 if where == "threads" else 1)
    assert str(caught.value).startswith("instances[1]: found no plan")
    assert [result and result.makespan for result in caught.value.results] == [7, None, 1]
    assert caught.value.result.instance == TIGHT


def test_a_replan_counts_the_past_in_its_sums_and_limits():
    plan = fs.solve(fs.Instance(TIMES))
    today = fs.Instance([*TIMES, [1, 1]], objective="makespan + 0.1*flow-time")
    result = fs.replan(today.replace(at_most={"makespan": 8}), plan, now=2, time_limit=0.05)
    assert result.value == 8 + (5 + 7 + 8) / 10
    with pytest.raises(fs.NoPlan) as caught:
        fs.replan(today.replace(at_most={"makespan": 7}), plan, now=2, time_limit=0.05)
    assert [fault.rule for fault in caught.value.faults] == ["at_most"]
    assert caught.value.result.schedule[0] == plan.schedule[0]
