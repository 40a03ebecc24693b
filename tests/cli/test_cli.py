import json
import subprocess
import sys
from dataclasses import replace

import pytest
import xlsxwriter

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop.report._summary import runtime, verdict
from flowshop.study._paper import EXPERIMENTS
from flowshop.study._spec import read_spec
from tests.support.commands import PLAIN, run

PER_MACHINE = "job,mould,fill,local,export\nA,12,7,15,\nB,4,18,,23\n"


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
    aims = {"objective": ["makespan"], "value": 45, "measures": plan["measures"]}
    assert plan == json.loads(output.read_text()) | aims
    promised = {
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
    assert {key: plan[key] for key in promised} == promised


@pytest.mark.parametrize("text", [PLAIN, PER_MACHINE, "\ufeff" + PLAIN.replace("\n", " \r\n\r\n")])
def test_each_form_gives_the_same_plan(table, text):
    assert tables_of(fs.read(table(text))).core.three_stage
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
    names = ["\x1b[2JA", "\x9b1mB", "\u202eC", "[red]"]
    text = "job,a\x1b[1m,notes\x07\n" + "".join(f"{name},1,x\n" for name in names)
    printed = run("solve", table(text), "--stage-columns", "a\x1b[1m").stdout
    assert printed.replace("\n", "").isprintable()
    for name in (r"\x1b[2JA", r"\x9b1mB", r"\u202eC", "[red]"):
        assert f". {name}\n" in printed


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "empty"), ("job,a\nA,1\nB,1O\n", "row 3"), ("job,a,type\nA,1,x\nB,2,\n", "row 3")],
)
def test_a_bad_table_is_refused_with_its_place(table, text, message):
    done = run("solve", table(text))
    assert (done.exit_code, done.stdout) == (2, "")
    assert "orders.csv" in done.stderr
    assert message in done.stderr


def test_bad_options_exit_with_2(table, tmp_path):
    path = table()
    for option in (
        ["--method", "x"],
        ["--threads", 0],
        ["--machines", "two"],
        ["--machines", "1,2"],
        ["--start", "soon"],
        ["--start", "9999-12-31", "--unit", "days"],
        ["--job-column", "nothing"],
    ):
        done = run("solve", path, "--json", *option)
        assert (done.exit_code, done.stdout) == (2, "")
    assert run("solve", tmp_path / "missing.csv").exit_code == 2
    assert path.read_text() == PLAIN


@pytest.mark.parametrize(
    ("option", "message"),
    [
        (["--time-limit", -1], "--time-limit is -1"),
        (["--seed", -1], "--seed is -1"),
        (["--threads", 0], "--threads is 0"),
        (["--threads", "every"], 'give an integer from 1 to 1,024, or "all"'),
        (["--machines", "label=2,label=3"], "each stage once"),
        (["--machines", "label=2", "--method", "merge-dp"], "needs two shared machines"),
    ],
)
def test_a_bad_option_is_named_before_anything_is_printed(table, option, message):
    done = run("solve", table(), *option)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_all_threads(table):
    assert json.loads(run("solve", table(), "--json", "--threads", "all").stdout)["optimal"]


def test_a_stalled_search_says_so(table, monkeypatch):
    monkeypatch.setattr("flowshop._solver.methods.iterative.DEFAULT_SECONDS", 120.0)
    path = table("job,cut,sew,pack\nA,4,8,5\nB,1,7,7\nC,8,2,1\nD,8,1,5\n")
    said = "had long found no better plan. Give a time limit to search for longer."
    for limit, stalls in (([], True), (["--time-limit", 0.01], False)):
        text = run("solve", path, "--method", "ant-colony", *limit).stdout
        assert (said in " ".join(text.split())) == stalls


def test_a_doubt_goes_to_standard_error_and_beside_the_verdict(table):
    path = table("job,cutting,sewing,packing,zork\nA,3,2,4,5\nB,1,4,2,3\n")
    for words in (["solve", path], ["solve", path, "--json"], ["check", path, path]):
        done = run(*words)
        repeats = 0 if "--json" in words else 1
        assert (done.stdout.count("Check:"), done.stderr.count("Check:")) == (repeats, 1)


def test_a_quick_solve_is_not_said_to_take_no_time():
    result = fs.solve(fs.Instance([[1]]))
    said = [runtime(replace(result, runtime=seconds)) for seconds in (0.00014, 0.0123, 10.004)]
    assert said == ["0.14 ms", "12.30 ms", "10.00 s"]


