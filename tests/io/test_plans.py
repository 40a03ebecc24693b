"""A plan spells its times as a table does. All the data is made up."""

import io
import json

import pytest

import flowshop as fs
from tests.support.commands import run
from tests.support.workbooks import xlsx

NINETY_MINUTES = ["1h30", "1 h 30 min", "90 min", "1.5 h", "1,5 Std", "5400 s", "1:30", "PT1H30M"]


@pytest.fixture
def check(tmp_path):
    def judge(plan, *options, time=90):
        (tmp_path / "shop.csv").write_text(f"job;cut\nA;{time}\n")
        if isinstance(plan, str):
            plan = f"job;stage;start;end\nA;cut;{plan}\n".encode()
        done = run("check", tmp_path / "shop.csv", "-", "--json", *options, stdin=plan)
        return done.stderr if done.exit_code == 2 else json.loads(done.stdout)["makespan"]

    return judge


@pytest.mark.parametrize("time", NINETY_MINUTES)
def test_a_time_means_the_same_in_a_table_and_in_a_plan(check, time):
    assert fs.read(io.BytesIO(f"job;cut\nA;{time}\n".encode())).times.item() == 90
    assert check(f"0;{time}") == 90
    assert check(f"{time};3 h") == 180
    assert check(f"0;{time}", "--unit", "hours", time=1.5) == 1.5


def test_only_what_looks_like_a_time_of_day_counts_from_midnight(check):
    assert check("6:30;8:00", "--start", "06:00") == check("6h30;8h00", "--start", "06:00") == 120
    assert check("30 min;2 h", "--start", "06:00") == 120
    assert check("0;1 h 30 min", "--start", "06:00") == 90
    assert "mixes times of day with durations" in check("30 min;8:00", "--start", "06:00")


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ("30;2 h", "row 2, end: the plan mixes durations with numbers (row 2, start)"),
        ("0;2027-03-01 06:00", "mixes"),
        ("0;1,500 h", "--decimal"),
        ("0;90 kg", "row 2, end: '90 kg' is not a time"),
    ],
)
def test_a_time_in_doubt_is_refused(check, times, message):
    assert message in check(times)


def test_long_numbers_stay_exact(check):
    assert check("123456789012345.000001;123456789012435.000002") is None
    assert check("123456789012345.000001;123456789012435.000001") is not None


def test_a_sheet_is_chosen_by_name_or_number(check):
    header = ["job", "stage", "start"]
    book = xlsx({"Early": [header, ["A", "cut", 0]], "Late": [header, ["A", "cut", 10]]})
    assert "plan the same operation" in check(book)
    assert check(book, "--plan-sheet", "late") == check(book, "--plan-sheet", "2") == 100
    assert "for --plan-sheet, give a number from 1 or one of" in check(book, "--plan-sheet", "3")
    assert "leave out --plan-sheet" in check("0;90", "--plan-sheet", "1")
