"""A study's specification, rows and folder."""

import json
import shutil
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

import flowshop as fs
from flowshop import study
from flowshop.study import _runner
from flowshop.study._journal import open_journal
from flowshop.study._rows import decode, encode, read_rows
from flowshop.study._spec import read_spec
from tests.support.study_runs import table

pytestmark = pytest.mark.usefixtures("no_report")

SAMPLES = Path(__file__).parents[1] / "samples"
GA = {"method": "ga", "label": "short", "generations": 6, "population_size": 10}
SPEC = {
    "instances": [{"class": [2, 5], "jobs": 12, "count": 3}, {"jobs": 8, "stages": 4}],
    "methods": [GA, "neh"],
    "seeds": [4, 2**64 - 1],
}


def test_rows_are_those_of_a_plain_loop(tmp_path):
    summary = study.run(SPEC, tmp_path, workers=1)
    shops = [fs.generate(kind, 12, seed) for kind in (2, 5) for seed in (1, 2, 3)]
    methods = {"short": fs.GA(generations=6, population_size=10), "NEH": fs.NEH()}
    expected = [
        (shop, label, fs.solve(shop, method, seed=seed))
        for shop in [*shops, fs.generate_taillard(8, 4, 1)]
        for label, method in methods.items()
        for seed in SPEC["seeds"]
    ]
    assert (summary.runs, summary.failed, summary.resumed) == (28, 0, 0)
    for number, (row, (shop, label, result)) in enumerate(
        zip(table(tmp_path), expected, strict=True)
    ):
        cells = {
            "run": number,
            "instance": shop.name,
            "jobs": shop.num_jobs,
            "stages": shop.num_stages,
            "method": label,
            "seed": result.seed,
            "status": "ok",
            "makespan": result.makespan,
            "lower_bound": result.lower_bound,
            "root_bound": fs.lower_bound(shop),
            "optimal": str(result.optimal).lower(),
            "bound_scope": result.bound_scope,
            "stop_reason": result.stop_reason,
            "generations": len(result.history.generations) - 1 if label == "short" else "",
        }
        assert {key: row[key] for key in cells} == {key: str(cell) for key, cell in cells.items()}


def test_serial_processes_and_threads_agree(tmp_path):
    study.run(SPEC, tmp_path / "serial", workers=1)
    study.run(SPEC, tmp_path / "processes", workers=2)
    with ThreadPoolExecutor(3) as executor:
        study.run(SPEC, tmp_path / "threads", executor=executor)
    assert (
        table(tmp_path / "serial") == table(tmp_path / "processes") == table(tmp_path / "threads")
    )


def test_an_absurd_number_of_workers_starts_few_processes(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(_runner, "cores", lambda: 2)
    monkeypatch.setattr(_runner, "Processes", lambda n: asked.append(n) or ThreadPoolExecutor(n))
    assert (study.run(SPEC, tmp_path, workers=50_000).runs, asked) == (28, [8])


def test_curves(tmp_path):
    shop, method = fs.generate_taillard(20, 10), fs.GA(generations=60)
    spec = {"instances": shop, "methods": [method, fs.TabuSearch(iterations=30)], "curves": True}
    study.run(spec, tmp_path, workers=1)
    genetic, tabu = read_rows(tmp_path)
    stairs = [min(best for at, best in genetic.curve if at <= k) for k in range(61)]
    assert stairs == fs.solve(shop, method, seed=1).history.generations.tolist()
    assert genetic.curve[-1][0] == 60
    assert tabu.curve[-1] == (tabu.runtime, tabu.makespan)
    long = decode(encode(genetic._replace(curve=tuple((k, 50_000 - k) for k in range(50_000)))))
    assert (len(long.curve), long.curve[0], long.curve[-1]) == (1000, (0, 50_000), (49_999, 1))


def test_experiments_inherit_and_override():
    own = {"name": "b", "seeds": 3, "methods": ["auto", {"method": "iga", "time_limit": 2}]}
    plan = read_spec(SPEC | {"time_limit": 5, "experiments": [{"name": "a"}, own]})
    runs = list(plan.runs())
    assert len(runs) == len(plan) == 28 + 42
    assert runs == [plan.run(number) for number in range(70)]
    assert {(run.label, run.seed, run.time_limit) for run in runs[28:]} == {
        (label, seed, limit) for label, limit in [("Auto", 5), ("IGA", 2)] for seed in (1, 2, 3)
    }


def test_a_list_may_be_a_generator_or_a_dicts_values():
    shops = {seed: fs.generate(1, 5, seed) for seed in range(3)}
    assert len(read_spec({"instances": shops.values(), "methods": iter(["neh", "ga"])})) == 6


def test_files_count_from_the_specification(tmp_path):
    for folder, time in [("a", 1.5), ("b", 4)]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "shop.csv").write_text(f"job,cut,sew\nA,{time},2\n")
    spec = tmp_path / "mine.toml"
    text = (
        '\ufeffmethods = ["neh"]\r\n[[instances]]\r\nfiles = "*/shop.csv"\r\nmachines = [2, 1]\r\n'
    )
    spec.write_bytes(text.encode())
    assert read_spec(spec).run(0).source.load().machines == (2, 1)
    study.run(spec, tmp_path / "out", workers=1)
    found = [(row["instance"], row["makespan"]) for row in table(tmp_path / "out")]
    assert found == [("a/shop.csv", "3.5"), ("b/shop.csv", "6")]

    (tmp_path / "b" / "shop.csv").write_text("job,cut,sew\nA,5,2\n")
    with pytest.raises(fs.InputError, match="an input file has changed"):
        study.run(spec, tmp_path / "out", workers=1)


