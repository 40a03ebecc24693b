"""The constructions against plain references, and what every method promises."""

import math
import pickle

import numpy as np
import pytest

import flowshop as fs
from flowshop import _core
from flowshop._solver.methods import METHODS
from tests.support.baseline.evaluation import SKIP
from tests.support.core_shops import KINDS, Line, random_line
from tests.support.effort import tries
from tests.support.small_lines import awkward_line, brute_force, core_shop, makespan, run

ITERATIVE = [fs.IteratedGreedy, fs.TabuSearch, fs.AntColony]


def test_johnson_is_exact_on_two_machines():
    rng = np.random.default_rng(1)
    for _ in range(tries(400, 1000)):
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
    for _ in range(tries(120, 300)):
        ticks = awkward_line("three-stage", rng.integers(1, 30), rng)
        shop = core_shop(ticks)
        pairs = [(method(iterations=5), fs.NEH()) for method in ITERATIVE]
        if shop.three_stage:
            pairs.append((fs.MergeDP(), fs.Johnson()))
        for method, start in pairs:
            outcome = run(shop, method)
            assert sorted(outcome.sequence) == list(range(len(ticks)))
            assert makespan(ticks, outcome.sequence) == outcome.makespan
            assert outcome.makespan <= run(shop, start).makespan


@pytest.mark.parametrize("method", ITERATIVE)
def test_a_heuristic_finds_small_optima(method):
    rng = np.random.default_rng(4)
    for _ in range(tries(20, 40)):
        ticks = awkward_line("long", 7, rng)
        optimum, worst, _ = brute_force(ticks)
        outcome = run(core_shop(ticks), method(iterations=500), initial=worst)
        assert outcome.makespan == optimum


@pytest.mark.parametrize("name", METHODS)
def test_a_method_pickles_and_repeats_itself(name):
    method = METHODS[name](iterations=20) if METHODS[name] in ITERATIVE else METHODS[name]()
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
        *((name, 10) for name in (None, "auto", "branch-and-bound")),
        *((method(), 10) for method in ITERATIVE),
        *((name, None) for name in ("johnson", "neh", "merge-dp", "ga", "iga")),
        *((method(iterations=0), None) for method in ITERATIVE),
    ],
)
def test_default_time_limits(monkeypatch, method, limit):
    limits, solve = [], _core.solve
    monkeypatch.setattr(_core, "solve", lambda *args: limits.append(args[4]) or solve(*args))
    for given in (None, 3, math.inf):
        fs.solve(fs.generate(1, 1), method, time_limit=given)
    assert limits[:2] == [limit, 3]
    assert limits[2] > 10**8


@pytest.mark.parametrize(
    ("method", "rules"), [(fs.MergeDP(), {}), (fs.BranchAndBound(), {"release": [1]})]
)
def test_an_unsuited_line_is_refused(method, rules):
    with pytest.raises(fs.InputError, match=f"{type(method).__name__} needs .* use Auto"):
        fs.solve(fs.Instance([[1, 2, 3]], machines=[2, 1, 1], **rules), method)


@pytest.mark.parametrize(
    ("method", "field", "good", "bad"),
    [
        *((method, "iterations", [0, 3], [-1, 2.5, 2**63]) for method in ITERATIVE),
        (fs.TabuSearch, "tenure", [1, 2**32 - 1], [0, 2**32, True]),
        (fs.AntColony, "ants", [1, 50], [0, 10**6 + 1, "5"]),
        (fs.AntColony, "evaporation", [0, 1], [-0.1, 1.1, math.nan]),
        (fs.AntColony, "exploration", [0, 10**6], [-1, math.inf, None]),
    ],
)
def test_settings_at_and_beyond_their_limits(method, field, good, bad):
    times = np.random.default_rng(6).integers(1, 100, (12, 8))
    for value in good:
        for machines in (1, 2):
            shop = fs.Instance(times, machines=[machines] * 8)
            result = fs.solve(shop, method(**{"iterations": 20, field: value}))
            assert result.stop_reason == "iterations"
            assert result.makespan <= fs.solve(shop, "neh").makespan
    for value in bad:
        with pytest.raises(fs.InputError, match=f"{field} is .*; give"):
            method(**{field: value})


def assert_same_in_every_variant(line, method, **options):
    seen = {}
    for label, shop in line.variants():
        outcome = run(shop, method, seed=1, **options)
        assert outcome.stop_reason != "time_limit"
        schedule = outcome.schedule or shop.schedule(outcome.sequence)
        plan = outcome.sequence.tolist(), [table.tolist() for table in schedule]
        seen[label] = (outcome.makespan, outcome.lower_bound, outcome.stop_reason, plan)
    first = next(iter(seen.values()))
    assert [label for label in seen if seen[label] != first] == [], (method, line)


def hybrid_line(jobs, rng):
    """Parallel stations that every job spends time at, as their vector path requires."""
    machines = rng.integers(2, 4, rng.integers(2, 5))
    return Line(rng.integers(1, 12, (jobs, len(machines))) * machines, machines.tolist())


@pytest.mark.parametrize("kind", [*KINDS, "hybrid"])
def test_no_result_depends_on_the_kernel_or_lane_width(kind):
    rng = np.random.default_rng(7)
    methods = [fs.Johnson(), fs.NEH(), *(method(iterations=4) for method in ITERATIVE)]
    methods += [fs.TabuSearch(iterations=150), fs.GA(population_size=20, generations=10)]
    methods += [fs.IGA(population_size=8, generations=6, two_opt_after=2)]
    for jobs in (5, 9, 11, 17, 35):
        line = hybrid_line(jobs, rng) if kind == "hybrid" else random_line(kind, jobs, rng)
        suited = [fs.MergeDP()] if kind in ("three-stage", "one-type") else []
        if max(line.machines) == 1 and jobs < 12:
            suited += [fs.Auto(), fs.BranchAndBound()]
        for method in methods + suited:
            assert_same_in_every_variant(line, method)


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_auto_does_not_depend_on_the_kernel_or_lane_width(threads):
    rng, tried = np.random.default_rng(8), 0
    assert_same_in_every_variant(
        Line(rng.integers(1, 100, (18, 7)), [1] * 7), fs.Auto(), threads=threads
    )
    for _ in range(300):
        # At parallel stations, only a plan that meets the root bound ends the run.
        line = hybrid_line(14, rng)
        shop = _core.Shop(line.ticks, line.machines)
        easy = run(shop, fs.IteratedGreedy(iterations=5)).stop_reason == "optimal"
        if easy and run(shop, fs.NEH()).stop_reason != "optimal":
            assert_same_in_every_variant(line, fs.Auto(), threads=threads)
            if (tried := tried + 1) == 3:
                return
    pytest.fail("too few lines are settled by search")
