"""A plan as a pandas or Polars frame."""

import csv
import sys
from datetime import datetime, timedelta, timezone

import pandas as pd
import polars as pl
import pytest

import flowshop as fs
from tests.support import chart_plans as plans

both = pytest.mark.parametrize("library", ["pandas", "polars"])


def column(frame, title):
    return [None if pd.isna(cell) else cell for cell in frame[title].to_list()]


@both
def test_the_frame_says_what_the_csv_file_says(library, tmp_path):
    result = plans.ruled()
    fs.write(result, tmp_path / "plan.csv")
    titles, *rows = csv.reader((tmp_path / "plan.csv").read_text().splitlines())
    frame = result.to_frame(library)
    assert isinstance(frame, {"pandas": pd.DataFrame, "polars": pl.DataFrame}[library])
    assert list(frame.columns) == titles
    for title, cells in zip(titles, zip(*rows, strict=True), strict=True):
        read = str if title in ("job", "stage", "machine", "family") else int
        read = datetime.fromisoformat if title.endswith("_clock") else read
        assert column(frame, title) == [read(cell) if cell else None for cell in cells]
    assert [time for time in column(frame, "changeover_start") if time] == [2]


@both
@pytest.mark.parametrize(
    ("start", "ends"),
    [
        ("2027-03-28 00:30 Europe/Berlin", ["01:30+0100", "03:30+0200", "04:30+0200"]),
        ("2027-10-31 01:30 Europe/Berlin", ["02:30+0200", "02:30+0100", "03:30+0100"]),
        ("2027-03-28 00:30-03:00", ["01:30-0300", "02:30-0300", "03:30-0300"]),
        ("2027-03-28 00:30", ["01:30", "02:30", "03:30"]),
    ],
)
def test_timestamps_follow_the_zone(library, start, ends):
    result = fs.solve(fs.Instance([[1]] * 3, start=start, unit="hours"), "neh")
    frame = result.to_frame(library)
    assert [f"{end:%H:%M%z}" for end in column(frame, "end_clock")] == ends
    assert fs.check(result.instance, frame).measures["makespan"] == 3


@both
def test_an_offset_of_half_an_hour_keeps_the_moment(library):
    start = datetime(2027, 3, 1, 6, tzinfo=timezone(timedelta(hours=5.5)))
    frame = fs.solve(fs.Instance([[0.25]], start=start), "neh").to_frame(library)
    assert column(frame, "end_clock") == [start + timedelta(seconds=15)]
    assert column(frame, "end") == [0.25]


@both
def test_types_do_not_depend_on_the_plan(library):
    def types(times, due):
        shop = fs.Instance(times, due=due, start="2027-03-01 06:00 Europe/Rome")
        return list(map(str, fs.solve(shop, "neh").to_frame(library).dtypes))

    assert types([[0, 0]], [5]) == types([[1, 2]], [5]) == types([[1, 2]], [10**12])


@both
def test_check_and_replan_take_the_frame(library):
    for result in (plans.awkward(), plans.awkward_rules(), plans.drawn(6, (2, 1))):
        shop, frame = result.instance, result.to_frame(library)
        assert set(column(frame, "job")) == set(shop.jobs)
        assert fs.check(shop, frame).measures == result.measures
        by_frame, by_result = (fs.replan(shop, plan, "neh", now=6) for plan in (frame, result))
        assert by_frame.schedule == by_result.schedule


def test_an_edit_to_the_frame_is_judged():
    result = plans.ruled()
    frame = result.to_frame()
    frame.loc[0, ["start_clock", "end_clock"]] += timedelta(hours=1)
    with pytest.raises(fs.InputError, match=r"row 1: the numbers .* disagree with the clock times"):
        fs.check(result.instance, frame)
    assert not fs.check(result.instance, frame.drop(columns=["start", "end"])).feasible
    assert fs.check(result.instance, frame.drop(columns=["start_clock", "end_clock"])).feasible
    frame["start_clock"] = frame["end_clock"] = "soon"
    with pytest.warns(UserWarning, match="the plan"):
        fs.check(result.instance, frame)
    with pytest.warns(UserWarning, match="the plan"):
        fs.replan(result.instance, frame, "neh", now=0)
    with pytest.raises(fs.InputError, match="give it the columns job, stage"):
        fs.check(result.instance, frame[["job", "end"]])


def test_a_wrong_or_missing_library_is_named(monkeypatch):
    with pytest.raises(fs.InputError, match="library is 'arrow'; choose one of pandas, polars"):
        plans.small().to_frame("arrow")
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(fs.InputError, match=r'needs polars; install it with: .*"polars>=1"'):
        plans.small().to_frame("polars")
