"""Of the plans that are equal in every stated aim, the default method takes one that flows best."""

import itertools

import numpy as np
import pytest

import flowshop as fs
from tests.support.effort import tries
from tests.support.plant_optimum import optimum
from tests.support.random_plants import build, random_plant, shorten_horizon

AIMS = ["makespan", "tardiness", "max-tardiness", "late-jobs", "changeover"]


@pytest.mark.parametrize("aim", AIMS)
def test_on_a_line_it_mostly_finds_the_best_of_all_orders_and_keeps_the_proof(aim):
    orders, reached = list(itertools.permutations(range(5))), []
    for seed in range(tries(20, 80)):
        rng = np.random.default_rng(seed)
        shop = fs.Instance(
            rng.integers(1, 20, (5, 3)),
            stages=[fs.Stage("a", changeovers=3), "b", "c"],
            families=list("xxyyz"),
            release=rng.integers(0, 9, 5),
            due=rng.integers(40, 110, 5),
            objective=aim,
        )
        values = fs.evaluate(shop, orders)
        tied = fs.evaluate(shop.replace(objective="flow-time"), orders)[values == values.min()]
        result = fs.solve(shop)
        assert result.value == values.min(), seed
        assert (result.optimal, result.stop_reason) == (True, "optimal")
        assert result.instance.objective == (aim,)
        if tied.max() > tied.min():
            reached.append(result.measures["flow-time"] == tied.min())
    # The tie-break is a short local search.
    assert len(reached) > 4
    assert np.mean(reached) >= 0.7


def test_on_plants_it_reaches_the_least_flow_time_of_the_optimal_plans(monkeypatch):
    shorten_horizon(monkeypatch)
    reached = []
    for seed in range(tries(25, 200)):
        given = random_plant(seed, jobs=3)
        aim = given["objective"]
        try:
            result = fs.solve(build(given), time_limit=0.1)
        except fs.InputError:
            continue
        if aim == "flow-time":
            continue
        horizon = result.makespan + 48
        assert result.value == optimum(given, horizon).value, seed
        ties = given | {"objective": "flow-time", "at_most": {aim: result.value}}
        reached.append(result.measures["flow-time"] == optimum(ties, horizon).value)
    assert len(reached) > 15
    assert np.mean(reached) >= 0.9


def test_a_later_stated_aim_comes_before_it():
    shop = fs.Instance(
        [[9], [1], [1]],
        stages=[fs.Stage("a", changeovers={("x", "y"): 1, ("y", "x"): 2})],
        families=list("xyy"),
        due=[99] * 3,
        objective="tardiness",
    )
    assert fs.solve(shop).sequence[-1] == 0
    result = fs.solve(shop.replace(objective=["tardiness", "changeover"]))
    assert (result.sequence[0], result.measures["changeover"], result.optimal) == (0, 1, True)


def test_a_replan_moves_nothing_for_its_sake():
    """Longest first is on time, and the worst order for flow time."""
    times = [[9, 1], [5, 1], [1, 1]]
    shop = fs.Instance(times, machines=[1, 2], due=[99] * 3, objective="tardiness")
    plan = fs.solve(shop, "neh", initial=[0, 1, 2])
    assert list(plan.sequence) == [0, 1, 2]
    assert fs.replan(shop, plan, now=0).moved == ()
