import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

import flowshop as fs
from flowshop.cli import main
from flowshop.report._text import verdict

PLAIN = "job,mould,fill,label,type\nA,12,7,15,local\nB,4,18,23,export\n"
PER_MACHINE = "job,mould,fill,local,export\nA,12,7,15,\nB,4,18,,23\n"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def table(tmp_path):
    def write(text=PLAIN):
        path = tmp_path / "orders.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write


def test_the_json_format_is_frozen(table, tmp_path):
    output = tmp_path / "plan.json"
    plan = json.loads(run("solve", table(), "--json", "--method", "iga", "-o", output).stdout)
    assert plan == json.loads(output.read_text())
    assert plan.pop("runtime") > 0
    assert plan == {
        "format_version": 1,
        "makespan": 45,
        "lower_bound": 45,
        "gap": 0.0,
        "optimal": True,
        "bound_scope": "any_order",
        "stop_reason": "optimal",
        "method": "iga",
        "seed": 0,
        "sequence": ["B", "A"],
        "schedule": [
            {"job": "B", "stage": "mould", "machine": "mould", "start": 0, "end": 4},
            {"job": "A", "stage": "mould", "machine": "mould", "start": 4, "end": 16},
            {"job": "B", "stage": "fill", "machine": "fill", "start": 4, "end": 22},
            {"job": "A", "stage": "fill", "machine": "fill", "start": 22, "end": 29},
            {"job": "B", "stage": "label", "machine": "label (export)", "start": 22, "end": 45},
            {"job": "A", "stage": "label", "machine": "label (local)", "start": 29, "end": 44},
        ],
    }


@pytest.mark.parametrize("text", [PLAIN, PER_MACHINE, "\ufeff" + PLAIN.replace("\n", " \r\n\r\n")])
def test_each_form_gives_the_same_plan(table, text):
    assert fs.read(table(text))._shop.three_stage
    printed = run("solve", table(text)).stdout
    for part in ("1. B\n  2. A", "Makespan:    45", "is proven best", "fill: it works for 25 of"):
        assert part in printed


def test_an_unproven_plan_says_what_is_left():
    result = fs.solve(fs.Instance([[3], [3], [3]], machines=[2]), fs.GA(generations=1))
    assert "not proven best. At most 1 is left to gain" in verdict(result)


def test_the_default_method_proves_its_plan(tmp_path):
    path = tmp_path / "shop.csv"
    run("generate", "--class", 5, "--jobs", 20, "-o", path)
    printed = run("solve", path).stdout
    for part in ("Method:      auto", "proven best: no schedule finishes", "The bottleneck is"):
        assert part in printed
    assert "left to gain" in run("solve", path, "--time-limit", 0).stdout


def test_a_proof_for_one_job_order_says_so():
    # Overtaking between the second and third machines ends at 12; no single order does.
    result = fs.solve(fs.Instance([[1, 4, 4, 1], [4, 1, 1, 4]]))
    assert (result.makespan, result.optimal, result.bound_scope) == (14, True, "same_order")
    assert "proven best: no schedule that keeps one job order" in verdict(result)


def test_types_ignore_letter_case_and_unicode_form(table):
    assert fs.read(table("job,a,type\nA,1,Export\nB,2,export \n")).machine_names == ("a (Export)",)
    assert fs.read(table("job,a,type\nA,1,\xe9\nB,2,E\u0301\n")).machine_names == ("a (\xe9)",)


def test_a_name_cannot_steer_the_terminal(table):
    assert r"\x1b[2J\nB" in run("solve", table('job,a\n"\x1b[2J\nB",1\n')).stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (b"job,a\n\xe9,1\n", "UTF-8"),
        ("job;a;b\nA;1;2\n", "commas"),
        ("job,a,due_date\nA,1,2\n", "column 3"),
        ("job,a\nA,1\nB,1O\n", "row 3, column 'a'"),
        ("job,a\nA,-1\n", "row 2, column 'a'"),
        ("job,a\nA,nan\n", "row 2, column 'a'"),
        ("job,a,b\nA,1\n", "row 2 has 2 cells"),
        ("job,a,type\nA,1,\n", "row 2, column 'type'"),
        ("job,a\nA,1\nA,2\n", "rows 2 and 3"),
        ("job,a\nA,1\nTotal,1\n", "row 3"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(table, text, message):
    done = run("solve", table(text))
    assert (done.exit_code, done.stdout) == (2, "")
    assert "orders.csv" in done.stderr
    assert message in done.stderr


def test_bad_options_exit_with_2(table, tmp_path):
    path = table()
    for option in (["--method", "x"], ["--threads", 0], ["-o", path], ["-o", path / "a.json"]):
        done = run("solve", path, *option)
        assert (done.exit_code, done.stdout) == (2, "")
    assert run("solve", tmp_path / "missing.csv").exit_code == 2
    assert path.read_text() == PLAIN


def test_an_interruption_still_prints_the_plan(table, monkeypatch):
    solve = fs.solve

    def interrupted(*arguments, **options):
        raise fs.Interrupted(solve(*arguments, **options))

    monkeypatch.setattr(fs, "solve", interrupted)
    done = run("solve", table(), "--json")
    assert (done.exit_code, json.loads(done.stdout)["makespan"]) == (130, 45)


def test_a_generated_table_reads_back(tmp_path):
    path = tmp_path / "shop.csv"
    options = ["generate", "--class", "5", "--jobs", "20", "--seed", "3"]
    assert run(*options, "-o", path).exit_code == 0
    assert fs.read(path)._same_line(fs.generate(5, 20, 3))
    printed = subprocess.check_output([sys.executable, "-m", "flowshop", *options], text=True)
    assert printed == path.read_text()
    assert printed.startswith("job,M1,M2,M3,type\nJ1,")
