"""Each rule of the checker can fail, and says which job, machine and time are at fault."""

import pytest

import flowshop as fs
from flowshop._verify.judge import judge_schedule
from flowshop._verify.matching import Entry
from flowshop._verify.terms import MILLION
from tests.support.feasible import InfeasibleError, require_feasible

SHOP = fs.Instance([[2, 3], [4, 1]])
PLAN = [(0, 0, "M1", 0, 2), (1, 0, "M1", 2, 6), (0, 1, "M2", 2, 5), (1, 1, "M2", 6, 7)]


def changed(place, steps):
    return [*PLAN[:place], *steps, *PLAN[place + 1 :]]


@pytest.mark.parametrize(
    ("place", "steps", "fault"),
    [
        (0, [(0, 0, "M1", -1, 1)], "before the plan begins at 0"),
        (0, [(0, 0, "M1", 0, 1)], "lasts 1, but takes 2"),
        (0, [], "is missing"),
        (2, [(0, 1, "M2", 1, 4)], "before it leaves"),
        (2, [(0, 1, "M3", 2, 5)], "belongs on 'M2'"),
        (2, [(0, 1, "M1", 2, 5)], "belongs on 'M2'"),
        (1, [(1, 0, "M1", 1, 5)], "while job 'J1' is there"),
        (2, [(0, 1, "M2", 7, 10)], "overtakes"),
        (3, [(1, 1, "M2", 7, 8)], "ends at 8"),
    ],
)
def test_each_fault_of_a_result_is_caught(place, steps, fault):
    require_feasible(SHOP, PLAN, [0, 1], 7)
    with pytest.raises(InfeasibleError, match=fault):
        require_feasible(SHOP, changed(place, steps), [0, 1], 7)


def test_a_result_needs_a_whole_sequence():
    with pytest.raises(InfeasibleError, match="every job once"):
        require_feasible(SHOP, PLAN, [0, 0], 7)


@pytest.mark.parametrize(
    ("place", "steps", "expected"),
    [
        (0, [(0, 0, "M1", -1, 1)], ("start", "J1", "M1", -MILLION)),
        (0, [(0, 0, "m1", 0, 1)], ("length", "J1", "M1", 0)),
        (0, [], ("missing", "J1", None, None)),
        (0, [PLAN[0], PLAN[0]], ("repeat", "J1", "M1", 0)),
        (2, [(0, 1, "", 1, 4)], ("route", "J1", "M2", MILLION)),
        (2, [(0, 1, "{0}", 2, 5)], ("machine", "J1", "{0}", 2 * MILLION)),
        (1, [(1, 0, "M1", 1, 5)], ("overlap", "J2", "M1", MILLION)),
    ],
)
def test_a_fault_has_its_rule_job_machine_and_time(place, steps, expected):
    entries = [
        Entry("{row}", SHOP.jobs[job], SHOP.stages[stage], machine, start * MILLION, end * MILLION)
        for job, stage, machine, start, end in changed(place, steps)
    ]
    assert [fault[:4] for fault in judge_schedule(SHOP, entries).faults] == [expected]
