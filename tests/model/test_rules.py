"""Stating aims and rules: the forms of input, equality, JSON, and what is refused."""

import json
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.ruled_shops import build, random_shop

SAMPLE = Path(__file__).parents[1] / "samples" / "instance-v2.json"
TIMES = [[3, 2], [1, 4], [2, 2]]
PAIRS = {("a", "b"): 5, ("b", "a"): 1.5}
DETERGENT = fs.Instance(
    [[30, 20, 10], [25, None, 15], [20, 25.5, 10]],
    name="made-up line",
    stages=[
        fs.Stage(
            "mixing", changeovers={("bleach", "lemon"): 45}, min_wait=2, max_wait=[60, None, 9]
        ),
        fs.Stage("filling", changeovers=[[0, 1, 2], [3, 0, 4], [5, 6, 0]], buffer=0),
        fs.Stage("labelling", changeovers=4, setups=[1, 0, 2.25], setup_needs_job=True),
    ],
    dedicated={2: ["local", "local", "export"]},
    families=["lemon", "bleach", "lemon"],
    release=[0, 0, 120],
    due=[-5, None, 600],
    weights=[1, 0.5, 3],
    objective=["tardiness", "makespan"],
    unit="minutes",
)


def shop_with(rules=None, **arguments):
    return fs.Instance(TIMES, stages=[fs.Stage("mix", **rules or {}), "fill"], **arguments)


def saved(shop, folder):
    fs.write(shop, folder / "shop.json")
    return json.loads((folder / "shop.json").read_text())


@pytest.mark.parametrize(
    "changeovers",
    [
        PAIRS,
        PAIRS | {("a", "unused"): 9},
        pd.DataFrame({"b": [5, None], "a": [0, 1.5]}, index=["a", "b"]),
        pd.DataFrame({"from": ["b", "a"], "a": [1.5, 0], "b": [0, 5]}),
        pl.DataFrame({"from": ["a", "b"], "a": [None, 1.5], "b": [5, 0]}),
        [[0, 5, 0], [1.5, 0, 1.5], [0, 5, 0]],
        np.array([[7, 5, 0], [1.5, 7, 1.5], [0, 5, 7]]),
    ],
    ids=lambda given: type(given).__name__,
)
def test_each_form_of_changeovers(changeovers):
    shop = shop_with({"changeovers": changeovers}, families=list("aba"), objective="changeover")
    assert fs.evaluate(shop, [[0, 2, 1], [1, 0, 2], [0, 1, 2]]).tolist() == [5, 1.5, 6.5]


def test_a_family_that_no_table_names_draws_a_warning():
    with pytest.warns(UserWarning, match="names the family .c."):
        shop_with({"changeovers": PAIRS}, families=list("abc"))


def test_shops_survive_pickling_replacing_and_json(tmp_path, recwarn):
    for seed in range(30):
        shop = build(random_shop(seed))
        saved(shop, tmp_path)
        copies = [pickle.loads(pickle.dumps(shop)), fs.read(tmp_path / "shop.json")]
        for copy in [*copies, shop.replace(), shop.replace(stages=shop.line)]:
            assert copy == shop and hash(copy) == hash(shop), seed
            assert tables_of(copy).same_problem(tables_of(shop)), seed


def test_any_stated_difference_makes_shops_unequal():
    rules = {"changeovers": 1, "setups": 1, "min_wait": 1, "max_wait": 1, "buffer": 1}
    terms = {name: [1, 2, 3] for name in ("families", "release", "due", "weights")}
    terms |= {"objective": "flow-time", "unit": "hours"}
    shops = [shop_with({name: value}) for name, value in rules.items()]
    shops += [shop_with().replace(**{name: value}) for name, value in terms.items()]
    shops += [shop_with(), shop_with({"setups": 1, "setup_needs_job": True})]
    assert [shops.count(shop) for shop in shops] == [1] * len(shops)


