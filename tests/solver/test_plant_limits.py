"""Plants that are slow to time keep their time limit, and a hopeless one is refused early."""

import time
from functools import cache, partial

import numpy as np
import pytest

import flowshop as fs
from tests.support import hard_plants
from tests.support.effort import tries
from tests.support.hard_plants import MONDAY, daily

METHODS = ["auto", "ga", "iga", "neh", "iterated-greedy", "tabu-search", "ant-colony"]
SHOPS = {
    "dead ends": partial(hard_plants.with_dead_ends, 2_000),
    "no plan, few jobs": partial(hard_plants.with_shifts_that_never_meet, 20),
    "no plan, many jobs": partial(hard_plants.with_shifts_that_never_meet, 1_000),
    "many machines": partial(hard_plants.with_many_machines, 20_000),
    "many machines that stop": partial(hard_plants.with_many_machines, 20_000, downtime=[(9, 70)]),
    "many stages": partial(hard_plants.with_many_stages, 200),
}


@cache
def built(name):
    return SHOPS[name]()


@pytest.mark.parametrize("method", tries(["auto", "iga", "tabu-search"], METHODS))
@pytest.mark.parametrize("name", SHOPS)
def test_the_clock_is_heard(name, method):
    shop, began = built(name), time.process_time()
    try:
        result = fs.solve(shop, method, time_limit=0.1)
    except fs.NoPlan as error:
        assert name.startswith("no plan")
        result = error.result
    # Processor time, which a busy machine does not stretch as it does the clock's.
    assert time.process_time() - began < 1.5
    assert result.stop_reason == "time_limit"


@pytest.mark.parametrize("aim", ["makespan", "flow-time", "late-jobs"])
def test_more_work_than_the_calendars_hold_is_refused_without_a_long_search(aim):
    hours = np.full((400, 2), 30)
    shop = fs.Instance(
        hours,
        unit="hours",
        start=MONDAY,
        shifts=daily(6, 10, "Mon-Fri"),
        due=[9] * 400,
        objective=aim,
    )
    with pytest.raises(fs.NoPlan, match="horizon") as caught:
        fs.solve(shop, time_limit=20)
    assert caught.value.result.stop_reason == "finished"
    assert {fault.rule for fault in caught.value.faults} == {"horizon"}


def test_work_that_just_fits_the_calendars_is_planned(monkeypatch):
    monkeypatch.setattr("flowshop._model.stops.MAX_DAYS", 28)
    shop = fs.Instance(
        [[8]] * 10,
        unit="hours",
        start=MONDAY,
        shifts=daily(6, 10, "Mon-Fri"),
        objective="flow-time",
    )
    assert fs.solve(shop, time_limit=0.05).makespan == 25 * 24 + 10


@pytest.mark.parametrize("rules", [{}, {"changeovers": 7}, {"buffer": 2, "max_wait": 30}], ids=str)
def test_many_machines_are_chosen_as_the_checker_chooses_them(rules):
    shop = hard_plants.with_many_machines(160, downtime=[(30, 45)], **rules)
    order = np.random.default_rng(1).permutation(shop.num_jobs)
    assert fs.evaluate(shop, order) == fs.check(shop, order).measures["flow-time"]
