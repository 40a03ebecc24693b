"""Any shop is written as a workbook that reads back equal."""

import warnings
from datetime import date, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from python_calamine import CalamineWorkbook

import flowshop as fs
from tests.support.random_plants import build, random_plant

TIMES = [[1, 2], [3, None], [0.000001, 1234.5]]
ODD = [" a", "A", "a", "", "-", "#N/A", "=1+1", "007", "1.0", '"q"', '" a"', "x\ny", "_x0041_"]
ODD += ["Total", "a, b", "n/a", "<r>x</r>", "2027-03-01", "order", "\0", "\ud800", "洗剤"]
SAMPLES = Path(__file__).parents[1] / "samples"
ROME = ZoneInfo("Europe/Rome")


def read_back(shop, folder):
    fs.write(shop, folder / "plant.xlsx")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*no table of changeovers")
        return fs.read(folder / "plant.xlsx")


def test_random_plants(tmp_path):
    written = 0
    for seed in range(30):
        try:
            shop = build(random_plant(seed))
        except fs.InputError:
            continue
        assert read_back(shop, tmp_path) == shop, seed
        written += 1
    assert written > 20


def _machines(*each):
    return {"stages": [fs.Stage("s", machines=each, setups=[1, 0, 2]), "t"]}


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"name": "plant"},
        {"name": " ", "unit": "days"},
        {"dedicated": {0: [1, 2, 1], 1: ["a", "unused", (1, "b")]}, "machines": [2, 1]},
        {"stages": ["s", fs.Stage("t", setups=[1, 2, 3], min_wait=1, max_wait=[None, 4, 5])]},
        {"stages": ["s", fs.Stage("t", min_wait=5, max_wait=1)]},
        {"start": "2027-03-01", "due": [46447, date(2027, 3, 2), datetime(2027, 3, 2)]},
        {"start": datetime(2027, 10, 31, 2, 30, fold=1, tzinfo=ROME), "weights": [0, 0.5, 2]},
        {"start": "2027-03-01 06:00:01.5+02:00", "release": ["2027-03-01 09:00+01:00", 0, 5]},
        {"start": "2027-03-01 06:00 Europe/Rome", "due": [-5, None, "2027-03-28 12:00:30"]},
        _machines(fs.Machine("a", times=[7, 0, None]), fs.Machine("b", setups=0)),
        _machines(fs.Machine("a", times=4, setups=[0, 0, 0]), fs.Machine("b", times=[None] * 3)),
    ],
    ids=str,
)
def test_each_field(options, tmp_path):
    shop = fs.Instance(TIMES, **options)
    assert read_back(shop, tmp_path) == shop


def test_jobs_without_work_and_shops_without_jobs(tmp_path):
    idle = fs.Instance([[None, None], [0, 1]], zero_skips=False, machines=[2, 1])
    for shop in (idle, fs.Instance([], stages=["a", "b"])):
        assert read_back(shop, tmp_path) == shop


def test_names_stay_as_they_are(tmp_path):
    named = [name for name in ODD if name]
    machines = [fs.Machine(name, times=range(1, len(ODD) + 1), set_up_for=name) for name in named]
    stages = [fs.Stage(ODD[0], machines=machines), *ODD[1:]]
    times = [[1] * len(ODD)] * len(ODD)
    shop = fs.Instance(times, jobs=ODD, stages=stages, families=[*named, "a"])
    assert read_back(shop, tmp_path) == shop


def test_the_first_format_version_is_still_read():
    assert fs.read(SAMPLES / "plant-v1.xlsx") == fs.read(SAMPLES / "plant-v2.json")


def test_a_plain_shop_keeps_its_single_table(tmp_path):
    for name, sheets in (("plant", ["Jobs"]), (None, ["Jobs", "Settings"])):
        fs.write(fs.Instance([[1, 2]], name=name), tmp_path / "plant.xlsx")
        assert CalamineWorkbook.from_path(tmp_path / "plant.xlsx").sheet_names == sheets
