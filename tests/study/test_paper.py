"""The paper's experiments, its published figures and the verdicts on its findings."""

import csv
from collections import defaultdict
from dataclasses import replace
from functools import cache
from statistics import fmean

import pytest

import flowshop as fs
import flowshop.study
from flowshop.study._paper import EXPERIMENTS, _published, plan
from flowshop.study._paper._findings import FINDINGS
from flowshop.study._report import _charts
from tests.support.public_data import DATA
from tests.support.study_reports import report_of, table

PUBLISHED = DATA / "paper"
VARIANTS = [f"{c}_{m}" for c, m in _published.VARIANTS]
FULL = {experiment.name: experiment for experiment in plan().experiments}


def genetic(name):
    return {label: m for label, m in FULL[name].methods.items() if isinstance(m, fs.GA | fs.IGA)}


def test_the_experiments_have_the_papers_sizes_and_settings():
    assert {name: (len(e.instances), len(genetic(name))) for name, e in FULL.items()} == {
        "crossovers": (100, 15),
        "mutations": (100, 6),
        "factorial": (10, 96),
        "variants": (500, 6),
        "convergence": (1, 4),
        "iga": (500, 1),
    }
    assert tuple(FULL) == EXPERIMENTS
    for name, jobs, chances in (("crossovers", 120, (0.9, 0)), ("mutations", 160, (0, 0.9))):
        assert {shop.jobs for shop in FULL[name].instances} == {jobs}
        methods = genetic(name).values()
        assert {(m.crossover_probability, m.mutation_probability) for m in methods} == {chances}
    assert genetic("factorial")["LOX insertion 50 0.7 0.05 200"] == fs.GA(
        crossover="lox",
        mutation="insertion",
        population_size=50,
        crossover_probability=0.7,
        mutation_probability=0.05,
        generations=200,
    )
    assert genetic("variants")["NOX swap"] == fs.GA()
    assert genetic("variants")["NOX insertion"].crossover_probability == 0.7


def test_only_auto_has_a_clock():
    assert {run.time_limit for run in plan().runs()} == {None}
    methods = {method for e in FULL.values() for method in e.methods.values()}
    assert {m for m in methods if m._default_time_limit() is not None} == {fs.Auto()}


def test_quick_runs_are_among_the_full():
    quick, full = ({run[1:] for run in plan(quick=q).runs()} for q in (True, False))
    assert quick < full and len(quick) < len(full) / 10


def test_only():
    assert [e.name for e in plan(["iga", "mutations", "iga"]).experiments] == ["mutations", "iga"]
    for bad in ("tabu", [], 5, [None]):
        with pytest.raises(fs.InputError, match="only is"):
            plan(bad)


def test_every_comparison_pairs_the_same_instances():
    for contest in (contest for finding in FINDINGS for contest in finding.contests):
        sides = (contest.better, contest.worse)
        assert FULL[sides[0].experiment].instances == FULL[sides[1].experiment].instances
        assert all(set(side.labels) <= set(FULL[side.experiment].methods) for side in sides)


def test_the_quoted_figures_have_the_papers_means():
    iga, ih_dp, seconds, _ = zip(*_published.IGA.values(), strict=True)
    assert (round(fmean(iga), 3), round(fmean(ih_dp), 2)) == (0.075, 0.31)
    assert round(20 * sum(seconds) / 3600) == 35


@pytest.mark.skipif(not PUBLISHED.is_dir(), reason="set FLOWSHOP_DATA to the public data")
@pytest.mark.parametrize(
    ("name", "keys", "columns"),
    [
        ("factorial", 4, VARIANTS),
        ("ga_variants", 2, VARIANTS),
        ("iga", 2, [f"{m}_{x}" for x in ("deviation", "cpu_seconds") for m in ("iga", "ih_dp")]),
    ],
)
def test_the_quoted_figures_are_the_papers(name, keys, columns):
    rows = csv.DictReader((PUBLISHED / f"{name}.csv").read_text().splitlines())
    assert getattr(_published, name.upper()) == {
        tuple(map(float, row.values()))[:keys]: tuple(float(row[c]) for c in columns)
        for row in rows
    }


