"""With no time limit given, a small shop with no proof in reach ends early."""

import numpy as np
import pytest

import flowshop as fs
from flowshop._solver.methods import iterative, searches


@pytest.fixture(autouse=True)
def _no_clock(monkeypatch):
    """However busy the computer is, only counted work ends these runs."""
    for module in (iterative, searches):
        monkeypatch.setattr(module, "DEFAULT_SECONDS", 120.0)


def times(jobs, stages=6):
    return np.random.default_rng(jobs).integers(1, 100, (jobs, stages))


def plant(jobs):
    machines = [fs.Machine("old", downtime=[(70, 130)]), fs.Machine("new")]
    stages = [fs.Stage("a"), fs.Stage("b", machines=machines), *map(fs.Stage, "cdef")]
    return fs.Instance(times(jobs), stages=stages, objective="flow-time")


def test_a_plant_stalls_at_the_same_plan_wherever_it_is_solved():
    result = fs.solve(plant(7))
    [again] = fs.solve_many([plant(7)])
    assert (result.stop_reason, again.stop_reason) == ("stalled", "stalled")
    assert list(again.schedule) == list(result.schedule)
    assert fs.replan(plant(7), result, now=10).stop_reason == "stalled"


def test_a_search_with_no_end_of_its_own_stalls_at_the_optimum():
    shop = fs.Instance(times(5))
    result = fs.solve(shop, "ant-colony")
    assert (result.stop_reason, result.makespan) == ("stalled", fs.solve(shop).makespan)


def test_a_limit_that_is_given_is_used_in_full():
    heard = []
    assert fs.solve(plant(6), on_progress=heard.append).stop_reason == "stalled"
    beyond = 2 * heard[-1].iterations
    limited = fs.solve(plant(6), time_limit=120, on_progress=lambda now: now.iterations > beyond)
    assert limited.stop_reason == "callback"


@pytest.mark.parametrize("objective", ["makespan", "flow-time"])
def test_a_proof_on_single_machines_is_waited_for(objective):
    assert fs.solve(fs.Instance(times(11, 20), objective=objective)).stop_reason == "optimal"
