"""The checker on unlike machines, calendars and parallel stations under rules."""

import math
import random
from collections import Counter

import pytest

import flowshop as fs
from flowshop._verify.calendar import Calendar
from tests.support.effort import tries
from tests.support.public_data import needs_data
from tests.support.random_plants import build, proven_plants, random_plant, shorten_horizon


def test_a_calendar_agrees_with_counting_every_moment():
    rng = random.Random(1)
    for _ in range(300):
        stops = [(at, at + rng.randrange(5)) for at in rng.sample(range(30), rng.randrange(7))]
        works = [t for t in range(-20, 70) if not any(a <= t < b for a, b in stops)]
        calendar, moment, work = Calendar(stops), rng.randrange(35), rng.randint(1, 9)
        later, earlier = [t for t in works if t >= moment], [t for t in works if t < moment]
        assert calendar.end_of(moment, work) == later[work - 1] + 1
        assert calendar.begin_of(moment, work) == earlier[-work]
        assert calendar.first_start(moment, 0) == later[0]
        unbroken = next(t for k, t in enumerate(later) if later[k + work - 1] == t + work - 1)
        assert calendar.first_start(moment, work) == unbroken


def test_an_order_is_timed_as_the_solver_times_it(monkeypatch):
    shorten_horizon(monkeypatch)
    outcomes = Counter()
    for seed in range(120):
        given = random_plant(seed)
        try:
            shop = build(given)
        except fs.InputError:
            continue
        order = random.Random(seed).sample(range(shop.num_jobs), shop.num_jobs)
        verdict = fs.check(shop, order)
        assert verdict.measures.get("makespan", math.inf) == fs.makespan(shop, order), seed
        assert verdict.measures.get(given["objective"], math.inf) == fs.evaluate(shop, order), seed
        outcomes[verdict.feasible] += 1
    assert outcomes[True] > 100


@needs_data
def test_proven_plans_have_their_optimum_and_spoilt_ones_fail():
    rng, caught = random.Random(2), Counter()
    rules = "overtaking release changeovers set_up_for min_wait max_wait buffer downtime"
    for count, (given, record) in enumerate(proven_plants()):
        if count >= tries(60, math.inf) and caught.keys() >= set(rules.split()):
            break
        shop, plan, aim = build(given), record["plan"], record["objective"]
        assert fs.check(shop, plan).measures[aim] == record["optimum"]
        if record["optimum_in_one_order"] not in (None, record["optimum"]):
            [fault] = fs.check(shop.replace(overtaking=False), plan).faults
            caught[fault.rule] += 1
        for index in rng.sample(range(len(plan)), 2):
            job, stage, machine, start, end = plan[index]
            others = plan[:index] + plan[index + 1 :]
            assert not fs.check(shop, [*others, (job, stage, machine, start, end + 1)])
            # An earlier start may be feasible, but it cannot beat the optimum.
            sooner = fs.check(shop, [*others, (job, stage, machine, start - 1, None)])
            assert sooner.measures.get(aim, math.inf) >= record["optimum"]
            caught.update({fault.rule for fault in sooner.faults})
    assert all(caught[rule] for rule in rules.split()), caught


def plant(old=None, new=None, mix=None, **more):
    machines = [fs.Machine("old", **old or {}), fs.Machine("new", **new or {})]
    stages = [fs.Stage("mix", machines=machines, **mix or {}), "pack"]
    times = [[4, 1]] * 3
    return fs.Instance(times, jobs=["A", "B", "C"], stages=stages, families=list("xyy"), **more)


PLAN = [
    ("A", "mix", "old", 1, 5),
    ("B", "mix", "new", 0, 4),
    ("C", "mix", "old", 7, 11),
    ("B", "pack", "pack", 8, 9),
    ("A", "pack", "pack", 9, 10),
    ("C", "pack", "pack", 11, 12),
]
HOURS = {"unit": "hours", "start": "2027-03-01 00:00"}


