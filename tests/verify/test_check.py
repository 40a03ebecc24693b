"""``flowshop check``, against plans worked out by hand and the tests' own checker."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest
import xlsxwriter

import flowshop as fs
from flowshop._verify.judge import judge_order, judge_schedule
from flowshop._verify.matching import Entry, Turn
from flowshop._verify.terms import MILLION
from tests.support.checker import check_schedule
from tests.support.commands import PLAIN, run
from tests.support.effort import tries
from tests.support.user_lines import KINDS, user_line

GOOD = """job,stage,machine,start,end
B,mould,mould,0,4
A,mould,mould,4,16
B,fill,fill,4,22
A,fill,fill,22,29
B,label,label (export),22,45
A,label,label (local),29,44
"""
ROWS = [line.split(",") for line in GOOD.splitlines()[1:]]


@pytest.fixture
def check(tmp_path):
    def judge(plan, *options, shop=PLAIN):
        path = tmp_path / "orders.csv"
        path.write_text(shop, "utf-8")
        if isinstance(plan, str):
            return run("check", path, "-", "--json", *options, stdin=plan.encode())
        return run("check", path, plan, "--json", *options)

    return judge


def makespan(done):
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)["makespan"]


def faults(done):
    assert done.exit_code == 1, done.output
    return json.loads(done.stdout)["faults"]


def table(header, row):
    return "\n".join([header, *(row(*cells) for cells in ROWS)])


def at(minutes):
    return datetime(2027, 3, 1, 23, 30) + timedelta(minutes=int(minutes))


def late(minutes):
    return at(minutes) + timedelta(days=12)


def test_the_json_format_is_frozen(check):
    assert json.loads(check("A\nB\n").stdout) == {
        "format_version": 1,
        "feasible": True,
        "faults": [],
        "makespan": 60,
        "lower_bound": 45,
        "gap": 1 / 3,
        "optimal": False,
        "bound_scope": "any_order",
    }


def test_the_verdict_in_words(tmp_path):
    shop = tmp_path / "orders.csv"
    shop.write_text(PLAIN)
    assert "feasible and proven best" in run("check", shop, "-", stdin=GOOD).stdout
    printed = run("check", shop, shop).stdout
    for part in ("Makespan:    60\n", "bound: 45\n", "33.33%", "At most 15 is left"):
        assert part in printed
    printed = run("check", shop, "-", stdin="A\nB\n\x1b[2J[red]\n").stdout
    assert "row 3: the shop has no job '\\x1b[2J[red]'\n\nThe plan is not feasible: 1 f" in printed
    assert "Makespan" not in printed


@pytest.mark.parametrize(
    "plan",
    [
        GOOD,
        GOOD + "Total,,,81,160\n",
        "\ufeffWeek 9\r\n\r\n" + GOOD.upper().replace(",", " ; ").replace("\n", "\r\n"),
        GOOD.replace("label (export)", "Export").replace("mould,mould", "mould,1"),
        table("Finish\tJob ID\tMachine\tStart time", lambda j, s, m, a, b: f"{b}\t{j}\t{m}\t{a}"),
        table("job,stage,start", lambda j, s, m, a, b: f"{j},{s},{a}"),
        table("job,stage,start,end", lambda j, s, m, a, b: f"{j},{s},0:{a:0>2},0:{b:0>2}"),
        table("job,stage,start,end", lambda j, s, m, a, b: f"{j},{s},{at(a)},{at(b)}"),
        table("job;stage;start;end", lambda j, s, m, a, b: f"{j};{s};{a},0;{b},00"),
        *(
            table("job,stage,start", lambda j, s, m, a, b, f=form: f"{j},{s},{late(a):{f}}")
            for form in (
                "%d.%m.%Y %H:%M",
                "%d/%m/%y %H:%M",
                "%m/%d/%Y %I:%M %p",
                "%Y/%m/%d %H:%M:%S",
            )
        ),
        table("Auftrag;Maschine;Beginn;Ende", lambda j, s, m, a, b: f"{j};{m};{a};{b}"),
        "Reihenfolge;Auftrag\n2,0;A\n1,0;B\nSumme;Summe\n",
        json.dumps([{"job": j, "machine": m, "start": int(a)} for j, _, m, a, _ in ROWS]),
        "B\nA\n",
        "Job\nb\n a \n",
        "B, A",
        "B A\n",
        "B -> A",
        '["B", "A"]',
        "['B', 'A']",
        '{"sequence": ["B", "A"]}',
        "position,job\n2,A\n1,B\n",
        "2 1",
        "[1, 0]",
    ],
)
def test_each_form_of_one_plan(check, plan):
    assert makespan(check(plan)) == 45


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("22,29", "22,28", ["row 5: job 'A' at 'fill' lasts 6, but takes 7"]),
        ("22,29", "22,28.999999", ["lasts 6.999999, but takes 7"]),
        ("22,29", "21,28", ["row 5: job 'A' starts on 'fill' at 21, while job 'B' is there"]),
        ("29,44", "28,43", ["row 7: job 'A' at 'label' starts at 28, before it leaves 'fill'"]),
        ("0,4\n", "-1,3\n", ["row 2: job 'B' at 'mould' starts at -1"]),
        ("(local)", "(export)", ["on machine 'label (export)', but belongs on 'label (local)'"]),
        ("A,fill,fill", "A,fill,mould", ["row 5: job 'A' at 'fill' is on machine 'mould'"]),
        ("A,fill,", "C,fill,", ["row 5: the shop has no job 'C'", "'A' at 'fill' is missing"]),
        ("A,fill,", ",fill,", ["row 5: the shop has no job ''", "'A' at 'fill' is missing"]),
        ("A,fill,", "A,dry,", ["row 5: the shop has no stage 'dry'", "is missing"]),
        ("A,fill,", "B,fill,", ["row 5: job 'B' at 'fill' comes again, after row 4", "is missing"]),
        ("4,16", "3,23", ["lasts 20", "before it leaves 'mould'", "while job 'B'"]),
    ],
)
def test_every_fault_is_named(check, old, new, expected):
    for fault, part in zip(faults(check(GOOD.replace(old, new))), expected, strict=True):
        assert part in fault


def test_the_faults_of_an_order(check):
    assert faults(check("B\nC\nB\n")) == [
        "row 2: the shop has no job 'C'",
        "row 3: job 'B' comes again, after row 1",
        "job 'A' is missing from the order",
    ]


def test_names_come_before_places_and_separators(check):
    shop = "job,a,b\n2,1,5\n1,5,1\n"
    assert makespan(check("2 1", shop=shop)) == 7
    assert "no job '0'" in faults(check("0 1", shop=shop))[0]
    shop = 'job,a,b\n"Soap, 1L",1,5\n[red],5,1\n'
    assert makespan(check("Soap, 1L\n[red]\n", shop=shop)) == 7
    assert makespan(check('[red],"Soap, 1L"', shop=shop)) == 11


def test_thousands_may_be_spaced(check):
    plan = "job;stage;start;end\nA;a;0;1\xa0250,5\n"
    assert makespan(check(plan, shop="job,a\nA,1250.5\n")) == 1250.5


def test_positions_under_an_unknown_title_are_pointed_out(check):
    shop = "job,a\nA,1\nB,1\nC,1\n"
    assert "'turn' ranks the jobs otherwise" in check("job,turn\nA,2\nB,3\nC,1", shop=shop).stderr
    assert "ranks" not in check("job,turn\nC,1\nA,2\nB,3", shop=shop).stderr


def test_a_guess_of_the_code_page_is_told(check, tmp_path):
    path = tmp_path / "order.txt"
    path.write_bytes("Crème\nB\n".encode("cp1252"))
    assert "guessed cp1252" in check(path, shop="job,a\nCrème,1\nB,1\n").stderr


def test_a_skipped_stage_takes_no_time(check):
    shop, plan = "job,a,b\nA,1,\nB,1,1\n", "job,stage,start,end\nB,a,0,1\nB,b,1,2\nA,a,1,2\nA,b,"
    assert makespan(check(plan + "9,9", shop=shop)) == makespan(check(plan + ",", shop=shop)) == 2
    assert "skips that stage" in faults(check(plan + "2,3", shop=shop))[0]


def test_unnamed_machines_are_counted(check):
    options = {"shop": "job,a\nA,2\nB,2\nC,2\n"}
    plan = "job,stage,machine,start\nA,a,{},0\nB,a,{},1\nC,a,{},{}\n".format
    assert makespan(check(plan("", "", "", 2), "--machines", 2, **options)) == 4
    assert makespan(check(plan(1, "#2", "a #1", 2), "--machines", 2, **options)) == 4
    for cells, fault in [
        (("", "", "", 1), "all 2 machines are busy"),
        ((1, 2, 2, 2), "while job 'B'"),
        ((1, 2, 3, 2), "belongs on 'a #1' to 'a #2'"),
        ((1, 2, "", 1), "names none of the 2 machines"),
    ]:
        assert fault in faults(check(plan(*cells), "--machines", 2, **options))[0]


def test_overtaking_is_not_held_to_the_bound_for_one_order(check):
    # Both single orders take 14, and the solver proves that for one shared order.
    shop = "job,a,b,c,d\nA,1,4,4,1\nB,4,1,1,4\n"
    plan = "job,stage,start\nA,a,0\nB,a,1\nA,b,1\nB,b,5\nB,c,6\nA,c,7\nB,d,7\nA,d,11\n"
    verdict = json.loads(check(plan, shop=shop).stdout)
    assert verdict["lower_bound"] <= verdict["makespan"] == 12
    verdict = json.loads(check("A,B", shop=shop).stdout)
    assert (verdict["makespan"], verdict["optimal"]) == (14, False)


def test_no_figure_in_the_plan_is_trusted(check):
    document = json.loads(run("solve", "-", "--json", stdin=PLAIN).stdout)
    done = check(json.dumps(document | {"makespan": 3, "lower_bound": 3, "instance": None}))
    assert makespan(done) == json.loads(done.stdout)["lower_bound"] == 45
    assert "states a makespan other than 45" in done.stderr
    document["schedule"][0]["end"] = 1
    assert faults(check(json.dumps(document))) == [
        "schedule[0]: job 'B' at 'mould' lasts 1, but takes 4"
    ]


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("clock", [[], ["--start", "2027-03-01 06:00", "--unit", "seconds"]])
def test_our_own_plans_pass(check, tmp_path, suffix, clock):
    shop = "job,a,=b,type\n=1+1,1.000001,2,x\n007,0.1,,\n'q,0.2,3,y\n<b>x</b>,2,1.125,x\n-5,1,1,y\n"
    path, options = tmp_path / f"plan.{suffix}", ["--machines", "a=2", "--decimal", "."]
    solving = ["--json", "--method", "neh", "-o", path, *options, *clock]
    solved = run("solve", "-", *solving, stdin=shop)
    assert makespan(check(path, *options, shop=shop)) == makespan(solved)


def test_a_workbook_with_dates_and_a_sheet_for_each_machine(check, tmp_path):
    path = tmp_path / "plan.xlsx"
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        for name in ("mould", "fill", "label"):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["job", "machine", "start", "end"])
            for number, (job, _, machine, start, end) in enumerate(
                (row for row in ROWS if row[1] == name), 1
            ):
                sheet.write_row(number, 0, [job, machine, at(start), at(end)])
    assert makespan(check(path)) == 45
    assert makespan(check(path, "--start", "2027-03-01 23:00")) == 75
    assert len(faults(check(path, "--plan-sheet", "fill"))) == 4
    assert check(path, "--plan-sheet", "dry").exit_code == 2


def test_excel_times_may_pass_midnight(check, tmp_path):
    path = tmp_path / "plan.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet, clock = book.add_worksheet(), book.add_format({"num_format": "h:mm"})
        sheet.write_row(0, 0, ["job", "stage", "start", "end"])
        for number, (job, stage, _, *span) in enumerate(ROWS, 1):
            sheet.write_row(number, 0, [job, stage, *((1410 + int(t)) / 1440 for t in span)], clock)
    assert makespan(check(path)) == 1455
    assert makespan(check(path, "--start", "23:30")) == 45


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("", "empty"),
        ("job,stage,machine,start,end\n", "empty"),
        (GOOD.replace("22,29", "2x,29"), "row 5, start"),
        (GOOD.replace("22,29", "nan,29"), "row 5, start"),
        (GOOD.replace("22,29", "1e999999,29"), "row 5, start"),
        (GOOD.replace("22,29", ",29"), "row 5, start"),
        (GOOD.replace("22,29", "2027-03-01 06:00,29"), "mixes"),
        (
            table("job,stage,start", lambda j, s, m, a, b: f"{j},{s},{at(a):%d/%m/%Y %H:%M}"),
            "month",
        ),
        (GOOD.replace("start", "when"), "start"),
        (GOOD.replace("end", "start"), "two columns"),
        ('{"schedule": [', "JSON"),
        ('{"schedule": [3]}', "schedule[0]"),
        ('{"schedule": [{"job": "A", "stage": "fill", "start": true}]}', "schedule[0], start"),
        ('{"makespan": 45}', "schedule"),
        pytest.param("[" * 100_000, "nesting", id="deep"),
    ],
)
def test_an_unreadable_plan_is_bad_input(check, plan, message):
    done = check(plan)
    assert (done.exit_code, done.stdout) == (2, "")
    assert "standard input" in done.stderr
    assert message in done.stderr


@pytest.mark.parametrize("kind", KINDS)
def test_an_order_is_timed_as_the_core_times_it(kind):
    rng = np.random.default_rng(1)
    for _ in range(tries(10, 20)):
        shop = user_line(kind, 9, rng).instance()
        sequence = rng.permutation(9)
        judgement = judge_order(shop, [Turn("", shop.jobs[job]) for job in sequence])
        assert judgement[:2] == ([], round(fs.makespan(shop, sequence) * MILLION))


@pytest.mark.parametrize("kind", KINDS)
def test_disturbed_plans_are_judged_as_the_reference_judges_them(kind):
    rng, verdicts = np.random.default_rng(2), set()
    for _ in range(tries(25, 60)):
        line = user_line(kind, 5, rng)
        shop = line.instance()
        plan = list(fs.solve(shop, "neh").schedule)
        index = rng.integers(len(plan))
        job, stage, machine, start, end = plan[index]
        shift, stretch = rng.choice([-2, -1, 0, 1, 2]).item(), int(rng.random() < 0.1)
        start, end = line.ticks(start) + shift, line.ticks(end) + shift + stretch
        if rng.random() < 0.3:
            machine = str(rng.choice(shop.machine_names))
        plan[index] = (job, stage, machine, start / line.scale, end / line.scale)
        try:
            check_schedule(line, plan, max(operation[4] for operation in plan))
            feasible = True
        except AssertionError:
            feasible = False
        entries = [
            Entry("", shop.jobs[j], shop.stages[s], m, round(a * MILLION), round(b * MILLION))
            for j, s, m, a, b in plan
        ]
        assert (not judge_schedule(shop, entries).faults) == feasible
        verdicts.add(feasible)
    assert verdicts == {True, False}
