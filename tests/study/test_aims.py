"""Studies of shops with other aims, and with rules. The shops are made up."""

import json

import pytest

import flowshop as fs
from flowshop import study
from flowshop.study._rows import decode, encode
from flowshop.study._spec import read_spec
from tests.support import ruled_shops, study_reports
from tests.support.study_runs import table

GA = {"method": "ga", "generations": 4, "population_size": 6}
SHOP = fs.Instance(
    [[5, 2], [1, 6], [4, 4]],
    stages=[fs.Stage("mix", changeovers=3), "fill"],
    families=["a", "b", "a"],
    due=[6, 9, 12],
)


def run(out, shops, **more):
    return study.run({"instances": shops, "methods": ["neh"], **more}, out, workers=1)


def version_of(out):
    return json.loads((out / "study.json").read_text())["format_version"]


@pytest.mark.usefixtures("no_report")
def test_rows_hold_what_a_plain_reference_finds(tmp_path):
    # Without setup_needs_job, every shop has a plan.
    rules = [rule for rule in ruled_shops.RULES if rule != "setup_needs_job"]
    drawn = [ruled_shops.random_shop(seed, jobs=4, rules=rules) for seed in range(30)]
    shops = [ruled_shops.build(shop) for shop in drawn]
    assert len({shop.objective[0] for shop in shops}) == 6
    summary = run(tmp_path, shops, methods=[GA], curves=True)
    assert (summary.failed, version_of(tmp_path)) == (0, 2)
    for row, stated, shop in zip(table(tmp_path), drawn, shops, strict=True):
        result = fs.solve(shop, fs.GA(generations=4, population_size=6), seed=1)
        value = float(ruled_shops.values(stated, result.sequence.tolist())[0])
        measures = {aim: float(v) for aim, v in (p.split("=") for p in row["measures"].split())}
        assert row["objective"].split(",") == list(shop.objective)
        assert float(row["value"]) == value == float(row["curve"].rpartition("=")[2])
        assert (measures, float(row["makespan"])) == (result.measures, result.makespan)
        assert float(row["root_bound"]) == fs.lower_bound(shop)
    for line in (tmp_path / "runs.csv").read_bytes().splitlines(keepends=True)[1:]:
        assert encode(decode(line)) == line
    assert run(tmp_path, shops, methods=[GA], curves=True).resumed == 30


@pytest.mark.usefixtures("no_report")
def test_an_objective_replaces_the_aims_of_given_and_generated_shops(tmp_path):
    run(tmp_path, [SHOP, {"class": 2, "jobs": 6}, {"jobs": 5, "stages": 3}], objective="flow-time")
    shops = [SHOP, fs.generate(2, 6, 1), fs.generate_taillard(5, 3, 1)]
    values = [fs.solve(shop.replace(objective="flow-time"), "neh").value for shop in shops]
    assert [int(row["value"]) for row in table(tmp_path)] == values


@pytest.mark.usefixtures("no_report")
def test_an_entrys_own_objective_comes_first(tmp_path):
    fs.write(SHOP, tmp_path / "shop.json")
    entries = [{"files": tmp_path / "shop.json", "objective": "late-jobs"}, {"class": 1, "jobs": 4}]
    run(tmp_path / "out", entries, objective="flow-time")
    assert [row["objective"] for row in table(tmp_path / "out")] == ["late-jobs", "flow-time"]


@pytest.mark.usefixtures("no_report")
def test_the_makespan_alone_keeps_version_1(tmp_path):
    shops = [SHOP, {"class": 2, "jobs": 6}]
    run(tmp_path, shops)
    assert version_of(tmp_path) == 1 and "value" not in table(tmp_path)[0]
    assert run(tmp_path, shops, objective="makespan").resumed == 2


@pytest.mark.usefixtures("no_report")
@pytest.mark.parametrize(
    "change",
    [
        {"objective": "makespan"},
        {"objective": "late-jobs"},
        {"objective": ["tardiness", "makespan"]},
        {"due": [6, 9, 13]},
        {"weights": [1, 2, 1]},
        {"release": [0, 1, 0]},
        {"families": ["a", "b", "b"]},
        {"stages": [fs.Stage("mix", changeovers=4), "fill"]},
        {"stages": [fs.Stage("mix", changeovers=3, buffer=0), "fill"]},
    ],
    ids=str,
)
def test_another_aim_or_rule_is_another_study(tmp_path, change):
    shop = SHOP.replace(objective="tardiness")
    run(tmp_path, [shop])
    with pytest.raises(fs.InputError, match="different specification"):
        run(tmp_path, [shop.replace(**change)])


@pytest.mark.parametrize(
    ("objective", "message"), [("tardiness", "no job has a due time"), ("speed", "'speed'")]
)
def test_a_bad_objective_is_refused_before_any_run(tmp_path, objective, message):
    with pytest.raises(fs.InputError, match=f"entry 1.*{message}"):
        run(tmp_path / "out", [{"class": 2, "jobs": 6}], objective=objective)
    assert not (tmp_path / "out").exists()


def test_the_report_ranks_by_the_first_aim_even_where_its_best_is_zero(tmp_path):
    shops = {"class": 1, "jobs": 10, "count": 2, "objective": ["flow-time", "makespan"]}
    plan = read_spec({"instances": shops, "methods": [{"method": "neh", "label": k} for k in "ab"]})

    def outcome(run):
        value = {"a": (8, 40), "b": (0, 30)}[run.label][run.source.seed - 1]
        # The makespans would give the opposite ranking.
        return {"value": value, "makespan": 200 - value, "lower_bound": 0, "root_bound": 0}

    page = study_reports.report_of(plan, tmp_path, outcome)
    assert "Aims: flow-time, then makespan." in page and "proven for 1 of 2" in page
    rows = study_reports.table(tmp_path, "experiment-1-methods")
    found = [(row["Method"], row["Mean % of value above: Best found"]) for row in rows]
    assert found == [("b", "0"), ("a", "62.5")]
    rows = study_reports.table(tmp_path, "experiment-1-instances")
    assert [row["Mean flow time: a"] for row in rows] == ["8", "40"]


@pytest.mark.usefixtures("no_charts")
def test_sums_and_limits_reach_every_shop_and_no_plan_is_a_failed_run(tmp_path):
    drawn = {"jobs": 3, "stages": 2}
    shops = [SHOP, drawn, drawn | {"first_seed": 2, "at_most": {"makespan": 1}}]
    aims = {"objective": {"makespan": 1, "flow-time": 0.5}, "at_most": "makespan=900"}
    assert run(tmp_path, shops, **aims).failed == 1
    *solved, failed = table(tmp_path)
    for row in solved:
        measures = dict(pair.split("=") for pair in row["measures"].split())
        assert float(row["value"]) == int(measures["makespan"]) + int(measures["flow-time"]) / 2
        assert row["objective"] == "makespan + 0.5*flow-time"
    assert failed["error"].startswith("NoPlan: found no plan that keeps at_most makespan=1,")
    assert "At most: makespan=900; makespan=1." in (tmp_path / "report.html").read_text()
    for each in ([SHOP], [drawn]):
        run(folder := tmp_path / type(each[0]).__name__, each, **aims)
        with pytest.raises(fs.InputError, match="different specification"):
            run(folder, each, **aims | {"at_most": "makespan=901"})
