"""Replanning: each promise on made-up cases, and on random plants that change twice."""

import json
import pickle
import random
import re
from datetime import datetime, timedelta
from itertools import combinations

import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop.cli import main
from tests.support.changed_plants import changed, machines_of, select, with_names
from tests.support.effort import tries
from tests.support.plant_optimum import optimum
from tests.support.random_plants import build, random_plant, shorten_horizon

QUICK = fs.IteratedGreedy(iterations=3)
WASH = {("red", "white"): 6, ("white", "red"): 1}


@pytest.fixture(autouse=True)
def _short_horizon(monkeypatch):
    shorten_horizon(monkeypatch)


def named(result):
    shop = result.instance
    return {(shop.jobs[o.job], shop.stages[o.stage]): o[2:] for o in result.schedule}


def briefly(result):
    return [(result.instance.jobs[o.job], *o[2:]) for o in result.schedule]


def replan(shop, plan, **options):
    """Replan briefly, and check the plan."""
    result = fs.replan(shop, plan, time_limit=0.02, **options)
    verdict = fs.check(shop, result)
    assert verdict.faults == ()
    assert verdict.measures == result.measures
    assert result.lower_bound <= result.value == result.measures[shop.objective[0]]
    return result


def oven(times, *, jobs="abc", families=None, machines=1, **rules):
    stage = fs.Stage("oven", machines=machines, **rules)
    rows = [[time] for time in times]
    return fs.Instance(
        rows,
        jobs=list(jobs[: len(times)]),
        stages=[stage],
        families=families,
        objective="flow-time",
    )


PLAN = [("a", "oven", "oven", 0, 4), ("b", "oven", "oven", 4, 10)]


def test_a_job_that_has_begun_counts_as_released_by_its_start():
    result = fs.replan(oven([4, 6]).replace(release=[50, 50]), PLAN, now=2, time_limit=0.02)
    assert briefly(result) == [("a", "oven", 0, 4), ("b", "oven", 50, 56)]
    assert result.value == fs.check(result.instance, result).measures["flow-time"] == 4 + 6


def test_a_rush_order_goes_ahead_of_what_has_not_begun():
    result = replan(oven([4, 6, 1]), PLAN, now=2)
    assert briefly(result) == [("a", "oven", 0, 4), ("c", "oven", 4, 5), ("b", "oven", 5, 11)]
    assert result.moved == (((1, 0, "oven", 4, 10), (1, 0, "oven", 5, 11)),)
    assert fs.solve(oven([4, 6])).moved == ()


@pytest.mark.parametrize(
    ("now", "freeze", "second"), [(2, 2, "c"), (2, 2.5, "b"), (4, 0, "c"), (4.5, 0, "b")]
)
def test_now_and_the_freeze_exclude_their_last_moment(now, freeze, second):
    assert briefly(replan(oven([4, 6, 1]), PLAN, now=now, freeze=freeze))[1][0] == second


def test_an_ended_operation_keeps_its_end_and_a_running_one_pauses():
    result = replan(oven([9, 6], downtime=[(1, 2), (5, 8)], pauses=False), PLAN, now=6)
    assert briefly(result) == [("a", "oven", 0, 4), ("b", "oven", 4, 13)]


def test_a_running_operation_takes_todays_time_but_cannot_end_in_the_past():
    assert replan(oven([4, 8]), PLAN, now=7).makespan == 12
    assert replan(oven([4, 1]), PLAN, now=7).makespan == 7


def test_a_machine_is_set_up_for_a_cancelled_job_even_two_plans_later():
    first = fs.solve(oven([1, 9], families=["red", "red"], changeovers=WASH))
    today = oven([2], jobs="c", families=["white"], changeovers=WASH, downtime=[(3, 5)])
    second = replan(today, first, now=3)
    assert briefly(second) == [("c", "oven", 11, 13)]
    assert second.changeovers == ((0, 0, "oven", 5, 11, None),)
    assert briefly(replan(today, second, now=4)) == briefly(second)


