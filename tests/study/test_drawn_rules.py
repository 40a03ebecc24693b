"""Studies that draw shops with due times and changeovers."""

import pytest

import flowshop as fs
from flowshop import study
from flowshop.study._spec import read_spec
from tests.support import study_reports
from tests.support.study_runs import table

pytestmark = pytest.mark.usefixtures("no_report")

LATE = {"jobs": 6, "stages": 3, "count": 2, "tardiness_factor": [0.2, 0.6]}
CHANGING = {"class": 5, "jobs": 6, "tardiness_factor": 0.4, "changeover_share": 1, "families": 3}


def spec(*entries):
    return {"instances": entries, "methods": "neh", "objective": "tardiness"}


def test_rows_are_those_of_the_generators_shops(tmp_path):
    study.run(spec(LATE, CHANGING), tmp_path, workers=1)
    shops = [fs.generate_taillard(6, 3, k, tardiness_factor=t) for t in (0.2, 0.6) for k in (1, 2)]
    shops.append(fs.generate(5, 6, 1, tardiness_factor=0.4, changeover_share=1, families=3))
    assert [(row["instance"], int(row["value"])) for row in table(tmp_path)] == [
        (shop.name, fs.solve(shop.replace(objective="tardiness"), "neh").value) for shop in shops
    ]
    same = CHANGING | {"due_range": 0.6, "changeover_share": 1.0}
    assert study.run(spec(LATE, same), tmp_path, workers=1).resumed == 5


@pytest.mark.parametrize(
    "change",
    [{"tardiness_factor": 0.40000001}, {"due_range": 1}, {"changeover_share": 2}, {"families": 4}],
    ids=str,
)
def test_other_rules_are_another_study(tmp_path, change):
    study.run(spec(CHANGING), tmp_path, workers=1)
    with pytest.raises(fs.InputError, match="different specification"):
        study.run(spec(CHANGING | change), tmp_path, workers=1)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (LATE | {"tardiness_factor": [0.2, 2]}, "entry 1: tardiness_factor is 2"),
        (LATE | {"tardiness_factor": [0.2, 0.2]}, "twice"),
        (LATE | {"due_range": []}, "due_range is empty"),
        (LATE | {"jobs": [6, 5000], "changeover_share": 1}, "give families"),
        ({"files": "shop.csv", "tardiness_factor": 0.2}, "unknown key 'tardiness_factor'"),
    ],
)
def test_bad_rules_are_refused_before_any_run(entry, message):
    with pytest.raises(fs.InputError, match=message):
        read_spec(spec(entry))


def test_the_report_keeps_unlike_rules_apart(tmp_path, no_charts):
    def outcome(run):
        return {"value": {0.2: 125, 0.6: 200}[run.source.rules.tardiness_factor], "makespan": 300}

    study_reports.report_of(read_spec(spec(LATE)), tmp_path, outcome)
    rows = study_reports.table(tmp_path, "experiment-1-sizes")
    found = [(row["Rules"], row["Instances"], row["% of value above bound: NEH"]) for row in rows]
    assert found == [("T0.2-R0.6", "2", "20"), ("T0.6-R0.6", "2", "50")]
