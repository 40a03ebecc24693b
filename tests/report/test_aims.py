"""Files, reports and the command speak truly of every aim."""

import json
import math
from pathlib import Path

import openpyxl
import pytest

import flowshop as fs
from tests.support.commands import PLAIN, run
from tests.support.ruled_shops import AIMS, best_values, build, random_shop

SAMPLE = Path(__file__).parents[1] / "samples" / "result-v2.json"
SHOP = fs.Instance(
    [[3, 4.5], [1, 6], [2, 2]],
    jobs=["Lemon 1L", "Bleach", "Lemon 5L"],
    stages=[
        fs.Stage("mix", changeovers={("bleach", "lemon"): 4, ("lemon", "bleach"): 1}, buffer=0),
        fs.Stage("pack", setups=0.5, setup_needs_job=True),
    ],
    families=["lemon", "bleach", "lemon"],
    release=[0, 0, 1],
    due=[9, 12, 6],
    weights=[1, 0.5, 3],
    objective=["tardiness", "makespan"],
    unit="hours",
    name="made-up line",
)


@pytest.fixture
def shop_file(tmp_path):
    fs.write(SHOP, tmp_path / "shop.json")
    return tmp_path / "shop.json"


@pytest.mark.filterwarnings("ignore:no table of changeovers")
def test_results_load_back_and_pass_the_check(tmp_path):
    path, methods = tmp_path / "plan.json", [fs.GA(population_size=4, generations=3), fs.NEH()]
    for seed in range(80):
        given = random_shop(seed, jobs=1 + seed % 4)
        shop = build(given)
        if best_values(given) is None:
            continue
        result = fs.solve(shop, methods[seed % 2])
        fs.write(result, path)
        loaded = fs.read_result(path)
        for name in ("instance", "value", "measures", "lower_bound", "gap", "schedule"):
            assert getattr(loaded, name) == getattr(result, name), (seed, name)
        assert list(loaded.history) == list(result.history)
        assert loaded.history.generations.tolist() == result.history.generations.tolist()
        assert fs.check(shop, result) == fs.check(shop, path) == fs.Verdict((), result.measures)


def test_the_frozen_result(tmp_path):
    result = fs.read_result(SAMPLE)
    assert result.instance == SHOP
    assert (result.value, result.makespan, result.sequence.tolist()) == (5.5, 18, [2, 0, 1])
    fs.write(result, tmp_path / "plan.json")
    assert (tmp_path / "plan.json").read_text() == SAMPLE.read_text()


def edited(folder, edit):
    document = json.loads(SAMPLE.read_text())
    edit(document)
    (folder / "edited.json").write_text(json.dumps(document))
    return folder / "edited.json"


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda d: d.update(value=5), "value is 5, but for this plan it is 5.5"),
        (lambda d: d.pop("value"), "value"),
        (lambda d: d.update(objective=["makespan"]), "objective is"),
        (lambda d: d["measures"].update(changeover=0), "changeover is 0"),
        (lambda d: d.update(lower_bound=6), "above the tardiness"),
        (lambda d: d["history"].update(generations=[5]), "better than the result"),
        (lambda d: d["instance"].update(release=[0, 0, 2]), "before its release"),
        (lambda d: d["instance"]["rules"]["pack"].update(setups=1), "setup of 1"),
    ],
)
def test_a_false_document_is_refused(edit, message, tmp_path):
    with pytest.raises(fs.InputError, match=message):
        fs.read_result(edited(tmp_path, edit))


def test_an_infinite_gap_and_an_infeasible_generation_are_null(tmp_path):
    def weaken(document):
        document.update(lower_bound=0, optimal=False, stop_reason="iterations")
        document["history"] = {"improvements": [], "generations": [None, 5.5]}

    result = fs.read_result(edited(tmp_path, weaken))
    assert (result.gap, result.history.generations.tolist()) == (math.inf, [math.inf, 5.5])
    for name in ("plan.json", "plan.html", "plan.xlsx"):
        fs.write(result, tmp_path / name)
    fs.write(result, tmp_path / "plan.svg", chart="convergence")
    document = json.loads((tmp_path / "plan.json").read_text())
    assert (document["gap"], document["history"]["generations"]) == (None, [None, 5.5])
    page = (tmp_path / "plan.html").read_text()
    assert "At most 5.5 is left to gain." in page
    assert "inf%" not in page


