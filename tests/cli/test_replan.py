"""``flowshop replan``, on a plan that is worked out by hand."""

import json

import pytest

import flowshop as fs
from tests.support.commands import PLAIN, run
from tests.support.edited_plans import at, small_plant

FORMS = ["plan.xlsx", "plan.csv", "plan.json"]
NOW = "2027-03-01 06:12"


@pytest.fixture
def replan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = fs.solve(small_plant(), "neh")
    assert [operation.machine for operation in result.schedule] == ["mix", "old", "mix", "new"]
    for name in FORMS:
        fs.write(result, name)

    def again(today, plan, *options, now=NOW, as_json=True):
        fs.write(today, "today.json")
        options = ("--now", now, "--time-limit", 0.05, *options, *["--json"] * as_json)
        done = run("replan", "today.json", plan, *options)
        return json.loads(done.stdout) if as_json and done.exit_code == 0 else done.output

    return again


def starts(document):
    return {(each["job"], each["stage"]): each["start_clock"] for each in document["schedule"]}


@pytest.mark.parametrize("plan", FORMS)
def test_a_breakdown_pauses_what_is_running(replan, plan):
    document = replan(small_plant(downtime=[(at(12), at(72))]), plan, "-o", "next.json")
    assert document["makespan"] == fs.read_result("next.json").makespan == 100
    [move] = [move for move in document["moved"] if move["job"] == "A"]
    assert (move["stage"], move["was"]["end"], move["is"]["machine"]) == ("fill", 40, "old")
    assert move["is"]["end_clock"] == "2027-03-01T07:40:00"


@pytest.mark.parametrize("plan", FORMS)
def test_a_machine_stays_set_up_for_an_order_that_was_deleted(replan, plan):
    assert starts(replan(small_plant("C"), plan))["C", "mix"] == "2027-03-01T06:17:00"


@pytest.mark.parametrize("plan", FORMS)
def test_a_moved_start_shifts_nothing(replan, plan):
    for minutes in (-60, 10):
        today = small_plant(start=at(minutes))
        assert "keep the shop's start at 2027-03-01 06:00" in replan(today, plan)
        assert replan(today, plan, "--start", "2027-03-01 06:00")["makespan"] == 45
    assert "before the shop's start" in replan(today, plan, "--plan-times", "clock")
    placed = replan(small_plant(start=at(-60)), plan, "--plan-times", "clock")
    assert (starts(placed)["A", "fill"], placed["makespan"]) == ("2027-03-01T06:10:00", 105)


@pytest.mark.parametrize("freeze", ["60", "1h", "1:00", "60 min"])
def test_the_account_gives_now_and_the_frozen_period(replan, freeze):
    printed = replan(small_plant("ABC"), "plan.csv", "--freeze", freeze, now="12", as_json=False)
    assert f"By {NOW}, 2 operations had begun. Turns are frozen until 2027-03-01 07:12." in printed


def test_a_frozen_order_keeps_its_turn(replan):
    today = small_plant("ABC", due=[None, None, 0], objective="tardiness")
    assert replan(today, "plan.json")["value"] == 27
    assert replan(today, "plan.json", "--freeze", "10")["value"] == 45


@pytest.mark.parametrize("plan", FORMS)
def test_the_plan_that_is_read_is_never_overwritten(replan, tmp_path, plan):
    before = (tmp_path / plan).read_bytes()
    assert "choose another name" in replan(small_plant(), plan, "-o", tmp_path / plan)
    assert (tmp_path / plan).read_bytes() == before


@pytest.mark.parametrize("now", ["06:12", "2027-03-01", "01/03/2027 06:12", "soon", "-1"])
def test_an_unclear_now_is_refused(replan, now):
    assert "--now is" in replan(small_plant(), "plan.json", now=now)


def test_a_plain_table_takes_its_start_from_the_option(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text(PLAIN)
    start = ("--start", "2027-03-01 06:00")
    run("solve", "orders.csv", *start, "-o", "plan.json")
    again = ("replan", "orders.csv", "plan.json", "--json", "--now")
    assert json.loads(run(*again, NOW, *start).stdout)["makespan"] == 45
    assert json.loads(run(*again, "12").stdout)["moved"] == []
    assert "with --start" in run(*again, NOW).stderr
    assert "the plan counts from" in run(*again, NOW, "--start", "2027-03-01 05:00").stderr
    assert "add --unit" in run(*again, "12", "--freeze", "1h").stderr
