"""Bounds and proofs under other aims and rules, against the plain reference."""

import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop._solver.bounds import bound_in_ticks
from tests.support.effort import tries
from tests.support.ruled_shops import AIMS, best_values, build, plain, random_shop, values


def test_the_bound_is_at_most_the_cores_and_often_the_same():
    """The core's bound is itself tested against every schedule, with overtaking too."""
    same, count = dict.fromkeys(AIMS, 0), tries(216, 900)
    for seed in range(count):
        aim = AIMS[seed % 6]
        tables = tables_of(build(random_shop(seed, jobs=1 + seed // 6 % 9, objective=aim)))
        ours, cores = bound_in_ticks(tables, aim), tables.core.lower_bound()
        assert ours <= cores, seed
        same[aim] += ours == cores > 0
    assert min(same.values()) > count / 30, same


def test_proofs_agree_with_trying_every_sequence():
    searched, count = 0, tries(72, 240)
    for seed in range(count):
        given = random_shop(seed, jobs=2 + seed % 3)
        shop, best = build(given), best_values(given)
        method = fs.BranchAndBound() if seed % 2 else fs.Auto()
        if best is None:
            with pytest.raises(fs.InputError):
                fs.solve(shop, method)
            continue
        result = fs.solve(shop, method)
        assert values(given, result.sequence.tolist()) == best, seed
        assert fs.lower_bound(shop) <= result.lower_bound == plain(best[0]), seed
        assert result.stop_reason == "optimal", seed
        searched += fs.lower_bound(shop) < result.lower_bound
    assert searched > count * 50 / 240


@pytest.mark.parametrize(
    ("aim", "bound"), list(zip(AIMS, [13, 22, 8, 5, 1, 4], strict=True)), ids=AIMS
)
def test_worked_bounds_on_one_machine(aim, bound):
    shop = fs.Instance(
        [[2], [3], [4]],
        stages=[fs.Stage("press", changeovers=2)],
        due=[2, 4, 8],
        objective=aim,
    )
    assert fs.lower_bound(shop) == bound


def test_a_delay_that_a_later_setup_hides_is_not_counted_twice():
    """The jobs queue at the first stage while the second sets up, and end at 11 and 22."""
    stages = ["cut", fs.Stage("paint", setups=[10, 0]), fs.Stage("dry", setups=[0, 21])]
    shop = fs.Instance([[4, 1, None], [4, None, 1]], stages=stages, objective="flow-time")
    assert fs.lower_bound(shop) == fs.solve(shop).value == 33


def test_a_value_of_zero_ends_the_search_at_once():
    shop = fs.Instance([[3, 1, 2]] * 200, due=[1000] * 200, objective="tardiness")
    result = fs.solve(shop)
    assert (result.value, result.stop_reason, len(result.history.improvements)) == (0, "optimal", 1)


def test_a_proof_for_one_order_does_not_claim_every_schedule():
    """Both sequences take 14, and a schedule in which the jobs change places takes 12."""
    shop = fs.Instance([[4, 1, 1, 4], [1, 4, 4, 1]], objective=["makespan", "flow-time"])
    result = fs.solve(shop)
    assert (result.lower_bound, result.bound_scope) == (14, "same_order")
    assert fs.lower_bound(shop) <= 12
