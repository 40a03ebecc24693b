"""The HTML pages of plans and studies, opened from files in a real Chromium that is offline."""

import json
import os
import shutil
from datetime import datetime
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import pytest

import flowshop as fs
from flowshop.report._palette import COLOURS, FAMILY_COLOURS, INK, LANE, LATE, LOOKS
from flowshop.study._plan import Experiment, Plan
from flowshop.study._sources import Generated, Given
from tests.support import chart_plans as plans
from tests.support.study_reports import report_of
from tests.support.study_reports import table as saved_table


@pytest.fixture(scope="module")
def tab():
    """The one tab that all tests use, as opening another takes longer than most of them."""
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    if path is None:
        reason = "Chromium is not installed; run make browser"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        tab = browser.new_page(offline=True, timezone_id="Pacific/Auckland")
        tab.set_default_timeout(15_000)
        yield tab
        browser.close()


@pytest.fixture
def show(tab):
    """Open a file. Any other request, console message, error or dialog fails the test."""
    tab.set_viewport_size({"width": 1280, "height": 1000})
    tab.mouse.move(0, 0)
    opened, events = set(), []
    listeners = dict.fromkeys(("console", "pageerror", "dialog"), lambda what: events.append(what))
    listeners["request"] = lambda request: request.url in opened or events.append(request)
    for event, listener in listeners.items():
        tab.on(event, listener)

    def open_file(path):
        opened.add(path.as_uri())
        tab.goto(path.as_uri())
        return tab

    yield open_file
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert events == []


@pytest.fixture
def visit(show, tmp_path):
    """Open a result's page."""

    def open_page(result, **options):
        fs.write(result, path := tmp_path / "plan.html", **options)
        return show(path)

    return open_page


def spot(page, row, share):
    box = page.locator("canvas").nth(row).bounding_box()
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


def tip(page, row, share):
    page.mouse.move(*spot(page, row, share))
    return page.locator("#tip:visible div").all_text_contents()


def colour(page, row, share, y=6):
    # Reading the page's own canvas again and again would make Chromium log a hint.
    copy = """(source, [share, y]) => {
        const pen = new OffscreenCanvas(source.width, source.height).getContext("2d");
        pen.drawImage(source, 0, 0);
        return [...pen.getImageData(source.width * share, y, 1, 1).data];
    }"""
    return "#" + bytes(page.locator("canvas").nth(row).evaluate(copy, [share, y])[:3]).hex()


def axis(page):
    return page.locator("#axis span").all_text_contents()


def ends(page):
    marks = axis(page)
    return marks[0], marks[-1]


def table(page, name):
    rows = page.locator(f"#{name} tbody tr:visible").all()
    return [row.locator("td").all_text_contents() for row in rows]


def test_words_and_tables(visit):
    page = visit(plans.small())
    words = page.inner_text("#summary p")
    assert "proven best" in words
    assert "takes 160; this plan saves 60 (37.5%)" in words
    assert "The bottleneck is mixing" in words
    assert table(page, "machines") == [
        ["mixing bottleneck", "3", "90", "10", "90.0%"],
        ["filling", "3", "90", "10", "90.0%"],
    ]
    assert table(page, "order") == [
        ["1", "Apple soap", "0", "50", "0"],
        ["2", "Lemon soap", "10", "90", "10"],
        ["3", "Melon soap", "40", "100", "0"],
    ]


def test_the_data_in_the_page_is_frozen(visit):
    data = json.loads(visit(plans.small()).text_content("#plan"))
    assert (data["format_version"], data["makespan"]) == (1, 100)
    assert data["lanes"] == [
        {"name": "mixing", "bars": [[0, 0, 10], [1, 10, 40], [2, 40, 90]]},
        {"name": "filling", "bars": [[0, 10, 50], [1, 50, 90], [2, 90, 100]]},
    ]


def test_bars_and_hover(visit):
    page = visit(plans.small())
    fills = [LANE, *(shade.fill for shade in COLOURS[:3])]
    assert [colour(page, 1, share) for share in (0.03, 0.33, 0.73, 0.97)] == fills
    assert tip(page, 1, 0.7) == ["Lemon soap", "Place 2 of 3, on filling", "50 to 90", "Takes 40"]
    assert tip(page, 1, 0.05) == []


