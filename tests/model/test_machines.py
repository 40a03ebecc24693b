"""Named machines and overtaking, from the arguments to the result. The shops are made up."""

import pickle
import random
from pathlib import Path

import pytest

import flowshop as fs
from flowshop._model import record
from flowshop._model.instance import tables_of

SAMPLES = Path(__file__).parents[1] / "samples"
PLANT = fs.Instance(
    [[30, 20, 10], [25, 30.5, 15], [20, 25, None]],
    name="made up",
    stages=[
        fs.Stage("mixing", changeovers={("bleach", "lemon"): 45, ("lemon", "bleach"): 10}),
        fs.Stage(
            "filling",
            buffer=0,
            setups=2,
            changeovers=4,
            machines=[
                fs.Machine("old", downtime=[(40, 60), "2027-03-29"], set_up_for="soap"),
                fs.Machine("new", times=[5, None, 12], setups=0, changeovers=0),
            ],
        ),
        fs.Stage("labelling", pauses=False, shifts=fs.Shifts({"Sun-Thu": "22:00-06:00"})),
    ],
    families=["lemon", "bleach", "lemon"],
    release=[0, 0, "2027-03-25 21:10"],
    due=["2027-03-25", None, 60],
    objective=["tardiness", "makespan"],
    overtaking=True,
    start="2027-03-25 21:00 Europe/Berlin",
    shifts=fs.Shifts({"Mon-Fri": ["06:00-14:00", "14:30-22:00"]}, holidays=["2027-03-26"]),
)


def one_stage(times, *machines, families=None, **rules):
    stage = fs.Stage("s", machines=machines, **rules)
    return fs.Instance([[time] for time in times], stages=[stage], families=families)


def test_a_plant_is_replaced_pickled_and_saved(tmp_path):
    fs.write(PLANT, tmp_path / "plant.json")
    copies = [PLANT.replace(), PLANT.replace(stages=PLANT.line), pickle.loads(pickle.dumps(PLANT))]
    copies += [fs.read(tmp_path / "plant.json"), fs.read(SAMPLES / "plant-v2.json")]
    for copy in copies:
        assert (copy, hash(copy)) == (PLANT, hash(PLANT))
        assert tables_of(copy).same_problem(tables_of(PLANT))
    for changes in ({"overtaking": False}, {"shifts": None}, {"start": "2027-03-25 21:00+01:00"}):
        assert PLANT.replace(**changes) != PLANT
        assert not tables_of(PLANT.replace(**changes)).same_problem(tables_of(PLANT))
    assert PLANT.machine_names == ("mixing", "old", "new", "labelling")
    assert fs.Machine("a", setups=0) != fs.Machine("a")


def test_a_saved_plant_result_keeps_opening():
    result = fs.read_result(SAMPLES / "plant-result-v2.json")
    assert result.instance == PLANT
    assert fs.check(PLANT, result).measures == result.measures


def test_results_keep_their_plans_when_saved_pickled_or_solved_side_by_side(tmp_path):
    alone = fs.solve(PLANT, "neh")
    fs.write(alone, tmp_path / "plan.json")
    copies = [fs.read_result(tmp_path / "plan.json"), pickle.loads(pickle.dumps(alone))]
    for other in (*copies, *fs.solve_many([PLANT] * 2, "neh")):
        assert (other.schedule, other.changeovers) == (alone.schedule, alone.changeovers)


def test_a_job_takes_its_machines_time_and_only_a_machine_that_can_run_it():
    shop = one_stage([9, 9, 0], fs.Machine("a", times=[2, None, 1]), fs.Machine("b"))
    assert list(fs.solve(shop, "neh").schedule) == [(0, 0, "a", 0, 2), (1, 0, "b", 0, 9)]
    assert shop.times.tolist() == [[9], [9], [0]]


@pytest.mark.parametrize(
    ("changeovers", "time"),
    [(3, 3), ({("J1", "J2"): 4, ("J2", "J1"): 0}, 4), ([[0, 5], [0, 0]], 5)],
)
def test_the_first_job_changes_over_from_the_last_family(changeovers, time):
    shop = one_stage([0, 1], fs.Machine("a", set_up_for="J1"), changeovers=changeovers)
    assert fs.solve(shop, "neh").changeovers == ((1, 0, "a", 0, time, None),)


def test_a_changeover_pauses_and_counts_only_its_working_time():
    machine = fs.Machine("a", downtime=[(2, 10)], setups=1, set_up_for="x")
    result = fs.solve(one_stage([5], machine, changeovers=3, setups=9), "neh")
    assert result.changeovers == ((0, 0, "a", 0, 12, None),)
    assert (result.measures["changeover"], result.makespan) == (4, 17)


