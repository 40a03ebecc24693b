"""Stating weighted sums and limits, and keeping them in files. The shops are made up."""

import json
import math
import pickle
from datetime import date, datetime, timezone
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import flowshop as fs
from tests.support.workbooks import xlsx

SAMPLES = Path(__file__).parents[1] / "samples"
LINE = fs.Instance([[3, 2], [1, 4]], due=[5, 6], start="2027-03-01 06:00", unit="hours")
TIERS = ("late-jobs", "changeover + 0.01*flow-time")


@pytest.mark.parametrize(
    "objective",
    [
        ["late-jobs", {"changeover": 1, "flow-time": 0.01}],
        [{"late_jobs": 1.0, "makespan": 0}, {}, {"Changeover": 1, "flow-time": Fraction(1, 100)}],
        ["late-jobs", {"changeover": np.int8(1), "flow-time": np.float32(0.01)}],
        ["late-jobs", {"changeover": Decimal("1.00"), "flow-time": 0.1 * 0.1}],
        TIERS,
        "late-jobs, changeover + 0.01*flow-time",
        "late-jobs,1*changeover+0,01*flow-time",
        "Late jobs; changeover + 1e-2 x flow time",
        "late-jobs, changeover + flow-time * .01",
    ],
)
def test_every_form_states_the_same_tiers(objective):
    assert LINE.replace(objective=objective).objective == TIERS


def test_the_order_within_a_sum_does_not_count():
    one = LINE.replace(objective="makespan + 2*tardiness")
    assert one == LINE.replace(objective={"tardiness": 2, "makespan": 1})
    assert one != LINE.replace(objective={"tardiness": 1, "makespan": 2})


@pytest.mark.parametrize(
    "nothing",
    [
        {"objective": {}},
        {"objective": {"makespan": 1}},
        {"at_most": {}},
        {"at_most": "makespan=inf"},
    ],
)
def test_what_states_nothing_changes_no_file(nothing, tmp_path):
    plain = fs.read(SAMPLES / "instance-v1.json")
    fs.write(plain.replace(**nothing), tmp_path / "shop.json")
    assert (tmp_path / "shop.json").read_text() == (SAMPLES / "instance-v1.json").read_text()


@pytest.mark.parametrize("name", ["objective", "at_most"])
@pytest.mark.parametrize("bad", [-1, math.nan, Decimal("NaN"), "much", "3", True, [1], 1j])
def test_a_bad_number_is_named(name, bad):
    with pytest.raises(fs.InputError, match=rf"^{name}\['tardiness'\] is .*; give a"):
        LINE.replace(**{name: {"makespan": 1, "tardiness": bad}})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objective": {"tardiness": 0, "makespan": 0.0}}, "only weights of 0.*tardiness"),
        ({"objective": ["makespan", {"speed": 1}]}, r"objective\[1\] is 'speed'"),
        ({"objective": {"makespan": math.inf}}, r"\['makespan'\] is inf"),
        ({"objective": {"makespan": 1e-9}}, "1e-9, too small"),
        ({"objective": {"flow-time": 1, "flow_time": 2}}, "'flow-time' again"),
        ({"objective": "makespan + 2*makespan"}, "'makespan' comes again"),
        ({"objective": "makespan + tardiness, tardiness + makespan"}, r"\[1\].*again"),
        ({"objective": "makespan + -2*tardiness"}, r"\['tardiness'\] is -2"),
        ({"objective": "makespan - tardiness"}, "is 'makespan - tardiness'"),
        ({"objective": "makespan +"}, "is ''"),
        ({"objective": "1,000*late-jobs + makespan"}, "'1,000' could be thousands"),
        ({"objective": {"makespan": 1e-6, "tardiness": 1e12}, "weights": [1, 1e6]}, "^objective"),
        ({"objective": "makespan + 2*tardiness", "due": None}, "'tardiness', but no job has a due"),
        ({"at_most": {"late-jobs": 0}, "due": None}, "at_most has 'late-jobs', but no job"),
        ({"at_most": {"speed": 1}}, "at_most is 'speed'"),
        ({"at_most": 3100}, "at_most is 3100; give a dict"),
        ({"at_most": "3100"}, "'3100' is no limit"),
        ({"at_most": "makespan>=3"}, "is no limit"),
        ({"at_most": "makespan=3,100"}, "write 3100 or 3,1000"),
        ({"at_most": {"flow-time": "2027-03-02"}}, r"\['flow-time'\] is '2027-03-02'"),
        ({"at_most": {"makespan": "2027-02-01"}}, "before the shop's start"),
        ({"at_most": {"makespan": "2027-03-02"}, "start": None}, "has no start"),
    ],
)
def test_a_mistake_is_named(arguments, message):
    with pytest.raises(fs.InputError, match=message):
        LINE.replace(**arguments)


