"""Paths, clocks and summaries: what all outputs share."""

import errno
import os
import sys
from dataclasses import replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

import flowshop as fs
from flowshop._model.clock import Clock, number
from flowshop.report import _machine_loads, _summary
from flowshop.report._write import check_writable


@pytest.fixture
def result():
    return fs.solve(fs.Instance([[0.3, 0.2], [0.1, 0.4]]))


@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("a.CSV", b"job,stage"),
        ("a.xlsx", b"PK"),
        ("a.json", b"flowshop-result"),
        ("a.html", b"<html"),
        ("a.png", b"\x89PNG"),
        ("a.svg", b"<svg"),
        ("a.pdf", b"%PDF"),
    ],
)
def test_the_extension_picks_the_form(result, name, mark, tmp_path):
    fs.write(result, str(tmp_path / name), start="2027-03-01", unit="hours")
    assert mark in (tmp_path / name).read_bytes()[:1000]
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("plan.txt", "end it in .csv"),
        ("absent/plan.csv", "folder is missing"),
        ("folder.csv", "not an ordinary file"),
        ("x" * 300 + ".csv", "cannot be written"),
        ("a\0.csv", "null character"),
        ("jobs.csv", "is the input"),
        ("folder.csv/../jobs.csv", "is the input"),
        ("link.csv", "is the input"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_bad_path_is_found_before_solving(name, message, tmp_path):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "jobs.csv").touch()
    os.link(tmp_path / "jobs.csv", tmp_path / "link.csv")
    with pytest.raises(fs.InputError, match=message):
        check_writable(tmp_path / name, inputs=["-", tmp_path / "jobs.csv"])


def test_what_can_be_known_early_is(monkeypatch, tmp_path):
    with pytest.raises(fs.InputError, match="a cell holds"):
        check_writable(tmp_path / "a.xlsx", instance=fs.Instance([[1]], jobs=["x" * 40_000]))
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(fs.InputError, match=r"pip install .*matplotlib"):
        check_writable(tmp_path / "a.png")
    check_writable(tmp_path / "a.html")
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_file(result, monkeypatch, tmp_path):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "plan.csv"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(fs.InputError, match="No space left"):
        fs.write(result, path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and permissions")
def test_a_replaced_file_keeps_its_link_and_permissions(result, tmp_path):
    path, link = tmp_path / "plan.csv", tmp_path / "link.csv"
    path.touch(0o600)
    link.symlink_to(path)
    fs.write(result, link)
    assert link.is_symlink()
    assert (path.stat().st_mode & 0o777, path.read_text()[:3]) == (0o600, "job")


def test_wrong_arguments(result, tmp_path):
    for subject, path, options, message in [
        ("plan.csv", result, {}, "a result or an instance"),
        (result, 3, {}, "path is 3"),
        (result.instance, tmp_path / "a.png", {}, "solve it"),
        (result, tmp_path / "a.png", {"chart": "pie"}, "gantt, convergence"),
        (result, tmp_path / "a.csv", {"chart": "convergence"}, "is a picture"),
        (result, tmp_path / "a.csv", {"unit": "weeks"}, "unit is 'weeks'"),
        (result, tmp_path / "a.csv", {"start": "01/03/2027"}, "year first"),
        (result, tmp_path / "a.csv", {"start": "9999-12-31 23:59", "unit": "days"}, "9999"),
    ]:
        with pytest.raises(fs.InputError, match=message):
            fs.write(subject, path, **options)


@pytest.mark.parametrize(
    ("start", "unit", "time", "label"),
    [
        ("2028-02-28 6:00", "days", 1.5, "2028-02-29 18:00"),
        (date(2027, 3, 1), None, 90.5, "2027-03-01 01:30:30"),
        ("2027-03-01T06:00Z", "seconds", 0.25, "2027-03-01 06:00:00.250+00:00"),
        ("2027-03-01", "hours", 0.1, "2027-03-01 00:06"),
        (None, "hours", 0.000001, "0.000001"),
        # Paris skips from 02:00 to 03:00 on this night.
        (
            datetime(2027, 3, 28, 1, tzinfo=ZoneInfo("Europe/Paris")),
            "hours",
            2,
            "2027-03-28 04:00+02:00",
        ),
    ],
)
def test_clock_labels(start, unit, time, label):
    assert Clock(start, unit).label(time) == label


def test_numbers_are_plain():
    assert [number(n) for n in (0.0, 100.0, 1e-5, 2**60)] == ["0", "100", "0.00001", str(2**60)]


def test_loads_and_saving_are_exact(result):
    assert [load[:4] for load in _machine_loads.loads(result)] == [
        ("M1", 2, 0.4, 0.3),
        ("M2", 2, 0.6, 0.1),
    ]
    assert _machine_loads.busiest(result).machine == "M2"
    assert _summary.saving_in_words(result, Clock(unit="hours")) == (
        "The order in the file takes 54 min; this plan saves 12 min (22.2%)."
    )


def test_a_plan_worse_than_the_file_says_so():
    best = fs.solve(fs.Instance([[1, 4], [3, 2]]))
    ticks = best._ticks._replace(makespan=9, value=9)
    result = replace(best, sequence=best.sequence[::-1].copy(), _ticks=ticks)
    assert "takes 7; this plan is longer by 2" in _summary.saving_in_words(result)
    assert "not proven best" in _summary.verdict(result)
