"""Every method and the checker against CP-SAT, on random mixes of all rules."""

from collections import Counter
from itertools import islice

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop._solver.methods import METHODS
from tests.support.effort import tries
from tests.support.feasible import require_feasible
from tests.support.plant_optimum import optimum
from tests.support.public_data import needs_data
from tests.support.random_plants import build, proven_plants, random_plant, shorten_horizon
from tests.support.ruled_shops import tiers, with_sums_and_limits

HORIZON = 250


def named(given, shop, plan):
    """Put each machine's name in place of its number within its station."""
    names, machines = iter(shop.machine_names), {}
    for stage, label, count in tables_of(shop).stations:
        machines[stage, label] = [next(names) for _ in range(count)]
    for job, stage, machine, start, end in plan:
        labels = given.get("dedicated", {}).get(stage)
        yield job, stage, machines[stage, labels and labels[job]][machine], start, end


def solved(shop):
    """Return the result of each method that takes the shop and finds a plan."""
    results = {}
    for method in METHODS:
        try:
            results[method] = fs.solve(shop, method, time_limit=0.005)
        except fs.NoPlan as error:
            assert error.faults == fs.check(shop, error.result).faults != (), method
            assert not error.result.optimal
        except fs.InputError:
            continue
    return results


def value_of(given, measures):
    """Return the first tier's value, for a plant of whole numbers."""
    return sum(weight * measures[aim] for aim, weight in tiers(given)[0].items())


def plant_with_sums_and_limits(seed):
    given = random_plant(seed)
    try:
        return with_sums_and_limits(given, seed, fs.solve(build(given), "neh").measures)
    except fs.InputError:
        return given


def trial(given):
    """Hold one plant's results to CP-SAT's optimum, and say how the default method did."""
    try:
        shop = build(given)
    except fs.InputError:
        assert optimum(given, HORIZON) is None
        return "no plan"
    results = solved(shop)
    # A horizon can only raise the optimum, and this one holds every plan that was found.
    horizon = max((result.makespan + 24 for result in results.values()), default=HORIZON)
    best = optimum(given, horizon)
    if best is None:
        assert not results
        return "no plan"
    verdict = fs.check(shop, named(given, shop, best.plan))
    assert verdict.faults == ()
    assert value_of(given, verdict.measures) == best.value
    least = float(best.value)
    assert fs.lower_bound(shop) <= least
    for method, result in results.items():
        require_feasible(shop, result.schedule, result.sequence.tolist(), result.makespan)
        assert fs.check(shop, result).measures == result.measures, method
        assert result.value == float(value_of(given, result.measures)), method
        assert result.lower_bound <= least <= result.value, method
    claims = [r.lower_bound for r in results.values() if r.bound_scope == "any_order"]
    if max(shop.machines) == 1 and not shop.overtaking:
        free = optimum(given | {"overtaking": True}, horizon).value
        assert max([fs.lower_bound(shop), *claims]) <= float(free)
    if "auto" not in results:
        return "missed"
    return "optimal" if results["auto"].value == least else "feasible"


def test_plans_are_feasible_and_no_value_or_bound_crosses_the_optimum(monkeypatch):
    shorten_horizon(monkeypatch)
    outcomes = Counter(trial(random_plant(seed)) for seed in range(20))
    assert outcomes["optimal"] + outcomes["feasible"] > 16


def test_that_holds_for_weighted_sums_and_under_limits(monkeypatch):
    shorten_horizon(monkeypatch)
    count = tries(24, 400)
    outcomes = Counter(trial(plant_with_sums_and_limits(seed)) for seed in range(count))
    assert outcomes["optimal"] > 0.6 * count
    assert outcomes["no plan"] > 0


@needs_data
def test_the_reference_finds_the_proven_optima():
    for given, record in islice(proven_plants(), 2, None, 75):
        assert optimum(given, HORIZON).value == record["optimum"]