def test_a_changeover_under_way_counts_only_for_its_family():
    shop = oven([1, 9], families=["red", "white"], changeovers=WASH)
    first = fs.solve(shop)
    assert briefly(first)[1] == ("b", "oven", 7, 16)
    for plan in (first, list(first.schedule)):
        assert replan(shop, plan, now=5).moved == ()
    other = oven([1, 9], families=["red", "blue"], changeovers={("red", "blue"): 5})
    assert briefly(replan(other, first, now=5))[1] == ("b", "oven", 10, 19)


def test_dates_and_durations():
    shop = oven([4, 6, 1]).replace(start="2027-03-01 06:00", unit="hours")
    expected = briefly(replan(shop, PLAN, now=2.5, freeze=2))
    for now in ("2027-03-01 08:30", datetime(2027, 3, 1, 8, 30)):
        assert briefly(replan(shop, PLAN, now=now, freeze=timedelta(hours=2))) == expected
    assert expected != briefly(replan(shop, PLAN, now="2027-03-01 08:30"))


def test_what_was_planned_on_a_machine_that_is_gone_moves():
    first = fs.solve(oven([4, 4, 4], machines=[fs.Machine("old"), fs.Machine("new")]), QUICK)
    result = replan(oven([4, 4, 4], machines=[fs.Machine("new")]), first, now=0, freeze=99)
    assert result.makespan == 12
    assert "old" in {old.machine for old, _ in result.moved}


def test_one_order_is_kept_where_a_job_enters_late_in_the_line():
    shop = fs.Instance([[5, 1], [None, 2]], jobs=["a", "b"], release=[0, 2])
    plan = [("a", "M1", "M1", 0, 5), ("b", "M2", "M2", 2, 4), ("a", "M2", "M2", 5, 6)]
    for now in (1, 3):
        result = replan(shop, plan, now=now)
        assert (result.sequence.tolist(), result.moved) == ([1, 0], ())


CROSSED = [("a", 0, None, 0, 1), ("b", 0, None, 1, 2), ("b", 1, None, 2, 3), ("a", 1, None, 3, 4)]


def test_a_plan_that_overtakes_is_put_in_one_order_while_it_can_be():
    shop = fs.Instance([[1, 1], [1, 1]], jobs=["a", "b"])
    assert named(replan(shop, CROSSED, now=2))["a", "M2"] == ("M2", 2, 3)
    with pytest.raises(fs.InputError, match=r"keeps one job order.*allow overtaking"):
        fs.replan(shop, CROSSED, now=3)
    assert replan(shop.replace(overtaking=True), CROSSED, now=3).moved == ()


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_plan_goes_through_files(tmp_path, suffix):
    today, path = oven([9, 6, 1], downtime=[(5, 8)]), tmp_path / f"plan.{suffix}"
    result = replan(today, PLAN, now=4.5)
    fs.write(result, path)
    assert fs.check(result.instance, path).feasible
    assert fs.check(today, path).feasible == (suffix == "json")
    assert briefly(replan(today, path, now=6)) == briefly(result)


def test_a_result_keeps_its_past(tmp_path, capsys):
    today, path = oven([9, 6, 1]), tmp_path / "plan.json"
    result = replan(today, PLAN, now=4.5)
    for name in ("plan.json", "plan.html"):
        fs.write(result, tmp_path / name)
    for copy in (fs.read_result(path), pickle.loads(pickle.dumps(result))):
        assert (copy.instance, copy.schedule) == (result.instance, result.schedule)
    assert result.instance != today
    assert fs.lower_bound(result.instance) <= result.value
    assert fs.solve(result.instance.replace(objective="makespan"), QUICK).makespan == 11
    assert fs.check(today, fs.solve(today, QUICK, initial=result)).feasible

    fs.write(today, tmp_path / "shop.json")
    with pytest.raises(SystemExit, match="0"):
        main(["check", str(tmp_path / "shop.json"), str(path), "--json"])
    assert json.loads(capsys.readouterr().out)["feasible"]


