"""The constructions against plain references, and what every method promises."""

import math
import pickle

import numpy as np
import pytest

import flowshop as fs
from baseline.evaluation import SKIP
from core_shops import KINDS, random_line
from flowshop import _core
from flowshop._methods import METHODS
from small_lines import awkward_line, brute_force, core_shop, makespan, run


def test_johnson_is_exact_on_two_machines():
    rng = np.random.default_rng(1)
    for _ in range(1000):
        ticks = rng.integers(rng.choice([SKIP, 0, 1]), rng.choice([3, 20]), (rng.integers(1, 7), 2))
        outcome = run(core_shop(ticks), fs.Johnson())
        assert makespan(ticks, outcome.sequence) == brute_force(ticks)[0], ticks.tolist()
        assert outcome.makespan == outcome.lower_bound


def plain_neh(line):
    work, evaluate, sequence = line.ticks.clip(0).sum(axis=1), line.reference, []
    for job in sorted(range(line.jobs), key=lambda job: -work[job]):
        places = range(len(sequence) + 1)
        sequence = min(([*sequence[:k], job, *sequence[k:]] for k in places), key=evaluate)
    return sequence


@pytest.mark.parametrize("kind", KINDS)
def test_neh_equals_a_plain_reference(kind):
    rng = np.random.default_rng(2)
    for jobs in [*range(1, 20), 35]:
        line = random_line(kind, jobs, rng, high=rng.choice([3, 20]))
        expected = plain_neh(line)
        for label, shop in line.variants():
            outcome = run(shop, fs.NEH())
            assert outcome.sequence.tolist() == expected, label
            assert outcome.makespan == line.reference(expected), label


def test_heuristics_report_true_makespans_and_beat_their_starts():
    rng = np.random.default_rng(3)
    for _ in range(300):
        ticks = awkward_line("three-stage", rng.integers(1, 30), rng)
        shop = core_shop(ticks)
        pairs = [(fs.IteratedGreedy(iterations=5), fs.NEH())]
        if shop.three_stage:
            pairs.append((fs.MergeDP(), fs.Johnson()))
        for method, start in pairs:
            outcome = run(shop, method)
            assert sorted(outcome.sequence) == list(range(len(ticks)))
            assert makespan(ticks, outcome.sequence) == outcome.makespan
            assert outcome.makespan <= run(shop, start).makespan


def test_iterated_greedy_finds_small_optima():
    rng = np.random.default_rng(4)
    for _ in range(40):
        ticks = awkward_line("long", 7, rng)
        optimum, worst, _ = brute_force(ticks)
        outcome = run(core_shop(ticks), fs.IteratedGreedy(iterations=500), initial=worst)
        assert outcome.makespan == optimum


@pytest.mark.parametrize("name", METHODS)
def test_a_method_pickles_and_repeats_itself(name):
    method = fs.IteratedGreedy(iterations=20) if name == "iterated-greedy" else METHODS[name]()
    assert pickle.loads(pickle.dumps(method)) == method
    shop = fs.generate(5, 20, seed=1)
    first, second = (fs.solve(shop, method, seed=3) for _ in range(2))
    assert first.sequence.tolist() == second.sequence.tolist()
    assert first.makespan == fs.makespan(shop, first.sequence)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("jobs", [0, 1, 300])
def test_no_time_at_all_still_gives_a_plan(name, jobs):
    shop = fs.Instance(np.random.default_rng(5).integers(1, 20, (jobs, 3)))
    result = fs.solve(shop, name, time_limit=0)
    assert result.lower_bound <= result.makespan == fs.makespan(shop, result.sequence)


@pytest.mark.parametrize(
    ("method", "limit"),
    [
        *((name, 10) for name in (None, "auto", "branch-and-bound", "iterated-greedy")),
        *((name, None) for name in ("johnson", "neh", "merge-dp", "ga", "iga")),
        (fs.IteratedGreedy(iterations=0), None),
    ],
)
def test_default_time_limits(monkeypatch, method, limit):
    limits, solve = [], _core.solve
    monkeypatch.setattr(_core, "solve", lambda *args: limits.append(args[4]) or solve(*args))
    for given in (None, 3, math.inf):
        fs.solve(fs.generate(1, 1), method, time_limit=given)
    assert limits[:2] == [limit, 3]
    assert limits[2] > 10**8


@pytest.mark.parametrize("method", [fs.MergeDP(), fs.BranchAndBound()])
def test_an_unsuited_line_is_refused(method):
    with pytest.raises(fs.InputError, match=f"{type(method).__name__} needs .* use Auto"):
        fs.solve(fs.Instance([[1, 2, 3]], machines=[2, 1, 1]), method)
