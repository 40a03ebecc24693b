"""``--set`` reaches every field of every method, and explains what it refuses."""

import json
from dataclasses import fields

import pytest

import flowshop as fs
from flowshop._solver.methods import METHODS
from flowshop.cli._settings import with_settings
from tests.support.commands import PLAIN, run


def test_each_type_is_read():
    given = ["Population-Size = 7", "mutation_probability=1e-2", "stop_at_bound=No"]
    assert with_settings(fs.IGA(), [*given, "crossovers=1x, PMX"]) == fs.IGA(
        population_size=7, mutation_probability=0.01, stop_at_bound=False, crossovers=("1x", "pmx")
    )
    assert with_settings(fs.IGA(), ["crossovers=ox"]).crossovers == ("ox",)
    assert with_settings(fs.TabuSearch(), ["iterations=5"]).iterations == 5
    assert with_settings(fs.TabuSearch(iterations=5), ["iterations=None"]).iterations is None


@pytest.mark.parametrize("name", [name for name in METHODS if fields(METHODS[name])])
def test_the_listed_defaults_can_be_typed_back(name):
    lines = run("solve", "unread.csv", "--method", name, "--set", "?=1").stderr.splitlines()[1:]
    method = METHODS[name]()
    assert len(lines) == len(fields(method))
    assert with_settings(method, lines) == method


def test_solve_and_replan_use_the_settings(tmp_path):
    shop, plan = tmp_path / "shop.csv", tmp_path / "plan.json"
    shop.write_text(PLAIN)
    options = ["--method", "ga", "--set", "crossover=lox", "--set", "generations=3"]
    assert run("solve", shop, *options, "-o", plan).exit_code == 0
    assert fs.read_result(plan).method == fs.GA(crossover="lox", generations=3)
    settings = json.loads(run("replan", shop, plan, "--now", 1, "--json", *options).stdout)
    assert (settings["settings"]["crossover"], settings["settings"]["generations"]) == ("lox", 3)


@pytest.mark.parametrize(
    ("method", "given", "message"),
    [
        ("ga", "population=9", "no method has it; did you mean population_size? The settings"),
        ("iga", "crossover=ox", "belongs to --method ga; did you mean crossovers?"),
        ("auto", "generations=9", "belongs to --method ga or iga. The method auto has no settings"),
        ("ga", "crossover", "give FIELD=VALUE"),
        ("ga", "_name=iga", "no method has it"),
        ("ga", "generations=1 generations=2", "generations twice"),
        ("ga", "population_size=2.5", "population_size is '2.5'; give an integer from 2 to"),
        ("ga", "generations=none", "generations is 'none'; give an integer"),
        ("ga", "crossover=zip", "crossover is 'zip'; choose one of 1x, "),
        ("ga", "mutation_probability=nan", "is nan; give a probability from 0 to 1"),
        ("ga", "stop_at_bound=", "stop_at_bound is ''; give True or False"),
        ("iga", "crossovers=", "crossovers is empty"),
        ("iga", "crossovers=ox,zip", "crossovers[1] is 'zip'"),
        ("ant-colony", "iterations=-1", "807, or none"),
    ],
)
def test_a_mistake_is_explained_before_the_file_is_read(method, given, message):
    options = [word for one in given.split() for word in ("--set", one)]
    done = run("solve", "unread.csv", "--method", method, *options)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr
