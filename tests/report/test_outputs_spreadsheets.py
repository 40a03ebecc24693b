"""Plans and shops as CSV and XLSX, read back by other libraries."""

import csv
from datetime import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

import flowshop as fs
from flowshop.cli import main
from flowshop.io._formulas import guarded, unguarded

SAMPLES = Path(__file__).parents[1] / "samples"
START = "2027-03-01 23:55"
FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "'=1", "\uff1d1"]
NAMES = [
    *FORMULAS,
    "{=1+1}",
    "<b>x</b>",
    "<r>x</r>",
    "[red]",
    "$a_b$",
    "007",
    'a,"b"',
    "'t",
    "洗剤",
]


@pytest.fixture
def result():
    return fs.read_result(SAMPLES / "result-v1.json")


@pytest.fixture
def awkward():
    times = [[k + 0.5, 3] for k in range(len(NAMES))]
    return fs.solve(fs.Instance(times, jobs=NAMES, stages=["=A1", "b"], machines=[1, 2]), "neh")


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def test_the_frozen_csv(result, tmp_path):
    fs.write(result, tmp_path / "plan.csv", start=START)
    written = (tmp_path / "plan.csv").read_text("utf-8")
    assert written == (SAMPLES / "plan-v1.csv").read_text("utf-8")
    assert written.splitlines() == [
        "\ufeffjob,stage,machine,start,end,start_clock,end_clock",
        "'=1+1,mix,mix,0,1,2027-03-01 23:55:00,2027-03-01 23:56:00",
        "Crème,mix,mix,1,4,2027-03-01 23:56:00,2027-03-01 23:59:00",
        "'=1+1,pack,pack (export),1,7,2027-03-01 23:56:00,2027-03-02 00:02:00",
        "Crème,pack,pack (local),4,8.5,2027-03-01 23:59:00,2027-03-02 00:03:30",
    ]


def test_the_frozen_workbook(result, tmp_path):
    fs.write(result, tmp_path / "plan.xlsx", start=START)
    book = sheets(tmp_path / "plan.xlsx")
    assert book == sheets(SAMPLES / "plan-v1.xlsx")
    assert list(book) == ["Summary", "Order", "Plan", "mix", "pack (local)", "pack (export)"]
    assert [row[:4] for row in book["Order"][1:]] == [(1, "=1+1", 0, 7), (2, "Crème", 1, 8.5)]
    clock = datetime(2027, 3, 1, 23, 59), datetime(2027, 3, 2, 0, 3, 30)
    assert book["pack (local)"][2:] == [(1, "Crème", 4, 8.5, *clock, 4.5, 4)]
    facts = {row[0]: row[1:4] for row in book["Summary"]}
    assert (facts["Makespan"][0], facts["Saving"][0], facts["mix"]) == (8.5, 1.5, (2, 4, 4.5))


def test_names_stay_text_in_a_workbook(awkward, tmp_path):
    fs.write(awkward, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert {row[0] for row in list(book["Plan"].values)[1:]} == set(NAMES)
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]


