"""The checker under releases, changeovers, waits and buffers, against plain references."""

import random
from collections import Counter
from itertools import combinations, pairwise

import pytest

import flowshop as fs
from tests.support.effort import tries
from tests.support.feasible import InfeasibleError, require_feasible
from tests.support.ruled_shops import RULES, build, exact, plain, random_shop, timing


def operations(starts, given):
    return [
        (job, stage, None, plain(start), plain(start + exact(given["times"][job][stage])))
        for (job, stage), start in starts.items()
    ]


def cases(seeds):
    for seed in seeds:
        given, rng = random_shop(seed), random.Random(seed)
        order = rng.sample(range(len(given["times"])), len(given["times"]))
        yield seed, given, order, timing(given, order)


def test_orders_and_their_schedules_have_the_measures_of_the_reference():
    broken = 0
    for seed, given, order, timed in cases(range(tries(120, 500))):
        shop = build(given)
        verdict = fs.check(shop, order)
        if timed is None:
            broken += 1
            assert {fault.rule for fault in verdict.faults} == {"max_wait"}, seed
            assert (verdict.feasible, verdict.measures) == (False, {})
            continue
        measures = {aim: plain(value) for aim, value in timed.measures.items()}
        assert verdict == fs.Verdict((), measures), seed
        listed = operations(timed.starts, given)
        assert fs.check(shop, listed) == verdict, seed
        assert fs.check(shop, listed[::-1]).feasible, seed
    assert 0 < broken < tries(24, 100)


def test_no_operation_of_an_earliest_schedule_can_start_sooner():
    caught = Counter()
    for seed, given, _, timed in cases(range(tries(100, 250))):
        shop = build(given)
        if timed is None or any(0 in row for row in given["times"]):
            continue
        for visit, start in timed.starts.items():
            sooner = timed.starts | {visit: start - exact(0.001)}
            faults = fs.check(shop, operations(sooner, given)).faults
            assert faults, (seed, visit)
            caught.update({fault.rule for fault in faults})
    assert all(caught[rule] >= 5 for rule in RULES), caught


def keeps_the_rules(given, starts):
    """Judge a plan of whole, positive times by counting who is where at every moment."""
    times, stages, labels = given["times"], given["stages"], given.get("dedicated", {})
    ends = {(job, stage): start + times[job][stage] for (job, stage), start in starts.items()}
    onward = {a: b for a, b in pairwise(sorted(starts)) if a[0] == b[0]}

    def rule(name, job, stage, default):
        value = stages[stage].get(name)
        value = value[job] if isinstance(value, list) else value
        return default if value is None else value

    arrives = {visit: max(given.get("release", [0] * len(times))[visit[0]], 0) for visit in starts}
    for visit, later in onward.items():
        arrives[later] = ends[visit] + rule("min_wait", *visit, 0)
        if starts[later] - ends[visit] > rule("max_wait", *visit, 10**9):
            return False
    queues = {}
    for job, stage in sorted(starts, key=starts.get):
        queues.setdefault((stage, stage in labels and labels[stage][job]), []).append((job, stage))
    for (stage, _), queue in queues.items():
        preparations = timing(given | {"stages": _preparing(stages)}, [j for j, _ in queue])[2]
        begins = {visit: starts[visit] - preparations[visit] for visit in queue}
        needed = begins if stages[stage].get("setup_needs_job") else starts
        if begins[queue[0]] < 0 or any(needed[visit] < arrives[visit] for visit in queue):
            return False
        if any(begins[later] < ends[visit] for visit, later in combinations(queue, 2)):
            return False
        pushed_off = [(begins[b], starts[onward[a]]) for a, b in pairwise(queue) if a in onward]
        waiting = Counter(moment for span in pushed_off for moment in range(*span))
        if max(waiting.values(), default=0) > stages[stage].get("buffer", len(times)):
            return False
    return True


def _preparing(stages):
    return [{key: s[key] for key in ("changeovers", "setups") if key in s} for s in stages]