@pytest.mark.parametrize(
    ("tight", "too_tight", "fault", "words"),
    [
        ({"old": {"times": [4, None, 4]}}, {"old": {"times": [4, 4, None]}},
         ("machine", "C", "old", 7), "cannot run it"),
        ({"new": {"times": [9, 4, 9]}}, {"new": {"times": [4, 3.5, 4]}},
         ("length", "B", "new", 0), "lasts 4, but takes 3.5"),
        ({"old": {"changeovers": 2}, "mix": {"changeovers": 9}}, {"old": {"changeovers": 3}},
         ("changeovers", "C", "old", 7), "a changeover of 3"),
        ({"old": {"setups": 1}}, {"new": {"setups": 1}}, ("setups", "B", "new", 0), "a setup of 1"),
        ({"old": {"changeovers": 2, "set_up_for": "x"}},
         {"old": {"changeovers": 2, "set_up_for": "y"}},
         ("set_up_for", "A", "old", 1), "a changeover of 2 after the plan begins"),
        ({"old": {"changeovers": 1, "downtime": [(6, 7)]}},
         {"old": {"changeovers": 1, "downtime": [(5.5, 7)]}},
         ("changeovers", "C", "old", 7), "not counting its stops"),
        ({"old": {"downtime": [(5, 7)]}}, {"mix": {"downtime": [(5, 7.5)]}},
         ("downtime", "C", "old", 7), "while it is down from 5 to 7.5"),
        ({"old": {"times": [4, 4, 3], "downtime": [(8, 9)]}}, {"old": {"downtime": [(8, 9)]}},
         ("downtime", "C", "old", 7), "4 of work ends at 12"),
        ({"old": {"downtime": [(11, 12)]}, "mix": {"pauses": False}},
         {"old": {"times": [4, 4, 3], "downtime": [(8, 9)]}, "mix": {"pauses": False}},
         ("pauses", "C", "old", 7), "must not pause"),
        ({"old": {"shifts": fs.Shifts({"Mon": ["01:00-11:00"]})}, **HOURS},
         {"old": {"shifts": fs.Shifts({"Mon": ["02:00-11:00"]})}, **HOURS},
         ("shifts", "A", "old", 1), "off shift from 2027-03-01 00:00 to 2027-03-01 02:00"),
        ({"mix": {"buffer": 1}}, {"mix": {"buffer": 0}}, ("buffer", "A", "old", 7), "no buffer"),
    ],
)  # fmt: skip
def test_a_fault_names_its_rule_job_machine_and_time(tight, too_tight, fault, words):
    assert fs.check(plant(**tight), PLAN).faults == ()
    [found] = fs.check(plant(**too_tight), PLAN).faults
    assert found[:4] == fault
    assert words in found.message


def test_a_machine_may_go_unnamed_only_where_the_choice_is_forced_or_changes_nothing():
    unnamed = [(job, stage, None, start, None) for job, stage, _, start, _ in PLAN]
    forced = plant(old={"times": [4, None, 4]}, new={"times": [None, 4, None]})
    for shop in forced, plant(mix={"downtime": [(5, 7)]}, release=[1, 0, 0]):
        assert fs.check(shop, unnamed).measures["makespan"] == 12
    assert fs.check(plant(mix={"downtime": [(6, 8)]}), unnamed).faults[0].rule == "downtime"
    for shop in plant(new={"times": [9, 4, 9]}), plant(mix={"changeovers": 9}):
        assert [fault.rule for fault in fs.check(shop, unnamed).faults] == ["unnamed"] * 3


def test_jobs_keep_one_order_unless_they_may_overtake():
    # No two jobs meet twice, yet A precedes B, B precedes C, and C precedes A.
    shop = fs.Instance([[1, None, 1], [1, 1, None], [None, 1, 1]], objective="flow-time")
    starts = [(0, 0, 0), (1, 0, 1), (1, 1, 2), (2, 1, 3), (2, 2, 4), (0, 2, 5)]
    plan = [(job, stage, None, start, None) for job, stage, start in starts]
    [fault] = fs.check(shop, plan).faults
    assert fault[:4] == ("overtaking", "J3", "M3", 4)
    assert fs.check(shop.replace(overtaking=True), plan).feasible