def test_rules_that_change_nothing_are_not_stated(tmp_path):
    idle = {"changeovers": 0, "setups": [0] * 3, "min_wait": 0, "max_wait": [None] * 3}
    shop = shop_with(idle, release=[0, -1, 0], due=[None] * 3, weights=[1] * 3)
    bare = fs.Instance(TIMES, stages=["mix", "fill"])
    assert shop == bare and tables_of(shop).core.plain
    assert saved(shop, tmp_path) == saved(bare, tmp_path)
    assert saved(shop, tmp_path)["format_version"] == 1


def test_the_frozen_sample_of_version_2(tmp_path):
    assert fs.read(SAMPLE) == DETERGENT
    assert saved(DETERGENT, tmp_path) == json.loads(SAMPLE.read_text())
    assert saved(DETERGENT, tmp_path)["format_version"] == 2


def test_reading_with_another_aim(tmp_path):
    assert fs.read(SAMPLE, objective="makespan") == DETERGENT.replace(objective="makespan")
    table = tmp_path / "jobs.csv"
    table.write_text("job,cut,sew\nA,3,2\nB,1,4\n")
    assert fs.read(table, objective=iter(["flow-time"])).objective == ("flow-time",)
    with pytest.raises(fs.InputError, match=r"jobs\.csv.*no job has a due time"):
        fs.read(table, objective="tardiness")
    with pytest.raises(fs.InputError, match=r"^objective is empty"):
        fs.read(table, objective=[])


def test_a_unit_that_contradicts_the_file_is_refused():
    assert fs.read(SAMPLE, unit="minutes") == DETERGENT
    with pytest.raises(fs.InputError, match="counts in minutes, not hours"):
        fs.read(SAMPLE, unit="hours")


@pytest.mark.parametrize(
    ("rules", "arguments", "message"),
    [
        ({"changeovers": {("a", "b"): -1}}, {}, r"mix.*changeovers\[.a., .b.\] is -1"),
        ({"changeovers": [[0, 1, 1], [1, 0, -2], [1, 1, 0]]}, {}, r"changeovers\[1.+2\] is -2"),
        ({"changeovers": [[0, 1, 1], [1, 0], [1, 1, 0]]}, {}, r"changeovers\[1\].*one length"),
        ({"changeovers": [[0, 1], [1, 0]]}, {}, "mix.*2 rows.*3 in all"),
        ({"changeovers": [1, 2, 3]}, {}, "not a square table"),
        ({"changeovers": {"a": 1}}, {}, "give pairs of families"),
        ({"changeovers": float("nan")}, {}, "changeovers is nan"),
        ({"setups": [1, 2]}, {}, "mix.*setups has 2 entries"),
        ({"buffer": -1}, {}, "mix.*buffer is -1"),
        ({"min_wait": 3, "max_wait": 2}, {}, "max_wait is 2 for job .J1.*must wait 3"),
        ({}, {"objective": "lateness"}, "objective is .lateness.*tardiness"),
        ({}, {"objective": ["flow-time", "flow_time"]}, r"objective\[1\].*again"),
        ({}, {"objective": ["makespan", "late-jobs"]}, "late-jobs.*no job has a due time"),
        ({}, {"due": [1, 2]}, "due has 2"),
        ({}, {"weights": [1, -1, 1]}, r"weights\[1\] is -1"),
        ({}, {"families": ["a", None, "b"]}, r"families\[1\] is None"),
        ({}, {"unit": "weeks"}, "unit is .weeks"),
        ({}, {"release": [2**62] * 3}, "release"),
        ({"setups": 2**59}, {}, "setups.*could take more than"),
        (
            {},
            {"weights": [10**12] * 3, "due": [-(10**12)] * 3, "objective": "tardiness"},
            "weights",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place_and_a_remedy(rules, arguments, message):
    with pytest.raises(fs.InputError, match=message) as caught:
        shop_with(rules, **arguments)
    assert re.search("[;:] (give|use|name|raise|choose) ", str(caught.value))
