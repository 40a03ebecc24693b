"""A shop's unit holds in every output, and in the plans that are read back."""

import json

import pytest
from python_calamine import CalamineWorkbook

import flowshop as fs
from flowshop._model.clock import Clock
from tests.support.commands import run

START = "2027-03-01 06:00"
# When the best plan, of length 9, ends.
ENDS = {
    "seconds": "2027-03-01 06:00:09",
    "minutes": "2027-03-01 06:09",
    "hours": "2027-03-01 15:00",
    "days": "2027-03-10 06:00",
}


def shop_in(unit):
    return fs.Instance([[3, 2], [1, 4], [2, 2]], stages=["saw", "drill"], unit=unit)


@pytest.mark.parametrize("start", [[], ["--start", START]])
@pytest.mark.parametrize("unit", ENDS)
def test_every_output_counts_in_the_shops_unit(tmp_path, unit, start):
    fs.write(shop_in(unit), shop := tmp_path / "shop.json")
    plans = {kind: tmp_path / f"plan.{kind}" for kind in ("csv", "xlsx", "json", "html")}
    text = run("solve", shop, *start, *(f"-o{path}" for path in plans.values())).stdout
    page, document = plans["html"].read_text(), json.loads(plans["json"].read_text())
    assert f"Makespan:    9 {unit}\n" in text
    assert f">9 {unit}<" in page
    assert (f"<th>Ends ({unit})</th>" in page) == (not start)
    assert (document["unit"], document["makespan"]) == (unit, 9)
    book = CalamineWorkbook.from_path(str(plans["xlsx"]))
    facts = dict(row[:2] for row in book.get_sheet_by_name("Summary").to_python())
    assert facts["Unit"] == unit
    assert f"duration ({unit})" in book.get_sheet_by_name("saw").to_python()[1]
    if start:
        last = document["schedule"][-1]["end_clock"].replace("T", " ")
        for output in (text, page, plans["csv"].read_text(), last, f"{facts['Ends']} 00:00"):
            assert ENDS[unit] in output
    for kind in ("csv", "xlsx", "json"):
        checked = run("check", shop, plans[kind], *start)
        assert (checked.exit_code, checked.stderr) == (0, "")
        assert f"Makespan:    9 {unit}\n" in checked.stdout


@pytest.mark.parametrize("start", [None, START])
def test_pictures_count_in_the_shops_unit(monkeypatch, tmp_path, start):
    figures = pytest.importorskip("flowshop.report._figures")
    drawn = []
    monkeypatch.setattr(figures.Figure, "savefig", lambda figure, *_, **__: drawn.append(figure))
    fs.write(fs.solve(shop_in("hours")), tmp_path / "plan.png", start=start)
    assert "makespan 9 hours" in drawn[0].texts[1].get_text()
    low, high = drawn[0].axes[0].get_xlim()
    assert high - low == pytest.approx(9 / 24 if start else 9)


@pytest.mark.parametrize(
    ("unit", "titles", "cell"),
    [
        ("hours", "start,end", lambda time: time),
        ("hours", "start,end", lambda time: f"{time} h"),
        ("hours", "start,end", lambda time: Clock(START, "hours").label(time)),
        ("hours", "Start time (h),End [hours]", lambda time: time),
        ("hours", "start (min),end (min)", lambda time: time * 60),
        ("days", "start (h),end (h)", lambda time: time * 24),
        ("minutes", "start (h),end (h)", lambda time: f"{time / 60:.10f}"),
        (None, "start (h),end (h)", lambda time: time),
    ],
)
def test_a_plan_may_state_its_own_unit(tmp_path, unit, titles, cell):
    shop = shop_in(unit)
    rows = [
        f"{shop.jobs[job]},{machine},{cell(start)},{cell(end)}"
        for job, _, machine, start, end in fs.solve(shop).schedule
    ]
    (path := tmp_path / "plan.csv").write_text("\n".join([f"job,machine,{titles}", *rows]))
    assert fs.check(shop, path).measures["makespan"] == 9


def test_a_saved_plan_in_another_unit_is_doubted(tmp_path):
    fs.write(fs.solve(shop_in("minutes")), path := tmp_path / "plan.json")
    with pytest.warns(UserWarning, match="unit as 'minutes', but its times are read as hours"):
        fs.check(shop_in("hours"), path)


def test_check_shows_a_unit_that_is_given_as_an_option(tmp_path):
    fs.write(shop_in(None), shop := tmp_path / "shop.json")
    assert "9 hours" in run("check", shop, "-", "--unit", "hours", stdin="J2, J3, J1").stdout


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_shop_in_minutes_is_written_as_a_plain_table(tmp_path, kind):
    fs.write(shop_in("minutes"), path := tmp_path / f"shop.{kind}")
    assert fs.read(path).times.tolist() == [[3, 2], [1, 4], [2, 2]]
