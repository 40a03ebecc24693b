"""The constant-time 2-opt and insertion make the same moves as full re-evaluation."""

import numpy as np
import pytest

import flowshop as fs
from tests.support.baseline import improve
from tests.support.baseline.evaluation import three_stage
from tests.support.core_shops import (
    KINDS,
    MAKESPAN_EDGES,
    TIME_EDGES,
    lines_at_makespan,
    lines_with_time,
    plain_jobs,
    random_line,
)


def check_two_opt(line, rng):
    start = rng.permutation(line.jobs)
    expected = improve.two_opt(line.reference, start.tolist())
    for label, shop in line.variants():
        sequence, makespan = shop.two_opt(start)
        assert (sequence.tolist(), makespan) == expected, label


def check_insertion(line, rng):
    for placed in {0, line.jobs // 2, line.jobs - 1}:
        order = rng.permutation(line.jobs)
        partial, job = order[:placed], int(order[-1])
        expected = improve.best_insertion(line.reference, partial.tolist(), job)
        for label, shop in line.variants():
            assert shop.best_insertion(partial, job) == expected, label


both_moves = pytest.mark.parametrize("check", [check_two_opt, check_insertion])


@both_moves
@pytest.mark.parametrize("jobs", [1, 2, 3, 4, 8, 9, 16, 17, 18, 34])
@pytest.mark.parametrize("kind", KINDS)
def test_random_lines(check, kind, jobs):
    rng = np.random.default_rng(jobs)
    for high in (2, 20, 5000):
        check(random_line(kind, jobs, rng, high), rng)


@both_moves
@pytest.mark.parametrize("edge", MAKESPAN_EDGES)
@pytest.mark.parametrize("kind", KINDS)
def test_makespans_at_the_edge_of_a_lane(check, kind, edge):
    rng = np.random.default_rng(edge)
    for jobs in (3, 18):
        for line in lines_at_makespan(kind, edge, jobs, rng):
            check(line, rng)


@both_moves
@pytest.mark.parametrize("time", TIME_EDGES)
@pytest.mark.parametrize("kind", KINDS)
def test_one_time_at_the_edge_of_a_field(check, kind, time):
    rng = np.random.default_rng(time)
    for line in lines_with_time(kind, time, 10, rng):
        check(line, rng)


@pytest.mark.parametrize(("problem_class", "jobs"), [(1, 40), (2, 65), (3, 80), (4, 97), (5, 140)])
def test_the_public_two_opt_on_the_papers_classes(problem_class, jobs):
    shop = fs.generate(problem_class=problem_class, jobs=jobs, seed=1)
    start = np.arange(jobs)
    sequence, makespan = fs.two_opt(shop, start)
    expected = improve.two_opt(three_stage(plain_jobs(shop)), range(jobs))
    assert (sequence.tolist(), makespan) == expected
    assert start.tolist() == list(range(jobs))


def test_a_reversal_is_kept_only_if_strictly_better():
    sequence, makespan = fs.two_opt(fs.Instance([[5, 1], [1, 5]]), [0, 1])
    assert (sequence.tolist(), makespan) == ([1, 0], 7)
    sequence, makespan = fs.two_opt(fs.Instance([[2, 2]] * 3), [2, 0, 1])
    assert (sequence.tolist(), makespan) == ([2, 0, 1], 8)


@pytest.mark.parametrize("sequence", [[0, 1], [0, 1, 1], [0, 1, 3], [0, 1, -1]], ids=str)
def test_two_opt_refuses_what_is_no_permutation(sequence):
    with pytest.raises(fs.InputError, match="sequence"):
        fs.two_opt(fs.Instance([[1, 2]] * 3), sequence)