def test_rules_hold_at_each_parallel_or_dedicated_machine():
    stage = fs.Stage("s", setups=1, downtime=[(3, 5)])
    for machines in ({"machines": [2]}, {"dedicated": {0: ["a", "b"]}}):
        result = fs.solve(fs.Instance([[4], [4]], stages=[stage], **machines), "neh")
        assert [(op.start, op.end) for op in result.schedule] == [(1, 7)] * 2


def test_machines_that_are_alike_and_rules_that_change_nothing_cost_nothing():
    machines = [fs.Machine(name, times=[2, 3], downtime=[], set_up_for="x") for name in "ab"]
    tables = tables_of(one_stage([9, 9], *machines, pauses=False))
    assert (tables.plain, tables.core.plain, tables.ticks.tolist()) == (True, True, [[2], [3]])
    stage = fs.Stage("M1", downtime=[(4, 4)])
    assert record.version(fs.Instance([[1]], stages=[stage], overtaking=False)) == 1


def test_overtaking_can_beat_one_order_and_survives_a_warm_start():
    shop = fs.Instance([[4, 1, 1, 4], [1, 4, 4, 1]])
    free = fs.solve(shop.replace(overtaking=True), time_limit=0.5)
    assert (fs.solve(shop).makespan, free.makespan) == (14, 12)
    other_aim = free.instance.replace(objective=["makespan", "flow-time"])
    assert fs.solve(other_aim, "neh", initial=free).makespan == 12
    assert fs.solve(shop, "neh", initial=free).makespan == 14


def test_a_file_takes_a_start_and_overtaking(tmp_path):
    (tmp_path / "a.csv").write_text("job,cut,sew\na,1,2\nb,3,4\n")
    shop = fs.read(tmp_path / "a.csv", start="2027-03-01 06:00", overtaking=True, unit="hours")
    assert (str(shop.start), shop.overtaking, shop.unit) == ("2027-03-01 06:00:00", True, "hours")


def test_a_misspelt_last_family_draws_a_warning():
    with pytest.warns(UserWarning, match="'lemmon'"):
        machine = fs.Machine("a", set_up_for="lemmon")
        one_stage([1], machine, changeovers={("lemon", "x"): 1}, families=["x"])


def test_the_schedule_has_the_cores_value_and_a_station_asks_no_more_than_its_machines():
    draw = random.Random(2)

    def machine(name):
        table = {(a, b): draw.randrange(5) for a in "xyz" for b in "xyz"}
        return fs.Machine(
            name,
            times=[draw.choice([1, 2.5, 6, 3 if name[0] == "a" else None]) for _ in range(5)],
            changeovers=draw.choice([None, None, 2, table]),
            setups=draw.choice([None, 0, [1, 0, 2, 0, 3]]),
            set_up_for=draw.choice([None, *"xyz"]),
            downtime=[(a, a + 3) for a in draw.sample(range(30), 2)],
        )

    for _ in range(40):
        stages = [
            fs.Stage(k, machines=[machine(f"{m}{k}") for m in "abc"[:count]], changeovers=1)
            for k, count in enumerate(draw.choices([1, 2, 3], k=2))
        ]
        aim = draw.choice(["changeover", "flow-time", "makespan"])
        shop = fs.Instance([[1, 1]] * 5, stages=stages, families=list("xxyzy"), objective=aim)
        result, tables = fs.solve(shop, "neh"), tables_of(shop)
        assert result.measures[aim] == result.value >= fs.lower_bound(shop)
        assert fs.check(shop, result).measures == result.measures
        for own in tables.machine_rules:
            jobs = (own.times >= 0).nonzero()[0]
            least = tables.rules[own.station].preparation(jobs[:, None], jobs)
            assert (least <= own.preparation(jobs[:, None], jobs)).all()
            assert (tables.ticks[jobs, own.station] <= own.times[jobs]).all()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: one_stage([1]), "number of machines is 0"),
        (lambda: one_stage([1], "a"), r"machines\[0\] is 'a'; give a flowshop.Machine"),
        (lambda: one_stage([1], fs.Machine("a"), fs.Machine("a")), "second machine named 'a'"),
        (lambda: one_stage([1], fs.Machine("a", times=[1, 2])), "'a': times has 2 entries"),
        (lambda: one_stage([1], fs.Machine("a", times=[None])), "'J1' has a machine at stage 's'"),
        (lambda: one_stage([1], fs.Machine("a", set_up_for="x"), changeovers=[[0]]), "by job"),
        (lambda: fs.Machine("a", times=[-1]), r"'a': times\[0\] is -1"),
        (lambda: PLANT.replace(machines=[1, 3, 1]), "'filling' has 2"),
        (lambda: PLANT.replace(dedicated={1: list("aab")}), "dedicated and has named machines"),
        (lambda: fs.solve(PLANT, "johnson"), "knows no rules"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_a_remedy(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()
