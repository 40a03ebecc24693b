"""Weighted sums, limits and plans with faults, through the command and in every report."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

import flowshop as fs
from tests.support.commands import run

SAMPLES = Path(__file__).parents[1] / "samples"
TABLE = "job,mix,fill,due\nA,3,2,5\nB,1,4,6\n"
SUM = ("--objective", "tardiness + 0,5*flow-time,makespan")
FAULT = "the plan's makespan is 7, but at_most allows 6"


@pytest.fixture(autouse=True)
def _desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("jobs.csv").write_text(TABLE)


def cells(path):
    return [row for sheet in openpyxl.load_workbook(path) for row in sheet.values]


def test_reports_give_the_sum_its_parts_and_the_limits():
    aims = (*SUM, "--at-most", "makespan=8", "--at-most", "late-jobs=1")
    files = [word for kind in ("json", "xlsx", "html", "svg") for word in ("-o", f"plan.{kind}")]
    done = run("solve", "jobs.csv", *aims, *files, "--convergence", "course.svg")
    # B, then A: they end at 5 and 7, so A is late by 2.
    printed = " ".join(done.stdout.split())
    assert (
        "Weighted sum: 8 Lower bound: 8 Gap: 0.00% Makespan: 7 Tardiness: 2 Flow time: 12"
        in printed
    )
    assert "At most: makespan=8, late-jobs=1" in printed
    assert ("Weighted sum", 8) in [row[:2] for row in cells("plan.xlsx")]
    result = fs.read_result("plan.json")
    for text in (printed, Path("plan.html").read_text(), result._repr_html_()):
        assert "proven best for its first aim: no schedule within the limits" in text
        assert "Weighted sum: tardiness + 0.5*flow-time." in text
    assert "makespan at most 8" in result.instance._repr_html_()
    assert "Weighted sum:" in run("check", "jobs.csv", "plan.xlsx", *aims).stdout
    assert json.loads(run("check", "jobs.csv", "plan.xlsx", *aims, "--json").stdout)["value"] == 8


def test_every_command_that_takes_an_objective_takes_limits():
    assert run("solve", "jobs.csv", "-o", "plan.csv").exit_code == 0
    tight = ("--at-most", "makespan=6")
    checked = run("check", "jobs.csv", "plan.csv", *tight)
    assert (checked.exit_code, checked.stdout.count(FAULT)) == (1, 1)
    again = run("replan", "jobs.csv", "plan.csv", "--now", 1, "--time-limit", 0.05, *tight)
    assert (again.exit_code, again.stdout.count(FAULT)) == (2, 1)
    run("generate", "--objective", "makespan + 2*flow-time", *tight, "-o", "shop.json")
    shop = fs.read("shop.json")
    assert (shop.objective, shop.at_most) == (("makespan + 2*flow-time",), {"makespan": 6})


def test_a_date_counts_from_the_option_start():
    options = ("--start", "2027-03-01 06:00", "--at-most", "makespan=2027-03-01 06:06")
    done = run("solve", "jobs.csv", *options)
    assert "it ends at 2027-03-01 06:07, after 2027-03-01 06:06" in done.stdout


def test_the_least_bad_plan_is_written_with_its_faults():
    files = [w for kind in ("json", "csv", "xlsx", "html", "png") for w in ("-o", f"plan.{kind}")]
    tight = ("--at-most", "makespan=6")
    done = run("solve", "jobs.csv", *tight, *files, "--convergence", "course.png")
    assert done.exit_code == 2
    assert done.stderr.startswith("Error: found no plan") and done.stderr.count("Error") == 1
    with pytest.raises(fs.NoPlan, match=FAULT) as caught:
        fs.read_result("plan.json")
    pages = [Path("plan.html").read_text(), caught.value.result._repr_html_()]
    for text in (done.stdout, *pages, str(cells("plan.xlsx"))):
        assert "This plan is not feasible: it has 1 fault." in text
        assert "at_most allows 6" in text
        assert "proven best" not in text
    with open("plan.csv") as file:
        assert [row["fault"] for row in csv.DictReader(file)] == [FAULT, "", "", ""]
    for library in ("pandas", "polars"):
        assert caught.value.result.to_frame(library)["fault"][0] == FAULT
    for name in ("plan.json", "plan.csv", "plan.xlsx"):
        assert run("check", "jobs.csv", name, *tight).exit_code == 1
        assert run("check", "jobs.csv", name).exit_code == 0
        assert run("replan", "jobs.csv", name, "--now", 1, "--method", "neh").exit_code == 0


def test_a_broken_rule_is_marked_at_its_operation():
    # A has left the oven by the time that packing opens again, and may not wait.
    oven, pack = fs.Stage("oven", max_wait=0), fs.Stage("pack", downtime=[(2, 9)])
    shop = fs.Instance([[4, 1]], jobs=["A"], stages=[oven, pack])
    with pytest.raises(fs.NoPlan, match="max_wait of stage 'oven'") as caught:
        fs.replan(shop, [(0, 0, "oven", 0, 4), (0, 1, "pack", 4, 5)], now=1, time_limit=0.05)
    fs.write(caught.value.result, "plan.csv")
    with open("plan.csv") as file:
        first, second = (row["fault"] for row in csv.DictReader(file))
    assert not first
    assert second.endswith("5 after it ends 'oven', but may wait at most 0")
    fs.write(caught.value.result, "plan.json")
    assert json.loads(Path("plan.json").read_text())["instance"]["format_version"] == 2
    with pytest.raises(fs.NoPlan) as again:
        fs.read_result("plan.json")
    assert again.value.faults == caught.value.faults


@pytest.mark.parametrize(
    ("sample", "feasible", "message"),
    [("no-plan-v3.json", True, "not feasible"), ("result-v3.json", False, "keeps every rule")],
)
def test_a_file_cannot_lie_about_its_faults(sample, feasible, message):
    document = json.loads((SAMPLES / sample).read_text()) | {"feasible": feasible}
    Path("plan.json").write_text(json.dumps(document))
    with pytest.raises(fs.InputError, match=message):
        fs.read_result("plan.json")
