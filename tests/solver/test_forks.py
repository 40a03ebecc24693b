"""The bound on a machine together with the machines that it feeds, or that feed it."""

import numpy as np
import pytest

import flowshop as fs
from tests.support.baseline.evaluation import SKIP
from tests.support.effort import tries
from tests.support.small_lines import brute_force, core_shop, makespan, run


def forked(first, stem, branch, types):
    """Return jobs x stations. A job of type -1 ends at the stem."""
    branches = [np.where(types == kind, branch, SKIP) for kind in range(max(2, types.max() + 1))]
    return np.column_stack([first, stem, *branches])


def busy_stem(jobs, rng):
    """Draw a line whose fork decides the makespan, with ties, zeros, skips and unequal gains."""
    high = int(rng.choice([4, 10, 30, 1000]))
    stem = rng.integers(0, high + 1, jobs)
    scatter = rng.integers(0, rng.choice([0, high // 4, high]) + 1, jobs)
    branch = stem * rng.integers(0, 3) + rng.integers(high // 2 + 1) + scatter
    first = rng.integers(SKIP, rng.choice([0, high // 3, high]) + 1, jobs)
    return forked(
        first, stem, branch, rng.integers(rng.choice([-1, 0, 0]), rng.integers(2, 4), jobs)
    )


def turned(ticks, mirrored):
    return np.ascontiguousarray(ticks[:, ::-1] if mirrored else ticks)


def assert_proves(ticks, outcome, optimum):
    assert makespan(ticks, outcome.sequence) == optimum, ticks.tolist()
    assert outcome.lower_bound == optimum, ticks.tolist()


@pytest.mark.parametrize("mirrored", [False, True])
def test_proofs_at_a_fork_agree_with_brute_force(mirrored):
    rng, raised, count = np.random.default_rng([1, mirrored]), 0, tries(120, 300)
    for _ in range(count):
        ticks = turned(busy_stem(rng.integers(4, 8), rng), mirrored)
        shop = core_shop(ticks)
        optimum, worst, runner_up = brute_force(ticks)
        raised += shop.lower_bound() < optimum
        for initial in (worst, runner_up):
            for method in (fs.Auto(), fs.BranchAndBound(precedence=False, memory=False)):
                assert_proves(ticks, run(shop, method, initial=initial), optimum)
    assert raised > count / 6


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_bound_changes_no_optimum_of_a_larger_line(mirrored):
    rng = np.random.default_rng([2, mirrored])
    for _ in range(tries(50, 100)):
        ticks = turned(busy_stem(rng.integers(9, 12), rng), mirrored)
        shop, start = core_shop(ticks), np.arange(len(ticks))
        optimum = run(shop, fs.BranchAndBound(two_machine_bound=False)).makespan
        assert_proves(ticks, run(shop, fs.Auto(), initial=start), optimum)


@pytest.mark.parametrize("mirrored", [False, True])
def test_last_times_that_follow_the_second_are_proven_in_few_nodes(mirrored):
    rng, raised = np.random.default_rng(3), 0
    for excess in [5_000, 10_000] * 5:
        first, stem = rng.integers(1_000, [[15_000], [20_000]], (2, 100))
        ticks = turned(forked(first, stem, stem + excess, np.arange(100) % 2), mirrored)
        shop = core_shop(ticks)
        outcome = run(shop, fs.Auto(), on_progress=lambda _, __, ___, nodes, *____: nodes > 20_000)
        assert outcome.stop_reason == "optimal"
        assert_proves(ticks, outcome, outcome.makespan)
        raised += shop.lower_bound() < outcome.makespan
    assert raised >= 5
