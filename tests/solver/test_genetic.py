"""The GA and IGA: true results, the paper's rules, and the same run on every kernel."""

import copy
from itertools import pairwise, permutations, product
from statistics import fmean

import numpy as np
import pytest

import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of
from tests.support.baseline import genetic, operators
from tests.support.baseline.evaluation import any_line, three_stage
from tests.support.core_shops import plain_jobs
from tests.support.effort import tries

SELECTIONS = ["random", "roulette", "tournament"]
HARD = fs.generate(problem_class=5, jobs=60, seed=1)
TIMES = np.random.default_rng(1).integers(1, 30, (18, 5))
SHOPS = {
    "three-stage": HARD,
    "permutation": fs.Instance(TIMES),
    "skipping": fs.Instance(TIMES * (TIMES % 4 > 0)),
    "parallel": fs.Instance(TIMES, machines=[2, 1, 3, 2, 2]),
}
NO_VARIATION = {"crossover_probability": 0.0, "mutation_probability": 0.0}

both_methods = pytest.mark.parametrize("method", [fs.GA, fs.IGA])


def reference(shop):
    return any_line(tables_of(shop).ticks.tolist(), tables_of(shop).machines)


def generations(result):
    return list(result.history.generations)


def trace(result):
    return result.sequence.tolist(), result.makespan, result.stop_reason, generations(result)


def check(shop, result):
    sequence = result.sequence.tolist()
    assert sorted(sequence) == list(range(shop.num_jobs))
    assert result.makespan == reference(shop)(sequence) == generations(result)[-1]
    assert result.makespan == max(operation.end for operation in result.schedule)
    assert result.lower_bound <= result.makespan
    assert result.optimal == (result.lower_bound == result.makespan)
    assert generations(result) == sorted(generations(result), reverse=True)


def improving_generations(best):
    return [at for at in range(1, len(best)) if best[at] < best[at - 1]]


def test_every_choice_of_operators_gives_its_own_true_and_improving_run():
    choices = list(product(operators.CROSSOVERS, operators.MUTATIONS, SELECTIONS))
    sequences = set()
    for crossover, mutation, selection in choices:
        method = fs.GA(crossover=crossover, mutation=mutation, selection=selection, generations=60)
        result = fs.solve(HARD, method, seed=1)
        check(HARD, result)
        assert result.makespan < generations(result)[0], method
        sequences.add(tuple(result.sequence))
    assert len(sequences) == len(choices)


@both_methods
@pytest.mark.parametrize("jobs", [1, 2, 3, 5])
@pytest.mark.parametrize("types", ["aaaaa", "abbab"])
def test_tiny_shops_are_solved(method, jobs, types):
    shop = fs.Instance(TIMES[:jobs, :3], dedicated={2: list(types[:jobs])})
    optimum = min(map(reference(shop), permutations(range(jobs))))
    for stop_at_bound in (True, False):
        result = fs.solve(shop, method(stop_at_bound=stop_at_bound), seed=1)
        check(shop, result)
        assert result.makespan == optimum


@both_methods
@pytest.mark.parametrize("size", [2, 3, 4, 5, 7])
@pytest.mark.parametrize("selection", SELECTIONS)
def test_tiny_populations_still_breed(method, size, selection):
    result = fs.solve(HARD, method(population_size=size, selection=selection), seed=1, threads=3)
    check(HARD, result)
    assert result.makespan < generations(result)[0]


@both_methods
def test_a_population_of_equal_makespans_survives(method):
    shop = fs.Instance([[3, 3, 3]] * 6)
    result = fs.solve(shop, method(generations=40, stop_at_bound=False), seed=1)
    assert generations(result) == [24] * 41


@both_methods
@pytest.mark.parametrize("name", SHOPS)
def test_kernel_lane_width_and_threads_change_nothing(method, name):
    shop = SHOPS[name]
    settings = method(population_size=21, generations=250, stop_at_bound=False)
    expected = fs.solve(shop, settings, seed=7)
    check(shop, expected)
    for kernel, bits in product(_core.kernels(), (16, 32, 64)):
        variant = copy.copy(shop)
        tables_of(variant).core = _core.Shop(
            tables_of(shop).ticks, tables_of(shop).machines, kernel, bits
        )
        assert trace(fs.solve(variant, settings, seed=7)) == trace(expected), (kernel, bits)
    for threads in (2, 3, 32):
        assert trace(fs.solve(shop, settings, seed=7, threads=threads)) == trace(expected), threads
    assert trace(fs.solve(shop, settings, seed=8)) != trace(expected)


def test_threads_change_nothing_when_two_opt_reaches_the_bound():
    method = fs.IGA(**NO_VARIATION)
    results = []
    for seed in range(10):
        shop = fs.generate(problem_class=2, jobs=40, seed=seed)
        results.append(fs.solve(shop, method, seed=seed))
        assert trace(fs.solve(shop, method, seed=seed, threads=4)) == trace(results[-1])
    assert any(result.optimal and len(generations(result)) > 30 for result in results)


