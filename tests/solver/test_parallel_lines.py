"""The bound from idle time and the annealing of queues, on stations of identical machines."""

import itertools
import random

import numpy as np
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.optima import optimum_of_any_order

POOLS = [range(1, 100), [1, 1, 2, 40], [0, 0, 1, 2, 9, 20], [None, 0, 3, 5, 14]]


def random_shop(rng, jobs, stages):
    pool = rng.choice(POOLS)
    dedicated = {stages - 1: [rng.randrange(2) for _ in range(jobs)]} if rng.random() < 0.3 else {}
    return fs.Instance(
        [[rng.choice(pool) for _ in range(stages)] for _ in range(jobs)],
        machines=[2] + [rng.choice([1, 2, 2, 3, 7]) for _ in range(stages - 1)],
        dedicated=dedicated,
        zero_skips=rng.random() < 0.5,
    )


def idle_bound(times, machines):
    """Try every station and every pair of a head and a tail."""
    heads = times.cumsum(axis=1) - times
    tails = times.sum(axis=1, keepdims=True) - heads - times
    bounds = []
    for time, head, tail in zip(times.T, heads.T, tails.T, strict=True):
        early, late = (np.clip(side[:, None] - side, 0, time).sum(axis=1) for side in (head, tail))
        between = time.sum() - early[:, None] - late
        bounds.append((head[:, None] + tail - (-between // machines))[between > 0].max())
    return max(bounds)


def test_the_raised_bound_never_exceeds_the_optimum():
    rng = random.Random(1)
    for _ in range(150):
        shop = random_shop(rng, rng.randint(3, 4), rng.randint(2, 3))
        result = fs.solve(shop, time_limit=0.003, seed=1)
        assert result.lower_bound <= optimum_of_any_order(shop), tables_of(shop).ticks


def test_the_bound_counts_idle_time_after_the_first_jobs():
    rng, raised = np.random.default_rng(2), 0
    for _ in range(5):
        times = rng.integers(1, 100, (100, 10))
        shop, bound = fs.Instance(times, machines=[5] * 10), idle_bound(times, 5)
        assert fs.solve(shop, time_limit=0.2, seed=1).lower_bound >= bound
        raised += bound > fs.lower_bound(shop)
    assert raised


@pytest.mark.parametrize(("seed", "threads"), list(itertools.product(range(6), (1, 2))))
def test_annealed_queues_are_feasible(seed, threads):
    shop = random_shop(random.Random(seed), 20, 8)
    result = fs.solve(shop, time_limit=0.15, seed=seed, threads=threads)
    verdict = fs.check(shop, result)
    assert verdict.feasible
    assert verdict.measures["makespan"] == result.value >= result.lower_bound