def test_no_csv_cell_starts_a_formula(awkward, tmp_path):
    fs.write(awkward, tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        _, *rows = csv.reader(file)
    assert not [cell for row in rows for cell in row if cell[0] in "=+-@"]
    assert {row[0] for row in rows} == {f"'{n}" if n in FORMULAS else n for n in NAMES}


@pytest.mark.parametrize("name", [*NAMES, " =1", "\t1", "''-", "'", ""])
def test_the_guard_is_undone_exactly(name):
    assert unguarded(guarded(name)) == name


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize("start", [None, START])
def test_check_reads_our_plans(awkward, name, start, tmp_path):
    fs.write(awkward.instance, tmp_path / "shop.json")
    fs.write(awkward, tmp_path / name, start=start)
    run = CliRunner().invoke(main, ["check", str(tmp_path / "shop.json"), str(tmp_path / name)])
    assert run.exit_code == 0, run.output
    assert str(awkward.makespan) in run.output


def test_any_machine_gets_a_sheet(tmp_path):
    stages = ["plan", "History", "a/b", "a:b", "'q'", "?", "x" * 40, "x" * 41, "😀" * 20, "a\nb"]
    fs.write(fs.solve(fs.Instance([[1] * len(stages)], stages=stages)), tmp_path / "plan.xlsx")
    book = sheets(tmp_path / "plan.xlsx")
    assert [rows[0][0] for rows in book.values()][3:] == stages
    assert all(len(name.encode("utf-16-le")) <= 62 and name != "History" for name in book)


def test_very_many_machines_share_a_sheet(tmp_path):
    fs.write(fs.solve(fs.Instance([[1], [2]], machines=[251])), tmp_path / "plan.xlsx")
    book = sheets(tmp_path / "plan.xlsx")
    assert list(book) == ["Summary", "Order", "Plan", "Work lists"]
    assert sorted(row[1] for row in book["Work lists"] if row[0] == 1) == ["J1", "J2"]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fs.Instance([[1]], jobs=["x" * 32_768]), "32,767 characters"),
        (lambda: fs.Instance([[10**15 + 1]]), "15 digits"),
        (lambda: fs.Instance(np.ones((2**18, 4), int)), "1,048,577 rows"),
        (lambda: fs.Instance([[1]], jobs=["\ud800"]), "not valid Unicode"),
    ],
)
def test_what_excel_cannot_hold_is_refused(make, message, tmp_path):
    with pytest.raises(fs.InputError, match=rf"plan\.xlsx: .*{message}.*json"):
        fs.write(fs.solve(make(), "johnson", time_limit=0), tmp_path / "plan.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["shop.csv", "shop.xlsx"])
@pytest.mark.parametrize(
    "shop",
    [
        fs.generate(5, 30, 1),
        fs.generate_taillard(20, 5, 873654221),
        fs.Instance([[1.5, None, 0.000001], [2, 1234.25, 3]], jobs=["Crème, 1L", "洗剤"]),
        fs.Instance([[1, 2], [3, None], [5, 6]], dedicated={1: ["a", None, "b"]}),
    ],
    ids=["generated", "taillard", "decimals", "no type"],
)
def test_a_shop_reads_back_from_a_table(shop, name, tmp_path):
    fs.write(shop, tmp_path / name)
    back = fs.read(tmp_path / name)
    assert (back.jobs, back.machine_names) == (shop.jobs, shop.machine_names)
    assert back.times.tolist() == shop.times.tolist()
    assert list(fs.solve(back, "neh").schedule) == list(fs.solve(shop, "neh").schedule)


@pytest.mark.parametrize(
    "options",
    [
        {"machines": [1, 2]},
        {"zero_skips": False},
        {"dedicated": {0: ["a", "b"], 1: ["c", "d"]}},
        {"dedicated": {1: ["Export", "export"]}},
        {"stages": ["mix", "due date"]},
        {"jobs": ["a", "a "]},
    ],
    ids=str,
)
def test_a_shop_that_a_table_would_change_needs_a_workbook(options, tmp_path):
    shop = fs.Instance([[0, 2], [3, 4]], **options)
    with pytest.raises(fs.InputError, match=r"cannot hold this shop.*\.json"):
        fs.write(shop, tmp_path / "shop.csv")
    assert not list(tmp_path.iterdir())
    fs.write(shop, tmp_path / "shop.xlsx")
    assert fs.read(tmp_path / "shop.xlsx") == shop


def test_a_shop_with_a_formula_for_a_name_needs_xlsx(tmp_path):
    shop = fs.Instance([[1, 2], [3, 4]], jobs=["=1+1", "<b>x</b>"])
    with pytest.raises(fs.InputError, match="would run as a formula"):
        fs.write(shop, tmp_path / "shop.csv")
    fs.write(shop, tmp_path / "shop.xlsx")
    assert fs.read(tmp_path / "shop.xlsx").jobs == shop.jobs
