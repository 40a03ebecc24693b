"""Plants in studies and in `solve_many`, which send them to other processes. They are made up."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

import flowshop as fs
from flowshop import study
from tests.support.study_runs import table


def plant(*, times=(50, None, 120), stop=(240, 300), set_up_for="b", end="14:00", zone="UTC"):
    fillers = [
        fs.Machine("old", downtime=[stop], set_up_for=set_up_for),
        fs.Machine("new", times=times),
    ]
    return fs.Instance(
        [[200, 90], [100, 260], [240, 140]],
        stages=[fs.Stage("mix", min_wait=10), fs.Stage("fill", machines=fillers, changeovers=30)],
        families=["a", "b", "a"],
        due=[400, 500, 900],
        unit="minutes",
        start=datetime(2027, 3, 26, 6, tzinfo=ZoneInfo(zone)),
        shifts=fs.Shifts({"Mon-Fri": [f"06:00-{end}"]}),
    )


def shops():
    line = fs.Instance([[1, 9, 1, 9], [9, 1, 9, 1], [4, 1, 1, 4]], overtaking=True)
    return [plant(), plant(zone="Europe/Berlin").replace(objective="tardiness"), line]


def run(out, instances):
    spec = {"instances": instances, "methods": ["neh"]}
    return study.run(spec, out, workers=1)


def test_solve_many_gives_each_plant_its_own_plan():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        results = fs.solve_many(shops(), "neh", executor=process)
    for shop, result in zip(shops(), results, strict=True):
        assert result.instance == shop
        assert list(result.schedule) == list(fs.solve(shop, "neh").schedule)
        assert fs.check(shop, result).feasible


@pytest.mark.usefixtures("no_report")
def test_a_study_solves_plants_and_resumes(tmp_path):
    assert run(tmp_path, shops()).failed == 0
    values = [fs.solve(shop, "neh", seed=1).value for shop in shops()]
    assert sorted(int(row["value"]) for row in table(tmp_path)) == sorted(values)
    assert run(tmp_path, shops()).resumed == 3


@pytest.mark.usefixtures("no_report")
@pytest.mark.parametrize(
    "change",
    [
        {"times": (50, 60, 120)},
        {"stop": (240, 310)},
        {"set_up_for": "a"},
        {"end": "15:00"},
        {"zone": "Europe/Berlin"},
    ],
)
def test_another_plant_is_another_study(tmp_path, change):
    run(tmp_path, [plant()])
    with pytest.raises(fs.InputError, match="different specification"):
        run(tmp_path, [plant(**change)])