@both_methods
@pytest.mark.parametrize("count", [1, 25])
def test_a_run_ends_after_its_generations(method, count):
    result = fs.solve(HARD, method(generations=count, stop_at_bound=False), seed=1)
    assert len(generations(result)) == count + 1
    assert result.stop_reason == "iterations"


def test_the_ga_runs_800_generations_however_long_it_stalls():
    best = generations(fs.solve(HARD, fs.GA(stop_at_bound=False, **NO_VARIATION), seed=1))
    assert best == best[:1] * 801


@both_methods
def test_a_run_ends_at_the_first_generation_to_reach_the_bound(method):
    shop = fs.generate(problem_class=3, jobs=30, seed=1)
    stopped = fs.solve(shop, method(), seed=1)
    best = generations(stopped)
    assert (stopped.stop_reason, stopped.optimal) == ("optimal", True)
    assert best.index(stopped.lower_bound) == len(best) - 1
    longer = generations(fs.solve(shop, method(stop_at_bound=False), seed=1))
    assert len(longer) > len(best)
    assert longer[: len(best)] == best


@pytest.mark.parametrize("seed", range(3))
def test_the_iga_ends_after_100_stalled_generations(seed):
    result = fs.solve(SHOPS["permutation"], fs.IGA(stop_at_bound=False), seed=seed)
    best = generations(result)
    assert len(best) - 1 == improving_generations(best)[-1] + 100
    assert result.stop_reason == "stalled"


def test_two_opt_runs_after_every_30_stalled_generations():
    """With no crossover and no mutation, 2-opt is the only source of improvement."""
    ours = fs.solve(HARD, fs.IGA(population_size=4, stop_at_bound=False, **NO_VARIATION), seed=1)
    settings = genetic.Settings(population_size=4, **NO_VARIATION)
    plain = genetic.iga(three_stage(plain_jobs(HARD)), 60, settings, seed=1)
    for best in (generations(ours), plain.generations):
        improved = improving_generations(best)
        assert improved[0] == 30
        assert all(generation % 30 == 0 for generation in improved)
        assert len(best) - 1 == improved[-1] + 100


def test_the_iga_is_the_ga_with_nox_until_10_generations_stall():
    parted_before_two_opt = False
    for seed in range(20):
        ga = generations(fs.solve(HARD, fs.GA(crossover="nox", stop_at_bound=False), seed=seed))
        iga = generations(fs.solve(HARD, fs.IGA(stop_at_bound=False), seed=seed))
        switch = next(at for at in range(10, len(ga)) if ga[at] == ga[at - 10])
        assert iga[: switch + 1] == ga[: switch + 1]
        parted_before_two_opt |= iga[: switch + 20] != ga[: switch + 20]
    assert parted_before_two_opt


def test_the_iga_without_its_rules_is_the_ga():
    iga = fs.IGA(crossovers=("lox",), two_opt_after=1000, stop_after=1000, stop_at_bound=False)
    ga = fs.GA(crossover="lox", stop_at_bound=False)
    assert trace(fs.solve(HARD, iga, seed=1)) == trace(fs.solve(HARD, ga, seed=1))


def test_the_ga_searches_as_well_as_the_reference():
    """The random numbers differ, so compare the mean progress of many runs."""
    evaluate, seeds = three_stage(plain_jobs(HARD)), range(tries(8, 20))
    method = fs.GA(crossover="nox", generations=40, stop_at_bound=False)
    settings = genetic.Settings(generations=40)
    ours = [generations(fs.solve(HARD, method, seed=seed)) for seed in seeds]
    plain = [genetic.ga(evaluate, 60, settings, seed=seed).generations for seed in seeds]
    progress = fmean(best[0] - best[-1] for best in plain)
    difference = fmean(best[-1] for best in ours) - fmean(best[-1] for best in plain)
    assert abs(difference) < progress / 4


@both_methods
def test_a_warm_start_is_in_the_first_population(method):
    good = fs.solve(HARD, fs.IGA(), seed=1)
    settings = method(generations=1, stop_at_bound=False)
    cold = fs.solve(HARD, settings, seed=2)
    warm = fs.solve(HARD, settings, seed=2, initial=good.sequence)
    assert generations(warm)[0] == good.makespan < cold.makespan


@both_methods
def test_the_history_holds_each_improvement(method):
    result = fs.solve(HARD, method(), seed=1)
    steps = list(result.history.improvements)
    assert {step.makespan for step in steps} >= set(generations(result))
    assert (steps[-1].makespan, steps[-1].lower_bound) == (result.makespan, result.lower_bound)
    for earlier, later in pairwise(steps):
        assert 0 <= earlier.elapsed <= later.elapsed <= result.runtime
        assert later.makespan <= earlier.makespan
        assert later.lower_bound >= earlier.lower_bound