def test_hover_at_parallel_machines(visit):
    result = plans.drawn(10, (2, 1, 3))
    page, shop = visit(result), result.instance
    for job, _, machine, start, end in result.schedule:
        if end - start > result.makespan / 300:
            row, share = shop.machine_names.index(machine), (start + end) / 2 / result.makespan
            assert tip(page, row, share)[::2] == [shop.jobs[job], f"{start} to {end}"]


def test_zoom_and_move(visit):
    page = visit(plans.small())
    assert ends(page) == ("0", "100")
    page.click("#zoom-in")
    assert ends(page) == ("25", "75")
    assert tip(page, 0, 0.02)[0] == "Lemon soap"
    page.mouse.down()
    page.mouse.move(*spot(page, 0, 0.9), steps=3)
    page.mouse.up()
    assert ends(page) == ("0", "50")
    page.press("#chart", "ArrowRight")
    assert ends(page) == ("10", "60")
    page.fill("#pan", "1")
    assert ends(page) == ("50", "100")
    page.press("#chart", "-")
    assert ends(page) == ("0", "100")
    assert page.is_disabled("#zoom-out")

    page.mouse.move(*spot(page, 0, 0.42))
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.wait_for_selector("#chart.zoomed")
    assert ends(page) == ("25", "70")
    page.click("#reset")
    assert ends(page) == ("0", "100")


def test_search_and_click_pick_out_a_job(visit):
    page = visit(plans.small())
    page.fill("#search", " LÉM")
    assert page.inner_text("#found").startswith("1 of 3 jobs")
    assert [row[1] for row in table(page, "order")] == ["Lemon soap"]
    assert colour(page, 1, 0.73) == COLOURS[1].fill
    assert colour(page, 1, 0.33) != COLOURS[0].fill
    page.fill("#search", ".*")
    assert page.inner_text("#found").startswith("No job")
    page.click("#reset")
    assert (len(table(page, "order")), colour(page, 1, 0.33)) == (3, COLOURS[0].fill)
    page.mouse.click(*spot(page, 0, 0.6))
    assert page.inner_text("#found") == "Place 3: Melon soap"
    page.get_by_role("button", name="Apple soap").click()
    assert page.inner_text("#found") == "Place 1: Apple soap"
    assert ends(page) == ("0", "70")


def test_one_of_500_jobs_is_found_and_shown(visit):
    result = plans.drawn(500)
    page = visit(result)
    assert page.locator("#key span").all_text_contents()[::4] == ["1 to 100", "401 to 500"]
    page.fill("#search", "j25")
    assert page.inner_text("#found").startswith("11 of 500 jobs")
    page.press("#search", "Enter")
    assert page.inner_text("#found").endswith(": J25")
    # The job's way through the line fills the middle two thirds of the chart.
    assert tip(page, 0, 1 / 6 + 0.002)[0] == tip(page, 2, 5 / 6 - 0.002)[0] == "J25"


def test_search_reaches_jobs_beyond_the_listed_ones(visit):
    page = visit(fs.solve(fs.Instance([[1, 1]] * 2100), "johnson"))
    assert page.locator("#order tbody tr:not([hidden])").count() == 2000
    last = page.text_content("#order tbody tr:last-child button")
    page.fill("#search", last)
    assert page.locator("#order tbody tr").last.is_visible()


def test_clock_times_ignore_the_readers_zone(visit):
    page = visit(plans.small(), start="2027-03-01 23:00")
    assert tip(page, 1, 0.7)[2:] == ["2027-03-01 23:50 to 2027-03-02 00:30", "Takes 40 minutes"]
    assert {"23:00\nMon 01 Mar", "23:30", "00:00\nTue 02 Mar"} <= set(axis(page))
    assert table(page, "order")[2][2:4] == ["2027-03-01 23:40", "2027-03-02 00:40"]


def test_summer_time(visit):
    page = visit(plans.small(), start=datetime(2027, 3, 28, 1, tzinfo=ZoneInfo("Europe/Paris")))
    assert tip(page, 1, 0.7)[2] == "2027-03-28 01:50 to 2027-03-28 03:30"
    assert "03:00" in axis(page)
    assert "02:00" not in axis(page)