def test_a_long_weight_is_rounded_with_a_warning():
    with pytest.warns(UserWarning, match="rounded to 6"):
        assert LINE.replace(objective={"makespan": 1 / 3}).objective == ("0.333333*makespan",)


def test_limits_as_text():
    shop = LINE.replace(at_most="late jobs <= 1,makespan=7,5; Flow-time: 20")
    assert shop.at_most == {"makespan": 7.5, "flow-time": 20, "late-jobs": 1}
    shop.at_most.clear()
    assert shop.at_most and shop != LINE


@pytest.mark.parametrize(
    ("end", "hours"),
    [
        ("2027-03-01 18:30", 12.5),
        (date(2027, 3, 1), 18),
        (np.datetime64("2027-03-29T06:00"), 28 * 24 - 1),
        ("2027-03-29 06:00 Europe/London", 28 * 24),
        (datetime(2027, 3, 1, 12, tzinfo=timezone.utc), 7),
    ],
)
def test_a_date_limits_the_makespan_and_stays_a_date(end, hours, tmp_path):
    shop = LINE.replace(start="2027-03-01 06:00 Europe/Berlin", at_most={"makespan": end})
    copies = [shop, pickle.loads(pickle.dumps(shop))]
    for name in ("shop.json", "shop.xlsx"):
        fs.write(shop, tmp_path / name)
        copies.append(fs.read(tmp_path / name))
    for copy in copies:
        assert (copy, copy.at_most) == (shop, {"makespan": hours})
        later = copy.replace(start="2027-03-01 08:00 Europe/Berlin")
        assert later.at_most == {"makespan": hours - 2}


def test_the_frozen_files_open_and_are_written_alike(tmp_path):
    shop = fs.read(SAMPLES / "instance-v3.json")
    assert (shop.objective[0], shop.at_most["late-jobs"]) == ("tardiness + 0.25*flow-time", 1)
    assert fs.read(SAMPLES / "plant-v2.xlsx") == shop
    for name, subject in [
        ("instance-v3.json", shop),
        ("result-v3.json", fs.read_result(SAMPLES / "result-v3.json")),
    ]:
        fs.write(subject, tmp_path / name)
        assert (tmp_path / name).read_text() == (SAMPLES / name).read_text()
        assert json.loads((tmp_path / name).read_text())["format_version"] == 3


def plant(tmp_path, settings, **options):
    sheets = {
        "Orders": [["order", "mix", "fill", "due"], ["A", 3, 2, 5], ["B", 1, 4, 6]],
        "Settings": [["setting", "value"], ["start", "2027-03-01 06:00"], *settings.items()],
    }
    (tmp_path / "plant.xlsx").write_bytes(xlsx(sheets))
    return fs.read(tmp_path / "plant.xlsx", **options)


def test_settings_state_both_and_options_replace_them(tmp_path):
    settings = {
        "Objective": "Late Jobs then changeover + 0,01 * FlowTime,",
        "At most": "makespan = 13.03.2027 06:00\nlate jobs ≤ 1",
    }
    limits = {"makespan": 12 * 1440, "late-jobs": 1}
    shop = plant(tmp_path, settings, objective={}, at_most={})
    assert (shop.objective, shop.at_most) == (TIERS, limits)
    assert plant(tmp_path, settings, at_most={"tardiness": 9}).at_most == {"tardiness": 9}


@pytest.mark.parametrize(
    ("setting", "value", "message"),
    [
        ("objective", "makespan + 2*tardines", "'tardines' is no aim; did you mean 'tardiness'"),
        ("objective", "-makespan", "'-makespan' is no aim"),
        ("objective", "0*makespan", "only weights of 0"),
        ("at most", 3100, "is no limit"),
        ("at most", "makespan=-1", "is -1"),
        ("at most", "changeover=2 h", "give a plain number"),
    ],
)
def test_a_mistake_in_settings_names_its_cell(setting, value, message, tmp_path):
    with pytest.raises(fs.InputError, match=f"cell B3.*{message}"):
        plant(tmp_path, {setting: value})


def test_a_tables_decimal_mark_settles_what_could_be_thousands(tmp_path):
    assert plant(tmp_path, {"at most": "makespan=7,125"}, decimal=",").at_most["makespan"] == 7.125
    with pytest.raises(fs.InputError, match="could be thousands"):
        plant(tmp_path, {"at most": "makespan=3.100"}, decimal=",")
