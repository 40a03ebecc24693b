import random

import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.effort import tries
from tests.support.optima import optimum_of_any_order


def random_shop(rng, jobs, stages):
    pool = rng.choice([range(1, 4), range(1, 30), [0, 0, 1, 2, 9, 20], [None, 0, 3, 5, 14]])
    return fs.Instance(
        [[rng.choice(pool) for _ in range(stages)] for _ in range(jobs)],
        dedicated={
            stage: [rng.randrange(2) for _ in range(jobs)]
            for stage in range(stages)
            if rng.random() < (0.6 if stage == stages - 1 else 0.15)
        },
        machines=[rng.choice([1, 1, 1, 1, 1, 2, 3]) for _ in range(stages)],
        zero_skips=rng.random() < 0.7,
    )


def test_the_bound_never_exceeds_the_optimum_of_any_order():
    rng = random.Random(1)
    for _ in range(500):
        shop = random_shop(rng, rng.randint(1, 4), rng.randint(1, 4))
        assert fs.lower_bound(shop) <= optimum_of_any_order(shop), tables_of(shop).ticks


def test_python_and_the_core_give_the_same_bound():
    rng = random.Random(2)
    for _ in range(tries(400, 1000)):
        shop = random_shop(rng, rng.randint(1, 12), rng.randint(1, 5))
        assert fs.lower_bound(shop) == tables_of(shop).core.lower_bound(), tables_of(shop).ticks


def test_the_bound_is_exact_for_two_machines():
    rng = random.Random(3)
    for _ in range(50):
        shop = fs.Instance([[rng.randint(1, 9), rng.randint(1, 9)] for _ in range(4)])
        assert fs.lower_bound(shop) == optimum_of_any_order(shop)


@pytest.mark.parametrize(
    ("times", "machines", "bound"),
    [([], None, 0), ([[0.5, 0.25]], None, 0.75), ([[3], [3], [3]], [2], 5), ([[3], [4]], [9], 4)],
)
def test_worked_bounds(times, machines, bound):
    assert fs.lower_bound(fs.Instance(times, machines=machines)) == bound
