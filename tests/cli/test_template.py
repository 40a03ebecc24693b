"""``flowshop template``, the example plant, and our workbooks in a real spreadsheet program."""

import json
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

import flowshop as fs
from flowshop.io._plant.columns import SHEETS
from tests.support.commands import PATIENCE, run
from tests.support.edited_plans import Book
from tests.support.effort import thorough_only
from tests.support.soap_line import line, replanned

PLANT = Path(__file__).parents[2] / "examples" / "detergent-plant"


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "plant.xlsx"
    assert run("template", path).exit_code == 0
    return path


def test_the_template_solves_with_no_warning(template):
    done = run("solve", template, "--time-limit", 0.1)
    assert (done.exit_code, done.stderr) == (0, "")
    assert "Read 6 jobs, 3 stages and 4 machines" in done.stdout
    assert "left out" not in done.stdout.lower()


def test_every_column_has_a_note_and_names_have_lists(template):
    book = Book(template)
    assert list(book) == [sheet.name for sheet in SHEETS]
    with zipfile.ZipFile(template) as parts:
        for number, rows in enumerate(book.values(), 1):
            assert rows[1:]
            notes = parts.read(f"xl/comments{number}.xml").decode()
            assert all(f'ref="{letter}1"' in notes for letter in "ABCDEFGHIJ"[: len(rows[0])])
        sheets = "".join(parts.read(n).decode() for n in parts.namelist() if "sheets/sheet" in n)
    for source in ("Stages!$A$2", "Machines!$A$2", "Routings!$A$2", ",tardiness,", ",hours,"):
        assert source in sheets


def test_a_file_is_replaced_only_on_request(tmp_path):
    path = tmp_path / "plant.xlsx"
    path.write_text("a week's work")
    assert "--force" in run("template", path).stderr
    assert path.read_text() == "a week's work"
    assert run("template", path, "--force").exit_code == 0
    assert zipfile.is_zipfile(path)
    assert ".xlsx" in run("template", tmp_path / "plant.csv").stderr


def test_the_example_plant_is_a_folder(tmp_path):
    plan = tmp_path / "plan.csv"
    done = run("solve", PLANT, "--method", "neh", "--json", "-o", plan)
    assert len(json.loads(done.stdout)["sequence"]) == 60
    assert "Check:" not in done.stderr
    assert run("check", PLANT, plan).exit_code == 0


def test_no_plan_is_written_among_a_plants_tables(tmp_path):
    folder = shutil.copytree(PLANT, tmp_path / "plant")
    assert "one of the plant's tables" in run("solve", folder, "-o", folder / "Orders.csv").stderr
    assert (folder / "Orders.csv").read_bytes() == (PLANT / "Orders.csv").read_bytes()


@thorough_only
def test_libreoffice_keeps_the_template_a_plan_and_a_replan(template, tmp_path):
    if (program := shutil.which("soffice")) is None:
        pytest.fail("LibreOffice is not installed; run make office")
    shop = fs.read(template)
    result = fs.solve(shop, "neh")
    fs.write(result, tmp_path / "plan.xlsx")
    fs.write(again := replanned(fs.solve(line(), "neh")), tmp_path / "replan.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    # A call takes any number of files, but only one format.
    for suffix in ("xlsx", "ods", "xls"):
        saved = tmp_path / suffix
        convert = [program, profile, "--headless", "--convert-to", suffix, "--outdir", saved]
        books = [template, tmp_path / "plan.xlsx", *[tmp_path / "replan.xlsx"] * (suffix == "ods")]
        subprocess.run([*convert, *books], check=True, timeout=PATIENCE)
        assert fs.read(saved / f"plant.{suffix}") == shop
        assert fs.check(shop, saved / f"plan.{suffix}").measures == result.measures
    assert fs.check(again.instance, tmp_path / "ods" / "replan.ods").measures == again.measures