@pytest.mark.parametrize(
    ("times", "rule"),
    [
        ([(1, 5), (5, 11), (11, 12)], "past"),
        ([(0, 3), (4, 10), (10, 11)], "past"),
        ([(0, 4), (5, 11), (4, 5)], "freeze"),
        ([(0, 4), (4, 9), (10, 11)], "length"),
    ],
)
def test_the_checker_holds_a_plan_to_the_past(times, rule):
    shop = replan(oven([4, 6, 1]), PLAN, now=2, freeze=3).instance
    plan = [(job, 0, None, *span) for job, span in enumerate(times)]
    assert {fault.rule for fault in fs.check(shop, plan).faults} == {rule}


def test_the_checker_lets_nothing_new_begin_before_now():
    shop = replan(oven([4, 1], jobs="ac", setups=[0, 2]), PLAN[:1], now=6).instance
    rules = [
        {fault.rule for fault in fs.check(shop, [PLAN[0], ("c", 0, None, at, at + 1)]).faults}
        for at in (5, 7, 8)
    ]
    assert rules == [{"past"}, {"setups"}, set()]


TWO = fs.Instance([[1, 1], [1, 1]], jobs=["a", "b"], overtaking=True)


@pytest.mark.parametrize(
    ("shop", "plan", "options", "message"),
    [
        (oven([4]), PLAN, {"now": -1}, "now is -1; give a number from 0"),
        (oven([4]), PLAN, {"now": "noon"}, "now is 'noon'"),
        (oven([4]), PLAN, {"now": float("nan")}, "now is nan"),
        (oven([4]), PLAN, {"now": 1e30}, "too large"),
        (oven([4]), PLAN, {"now": "2027-03-01"}, "no start to count from"),
        (oven([4]).replace(start="2027-03-02"), PLAN, {"now": "2027-03-01"}, "before the shop's"),
        (oven([4]), PLAN, {"freeze": -1}, "freeze is -1"),
        (oven([4]), PLAN, {"freeze": timedelta(1)}, "the shop has no unit"),
        (oven([4]), ["a"], {}, "a job order, with no times"),
        (oven([4]), [("x", "y", "z", 0, 1)], {}, "none of the shop's jobs or machines"),
        (oven([4]), PLAN[:1] * 2, {}, "'a' at 'oven' twice"),
        (oven([4]), [("a", "oven", "kiln", 0, 4)], {}, "no machine 'kiln'.*downtime"),
        (oven([4], machines=2), [("a", "oven", None, 0, 4)], {}, "on which machine"),
        (oven([None, 6]), PLAN, {}, "does not visit that stage"),
        (oven([4, 6]), [PLAN[0], ("b", 0, None, 1, 7)], {}, "overlaps job 'b'"),
        (TWO, [("a", 1, None, 0, 1)], {}, "has not taken it through 'M1'"),
        (oven([6], jobs="b", families=["red"], changeovers=3), PLAN, {}, "family is unknown"),
        (oven([6], jobs="b", changeovers=[[3]]), PLAN, {}, "no row for it"),
        (
            oven([4], machines=[fs.Machine("oven", times=[None]), fs.Machine("kiln")]),
            PLAN,
            {},
            "is running on 'oven', which has no time",
        ),
        (
            TWO.replace(stages=[fs.Stage("M1", buffer=0), "M2"]),
            CROSSED,
            {},
            "buffer is 0, but by now the plan has put 1 in it",
        ),
        (
            TWO.replace(stages=[fs.Stage("M1", max_wait=2), fs.Stage("M2", downtime=[(2, 9)])]),
            CROSSED,
            {"time_limit": 0.01},
            "job '.' keeps the max_wait of stage 'M1'",
        ),
    ],
)
def test_what_cannot_be_is_refused(shop, plan, options, message):
    with pytest.raises(fs.InputError, match=message):
        fs.replan(shop, plan, **{"now": 2} | options)


def test_a_plan_on_another_clock_is_refused():
    shop = oven([4, 6]).replace(start="2027-03-01 06:00")
    result = replan(shop, PLAN, now=3)
    for today, now, message in [
        (shop, 2, "itself made at 2027-03-01 06:03"),
        (shop.replace(start="2027-03-02 06:00"), 3, "keep the shop's start"),
        (shop.replace(unit="hours"), 3, "use one unit"),
    ]:
        with pytest.raises(fs.InputError, match=message):
            fs.replan(today, result, now=now)


