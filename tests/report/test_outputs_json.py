"""Instances and results load back whole from JSON, and a false document is refused."""

import json
import random
from datetime import date
from pathlib import Path

import numpy as np
import pytest

import flowshop as fs
from flowshop._solver.methods import METHODS

SAMPLES = Path(__file__).parents[1] / "samples"
FIELDS = "instance method seed makespan lower_bound gap optimal bound_scope stop_reason runtime"


def random_shop(seed):
    rng = random.Random(seed)
    jobs, stages, scale = rng.randint(1, 7), rng.randint(1, 4), rng.choice([1, 10, 10**6])
    cell = lambda: rng.choice([None, 0, *(rng.randint(1, 30 * scale) / scale for _ in range(4))])  # noqa: E731
    return fs.Instance(
        [[cell() for _ in range(stages)] for _ in range(jobs)],
        dedicated={
            stage: rng.choices(["a", "é", 1, "1", 2.5, ("x", 1)], k=jobs)
            for stage in range(stages)
            if rng.random() < 0.3
        },
        machines=[rng.choice([1, 1, 2, 3]) for _ in range(stages)],
        jobs=[f'="{job}"\n😀' for job in range(jobs)],
        zero_skips=rng.random() < 0.5,
        name=rng.choice([None, "", "line"]),
    )


def reloaded(result, folder):
    fs.write(result, folder / "plan.json")
    loaded = fs.read_result(folder / "plan.json")
    for name in FIELDS.split():
        assert getattr(loaded, name) == getattr(result, name), name
    assert loaded.sequence.tolist() == result.sequence.tolist()
    assert list(loaded.schedule) == list(result.schedule)
    assert list(loaded.history) == list(result.history)
    assert loaded.history.generations.tolist() == result.history.generations.tolist()
    return loaded


@pytest.mark.parametrize("seed", range(60))
def test_any_line_loads_back(seed, tmp_path):
    shop = random_shop(seed)
    fs.write(shop, tmp_path / "shop.json")
    assert fs.read(tmp_path / "shop.json") == shop
    reloaded(fs.solve(shop, time_limit=0.02 * (seed % 2)), tmp_path)
    assert fs.read(tmp_path / "plan.json") == shop


@pytest.mark.parametrize(
    "method",
    [
        *METHODS,
        fs.GA(crossover="pmx", generations=5, stop_at_bound=False),
        fs.IGA(crossovers=["ox", "1x"], mutation_probability=0.3),
    ],
    ids=str,
)
def test_every_method_loads_back(method, tmp_path):
    reloaded(fs.solve(fs.generate(4, 12, 1), method, seed=2**64 - 1, time_limit=0.05), tmp_path)


@pytest.mark.parametrize(
    "times",
    [[], [[None, None]], [[2**55 + 1, 3]], [[999_999_999.999_999 - k / 1e6] for k in range(9)]],
    ids=["no jobs", "no work", "beyond floats", "sixteen digits"],
)
def test_extreme_shops_load_back(times, tmp_path):
    result = fs.solve(fs.Instance(times))
    assert reloaded(result, tmp_path)._ticks.makespan == result._ticks.makespan


def test_a_time_rounded_to_zero_is_still_a_visit(tmp_path):
    with pytest.warns(UserWarning, match="rounded"):
        shop = fs.Instance([[1e-7, 0, 2]])
    assert len(reloaded(fs.solve(shop), tmp_path).schedule) == 2


@pytest.mark.parametrize(
    "labels", [[np.int64(1), np.int64(2), np.nan], [date(2027, 3, 1), np.float32(0.1), None]]
)
def test_labels_that_json_lacks_keep_their_machines(labels, tmp_path):
    shop = fs.Instance([[1], [2], [None]], dedicated={0: labels})
    fs.write(shop, tmp_path / "shop.json")
    assert fs.read(tmp_path / "shop.json").machine_names == shop.machine_names


def test_labels_that_would_merge_are_refused(tmp_path):
    shop = fs.Instance([[1], [2]], dedicated={0: [date(2027, 3, 1), "2027-03-01"]})
    with pytest.raises(fs.InputError, match="read alike"):
        fs.write(shop, tmp_path / "shop.json")


def edited(folder, edit, sample="result-v1.json"):
    document = json.loads((SAMPLES / sample).read_text())
    edit(document)
    (folder / "edited.json").write_text(json.dumps(document))
    return folder / "edited.json"


def operation(document, job, stage):
    return next(o for o in document["schedule"] if (o["job"], o["stage"]) == (job, stage))


def test_the_frozen_result():
    result = fs.read_result(SAMPLES / "result-v1.json")
    assert (result.makespan, result.optimal, result.sequence.tolist()) == (8.5, True, [1, 0])
    assert (result.method, result.seed) == (fs.GA(generations=2, stop_at_bound=False), 7)
    assert list(result.schedule) == [
        (1, 0, "mix", 0, 1),
        (0, 0, "mix", 1, 4),
        (1, 1, "pack (export)", 1, 7),
        (0, 1, "pack (local)", 4, 8.5),
    ]


