"""``flowshop check`` judges what a planner has edited, and never a stale copy in silence."""

import json
import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

import flowshop as fs
from tests.support.commands import run
from tests.support.edited_plans import Book, at, small_plant

HEADER = "job,stage,machine,start,end,start_clock,end_clock\n"
ROWS = [("A", "mix", "mix", 0, 10), ("A", "fill", "old", 10, 40), ("B", "mix", "mix", 15, 35)]
LATER = {
    "clock times": {"start_clock": at(60), "end_clock": at(70)},
    "numbers": {"start": 60, "end": 70},
}


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    path = tmp_path_factory.mktemp("solved") / "plan.xlsx"
    result = fs.solve(small_plant(), "neh")
    assert result.makespan == 45
    fs.write(result, path)
    fs.write(result.instance, path.with_name("shop.json"))
    return path


@pytest.fixture
def book(solved):
    return Book(solved)


@pytest.fixture
def check(tmp_path, solved):
    def judge(plan, *options, shop=None, as_json=True):
        if shop:
            fs.write(shop, tmp_path / "shop.json")
        shop_file = (tmp_path if shop else solved.parent) / "shop.json"
        path = tmp_path / "plan"
        plan.save(path) if isinstance(plan, Book) else path.write_text(plan)
        done = run("check", shop_file, path, *options, *["--json"] * as_json)
        if done.exit_code == 2 or not as_json:
            return done.output
        return {"checks": []} | json.loads(done.stdout)

    return judge


def filler_of(book, job):
    return book.row("Plan", job, "fill")[2]


def csv(numbers=(35, 45), clock=(35, 45), form="%Y-%m-%d %H:%M"):
    """The plan, with these times for filling B."""
    rows = [(*row, *row[3:]) for row in ROWS] + [("B", "fill", "new", *numbers, *clock)]
    spelled = ([*row[:5], *(t if t == "" else f"{at(t):{form}}" for t in row[5:])] for row in rows)
    return HEADER + "".join(",".join(map(str, row)) + "\n" for row in spelled)


def outcome(verdict):
    return verdict["makespan"], verdict["checks"]


def test_an_untouched_or_sorted_plan_draws_no_doubt(check, book):
    assert outcome(check(book)) == (45, [])
    book["Plan"][1:] = book["Plan"][:0:-1]
    assert outcome(check(book)) == (45, [])


@pytest.mark.parametrize("form", LATER)
@pytest.mark.parametrize("in_list", [False, True])
def test_the_copy_that_was_edited_is_judged(check, book, form, in_list):
    book.edit(*((filler_of(book, "B"), "B") if in_list else ("Plan", "B", "fill")), **LATER[form])
    verdict = check(book)
    assert verdict["makespan"] == 70
    assert f"the {form} are read" in verdict["checks"][-1]


def test_a_cleared_end_is_worked_out(check, book):
    book.edit("Plan", "B", "fill", start_clock=at(60), end_clock="")
    assert check(book)["makespan"] == 70
    assert check(csv(numbers=(35, 99), clock=(35, "")))["makespan"] == 45


def test_a_fault_names_rule_job_machine_and_clock_time(check, book):
    book.edit("Plan", "B", "mix", start_clock=at(12), end_clock=at(32))
    assert check(book)["fault_details"] == [
        {"rule": "changeovers", "job": "B", "machine": "mix", "time": 12}
        | {"time_clock": "2027-03-01 06:12"}
    ]
    printed = check(book, as_json=False)
    assert "Rule changeovers, job 'B', machine 'mix', at 2027-03-01 06:12:\n" in printed
    assert "a changeover of 5 after job 'A' ends there at 2027-03-01 06:10\n" in printed


def rules(verdict):
    return [fault["rule"] for fault in verdict.get("fault_details", [])]


def test_another_machine_in_the_plan_or_in_the_lists(check, book, solved):
    first, second = filler_of(book, "A"), filler_of(book, "B")
    book.edit("Plan", "B", "fill", machine=first)
    verdict = check(book)
    assert rules(verdict) == ["overlap"]
    assert "give --work-lists" in verdict["checks"][0]
    assert rules(check(book, "--work-lists")) == []
    book = Book(solved)
    book[first].append(book[second].pop())
    assert rules(check(book)) == ["overlap"]
    assert rules(check(book, "--plan-sheet", "Plan")) == []


def test_deleted_rows_and_sheets(check, book):
    book["mix"].remove(book.row("mix", "A"))
    assert rules(check(book)) == ["missing"]
    del book["Plan"]
    assert rules(check(book)) == ["missing"]


def test_an_edit_that_cannot_be_told_is_pointed_out(check, book, solved):
    book["mix"].pop()
    assert "the plan and the work lists differ" in check(book)["checks"][0]
    book = Book(solved)
    book["Order"][1:] = book["Order"][:0:-1]
    assert "only times count" in check(book)["checks"][0]


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M", "%m/%d/%y %I:%M %p"])
def test_a_csv_file_must_be_told_which_columns_count(check, form):
    assert outcome(check(csv(form=form))) == (45, [])
    plan = csv(numbers=(50, 60), clock=(60, 70), form=form)
    assert re.search("row 5: .* disagree .* --plan-times clock", check(plan))
    assert check(plan, "--plan-times", "clock")["makespan"] == 70
    assert check(plan, "--plan-times", "numbers")["makespan"] == 60
    assert check(csv(numbers=("", ""), clock=(60, 70), form=form))["makespan"] == 70
    assert check(csv(numbers=(50, 60), clock=("", ""), form=form))["makespan"] == 60


def test_clock_times_count_in_a_shop_with_no_start(check):
    shop = small_plant(start=None, unit=None)
    assert "disagree" in check(csv(clock=(60, 70)), shop=shop)
    assert check(csv(clock=(60, 70)), "--plan-times", "clock", shop=shop)["makespan"] == 70


def test_clock_times_that_are_no_dates(check):
    assert "not dates" in check(csv(form="%H.%M on day %j"))["checks"][0]
    assert "row 5, end_clock: 'noon'" in check(csv().replace("2027-03-01 06:45", "noon"))


def test_a_moved_start_shifts_nothing(check):
    shop = small_plant(start=at(-60))
    for options in ([], ["--plan-times", "numbers"]):
        assert "keep the shop's start at 2027-03-01 06:00" in check(csv(), *options, shop=shop)
    assert check(csv(), "--plan-times", "clock", shop=shop)["makespan"] == 105


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
def test_our_plans_agree_with_themselves_as_summer_time_ends(tmp_path, suffix):
    start = datetime(2027, 10, 31, 1, tzinfo=ZoneInfo("Europe/Berlin"))
    shop = fs.Instance([[0.500001, 0.7]] * 6, start=start, unit="hours")
    result = fs.solve(shop, "neh")
    fs.write(result, tmp_path / f"plan.{suffix}")
    assert fs.check(shop, tmp_path / f"plan.{suffix}").measures["makespan"] == result.makespan
