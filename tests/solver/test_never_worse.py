"""The default method loses neither to a plan that it is given, nor to a rule, nor by freedom."""

import numpy as np
import pytest

import flowshop as fs
from tests.support.effort import tries
from tests.support.hard_plants import crowded, overloaded


def crowded_plans(count):
    for seed in range(count):
        try:
            yield seed, fs.solve(crowded(seed), time_limit=0.005)
        except fs.NoPlan:
            continue


def test_a_warm_start_or_an_unchanged_replan_keeps_its_value(tmp_path):
    saved, table, tried = tmp_path / "plan.json", tmp_path / "plan.csv", 0
    for seed, plan in crowded_plans(tries(120, 2000)):
        shop, now = plan.instance, seed % 3 * plan.makespan // 4
        fs.write(plan, saved)
        fs.write(plan, table)
        results = [fs.solve(shop, "neh", initial=one) for one in (plan, fs.read_result(saved))]
        results += [
            fs.replan(shop, one, "neh", now=now, freeze=seed % 2 * 3) for one in (plan, saved)
        ]
        results.append(fs.replan(shop, table, "neh", now=0))
        for form, result in enumerate(results):
            assert fs.check(result.instance, result).faults == (), (seed, form)
            assert result.value <= plan.value, (seed, form)
        tried += 1
    assert tried > 100


def dispatching_orders(shop):
    work, due = np.sum(shop.times, axis=1), np.array(shop.due)
    keys = (np.arange(shop.num_jobs), shop.release, due, work, work / np.array(shop.weights))
    return [np.argsort(key, kind="stable") for key in keys]


@pytest.mark.parametrize("aim", ["late-jobs", "tardiness", "flow-time", "makespan"])
@pytest.mark.parametrize(
    ("counts", "rules"),
    [
        ((1, 1, 1), {}),
        ((1, 1, 1), {"in_shifts": True}),
        ((2, 2, 2), {}),
        ((2, 1, 3), {"buffer": 2, "max_wait": 200}),
    ],
    ids=["line", "shifts", "parallel", "buffers"],
)
def test_auto_beats_the_order_of_the_file_and_the_dispatching_rules(aim, counts, rules):
    shop = overloaded(1, 400, counts, aim, **rules)
    best = fs.evaluate(shop, dispatching_orders(shop)).min()
    # It stops as soon as it is better, so the limit is only for a failure.
    result = fs.solve(shop, time_limit=10, on_progress=lambda state: state.value < best)
    assert result.value < best
    assert fs.solve(shop, time_limit=0.1).value <= best


def assert_not_clearly_worse(freer, shop):
    """The freer shop has many times as long, but stops once it is within 5%."""
    goal = 1.05 * fs.solve(shop, time_limit=0.1).value
    result = fs.solve(freer, time_limit=1.5, on_progress=lambda state: state.value <= goal)
    assert result.value <= goal


@pytest.mark.parametrize("aim", ["late-jobs", "tardiness"])
@pytest.mark.parametrize("seed", range(tries(2, 6)))
class TestMoreFreedom:
    def test_another_machine(self, seed, aim):
        shop = (seed, 60, (1, 1, 1), aim)
        assert_not_clearly_worse(overloaded(*shop, spare=1), overloaded(*shop))

    def test_overtaking(self, seed, aim):
        shop = overloaded(seed, 60, (1, 1, 1), aim)
        assert_not_clearly_worse(shop.replace(overtaking=True), shop)

    @pytest.mark.parametrize("rule", [{"buffer": 45}, {"max_wait": 10_000}], ids=str)
    def test_a_rule_that_never_binds(self, seed, aim, rule):
        shop = (seed, 60, (2, 3, 2), aim)
        assert_not_clearly_worse(overloaded(*shop, **rule), overloaded(*shop))
