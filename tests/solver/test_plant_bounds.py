"""The public bound on plants, against the core's, which is tested by enumeration."""

import random

import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop._solver.bounds import bound_in_ticks
from tests.support.effort import tries
from tests.support.ruled_shops import AIMS


def random_plant(seed: int, aim: str) -> fs.Instance:
    rng = random.Random(seed)
    jobs, draw = rng.randint(1, 9), rng.randrange

    def machine(name: str, runs_all: bool) -> fs.Machine:
        stops = [(start, start + 1 + draw(12)) for start in rng.sample(range(50), draw(4))]
        return fs.Machine(
            name,
            times=[draw(9) if runs_all or draw(2) else None for _ in range(jobs)],
            setups=[draw(3) for _ in range(jobs)] if draw(3) == 0 else None,
            set_up_for=rng.choice([None, *"abc"]),
            downtime=stops,
        )

    stages = [
        fs.Stage(
            f"stage {stage}",
            machines=[machine(f"m{stage}{index}", index == 0) for index in range(1 + draw(3))],
            changeovers={
                (old, new): draw(2 if old == new else 7) for old in "abc" for new in "abc"
            },
            setup_needs_job=draw(4) == 0,
            min_wait=draw(3),
            pauses=draw(3) > 0,
        )
        for stage in range(1 + draw(3))
    ]
    return fs.Instance(
        [
            [1 if index == 0 or draw(6) else None for index in range(len(stages))]
            for _ in range(jobs)
        ],
        stages=stages,
        families=[rng.choice("abc") for _ in range(jobs)],
        release=[draw(2) * draw(15) for _ in range(jobs)],
        due=[draw(50) for _ in range(jobs)],
        weights=[1 + draw(3) for _ in range(jobs)],
        objective=aim,
    )


@pytest.mark.parametrize("aim", AIMS)
def test_the_bound_is_at_most_the_cores_and_often_the_same(aim):
    same, count = 0, tries(12, 50)
    for seed in range(count):
        tables = tables_of(random_plant(seed, aim))
        ours, cores = bound_in_ticks(tables, aim), tables.core.lower_bound()
        assert ours <= cores, seed
        same += ours == cores > 0
    assert same > 0.3 * count


STOPS = {"downtime": [(15, 100)]}
FIRST_JOB_ONLY = {"times": [10, None, None, None]}


@pytest.mark.parametrize(
    ("machines", "pauses", "aim", "optimum"),
    [
        ([STOPS], True, "makespan", 125),
        ([STOPS], True, "flow-time", 10 + 105 + 115 + 125),
        ([STOPS], True, "late-jobs", 3),
        ([STOPS], True, "tardiness", 55 + 65 + 75),
        ([STOPS], True, "max-tardiness", 75),
        ([{"downtime": [(9, 20), (29, 40)]}], False, "makespan", 80),
        ([{}, FIRST_JOB_ONLY], True, "makespan", 30),
        ([{"set_up_for": "b"}], True, "makespan", 45),
        ([{"set_up_for": "b"}] * 2, True, "changeover", 5),
    ],
)
def test_worked_bounds_for_four_jobs(machines, pauses, aim, optimum):
    named = [fs.Machine(f"press {index}", **own) for index, own in enumerate(machines)]
    stage = fs.Stage("press", machines=named, changeovers={("b", "a"): 5}, pauses=pauses)
    shop = fs.Instance([[10]] * 4, stages=[stage], families=["a"] * 4, due=[50] * 4, objective=aim)
    assert fs.lower_bound(shop) == tables_of(shop).core.lower_bound() == optimum
    assert fs.solve(shop).value == optimum
