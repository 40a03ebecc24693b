"""What a planner is told, and the columns and sheets that show the rules."""

import csv
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

import flowshop as fs
from flowshop._model.clock import Clock
from flowshop._model.shop_clock import clock_of
from flowshop.report._durations import spoken
from flowshop.report._summary import findings, saving
from flowshop.report._text import to_text
from tests.support.changed_plants import with_names
from tests.support.random_plants import build, random_plant
from tests.support.soap_line import line, replanned

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture
def result():
    return fs.solve(line(), "neh")


def said(result):
    return findings(result, clock_of(result.instance))


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


@pytest.mark.parametrize(
    ("time", "unit", "words"),
    [
        (135, None, "135"),
        (8.5, "minutes", "8.5 minutes"),
        (120, "minutes", "2 h"),
        (135.4, "minutes", "about 2 h 15 min"),
        (4381, "minutes", "3 days 1 h 1 min"),
        (45, "hours", "45 hours"),
        (0.333333, "hours", "20 min"),
        (0.001, "hours", "0.001 hours"),
        (9, "days", "9 days"),
        (2.5, "days", "2 days 12 h"),
        (59, "seconds", "59 seconds"),
        (90, "seconds", "1 min 30 s"),
        (3629, "seconds", "about 1 h"),
    ],
)
def test_durations_read_as_people_say_them(time, unit, words):
    assert spoken(time, Clock(unit=unit)) == words


def test_working_time_is_not_counted_in_days():
    assert spoken(4381, Clock(unit="minutes"), working=True) == "73 h 1 min"


def test_the_answers(result):
    assert said(result)[:6] == [
        "2 of 3 jobs are late: B by 2 h 15 min and =C by 5 minutes.",
        "1 of them could not be on time even alone on the line: B (at least 15 minutes late).",
        "The bottleneck is mix: it works for 3 h 30 min of 4 h 10 min (84.0%), "
        "and changes over for 30 minutes.",
        "Changeovers take 30 minutes, all on mix.",
        "The order in the file takes 6 h 20 min; this plan saves 2 h 10 min (34.2%). "
        "In that order, 2 jobs are late and changeovers take 2 h 45 min.",
        "This plan does not aim at the due times: "
        'use --objective tardiness, or objective="tardiness".',
    ]
    assert "B  (late by 2 h 15 min)\n" in to_text(result, clock_of(result.instance))


@pytest.mark.parametrize("changes", [{"due": [999] * 3}, {"due": None}, {"objective": "late-jobs"}])
def test_the_aim_is_named_only_where_it_may_help(changes):
    words = " ".join(said(fs.solve(line(**changes), "neh")))
    assert "--objective" not in words
    assert ("No job is late." in words) == (changes.get("due") is not None)


def test_the_answers_stay_short():
    shop = fs.Instance(
        [[1]] * 2000, due=[0] * 1999 + [None], jobs=[f"{k:x>99}" for k in range(2000)]
    )
    late, hopeless, *_ = said(fs.solve(shop, time_limit=0))
    assert late.startswith("1,999 of 1,999 jobs with a due time are late: ")
    assert all(
        words.endswith(" and 1,996 more.") and len(words) < 350 for words in (late, hopeless)
    )


def test_a_replan_says_what_moved(result, tmp_path):
    again = replanned(result)
    text = to_text(again, clock_of(again.instance))
    assert "Moved:\n  B at fill: starts 1 h later, at 2027-03-01 11:00\n" in text
    assert "1 operation of 1 job moved against the earlier plan." in text
    assert "Carrying on as planned takes 5 h 10 min, the same as this plan." in text
    assert "in the file" not in text
    assert saving(again) is None
    unmoved = fs.replan(line(), result, "neh", now=200)
    assert said(unmoved)[0] == "Nothing moved against the earlier plan."
    fs.write(unmoved, tmp_path / "plan.xlsx")
    assert len(sheets(tmp_path / "plan.xlsx")["Moved"]) == 1


def test_the_frozen_csv(result, tmp_path):
    fs.write(result, path := tmp_path / "plan.csv")
    assert path.read_text() == (SAMPLES / "plan-v2.csv").read_text()
    assert fs.check(line(), SAMPLES / "plan-v2.csv").measures == result.measures
    rows = list(csv.DictReader(path.read_text().splitlines()))
    for title, total in {"changeover": 30, "paused": 30, "late_by": 140}.items():
        assert sum(int(row[title] or 0) for row in rows) == total


def test_the_frozen_workbook(result, tmp_path):
    again = replanned(result)
    fs.write(again, path := tmp_path / "plan.xlsx")
    book = sheets(path)
    assert book == sheets(SAMPLES / "plan-v2.xlsx")
    assert fs.check(again.instance, SAMPLES / "plan-v2.xlsx").measures == again.measures
    assert openpyxl.load_workbook(path).custom_doc_props["flowshop_format_version"].value == 2

    def at(hour, minute):
        return datetime(2027, 3, 1, hour, minute)

    assert list(book) == ["Summary", "Order", "Plan", "Due dates", "Moved", "mix", "fill"]
    assert book["Due dates"][1:] == [
        ("B", at(11, 10), at(7, 55), 195, 0, 195),
        ("=C", at(7, 55), at(7, 50), 5, 0, 5),
        ("A", at(7, 50), at(16, 0), 0, 490, None),
    ]
    assert book["Moved"][1:] == [
        ("B", "fill", "fill", "fill", at(10, 0), at(11, 0), at(10, 10), at(11, 10), 60)
    ]
    assert book["mix"][-1][-5:] == (30, 0, at(7, 30), "bleach", at(7, 55))


def test_a_due_time_off_the_calendar_is_no_obstacle(tmp_path):
    fs.write(fs.solve(line(due=[10**12, -(10**10), None]), "neh"), path := tmp_path / "plan.xlsx")
    assert [(row[0], row[2]) for row in sheets(path)["Due dates"][1:]] == [
        (job, None) for job in ("B", "A", "=C")
    ]


@pytest.mark.filterwarnings("ignore:no table of changeovers")
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_plans_under_any_rules_read_back(kind, tmp_path):
    path, read = tmp_path / f"plan.{kind}", 0
    for seed in range(6):
        try:
            result = fs.solve(shop := build(with_names(random_plant(seed))), "neh")
        except fs.InputError:
            continue
        fs.write(result, path)
        assert fs.check(shop, path).measures == result.measures, seed
        again = fs.replan(shop, path, "neh", now=3)
        fs.write(again, path)
        assert fs.check(shop, path).measures == again.measures, seed
        read += 1
    assert read > 3