@pytest.mark.parametrize("choice", [{}, {"instance": 1}])
def test_a_doubtful_reading_of_a_table_is_told(tmp_path, choice):
    path = tmp_path / "orders.csv"
    path.write_text("job,cutting,sewing,packing,zork\nA,3,2,4,5\nB,1,4,2,3\n")
    with pytest.warns(UserWarning, match=r"orders\.csv: .*zork.* is read as a stage") as caught:
        read_spec({"instances": {"files": path} | choice, "methods": "neh"})
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 3}, "unknown key 'seed'; did you mean seeds"),
        ({"seeds": [1, 1]}, "seeds has 1 twice"),
        ({"seeds": 0}, "seeds is 0"),
        ({"seeds": "3"}, "seeds is '3'"),
        ({"time_limit": float("nan")}, "time_limit is nan"),
        ({"curves": "yes"}, "curves is 'yes'"),
        ({"format_version": 2, "new": 1}, "format_version 2"),
        ({"methods": []}, "methods is empty"),
        ({"methods": ["neh", "NEH"]}, "a label of its own"),
        ({"methods": [{"label": "x"}]}, "entry 1: method is missing"),
        ({"methods": ["neh", GA | {"crosover": "lox"}]}, "entry 2: .*did you mean crossover"),
        ({"methods": [GA | {"crossover": "3x"}]}, "crossover is '3x'"),
        ({"methods": [GA | {"label": " "}]}, "label is ' '"),
        ({"instances": None}, "instances is missing"),
        ({"instances": [{"class": 6, "jobs": 5}]}, "entry 1: class is 6"),
        ({"instances": [{"class": 1}]}, "jobs is missing"),
        ({"instances": [{"jobs": 5}]}, "names no shop"),
        ({"instances": [{"class": 1, "jobs": 5, "stages": 4}]}, "unknown key 'stages'"),
        ({"instances": [{"class": 1, "jobs": 5}] * 2}, "twice"),
        ({"instances": [{"class": [1, 2], "jobs": 5, "count": 10**6}]}, "limit of 1,000,000"),
        ({"instances": ["nowhere/*.csv"]}, "no file matches"),
        ({"instances": [7]}, "entry 1: is 7"),
        ({"experiments": [{"name": "a"}, {"name": "a"}]}, "a name of its own"),
    ],
)
def test_a_bad_specification_is_refused_before_anything_is_written(tmp_path, change, message):
    with pytest.raises(fs.InputError, match=f"^spec: .*{message}"):
        study.run(SPEC | change, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("content", "message"), [(b"seeds = [1", "not valid TOML"), (b"name = '\xe9'", "not UTF-8")]
)
def test_a_damaged_specification(tmp_path, content, message):
    (tmp_path / "spec.toml").write_bytes(content)
    with pytest.raises(fs.InputError, match=rf"spec\.toml: is {message}"):
        study.run(tmp_path / "spec.toml", tmp_path / "out")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seeds": [4, 5]}, "seeds"),
        ({"methods": [GA | {"generations": 7}, "neh"]}, "methods"),
        ({"methods": ["neh", GA]}, "methods"),
        ({"time_limit": 9}, "methods"),
        ({"curves": True}, "curves"),
        ({"instances": SPEC["instances"][::-1]}, "instances"),
        ({"experiments": [{"name": "other"}]}, "experiments"),
    ],
)
def test_another_specification_is_refused(tmp_path, change, message):
    study.run(SPEC, tmp_path, workers=1)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(fs.InputError, match=rf"different specification \(\w+ {message}"):
        study.run(SPEC | change, tmp_path, workers=1)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_folders_that_are_not_ours(tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(fs.InputError, match=r"has runs\.csv but no study\.json"):
        study.run(SPEC, tmp_path)
    with pytest.raises(fs.InputError, match="cannot be written"):
        study.run(SPEC, tmp_path / "runs.csv")
    with pytest.raises(fs.InputError, match="null character"):
        study.run(SPEC, tmp_path / "a\0")
    (tmp_path / "study.json").write_text(json.dumps({"kind": "study", "format_version": 3}))
    with pytest.raises(fs.InputError, match="format_version 3"):
        study.run(SPEC, tmp_path)
    assert (tmp_path / "runs.csv").read_text() == "mine"


def test_a_file_cut_anywhere_is_completed(tmp_path):
    spec = {"instances": {"class": 1, "jobs": 5}, "methods": GA | {"label": 'é,"'}, "seeds": 2}
    study.run(spec, tmp_path, workers=1)
    whole, expected = (tmp_path / "runs.csv").read_bytes(), table(tmp_path)
    for cut in range(whole.index(b"\n") + 1, len(whole) + 1):
        (tmp_path / "runs.csv").write_bytes(whole[:cut])
        assert study.run(spec, tmp_path, workers=1).resumed == whole[:cut].count(b"\n") - 1
        assert table(tmp_path) == expected


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda lines: [*lines, lines[1]], "line 30: repeats run 0"),
        (lambda lines: [lines[0], lines[1][:20] + lines[2]], "line 2: is not a row"),
        (lambda lines: [lines[0], b"-1" + lines[1][1:]], "line 2: is not a row"),
        (lambda lines: [lines[0], b"9" + lines[1][1:]], "line 2: does not describe run 9"),
        (lambda lines: [lines[0], b"\n"], "line 2: is not a row"),
        (lambda lines: [line.replace(b",", b";") for line in lines], "first line has changed"),
    ],
)
def test_edited_rows_are_refused(tmp_path, damage, message):
    study.run(SPEC, tmp_path, workers=1)
    path = tmp_path / "runs.csv"
    path.write_bytes(b"".join(damage(path.read_bytes().splitlines(keepends=True))))
    with pytest.raises(fs.InputError, match=message):
        study.run(SPEC, tmp_path, workers=1)


