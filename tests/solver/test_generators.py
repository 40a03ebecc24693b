from functools import partial

import numpy as np
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.commands import run

RULES = {"tardiness_factor": 0.4, "changeover_share": 0.5, "families": 2}
FLAGS = ["--tardiness-factor", 0.4, "--changeover-share", 0.5]
both_generators = pytest.mark.parametrize(
    "generate", [partial(fs.generate, 2), partial(fs.generate_taillard, stages=3)]
)


def test_a_seed_gives_one_instance_for_ever():
    shop = fs.generate(2, 4, seed=1)
    assert shop.times.tolist() == [[15, 20, 12], [14, 6, 8], [13, 12, 27], [13, 14, 49]]
    assert shop.dedicated == {2: ("D1", "D2", "D2", "D1")}


@pytest.mark.parametrize(
    ("problem_class", "low", "high"), [(1, 1, 20), (2, 1, 60), (3, 20, 40), (4, 5, 5), (5, 10, 10)]
)
def test_each_class_fills_its_ranges(problem_class, low, high):
    shop = fs.generate(problem_class, 2000)
    first, second, last = shop.times.T
    assert set(first) == set(second) == set(range(1, 21))
    assert set(last if problem_class <= 3 else last - second) == set(range(low, high + 1))
    assert 900 < shop.dedicated[2].count("D1") < 1100
    assert tables_of(shop).core.three_stage


def test_draws_are_unrelated():
    shops = [fs.generate(*key) for key in [(1, 500, 0), (2, 500, 0), (1, 501, 0), (1, 500, 1)]]
    columns = np.hstack([shop.times[:500] for shop in shops]).T
    assert np.abs(np.corrcoef(columns) - np.eye(len(columns))).max() < 0.2


@pytest.mark.parametrize(
    ("arguments", "place"), [((6, 5), "problem_class"), ((1, -1), "jobs"), ((1, 5, -1), "seed")]
)
def test_bad_arguments_are_named(arguments, place):
    with pytest.raises(fs.InputError, match=place):
        fs.generate(*arguments)


def test_a_seed_gives_the_same_rules_for_ever():
    shop = fs.generate(2, 4, seed=1, **RULES)
    assert (shop.due, shop.families) == ((33, 44, 70, 38), ("F2", "F1", "F2", "F1"))
    assert [stage.changeovers["F1", "F2"] for stage in shop.line] == [2, 2, 25]
    shop = fs.generate_taillard(2, 2, tardiness_factor=0.2, due_range=1, changeover_share=1)
    assert (shop.name, shop.due) == ("taillard-2x2-seed1-T0.2-R1-S1", (76, 121))
    assert [stage.changeovers.tolist() for stage in shop.line] == [
        [[0, 82], [26, 0]],
        [[0, 7], [41, 0]],
    ]


@both_generators
@pytest.mark.parametrize("jobs", [0, 1, 30])
def test_no_option_changes_what_the_others_draw(generate, jobs):
    full = generate(jobs, **RULES, objective="tardiness")
    changing = generate(jobs, changeover_share=0.5, families=2)
    plain = full.replace(stages=None, families=None, due=None, objective="makespan", name=None)
    assert plain == generate(jobs).replace(name=None)
    assert full.due == generate(jobs, tardiness_factor=0.4).due
    assert (full.line, full.families) == (changing.line, changing.families)
    assert full.objective == ("tardiness",)
    assert generate(jobs, changeover_share=0).replace(name=None) == plain


@both_generators
@pytest.mark.parametrize(
    ("factor", "spread", "low", "high"), [(0.2, 0.2, 0.7, 0.9), (0.6, 1, 0, 0.9), (0, 0, 1, 1)]
)
def test_due_times_fill_their_range(generate, factor, spread, low, high):
    shop = generate(2000, tardiness_factor=factor, due_range=spread)
    shares = np.quantile(shop.due, [0, 0.5, 1]) / fs.lower_bound(shop)
    assert shares == pytest.approx([low, (low + high) / 2, high], abs=0.03)
    assert min(shop.due) >= 0


def test_due_times_count_from_taillards_published_bound():
    ta001 = fs.generate_taillard(20, 5, 873654221, tardiness_factor=0, due_range=0)
    assert set(ta001.due) == {1232}


@pytest.mark.parametrize(("share", "high"), [(0.001, 1), (0.1, 9), (0.5, 49), (1, 99), (1.25, 124)])
def test_changeovers_have_ruizs_ranges(share, high):
    for stage in fs.generate_taillard(60, 2, changeover_share=share).line:
        assert set(stage.changeovers[~np.eye(60, dtype=bool)]) == set(range(1, high + 1))


@pytest.mark.parametrize("problem_class", range(1, 6))
def test_changeovers_are_a_share_of_each_stages_times(problem_class):
    shop = fs.generate(problem_class, 2000, changeover_share=2, families=40)
    assert len(set(shop.families)) == 40
    for stage, times in zip(shop.line, shop.times.T, strict=True):
        assert all((old == new) == (time == 0) for (old, new), time in stage.changeovers.items())
        mean = sum(stage.changeovers.values()) / (40 * 39)
        assert mean == pytest.approx(2 * times.mean(), rel=0.08)


@both_generators
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tardiness_factor": 40}, "tardiness_factor is 40; give a number from 0 to 1"),
        ({"tardiness_factor": 0.4, "due_range": float("nan")}, "due_range is nan"),
        ({"due_range": 0.6}, "give tardiness_factor"),
        ({"objective": ["makespan", "late-jobs"]}, "'late-jobs'.*give tardiness_factor"),
        ({"objective": "speed"}, "objective is 'speed'"),
        ({"changeover_share": -1}, "changeover_share is -1"),
        ({"families": 3}, "give changeover_share"),
        ({"changeover_share": 1, "families": 0}, "families is 0"),
        ({"changeover_share": 1}, "12,000,000 changeover times.*give families"),
    ],
)
def test_bad_rules_are_named(generate, options, message):
    with pytest.raises(fs.InputError, match=message):
        generate(2000, **options)


@pytest.mark.parametrize("name", ["shop.json", "shop.xlsx"])
def test_the_command_writes_the_rules(tmp_path, name):
    options = ["--jobs", 6, *FLAGS, "--objective", "tardiness,makespan", "-o", tmp_path / name]
    rules = RULES | {"objective": ["tardiness", "makespan"]}
    assert run("generate", "--families", 2, *options).exit_code == 0
    assert fs.read(tmp_path / name) == fs.generate(1, 6, **rules)
    assert run("generate", "--taillard", "--due-range", 1, *options).exit_code == 0
    rules |= {"families": None, "due_range": 1}
    assert fs.read(tmp_path / name) == fs.generate_taillard(6, 5, **rules)


@pytest.mark.parametrize("options", [FLAGS[:2], FLAGS[2:], ["--objective", "flow-time"]])
def test_the_command_drops_no_rule_from_a_table(tmp_path, options):
    for output in ([], ["-o", tmp_path / "shop.csv"]):
        result = run("generate", *options, *output)
        assert (result.exit_code, result.stdout) == (2, "")
        assert "a CSV table cannot hold" in result.stderr
    assert not any(tmp_path.iterdir())
