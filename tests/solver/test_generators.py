import numpy as np
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of


def test_a_seed_gives_one_instance_for_ever():
    shop = fs.generate(2, 4, seed=1)
    assert shop.times.tolist() == [[15, 20, 12], [14, 6, 8], [13, 12, 27], [13, 14, 49]]
    assert shop.dedicated == {2: ("D1", "D2", "D2", "D1")}


@pytest.mark.parametrize(
    ("problem_class", "low", "high"), [(1, 1, 20), (2, 1, 60), (3, 20, 40), (4, 5, 5), (5, 10, 10)]
)
def test_each_class_fills_its_ranges(problem_class, low, high):
    shop = fs.generate(problem_class, 2000)
    first, second, last = shop.times.T
    assert set(first) == set(second) == set(range(1, 21))
    assert set(last if problem_class <= 3 else last - second) == set(range(low, high + 1))
    assert 900 < shop.dedicated[2].count("D1") < 1100
    assert tables_of(shop).core.three_stage


def test_draws_are_unrelated():
    shops = [fs.generate(*key) for key in [(1, 500, 0), (2, 500, 0), (1, 501, 0), (1, 500, 1)]]
    columns = np.hstack([shop.times[:500] for shop in shops]).T
    assert np.abs(np.corrcoef(columns) - np.eye(len(columns))).max() < 0.2


@pytest.mark.parametrize(
    ("arguments", "place"), [((6, 5), "problem_class"), ((1, -1), "jobs"), ((1, 5, -1), "seed")]
)
def test_bad_arguments_are_named(arguments, place):
    with pytest.raises(fs.InputError, match=place):
        fs.generate(*arguments)