def first_plan(seed, jobs=None):
    shop = with_names(random_plant(seed, jobs=jobs))
    # Shifts make most plans too long for CP-SAT.
    for owner in [shop, *shop["stages"], *machines_of(shop)] if seed % 8 else []:
        owner.pop("shifts", None)
    try:
        return shop, fs.solve(build(shop), QUICK)
    except fs.InputError:
        return shop, None


def assert_promises(old, new, now, freeze):
    before, after = named(old), named(new)
    frozen = {key for key in before.keys() & after.keys() if now <= before[key][1] < now + freeze}
    for key, (machine, start, end) in after.items():
        was = before.get(key)
        if was and was[1] < now:
            assert (machine, start) == was[:2]
            assert end == was[2] if was[2] <= now else end >= now
            continue
        assert start >= now
        assert key not in frozen or machine == was[0]
        for other in frozen:
            if before[other][0] == machine and (key not in frozen or before[other][1] < was[1]):
                assert after[other][2] <= start
    moved = {(before[key], now) for key, now in after.items() if before.get(key, now) != now}
    assert {(was[2:], now[2:]) for was, now in new.moved} == moved


def may_have_no_plan(shop, error):
    waits = any(stage.get("max_wait") is not None for stage in shop["stages"])
    causes = ["pauses=False", "no machine '[^']*\\("] + ["max_wait"] * waits
    return any(re.search(cause, str(error)) for cause in causes)


