"""Crossovers and mutations against worked examples and the plain reference."""

from itertools import combinations, combinations_with_replacement, permutations

import numpy as np
import pytest

import flowshop as fs
from tests.support.baseline import operators as reference

FIRST = [int(digit) for digit in "123456789"]
SECOND = [int(digit) for digit in "937826514"]


def cross(name, first, second, **options):
    children = fs.operators.crossover(name, first, second, **options)
    return tuple(child.tolist() for child in children)


def cuts_option(cuts):
    return {"cuts": cuts} if cuts else {}


@pytest.mark.parametrize(
    ("name", "cuts", "child"),
    [
        ("1x", (3,), "123978654"),
        ("2x", (3, 7), "123765489"),
        ("ox", (3, 7), "382456719"),
        ("lox", (3, 7), "938456721"),
        ("nox", (3, 7), "821456793"),
        # These two are not the paper's; they are worked by hand from the same parents.
        ("pmx", (3, 7), "932456718"),
        ("cycle", (), "137426589"),
    ],
)
def test_worked_examples(name, cuts, child):
    expected = [int(digit) for digit in child]
    assert reference.crossover(name, FIRST, SECOND, cuts)[0] == expected
    assert cross(name, FIRST, SECOND, **cuts_option(cuts))[0] == expected
    assert cross(name, SECOND, FIRST, **cuts_option(cuts))[1] == expected


@pytest.mark.parametrize("jobs", [1, 2, 3, 9, 17, 33, 70, 300])
@pytest.mark.parametrize("name", reference.CROSSOVERS)
def test_given_cuts_equal_the_reference(name, jobs):
    rng = np.random.default_rng(jobs)
    places = range(jobs + 1) if jobs < 40 else [0, 1, 15, 16, 17, 32, 64, jobs - 1, jobs]
    for cuts in combinations(places, reference.CROSSOVERS[name][1]):
        first, second = rng.permutation(jobs).tolist(), rng.permutation(jobs).tolist()
        expected = reference.crossover(name, first, second, cuts)
        assert all(sorted(child) == list(range(jobs)) for child in expected)
        assert cross(name, first, second, **cuts_option(cuts)) == expected, cuts


@pytest.mark.parametrize("name", reference.CROSSOVERS)
def test_random_cuts_follow_the_seed_and_serve_both_children(name):
    count = reference.CROSSOVERS[name][1]
    possible = [
        reference.crossover(name, FIRST, SECOND, cuts)
        for cuts in combinations_with_replacement(range(10), count)
    ]
    drawn = [cross(name, FIRST, SECOND, seed=seed) for seed in range(100)]
    assert all(children in possible for children in drawn)
    assert drawn == [cross(name, FIRST, SECOND, seed=seed) for seed in range(100)]
    assert len(set(map(str, drawn))) > len(set(map(str, possible))) / 2


@pytest.mark.parametrize("jobs", [1, 2, 3])
@pytest.mark.parametrize("name", reference.CROSSOVERS)
def test_random_cuts_on_tiny_parents(name, jobs):
    first = list(range(jobs))
    for seed in range(20):
        assert [sorted(child) for child in cross(name, first, first[::-1], seed=seed)] == [
            first
        ] * 2


@pytest.mark.parametrize("jobs", [2, 3, 5])
@pytest.mark.parametrize("name", reference.MUTATIONS)
def test_a_mutation_reaches_exactly_its_neighbourhood(name, jobs):
    start = np.arange(jobs)
    neighbours = set()
    for i, j in permutations(range(jobs), 2):
        neighbour = start.tolist()
        reference.MUTATIONS[name](neighbour, i, j)
        neighbours.add(tuple(neighbour))
    drawn = [tuple(fs.operators.mutate(name, start, seed=seed)) for seed in range(400)]
    assert set(drawn) == neighbours
    assert drawn[:20] == [tuple(fs.operators.mutate(name, start, seed=seed)) for seed in range(20)]
    assert start.tolist() == list(range(jobs))


@pytest.mark.parametrize("name", reference.MUTATIONS)
def test_one_job_cannot_mutate(name):
    assert fs.operators.mutate(name, [0], seed=1).tolist() == [0]


@pytest.mark.parametrize(
    ("name", "cuts"),
    [
        ("ox", (7, 3)),
        ("ox", (3, 10)),
        ("ox", (-1, 3)),
        ("ox", (3,)),
        ("ox", (1.5, 3)),
        ("1x", (3, 7)),
        ("1x", (10,)),
        ("cycle", (3, 7)),
    ],
)
def test_bad_cuts_are_refused(name, cuts):
    with pytest.raises(fs.InputError, match="cut"):
        cross(name, FIRST, SECOND, cuts=cuts)


@pytest.mark.parametrize("bad", [[0, 1, 1], [0, 1, 2.5], [[0, 1, 2]]], ids=str)
def test_what_is_no_permutation_is_refused(bad):
    for parents in ((bad, [0, 1, 2]), ([0, 1, 2], bad)):
        with pytest.raises(fs.InputError):
            cross("ox", *parents, seed=1)
    with pytest.raises(fs.InputError):
        fs.operators.mutate("swap", bad, seed=1)


@pytest.mark.parametrize("other", [[0, 1], [1, 2, 3]], ids=str)
def test_parents_of_different_jobs_are_refused(other):
    with pytest.raises(fs.InputError, match="same jobs"):
        cross("ox", other, [0, 1, 2], seed=1)


def test_an_unknown_name_is_answered_with_the_known_ones():
    with pytest.raises(fs.InputError, match="nox"):
        cross("uniform", FIRST, SECOND, seed=1)
    with pytest.raises(fs.InputError, match="insertion"):
        fs.operators.mutate("scramble", FIRST, seed=1)