@pytest.mark.parametrize("aim", AIMS)
def test_every_output_gives_the_value_of_the_aim(aim, shop_file, tmp_path):
    result, options = fs.solve(SHOP.replace(objective=aim), "neh"), ("--objective", aim)
    plans = [tmp_path / f"plan.{kind}" for kind in ("xlsx", "csv", "json", "html")]
    outputs = [f"--output={plan}" for plan in plans]
    text = run("solve", shop_file, "--method", "neh", *options, *outputs).stdout
    lines = text.splitlines()
    title, value = lines[[line[:11] for line in lines].index("Lower bound") - 1].split(":")
    assert float(value.split()[0]) == result.value
    assert (title == "Makespan") == ("finishes" in text) == (aim == "makespan")
    assert ("hours" in value) == (aim in ("makespan", "changeover"))

    facts = {row[0]: row[1:] for row in openpyxl.load_workbook(plans[0])["Summary"].values}
    assert (facts[title][0], facts["Lower bound"][0]) == (result.value, result.lower_bound)
    assert facts["Makespan"][0] == result.makespan
    _, busy, idle, _, changeover = facts["pack"][:5]
    assert (busy, changeover, busy + idle + changeover) == (12.5, 1.5, result.makespan)
    assert f"<dt>{title}</dt>" in plans[3].read_text()

    for plan in plans[:3]:
        judged = json.loads(run("check", shop_file, plan, *options, "--json").stdout)
        assert (judged["format_version"], judged["objective"]) == (2, [aim])
        assert (judged["value"], judged["measures"]) == (result.value, result.measures)
        assert judged["lower_bound"] == fs.lower_bound(result.instance) <= result.value
    assert f"{title}:" in run("check", shop_file, plans[1], *options).stdout


def test_a_proof_is_claimed_for_the_first_aim_only(shop_file):
    fs.write(SHOP.replace(due=[99, 99, 99]), shop_file)
    text = run("solve", shop_file, "--method", "neh").stdout
    assert "proven best for its first aim" in text
    assert "has a lower weighted tardiness" in text


def test_a_plain_shop_keeps_version_1(tmp_path):
    printed = run("solve", "-", "--json", "-o", tmp_path / "plan.json", stdin=PLAIN).stdout
    document, stored = json.loads(printed), json.loads((tmp_path / "plan.json").read_text())
    assert (document["format_version"], document["value"]) == (1, document["makespan"])
    assert document.keys() - stored.keys() == {"objective", "value", "measures"}
    (tmp_path / "printed.json").write_text(printed)
    assert fs.read_result(tmp_path / "printed.json").measures == document["measures"]


def test_the_command_lists_a_broken_rule(shop_file, tmp_path):
    fs.write(fs.solve(SHOP.replace(release=None), "neh"), tmp_path / "plan.csv")
    outcome = run("check", shop_file, tmp_path / "plan.csv")
    assert outcome.exit_code == 1
    assert "job 'Lemon 5L' starts on 'mix' at 0, before its release at 1" in outcome.stdout


@pytest.mark.parametrize(
    ("aims", "message"),
    [("speed", "objective is 'speed'"), ("tardiness", "no job has a due"), ("flow-time,", r"[1]")],
)
def test_a_bad_objective_is_refused(aims, message):
    outcome = run("solve", "-", "--objective", aims, stdin=PLAIN)
    assert outcome.exit_code == 2
    assert message in outcome.stderr


def test_a_table_cannot_hold_rules_and_a_unit_cannot_be_contradicted(tmp_path):
    with pytest.raises(fs.InputError, match="states rules"):
        fs.write(SHOP, tmp_path / "shop.csv")
    with pytest.raises(fs.InputError, match="times are in hours"):
        fs.write(fs.read_result(SAMPLE), tmp_path / "plan.csv", unit="minutes")