def check_changes(seed, path):
    """Replan twice, and return how often there was a plan."""
    rng, (shop, plan) = random.Random(seed), first_plan(seed, jobs=3 + seed % 6)
    now = 0
    for turn in range(2 if plan else 0):
        now += rng.randint(0, int(plan.makespan) // 2 + 1) + rng.choice([0, 0, 0.25])
        freeze = rng.choice([0, 0, 3, 8.5])
        shop = changed(shop, now, 2 * seed + turn)
        try:
            today = build(shop)
            new = fs.replan(
                today, plan, rng.choice([QUICK, "auto"]), now=now, freeze=freeze, time_limit=0.005
            )
        except fs.InputError as error:
            if not may_have_no_plan(shop, error):
                raise
            return turn
        assert_promises(plan, new, now, freeze)
        verdict = fs.check(today, new)
        assert (verdict.faults, verdict.measures) == ((), new.measures)
        assert new.lower_bound <= new.value == new.measures[shop["objective"]]
        fs.write(new, path)
        plan = fs.read_result(path)
        assert (plan.schedule, plan.changeovers) == (new.schedule, new.changeovers)
    return 2 if plan else 0


def test_random_plants_keep_every_promise_twice_in_a_row(tmp_path):
    count = tries(16, 40)
    assert sum(check_changes(seed, tmp_path / "plan.json") for seed in range(count)) > 1.5 * count


def check_carrying_on(seed):
    rng, (shop, plan) = random.Random(seed), first_plan(seed, jobs=3 + seed % 6)
    now = 0
    for _ in range(2 if plan else 0):
        now += rng.randint(0, int(plan.makespan) // 2 + 1)
        new = fs.replan(
            plan.instance, plan, now=now, freeze=rng.choice([0, 5]), on_progress=lambda _: True
        )
        assert new.value <= plan.value
        assert fs.check(build(shop), new).faults == ()
        plan = new


def test_where_nothing_changed_even_the_first_answer_is_no_worse():
    for seed in range(tries(15, 30)):
        check_carrying_on(seed)


def tiny_case(seed, jobs):
    """Return a plant, its plan and a moment; or None for one that would be slow or unclear."""
    shop, plan = first_plan(seed, jobs=jobs)
    # A time of no length would leave open what a machine ran last.
    if plan is None or plan.makespan > 60 or any(o.start == o.end for o in plan.schedule):
        return None
    return shop, plan, random.Random(seed).randint(1, int(plan.makespan) // 2 + 1)


def least_value(today, plan, now, horizon, *, carry_on=False):
    """Ask CP-SAT for the best plan that respects the past, or that also keeps every turn."""
    counts = tables_of(plan.instance).machines
    numbers = [unit for count in counts for unit in range(count)]
    units = dict(zip(plan.instance.machine_names, numbers, strict=True))
    planned = {(o.job, o.stage, units[o.machine]): o.start for o in plan.schedule}
    since = {(c.job, c.stage, units[c.machine]): c.start for c in plan.changeovers}

    def hold(plant):
        model = plant.model
        for key, here in plant.chosen.items():
            if planned.get(key, now) < now:
                model.add(here == 1)
                model.add(plant.start[key[:2]] == planned[key])
                continue
            model.add(plant.start[key[:2]] >= now).only_enforce_if(here)
            model.add(plant.begins[key] >= min(since.get(key, now), now)).only_enforce_if(here)
            if carry_on:
                model.add(here == (key in planned))
        for one, other in combinations(plan.schedule, 2) if carry_on else []:
            if one.machine == other.machine:
                model.add(plant.start[one[:2]] <= plant.start[other[:2]])

    best = optimum(today, horizon, hold)
    return best and best.value


def against_the_optimum(seed):
    """Replan with one more job. Return the value and the least that respects the past."""
    if (case := tiny_case(seed, 3)) is None:
        return None
    shop, plan, now = case
    today = select(shop, [0, 1, 2, seed % 3])
    today["jobs"][3] = "rush"
    try:
        new = fs.replan(build(today), plan, now=now, time_limit=0.05)
    except fs.InputError:
        assert least_value(today, plan, now, 100) is None
        return None
    least = least_value(today, plan, now, int(new.makespan) + 40)
    assert new.lower_bound <= least <= new.value
    return new.value, least


def test_tiny_plants_never_beat_the_optimum_that_respects_the_past():
    pairs = list(filter(None, map(against_the_optimum, range(20))))
    assert len(pairs) > 10
    assert sum(value == least for value, least in pairs) >= 0.8 * len(pairs)


def against_carrying_on(seed):
    """After a breakdown, stop at the first answer. Return it and the value of carrying on."""
    if (case := tiny_case(seed, 5)) is None:
        return None
    shop, plan, now = case
    stage = shop["stages"][seed % len(shop["stages"])]
    stage["downtime"] = [*stage.get("downtime", []), (now, now + 5)]
    if (least := least_value(shop, plan, now, 120, carry_on=True)) is None:
        return None
    new = fs.replan(build(shop), plan, now=now, on_progress=lambda _: True)
    assert new.value <= least
    return new.value, least


def test_after_a_breakdown_even_the_first_answer_is_no_worse_than_carrying_on():
    assert len(list(filter(None, map(against_carrying_on, range(20))))) > 8


def blocking_line(seed):
    """Make up a line with parallel machines, no buffers and many visits of no length."""
    rng = random.Random(seed)
    times = [[rng.choice([0, 0, 1, 2]) for _ in range(3)] for _ in range(4)]
    stages = [fs.Stage(name, machines=rng.randint(1, 3), buffer=0) for name in "abc"]
    return fs.Instance(times, stages=stages, zero_skips=False, objective="flow-time")


@pytest.mark.parametrize("form", [None, "json", "csv", "xlsx"])
def test_a_job_may_wait_on_a_machine_that_others_passed_at_the_same_moment(form, tmp_path):
    # Both jobs pass the first stage at 0. The long one then stays there until 1.
    stages = [fs.Stage("a", buffer=0), "b"]
    smallest = fs.Instance([[0, 3], [0, 1]], stages=stages, zero_skips=False, objective="flow-time")
    for shop in [smallest, *map(blocking_line, range(tries(8, 300)))]:
        plan = given = fs.solve(shop, QUICK)
        if form:
            fs.write(plan, given := tmp_path / f"plan.{form}")
        for now in (1, 2):
            assert fs.check(shop, fs.replan(shop, given, QUICK, now=now)).faults == ()