def test_names_stay_text(visit):
    result = plans.awkward()
    page, names = visit(result), [plans.AWKWARD[job] for job in result.sequence]
    assert page.title() == page.inner_text("h1") == "</title><u>$t$"
    assert [row[1] for row in table(page, "order")] == names
    assert page.locator(".machine").all_text_contents() == ["<i>m</i>", "$x^2$"]
    for place, name in enumerate(names):
        assert tip(page, 0, (place + 0.5) / (len(names) + 1))[0] == name
        page.fill("#search", name)
        assert page.inner_text("#found").startswith("1 of")
        assert page.locator("b, u, img, i:not(:empty)").count() == 0


def row_names(page):
    return page.locator(".machine").all_text_contents()


def legend(page):
    return page.locator("#marks span:visible").all_text_contents()


def test_the_rules_are_drawn_and_explained(visit):
    page = visit(plans.ruled())
    assert "Berry by 4 hours" in page.inner_text("#summary p")
    sour, sweet = (shade.fill for shade in FAMILY_COLOURS[:2])
    # A row is 52 pixels high.
    expected = {
        (0, 1.5, 6): sweet,
        (0, 4.5, 6): sour,
        (0, 2.5, 26): LOOKS["changeover"].fill,
        (0, 13.5, 6): LOOKS["off_shift"].fill,
        (0, 13.5, 26): sour,
        (1, 5.5, 26): sweet,
        (0, 4.5, 50): LATE,
        (2, 7, 8): LATE,
        (2, 10, 8): "#ffffff",
    }
    assert {(r, t, y): colour(page, r, t / 20, y) for r, t, y in expected} == expected
    assert colour(page, 0, 1.5 / 20, 50) != LATE
    for kind, row, time, y in ("blocked", 0, 7.5, 26), ("downtime", 1, 5.5, 6):
        assert colour(page, row, time / 20, y) in (LOOKS[kind].fill, LOOKS[kind].hatch)

    def words(row, time):
        return " | ".join(tip(page, row, time / 20)).replace("2027-03-01 ", "")

    assert words(0, 2.5) == "Changeover or setup | On M, before Berry | 02:00 to 03:00"
    assert words(0, 7) == "Blocked by a finished job | Berry cannot leave M | 05:00 to 09:00"
    assert words(1, 13) == "Outside shifts | On F | 12:00 to 14:00"
    assert words(1, 3).endswith(
        "Takes 5 hours, and pauses for 2 hours | Family: sweet | Due 10:00: on time"
    )
    assert words(1, 5).startswith("Apple | ")
    assert words(2, 7) == "Berry | Family: sour | Released 01:00 | Due 07:00: late by 4 hours"
    assert page.locator("#key span").all_text_contents() == ["sour", "sweet"]
    dates = ["Due time, met", "Due time, missed", "Late job"]
    assert legend(page) == [*(look.label for look in LOOKS.values()), *dates]
    assert [[row[2], *row[-2:]] for row in table(page, "order")] == [
        ["sweet", "2027-03-01 10:00", ""],
        ["sour", "2027-03-01 07:00", "4"],
        ["sour", "", ""],
    ]


def test_a_row_for_each_job(visit):
    page = visit(plans.ruled())
    page.select_option("#rows", "jobs")
    assert row_names(page) == ["Apple", "Berry", "Cocoa"]
    assert legend(page)[:3] == [LOOKS["blocked"].label, LOOKS["pause"].label, "Release"]
    assert [tip(page, 1, time / 20)[1] for time in (4, 6, 10)] == [
        "Place 2 of 3, on M",
        "Berry cannot leave M",
        "Place 2 of 3, on F",
    ]
    assert tip(page, 1, 1 / 20)[2] == "Released 2027-03-01 01:00"
    assert colour(page, 1, 1 / 20 - 0.001, 12) == INK
    assert [colour(page, 1, time / 20, 22) == LATE for time in (6.5, 8.5, 11.5)] == [0, 1, 0]
    page.select_option("#rows", "late")
    assert row_names(page) == ["Berry"]
    page.get_by_role("button", name="Cocoa").click()
    assert (page.input_value("#rows"), len(row_names(page))) == ("jobs", 3)
    page.select_option("#rows", "machines")
    assert row_names(page) == ["M", "F", "Due"]


