"""Operations of no length that share a moment keep the order that the solver gave them."""

import pickle
import random

import pytest

import flowshop as fs
from tests.support.effort import tries


def tied_shop(seed):
    """Make a shop in which half of the visits take no time, and changeovers count most."""
    draw = random.Random(seed)

    def table(columns, values):
        return [draw.choices(values, k=columns) for _ in range(5)]

    stages = [
        fs.Stage(k, machines=draw.choice([1, 1, 2]), changeovers=table(5, [0, 0, 3]))
        for k in range(3)
    ]
    return fs.Instance(
        table(3, [0, 0, 1, 4]),
        zero_skips=False,
        overtaking=True,
        objective=["changeover", "flow-time"],
        stages=stages,
    )


def aims(result):
    return [result.measures[aim] for aim in result.instance.objective]


def assert_consistent(result):
    verdict = fs.check(result.instance, result)
    assert verdict.faults == ()
    assert verdict.measures == result.measures
    assert result.value == result.measures["changeover"]
    assert result.value == sum(each.end - each.start for each in result.changeovers)


@pytest.mark.parametrize("method", ["neh", "auto"])
def test_ties_keep_their_order_in_results_files_and_warm_starts(method, tmp_path):
    path = tmp_path / "result.json"
    for seed in range(tries(15, 40)):
        shop = tied_shop(seed)
        result = fs.solve(shop, method, time_limit=0.01)
        fs.write(result, path)
        for copy in (result, fs.read_result(path), pickle.loads(pickle.dumps(result))):
            assert_consistent(copy)
            assert copy.schedule == result.schedule
            again = fs.solve(shop, "neh", initial=copy)
            assert_consistent(again)
            assert aims(again) <= aims(result)