def thinned(study):
    """Keep one seed, and ten instances of each class: enough for the sign test to decide."""
    experiments = [
        replace(e, seeds=[0], instances=e.instances[:: max(1, len(e.instances) // 50)])
        for e in study.experiments
    ]
    return replace(study, experiments=experiments)


def as_the_paper_says(run):
    """How many of the paper's findings speak against a run's method."""
    return faults(run.method, run.source.problem_class)


@cache
def faults(method, problem_class):
    if not isinstance(method, fs.GA):
        return 0
    winner = {1: "1x", 2: "lox"}.get(problem_class, "nox")
    chosen = replace(method, crossover="nox", mutation="swap") == fs.GA()
    return 1 + sum(
        [
            2 * (method.crossover == "2x"),
            method.crossover != winner,
            method.selection != "roulette",
            method.mutation != "swap",
            not chosen,
        ]
    )


@pytest.mark.parametrize(
    ("sign", "verdict"), [(1, "borne out"), (-1, "contradicted"), (0, "undecided")]
)
def test_verdicts_follow_the_data(tmp_path, no_charts, sign, verdict):
    report_of(thinned(plan()), tmp_path, lambda run: 120 + sign * as_the_paper_says(run))
    assert [row["Verdict"] for row in table(tmp_path, "findings")] == [verdict] * len(FINDINGS)


def test_one_class_can_contradict_and_a_part_cannot_bear_out(tmp_path, no_charts):
    def outcome(run):
        upset = run.source.problem_class == 4 and run.label == "OX roulette"
        return 100 if upset else 101 + as_the_paper_says(run)

    report_of(thinned(plan("crossovers")), tmp_path, outcome)
    rows = {row["The paper's finding"]: row for row in table(tmp_path, "findings")}
    nox, roulette = rows["NOX wins classes 3 to 5"], rows["Roulette is the best selection"]
    assert (nox["Verdict"], nox["Remarks"]) == ("contradicted", "OX beats NOX (Class 4, roulette)")
    assert (roulette["Verdict"], roulette["Comparisons: For"]) == ("undecided", "2")
    assert rows["The IGA beats the GAs"]["Verdict"] == "not tested"


def test_an_unproven_optimum_is_named(tmp_path):
    def outcome(run):
        return 101 if run.source.name == "class5-n40-seed2" else 100

    assert "proven for 19 of 20" in report_of(plan("iga", quick=True), tmp_path, outcome)
    (row,) = table(tmp_path, "iga-unproven")
    assert list(row.values()) == ["class5-n40-seed2", "100", "101"]
    assert [row["Optima proven"] for row in table(tmp_path, "iga")] == [*"2222222212", "19"]


def test_the_quick_study_agrees_with_its_rows_and_with_plain_solves(tmp_path, monkeypatch):
    illustration = fs.generate(5, 80, 3)

    def solve(shop, method, **options):
        """Cut short the many runs of a GA of which only the means are checked."""
        if isinstance(method, fs.GA) and shop.name != illustration.name:
            method = replace(method, generations=method.generations // 50)
        return fs.solve(shop, method, **options)

    def bars(title, groups, series, draw=_charts.grouped_bars):
        """Draw one class's chart for each experiment. The others differ only in their heights."""
        return draw(title, groups, series) if title.startswith("Class 5") else b""

    monkeypatch.setattr("flowshop.study._runner.solve", solve)
    monkeypatch.setattr(_charts, "grouped_bars", bars)
    flowshop.study.paper(tmp_path, quick=True, workers=1)
    with (tmp_path / "runs.csv").open(newline="") as file:
        runs = list(csv.DictReader(file))
    assert {run["status"] for run in runs} == {"ok"}
    sizes = [path.stat().st_size for path in (tmp_path / "figures").iterdir()]
    assert (len(sizes), sum(map(bool, sizes))) == (11, 3)

    deviations = defaultdict(list)
    for run in runs:
        cell = (run["experiment"], run["problem_class"], run["jobs"], run["method"])
        deviations[cell].append(100 * (int(run["makespan"]) / int(run["root_bound"]) - 1))
    for name, cell in (
        ("crossovers", ("{Class}", "120", "{0} {Selection}")),
        ("mutations", ("{Class}", "160", "{0} {Selection}")),
        ("variants", ("{Class}", "{Jobs}", "{0}")),
        ("factorial", ("5", "80", "{0} {Population} {p[0]} {p[1]} {Generations}")),
    ):
        shown, expected = [], []
        for row in (row for row in table(tmp_path, name) if row.get("Class") != "Mean"):
            chances = [row.get(f"Probability: {of}") for of in ("Crossover", "Mutation")]
            for column in (c for c in row if c.startswith("Ours, % above our bound")):
                key = (part.format(column.split(": ")[1], p=chances, **row) for part in cell)
                shown.append(float(row[column]))
                expected.append(fmean(deviations[(name, *key)]))
        assert any(shown) and shown == pytest.approx(expected)

    shops = [fs.generate(5, 40, seed) for seed in (1, 2)]
    optima = [fs.solve(shop, "branch-and-bound") for shop in shops]
    assert all(result.optimal for result in optima)
    excess = [fs.solve(best.instance, "iga").makespan / best.makespan - 1 for best in optima]
    row = table(tmp_path, "iga")[8]
    assert float(row["Ours, % above the optimum: IGA"]) == pytest.approx(100 * fmean(excess))
    assert row["Paper, % above its bound: IH-DP"] == "1.28"

    history = fs.solve(illustration, fs.GA(crossover="1x")).history.generations.tolist()
    row = table(tmp_path, "convergence")[0]
    assert int(row["Generations: Last gain"]) == history.index(history[-1])
    assert int(row["Generations: Run"]) == len(history) - 1
