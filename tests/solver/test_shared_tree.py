"""Proofs whose tree several threads share, and the endgame of long lines."""

import numpy as np
import pytest

import flowshop as fs
from tests.support.effort import tries

# One end only, so it has no endgame. Small shops check it against enumeration.
PLAIN = fs.BranchAndBound(two_ended=False)


def drawn(seed, jobs, stations, longest):
    return fs.Instance(np.random.default_rng(seed).integers(0, longest, (jobs, stations)))


@pytest.mark.parametrize("longest", [4, 100, 10**6, 10**11])
def test_any_number_of_threads_proves_the_optimum(longest):
    for seed in range(tries(1, 2)):
        shop = drawn(seed, 9, 20 + 4 * seed, longest)
        expected = fs.solve(shop, PLAIN, time_limit=60)
        assert expected.optimal
        for method in (fs.Auto(), fs.BranchAndBound()):
            for threads in (1, 2, 5):
                result = fs.solve(shop, method, seed=seed, threads=threads, time_limit=60)
                assert (result.value, result.lower_bound) == (expected.value, expected.value)


@pytest.mark.parametrize("method", [fs.Auto(), fs.BranchAndBound()], ids=["auto", "tree"])
def test_a_shared_proof_repeats(method):
    shop = drawn(1, 12, 20, 100)
    alone = fs.solve(shop, method, seed=1, time_limit=60)
    one, other = (fs.solve(shop, method, seed=1, threads=3, time_limit=60) for _ in range(2))
    assert one.optimal
    assert one.value == alone.value
    assert list(one.sequence) == list(other.sequence)
    assert [step[1:] for step in one.history] == [step[1:] for step in other.history]