def test_one_caller_at_a_time(tmp_path):
    with open_journal(read_spec(SPEC), tmp_path), pytest.raises(fs.InputError, match="is running"):
        study.run(SPEC, tmp_path, workers=1)
    assert study.run(SPEC, tmp_path, workers=1).runs == 28


def test_a_failed_run_is_recorded_and_stops_no_other(tmp_path):
    too_large = fs.GA(population_size=1_000_000)
    spec = {"instances": {"class": 1, "jobs": 5000}, "methods": [too_large, "johnson"], "seeds": 2}
    assert study.run(spec, tmp_path, workers=1).failed == 2
    rows = table(tmp_path)
    assert [row["status"] for row in rows] == ["failed", "failed", "ok", "ok"]
    assert "takes too much memory" in rows[0]["error"]
    assert rows[0]["makespan"] == rows[0]["optimal"] == rows[2]["error"] == ""
    again = study.run(spec, tmp_path)
    assert (again.runs, again.failed, again.resumed) == (4, 2, 4)


def test_a_panic_is_a_failed_run(tmp_path, monkeypatch):
    def panic(*_, **__):
        raise BaseException("two\nlines")

    monkeypatch.setattr(_runner, "solve", panic)
    assert study.run(SPEC, tmp_path, workers=1).failed == 28
    assert table(tmp_path)[0]["error"] == r"BaseException: two\nlines"


def test_a_broken_executor_fails_no_run(tmp_path):
    class Failing(ThreadPoolExecutor):
        left = 4

        def submit(self, *arguments):
            self.left -= 1
            if self.left < 0:
                raise RuntimeError("gone")
            return super().submit(*arguments)

    with Failing(1) as executor, pytest.raises(BrokenExecutor, match=r"gone.*run the study again"):
        study.run(SPEC, tmp_path, executor=executor)
    summary = study.run(SPEC, tmp_path, workers=1)
    assert 0 < summary.resumed < summary.runs == len(table(tmp_path)) == 28
    assert summary.failed == 0


def test_names_stay_text(tmp_path):
    shop = fs.Instance([[1, 2]], name="@SUM(A1)\n\x1b[2J\ud800")
    labels = ["=1+1", "'=1+1", '-a,"b"']
    methods = [{"method": "neh", "label": label} for label in labels]
    spec = {"experiments": [{"name": "+x", "instances": shop, "methods": methods}]}
    study.run(spec, tmp_path, workers=1)
    rows = table(tmp_path)
    assert [row["method"] for row in rows] == [f"'{label}" for label in labels]
    assert (rows[0]["experiment"], rows[0]["instance"]) == ("'+x", r"'@SUM(A1)\n\x1b[2J\ud800")
    assert [row.method for row in read_rows(tmp_path)] == labels
    assert study.run(spec, tmp_path, workers=1).resumed == 3


@pytest.mark.filterwarnings("ignore:.*was begun with flowshop")
@pytest.mark.parametrize("version", [1, 2])
def test_the_frozen_folder_is_completed(tmp_path, version):
    shutil.copytree(SAMPLES / f"study-v{version}", tmp_path, dirs_exist_ok=True)
    kept = table(tmp_path)
    summary = study.run(tmp_path / "spec.toml", tmp_path, workers=1)
    assert (summary.resumed, summary.runs) == (len(kept), 8) == (6, 8)
    assert table(tmp_path)[:6] == kept


def test_a_folder_of_another_release_draws_a_warning(tmp_path, monkeypatch):
    study.run(SPEC, tmp_path, workers=1)
    monkeypatch.setattr("flowshop.study._manifest.__version__", "99.0")
    with pytest.warns(UserWarning, match="was begun with flowshop"):
        study.run(SPEC, tmp_path, workers=1)
