"""The claim that a job cannot be on time, against CP-SAT and against plans that favour the job."""

import numpy as np
import pytest

import flowshop as fs
from flowshop.report._lateness import earliest_ends, job_ends, unavoidable
from tests.support.changed_plants import changed, machines_of, select, with_names
from tests.support.random_plants import build, random_plant

SEEDS, HORIZON = 24, 150


def favouring(shop, job):
    """The shop whose aim is this job's end, less its release."""
    weights = [int(other == job) for other in range(len(shop["times"]))]
    return shop | {"objective": "flow-time", "weights": weights}


def least_end(shop, job):
    from tests.support.plant_optimum import optimum

    best = optimum(favouring(shop, job), HORIZON)
    return best and max(end for who, *_, end in best.plan if who == job)


def test_no_plan_ends_a_job_sooner_with_the_others_or_alone():
    pytest.importorskip("ortools")
    exact = 0
    for seed in range(SEEDS):
        shop = with_names(random_plant(seed, jobs=3))
        try:
            result = fs.solve(build(shop), "neh")
        except fs.InputError:
            continue
        job = int(result.schedule[-1].job) if result.schedule else None
        if job is None or (together := least_end(shop, job)) is None:
            continue
        [bound], alone = earliest_ends(result, np.array([job])), least_end(select(shop, [job]), 0)
        assert bound <= min(together, alone or together), seed
        owners = [*shop["stages"], *machines_of(shop)]
        if not any(owner.keys() & {"max_wait", "set_up_for"} for owner in owners):
            assert bound == alone, seed
            exact += 1
    assert exact > SEEDS // 5


@pytest.mark.filterwarnings("ignore:no table of changeovers")
def test_no_replan_ends_a_job_sooner():
    met = 0
    for seed in range(SEEDS):
        shop, now = with_names(random_plant(seed)), 1 + seed % 12
        try:
            plan, today = fs.solve(build(shop), "neh"), changed(shop, now, seed)
            job = seed % len(today["times"])
            method = fs.IteratedGreedy(iterations=5)
            result = fs.replan(build(favouring(today, job)), plan, method, now=now)
        except fs.InputError as error:
            assert "iterations" not in str(error)
            continue
        ends = job_ends(result.instance, result.schedule)
        jobs = np.flatnonzero(ends >= 0)
        bounds = earliest_ends(result, jobs)
        assert (bounds <= ends[jobs]).all(), seed
        met += (bounds == ends[jobs]).sum()
    assert met > SEEDS // 2


@pytest.mark.parametrize(("detour", "least"), [(0, 0), (50, 47)])
def test_a_job_that_is_on_time_only_behind_another_is_not_hopeless(detour, least):
    table = {("black", "white"): 100, ("black", "grey"): detour, ("grey", "white"): 0}
    paint = fs.Stage("paint", changeovers=table, machines=[fs.Machine("gun", set_up_for="black")])
    shop = fs.Instance([[1], [1]], jobs=["white", "grey"], stages=[paint], due=[5, None])
    result = fs.solve(shop, "neh")
    assert earliest_ends(result, np.array([0])).tolist() == [detour + 2]
    assert unavoidable(result).tolist() == [least, 0]