def test_many_jobs_come_a_page_of_rows_at_a_time(visit):
    page = visit(plans.in_order(fs.Instance([[1, 1]] * 130)))
    assert page.locator("#marks, #pager:visible, option[value=late]").count() == 0
    page.select_option("#rows", "jobs")
    page.click("#later")
    assert row_names(page) == [f"J{job}" for job in range(61, 121)]
    assert ends(page) == ("60", "120")
    page.click("#later")
    assert page.inner_text("#shown") == "Rows 121 to 130 of 130"
    assert page.is_disabled("#later")
    page.get_by_role("button", name="J7", exact=True).click()
    assert row_names(page)[0] == "J1"
    page.fill("#search", "J13")
    assert row_names(page) == ["J13", "J130"]


def test_jobs_that_share_a_due_mark_are_listed(visit):
    page = visit(plans.many_families())
    lines = tip(page, 1, 0.002)
    assert (lines[0], lines[-1]) == ("80 jobs are due", "and 72 more")
    assert lines[1].endswith("79, due -123456789: late by 123456869")


def test_names_stay_text_beside_the_rules(visit):
    page, job, family = visit(plans.awkward_rules()), plans.AWKWARD[4], "$f_1$</script>"
    assert page.locator("#key span").all_text_contents() == [family, "<b>x</b>"]
    assert table(page, "order")[0][2] == "<b>x</b>"
    for row, time, line in [
        (0, 2.5, f"On <i>m</i>, before {job}"),
        (0, 7, f"{job} cannot leave <i>m</i>"),
        (2, 10, "Family: <b>x</b>"),
    ]:
        assert tip(page, row, time / 20)[1] == line
    page.select_option("#rows", "jobs")
    assert row_names(page) == [f"{k}. {name}" for k, name in enumerate(plans.AWKWARD[3:6], 1)]
    assert page.locator("b, u, img, i:not(:empty)").count() == 0


def test_odd_plans_open_and_fit_a_phone(visit):
    for result in [*plans.odd_ones(), plans.drawn(500), plans.many_families()]:
        page = visit(result, start="06:00")
        page.set_viewport_size({"width": 380, "height": 800})
        page.select_option("#rows", "jobs")
        page.locator("#order button").last.click()
        assert page.inner_text("#found").startswith(f"Place {result.instance.num_jobs}:")
        assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_replan_marks_now(visit):
    plan = plans.small()
    page = visit(fs.replan(plan.instance, plan, "neh", now=25))
    assert page.locator('[data-kind="now"]').text_content() == "Replanned at 25"
    assert [colour(page, row, 0.25, y=1) for row in (0, 1)] == [INK, INK]
    assert colour(page, 0, 0.3, y=1) != INK


@pytest.mark.filterwarnings("error")
def test_a_studys_names_stay_text_and_its_page_needs_nothing_else(show, tmp_path):
    labels = ["<script>alert(1)</script>", "=1+1", r"_$\broken{$", "工場"]
    shops = [Given("<img src=x>", fs.Instance([[1, 2]])), Generated(1, 10, 1)]
    experiment = Experiment("../<b>", shops, dict.fromkeys(labels, fs.NEH()), keep_curve=True)

    def outcome(run):
        generations = None if run.label == "=1+1" else 9
        return {"makespan": 101, "curve": ((0, 120), (9, 101)), "generations": generations}

    report_of(Plan("</title><i>", [experiment]), tmp_path, outcome)
    assert saved_table(tmp_path, "experiment-1-methods")[1]["Method"] == "'=1+1"
    for axis, drawn in (("generation", {labels[0], *labels[2:]}), ("seconds", {"=1+1"})):
        svg = ElementTree.parse(tmp_path / f"figures/experiment-1-curves-1-by-{axis}.svg")
        assert set(svg.getroot().itertext()) & set(labels) == drawn

    page = show(tmp_path / "report.html")
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.title() == "</title><i>"
    assert page.locator("#table-experiment-1-methods td:first-child").all_inner_texts() == labels
    assert page.locator("script, b, i").count() == 0
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 5
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
