"""Evaluation and every method under aims and rules, against the plain reference."""

import math
import random

import numpy as np

import flowshop as fs
from tests.support.ruled_shops import build, plain, random_shop, values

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
    for seed in range(400):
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
    assert 0 < broken < 100