def test_the_frozen_instance(tmp_path):
    shop = fs.Instance(
        [[12, 7.5, 0], [4, None, 23]],
        dedicated={2: ["local", "export"]},
        machines=[1, 2, 1],
        jobs=["Crème", "=1+1"],
        stages=["mould", "fill", "label"],
        zero_skips=False,
        name="made-up line",
    )
    assert fs.read(SAMPLES / "instance-v1.json") == shop
    fs.write(shop, tmp_path / "shop.json")
    assert (tmp_path / "shop.json").read_text() == (SAMPLES / "instance-v1.json").read_text()


def test_the_frozen_result_is_written_as_it_was(tmp_path):
    result = fs.read_result(SAMPLES / "result-v1.json")
    fs.write(result, tmp_path / "plan.json", start="2027-03-01 23:55")
    assert (tmp_path / "plan.json").read_text() == (SAMPLES / "result-v1.json").read_text()


def test_a_schedule_that_its_sequence_does_not_give_is_kept(tmp_path):
    path = edited(tmp_path, lambda d: operation(d, "=1+1", "pack").update(start=2, end=8))
    assert (1, 1, "pack (export)", 2, 8) in reloaded(fs.read_result(path), tmp_path).schedule


def test_a_loaded_result_is_a_warm_start(tmp_path):
    shop = fs.Instance(np.random.default_rng(1).integers(1, 99, (15, 4)), machines=[2, 3, 2, 2])
    loaded = reloaded(fs.solve(shop, time_limit=0.1), tmp_path)
    assert fs.solve(shop, "johnson", initial=loaded).makespan <= loaded.makespan


def claim_a_worse_plan_optimal(document):
    spans = {("Crème", "mix"): (0, 3), ("=1+1", "mix"): (3, 4), ("=1+1", "pack"): (4, 10)}
    for key, (start, end) in spans.items():
        operation(document, *key).update(start=start, end=end)
    document.update(sequence=["Crème", "=1+1"], makespan=10, lower_bound=10)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda d: d.update(format_version=4), "newer flowshop.*upgrade"),
        (lambda d: d["instance"].update(format_version=4), "newer flowshop"),
        (lambda d: d.pop("format_version"), "no format_version"),
        (lambda d: d.update(lower_bound=9), "above the makespan"),
        (lambda d: d.update(lower_bound=8), "optimal does not agree"),
        (lambda d: d.update(makespan=8), "schedule ends at 8.5"),
        (claim_a_worse_plan_optimal, "a plan of 8.5 exists"),
        (lambda d: d["sequence"].reverse(), "overtakes"),
        (lambda d: d["sequence"].pop(), "every job once"),
        (lambda d: d["schedule"].pop(0), "no operation at 'mix'"),
        (lambda d: d["schedule"].append(d["schedule"][0]), "twice"),
        (lambda d: d["schedule"][0].update(end=0.5), "takes 0.5 but needs 1"),
        (lambda d: d["schedule"][0].update(start=-1, end=0), "from 0"),
        (lambda d: d["schedule"][0].update(start=0.01, end=1.01), "no more decimals"),
        (lambda d: d["schedule"][1].update(start=0, end=3), "overlaps"),
        (lambda d: d["schedule"][2].update(start=0, end=6), "before it leaves"),
        (lambda d: d["schedule"][2].update(machine="pack (local)"), "does not visit"),
        (lambda d: d["history"].update(generations=[1]), "better than the result"),
        (lambda d: d["settings"].update(speed=1), "no 'speed'"),
        (lambda d: d["instance"].update(machine=[2, 2]), "not a known key"),
        (lambda d: d["instance"].update(times=[[3, 4.5], [True, 6]]), "true or false"),
    ],
)
def test_a_false_document_is_refused(edit, message, tmp_path):
    with pytest.raises(fs.InputError, match=rf"edited\.json: .*{message}"):
        fs.read_result(edited(tmp_path, edit))


def places(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from places(value[key], (*path, key))


@pytest.mark.parametrize(
    "junk", [None, True, -1, 1e308, 10**400, "x", [], [[]], {}, [{}]], ids=type
)
def test_junk_anywhere_is_an_input_error_or_harmless(junk, tmp_path):
    for *parents, key in places(json.loads((SAMPLES / "result-v1.json").read_text())):

        def spoil(value, parents=parents, key=key):
            for parent in parents:
                value = value[parent]
            value[key] = junk

        try:
            result = fs.read_result(edited(tmp_path, spoil))
        except fs.InputError:
            continue
        assert (result.makespan, len(result.schedule)) == (8.5, 4)


def test_other_files_are_not_results(tmp_path):
    for path, message in [
        (SAMPLES / "instance-v1.json", "a shop but no plan"),
        (SAMPLES / "plan-v1.csv", "only JSON"),
        (tmp_path / "absent.json", "absent.json"),
    ]:
        with pytest.raises(fs.InputError, match=message):
            fs.read_result(path)
