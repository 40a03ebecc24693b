"""Reports and the command on plants: names, working time, clocks and overtaking."""

import json

import pytest

import flowshop as fs
from flowshop._model.shop_clock import clock_of
from flowshop.report import _machine_loads, _operations, _overviews, _summary
from tests.support.commands import run

# The clocks in Berlin go from 02:00 to 03:00 in this night.
START = "2027-03-28 00:00"
CROSSING = "job,a,b,c,d\nA,1,4,4,1\nB,4,1,1,4\n"


def night(start=START):
    """The oven has a setup from 0 to 1, and bakes from 1 to 7 with a pause from 2 to 5."""
    ovens = [fs.Machine("oven", times=[3], setups=1), fs.Machine("spare", times=[None])]
    bake = fs.Stage("bake", machines=ovens, downtime=[(2, 5)])
    return fs.Instance([[9, 3]], stages=[bake, "pack"], unit="hours", start=start)


@pytest.fixture
def shop_file(tmp_path):
    fs.write(night(), tmp_path / "shop.json")
    return tmp_path / "shop.json"


def test_loads_and_work_lists_count_working_time_only(tmp_path):
    result = fs.solve(night(), "neh")
    assert _machine_loads.loads(result) == [
        ("oven", 1, 3, 3, 3 / 7, 1, 3),
        ("spare", 0, 0, 7, 0, 0, 3),
        ("pack", 1, 3, 7, 0.3, 0, 0),
    ]
    clock = clock_of(result.instance)
    assert "oven: it works for 3 of 7 hours of working time" in _summary.bottleneck(result, clock)
    _, titles, row = _operations.work_lists(result, clock)[0].rows
    lengths = dict(zip(titles[6:10], row[6:10], strict=True))
    expected = {"duration": 3, "idle before": 0, "changeover before": 1, "paused": 3}
    assert lengths == {f"{title} (hours)": length for title, length in expected.items()}
    assert _overviews.summary(result, clock).rows[-3] == ["oven", 1, 3, 3, 3 / 7, 1, 3]
    fs.write(result, tmp_path / "plan.html")
    assert "<th>Stopped (hours)</th>" in (tmp_path / "plan.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "ends"),
    [
        ([], "2027-03-28 10:00\n"),
        (["--time-zone", "Europe/Berlin"], "2027-03-28 11:00+02:00"),
        (["--start", "2027-03-29 06:00"], "2027-03-29 16:00\n"),
        (["--start", "2027-03-29 06:00Z", "--time-zone", "Asia/Tokyo"], "2027-03-30 01:00+09:00"),
    ],
)
def test_the_command_keeps_the_shops_own_clock(shop_file, tmp_path, options, ends):
    plans = [tmp_path / f"plan.{suffix}" for suffix in ("csv", "xlsx", "json")]
    outputs = [part for plan in plans for part in ("-o", plan)]
    printed = run("solve", shop_file, "--method", "neh", *options, *outputs).stdout
    assert ends in printed
    assert "10 hours" in printed
    for plan in plans:
        assert "The plan is feasible" in run("check", shop_file, plan, *options).stdout
    assert fs.read_result(plans[-1]).makespan == 10


@pytest.mark.parametrize("day", ["", "2027-03-28 "])
def test_a_plan_in_wall_clock_times_follows_summer_time(tmp_path, day):
    rows = f"J1,oven,{day}01:00,{day}08:00\nJ1,pack,{day}08:00,{day}11:00\n"
    (tmp_path / "plan.csv").write_text("job,machine,start,end\n" + rows)
    assert fs.check(night(f"{START} Europe/Berlin"), tmp_path / "plan.csv").faults == ()
    assert not fs.check(night(), tmp_path / "plan.csv")


def test_a_start_that_only_labels_times_leaves_the_format_as_it_was():
    options = ["--start", START, "--time-zone", "Europe/Berlin", "--json"]
    document = json.loads(run("solve", "-", *options, stdin=CROSSING).stdout)
    assert (document["format_version"], document["start_clock"]) == (1, "2027-03-28T00:00:00+01:00")
    for zone, words in ("Europe/Berlin", "add --start"), ("Europe/Atlantis", "is not known"):
        assert words in run("solve", "-", "--time-zone", zone, stdin=CROSSING).stderr


def test_the_summary_names_overtaking_where_it_may_help():
    assert "--overtaking" in run("solve", "-", stdin=CROSSING).stdout
    assert "--overtaking" not in run("solve", "-", stdin="job,a,b\nA,1,4\nB,4,1\n").stdout
    options = ["--overtaking", "--time-limit", 0.05]
    assert "--overtaking" not in run("solve", "-", *options, stdin=CROSSING).stdout
    document = json.loads(run("solve", "-", *options, "--json", stdin=CROSSING).stdout)
    assert document["instance"]["overtaking"] is True