def test_disturbed_plans_are_judged_as_a_count_of_every_moment_judges_them():
    outcomes, count = Counter(), tries(100, 300)
    for seed in range(count):
        given, rng = random_shop(seed, jobs=4, stages=3, decimals=False), random.Random(seed)
        given["times"] = [[time if time != 0 else 1 for time in row] for row in given["times"]]
        if (timed := timing(given, range(4))) is None:
            continue
        shop = build(given | {"overtaking": True})
        for _ in range(5):
            # Delaying the rest of a job's route by much lets other jobs overtake it.
            (job, stage), delay = rng.choice(list(timed.starts)), rng.choice([-1, 1, 2, 5, 60])
            starts = {
                (j, s): start + delay * (j == job and s >= stage)
                for (j, s), start in timed.starts.items()
            }
            feasible = keeps_the_rules(given, starts)
            assert fs.check(shop, operations(starts, given)).feasible == feasible, seed
            outcomes[feasible] += 1
    assert min(outcomes[True], outcomes[False]) > count * 2 / 3


def two_stages(cut=None, sew=None, **more):
    stages = [fs.Stage("cut", **cut or {}), fs.Stage("sew", **sew or {})]
    return fs.Instance([[1, 4]] * 3, jobs=["A", "B", "C"], stages=stages, **more)


PLAN = [
    *[(job, "cut", "cut", start, start + 1) for job, start in zip("ABC", (0, 1, 2), strict=True)],
    *[(job, "sew", "sew", start, start + 4) for job, start in zip("ABC", (2, 7, 12), strict=True)],
]


@pytest.mark.parametrize(
    ("tight", "too_tight", "fault", "words"),
    [
        ({"release": [0, 1, 2]}, {"release": [0, 1, 2.5]}, ("release", "C", "cut", 2), "at 2.5"),
        (
            {"sew": {"changeovers": 1}},
            {"sew": {"changeovers": {("A", "B"): 2, ("C", "B"): 9}}},
            ("changeovers", "B", "sew", 7),
            "a changeover of 2 after job 'A' ends there at 6",
        ),
        (
            {"sew": {"setups": [2, 1, 1]}},
            {"sew": {"setups": [3, 1, 1]}},
            ("setups", "A", "sew", 2),
            "a setup of 3 after the plan begins at 0",
        ),
        (
            {"sew": {"setups": 1, "setup_needs_job": True}},
            {"sew": {"setups": [2, 1, 1], "setup_needs_job": True}},
            ("setup_needs_job", "A", "sew", 2),
            "until it arrives at 1",
        ),
        ({"cut": {"min_wait": 1}}, {"cut": {"min_wait": 2}}, ("min_wait", "A", "sew", 2), "wait 2"),
        ({"cut": {"max_wait": 9}}, {"cut": {"max_wait": 8}}, ("max_wait", "C", "sew", 12), "st 8"),
        ({"cut": {"buffer": 1}}, {"cut": {"buffer": 0}}, ("buffer", "A", "cut", 1), "no buffer"),
    ],
    ids=RULES,
)
def test_a_fault_names_its_rule_job_machine_and_time(tight, too_tight, fault, words):
    assert fs.check(two_stages(**tight), PLAN).feasible
    faults = fs.check(two_stages(**too_tight), PLAN).faults
    assert faults[0][:4] == fault
    assert words in faults[0].message
    assert {found.rule for found in faults} == {fault[0]}


def test_a_result_is_held_to_its_value():
    shop = two_stages(due=[5, 5, 5], objective="tardiness")
    result = fs.solve(shop, "neh")
    claims = (shop, result.schedule, result.sequence.tolist(), result.makespan)
    require_feasible(*claims, 12)
    with pytest.raises(InfeasibleError, match="the tardiness is 12"):
        require_feasible(*claims, 11)


def test_a_result_is_judged_by_name_against_a_changed_shop():
    result = fs.solve(two_stages())
    assert not fs.check(two_stages(release=[1, 1, 1]), result)
    assert fs.check(two_stages(due=[0, 0, 0]), result).measures["tardiness"] == 5 + 9 + 13


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (None, "give a result"),
        ({"job": ["A"]}, "give a result"),
        ([("A", "cut", 0, 1)], r"plan\[0\].*give its job"),
        ([(3, 0, None, 0, 1)], "index from 0 to 2"),
        ([(0, 0, None, float("nan"), 1)], "give a number"),
        ([{"job": "A", "stage": "cut"}], "the start is None"),
        ("absent.csv", "absent.csv"),
    ],
)
def test_what_is_no_plan_is_refused(plan, message):
    with pytest.raises(fs.InputError, match=message):
        fs.check(two_stages(), plan)