def test_outputs_are_checked_before_solving(table, tmp_path, monkeypatch):
    monkeypatch.delattr(fs, "solve")
    path, picture = table(), tmp_path / "a.svg"
    for option in (
        ["-o", path],
        ["-o", tmp_path / "missing" / "a.json"],
        ["-o", tmp_path / "a.docx"],
        ["--convergence", tmp_path / "a.json"],
        ["-o", picture, "--convergence", picture],
    ):
        done = run("solve", path, "-o", tmp_path / "good.json", *option)
        assert (done.exit_code, done.stdout) == (2, "")
        assert option[-1].name in done.stderr
    assert list(tmp_path.iterdir()) == [path]


def test_each_output_gets_its_own_content(table, tmp_path):
    page, gantt, course = (tmp_path / name for name in ("a.html", "a.svg", "b.svg"))
    options = ["-o", page, "-o", gantt, "--convergence", course]
    done = run("solve", table(), *options, "--start", "2027-03-01 06:00", "--unit", "hours")
    for part in (
        "2. 2027-03-01 10:00  A",
        "Makespan:    45 hours",
        "Ends:        2027-03-03 03:00",
    ):
        assert part in done.stdout
    assert "2027-03-03 03:00" in page.read_text("utf-8")
    assert "label (export)" in gantt.read_text("utf-8")
    assert "label (export)" not in course.read_text("utf-8")


def test_what_was_understood_is_always_said(table):
    path = table("job,cut,due date,sew\nA,1,20,2\nB,3,30,4\n")
    assert "due date" in run("solve", path).stdout.partition("Order:")[0]
    done = run("solve", path, "--json")
    assert "due date" in done.stderr
    assert json.loads(done.stdout)["makespan"] == 8


def test_the_reading_options_reach_the_reader(tmp_path):
    path = tmp_path / "orders.xlsx"
    with xlsxwriter.Workbook(path) as book:
        for name, cut in (("April", 9), ("May", "0:02")):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["x", "sew, hem", "who", "cut", "cloth"])
            sheet.write_row(1, 0, [7, 5, "A", cut, "silk"])
            sheet.write_row(2, 0, [8, 5, "B", cut, "wool"])
    options = ["--job-column", "who", "--type-column", "cloth", "--dedicated-stage", "cut"]
    options += ["--stage-columns", "cut", "--stage-columns", "sew, hem", "--machines", "1,2"]
    done = run("solve", path, "--json", "--sheet", "May", "--unit", "seconds", *options)
    plan = json.loads(done.stdout)
    assert (plan["makespan"], sorted(plan["sequence"])) == (125, ["A", "B"])
    machines = {"cut (silk)", "cut (wool)", "sew, hem #1", "sew, hem #2"}
    assert {operation["machine"] for operation in plan["schedule"]} == machines


def test_standard_input_is_read_as_bytes():
    text = "job;a;b;c\n\u0416;1,250;0;9\n".encode("cp1251")
    options = ["--encoding", "cp1251", "--decimal", ",", "--stage-columns", "a, b", "--zero-visits"]
    plan = json.loads(run("solve", "-", "--json", *options, stdin=text).stdout)
    assert (plan["sequence"], plan["makespan"], len(plan["schedule"])) == (["\u0416"], 1.25, 2)


@pytest.mark.parametrize("command", ["", "solve", "check", "generate", "study paper", "study run"])
def test_help_has_examples(command):
    assert "Examples:\n    flowshop " in run(*command.split(), "--help").stdout


def test_the_help_on_studies_is_true(tmp_path):
    names = run("study", "paper", "--help").stdout
    assert all(name in names for name in EXPERIMENTS)
    spec = tmp_path / "study.toml"
    spec.write_text(run("study", "run", "--help").stdout.split("study.toml:")[1].split("\n\n")[0])
    assert len(read_spec(spec)) == 120


def test_a_generated_table_reads_back(tmp_path):
    path = tmp_path / "shop.csv"
    options = ["generate", "--class", "5", "--jobs", "20", "--seed", "3"]
    assert run(*options, "-o", path).exit_code == 0
    assert tables_of(fs.read(path)).same_problem(tables_of(fs.generate(5, 20, 3)))
    printed = subprocess.check_output([sys.executable, "-m", "flowshop", *options], text=True)
    assert printed == path.read_text()
    assert printed.startswith("job,M1,M2,M3,type\nJ1,")
