"""A job that waits too long on the fastest machines gets others, in the core and in the checker."""

import math
from collections import Counter

import pytest

import flowshop as fs
from tests.support.effort import tries
from tests.support.hard_plants import MONDAY, daily, tightly_linked, with_dead_ends
from tests.support.random_plants import shorten_horizon

METHODS = ["auto", "ga", "iga", "neh", "iterated-greedy", "tabu-search", "ant-colony"]


def bakery(*ovens):
    """Only a bake of four hours leads from the end of proving to the start of packing."""
    stages = [
        fs.Stage("mix", max_wait=0),
        fs.Stage("prove", max_wait=0, pauses=False, shifts=daily(6, 9)),
        fs.Stage("bake", max_wait=0, machines=list(ovens)),
        fs.Stage("pack", pauses=False, shifts=daily(13, 15)),
    ]
    return fs.Instance([[1, 3, 4, 2]], stages=stages, start=MONDAY, unit="hours")


@pytest.mark.parametrize("method", METHODS)
def test_a_faster_machine_that_breaks_a_wait_is_passed_over(method):
    shop = bakery(fs.Machine("fast", times=[1]), fs.Machine("slow"))
    result = fs.solve(shop, method, time_limit=0.05)
    assert (result.makespan, result.schedule[2].machine) == (15, "slow")
    assert fs.check(shop, result).faults == fs.check(shop, [0]).faults == ()


def test_without_the_slow_machine_there_is_no_plan():
    with pytest.raises(fs.NoPlan, match="max_wait") as caught:
        fs.solve(bakery(fs.Machine("fast", times=[1])), time_limit=60)
    assert caught.value.result.stop_reason == "finished"


def test_machines_whose_shifts_never_meet_the_next_are_left_idle():
    shop = with_dead_ends(30)
    result = fs.solve(shop, "neh")
    assert {each.machine for each in result.schedule if each.stage == 0} == {"late"}
    assert fs.check(shop, result.sequence).measures == result.measures


def test_the_checker_times_an_order_as_the_core_does(monkeypatch):
    shorten_horizon(monkeypatch)
    verdicts = Counter()
    for seed in range(tries(150, 600)):
        shop = tightly_linked(seed)
        order = list(range(shop.num_jobs))
        verdict = fs.check(shop, order)
        found = verdict.measures["makespan"] if verdict.feasible else math.inf
        assert found == fs.evaluate(shop, order), seed
        verdicts[verdict.feasible] += 1
    assert min(verdicts[True], verdicts[False]) > 10
