"""Arrays, numbers and edge cases give a right answer or a clear error, for every method."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of
from flowshop._solver.methods import METHODS as BY_NAME
from tests.support.baseline.evaluation import any_line
from tests.support.checker import check
from tests.support.effort import tries
from tests.support.embedded import EASY, METHODS, answer, cases, each, every_method, takes
from tests.support.user_lines import KINDS, UserLine, user_line


def forms(array):
    """Yield the same numbers in every layout, type and container."""
    yield array.tolist()
    yield np.asfortranarray(array)
    yield np.repeat(array, 3, axis=-1)[..., ::3]
    yield np.flip(np.flip(array).copy())
    yield np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)
    yield np.frombuffer(b"x" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)
    yield array.astype(object)
    for code in np.typecodes["AllInteger"] + np.typecodes["Float"]:
        yield array.astype(code)
        yield array.astype(np.dtype(code).newbyteorder())
    table = pd.DataFrame(array) if array.ndim == 2 else pd.Series(array)
    yield from (table, table.values, table.convert_dtypes().values)


def test_every_method_is_covered():
    assert {type(method) for method in METHODS} == set(BY_NAME.values())


# Arrays are converted before any method sees them.
@each({name: case for name, case in cases(EASY).items() if name.startswith(tries("ga", ""))})
def test_any_form_of_array_gives_the_same_answer(case):
    times, start = np.array(case.line.times), np.roll(np.arange(case.shop.num_jobs), 3)
    expected = answer(case.solve(initial=start))
    for table, initial in zip(forms(times), forms(start), strict=True):
        shop = fs.Instance(table, machines=case.line.machines, dedicated=case.line.dedicated)
        assert answer(case._replace(shop=shop).solve(initial=initial)) == expected


@pytest.mark.parametrize("kind", ["single", "parallel"])
def test_any_form_of_sequence_is_timed_alike(kind):
    line = EASY[kind]
    shop, reference = line.instance(), any_line(line.times, line.machines)
    rows = np.random.default_rng(1).permuted(np.tile(range(shop.num_jobs), (37, 1)), axis=1)
    expected = [reference(row) for row in rows.tolist()]
    for form in forms(rows):
        assert fs.makespans(shop, form).tolist() == expected
    improved = fs.two_opt(shop, rows[0])[0].tolist()
    for form in forms(rows[0]):
        assert fs.makespan(shop, form) == expected[0]
        assert fs.two_opt(shop, form)[0].tolist() == improved
    place = fs.best_insertion(shop, rows[0, 1:], rows[0, 0])
    for form in forms(rows[0, 1:]):
        assert fs.best_insertion(shop, form, rows[0, 0]) == place


@every_method
@pytest.mark.parametrize("dtype", [np.int64, np.float64, object])
def test_changing_an_array_later_changes_nothing(method, dtype):
    line = EASY["three-stage"]
    times, labels = np.array(line.times, dtype), np.array(line.dedicated[2])
    machines, start = np.ones(3, int), np.arange(len(times))
    shop = fs.Instance(times, dedicated={2: labels}, machines=machines)
    times[:], labels[:], machines[:] = 1, "D1", 2
    result = fs.solve(shop, method, initial=start, time_limit=0)
    assert start.tolist() == list(range(len(times)))
    start[:] = 0
    check(line, result)
    check(line, fs.solve(shop, method))
    for own in (shop.times, result.sequence):
        with pytest.raises(ValueError, match="read-only"):
            own[0] = 0


def solve_or_refuse(line, method, **options):
    """Return a checked result, or None where the method rightly declines the line."""
    shop = line.instance() if line.times else fs.Instance([], machines=line.machines)
    if not takes(method, shop):
        with pytest.raises(fs.InputError, match=f"{type(method).__name__} needs"):
            fs.solve(shop, method, **options)
        return None
    result = fs.solve(shop, method, **options)
    check(line, result)
    return result


@every_method
@pytest.mark.parametrize("dtype", [None, np.float32, ">f4", ">f8", np.longdouble])
def test_decimals_are_exact(method, dtype):
    # MergeDP needs a third stage, which here takes no time.
    extra = [0] * isinstance(method, fs.MergeDP)
    times = [[1.5, 2.25, *extra], [0.1, 0.2, *extra]]
    shop = fs.Instance(np.array(times, dtype) if dtype else times, zero_skips=False)
    result = fs.solve(shop, method)
    assert result.makespan == max(op.end for op in result.schedule) == 3.85


@every_method
def test_large_numbers_are_exact(method):
    if not isinstance(method, fs.MergeDP):
        shop = fs.Instance(np.full((3, 2), 2147483647, np.int32))
        assert fs.solve(shop, method).makespan == 8589934588
    rng = np.random.default_rng(1)
    for most in (2**16, 2**32, 2**54, _core.MAX_TOTAL_TIME // 18):
        times = rng.integers(most // 2, most, (6, 3), endpoint=True).tolist()
        for machines in ([1, 1, 1], [2, 1, 2]):
            shop = fs.Instance(times, machines=machines)
            if takes(method, shop):
                result = fs.solve(shop, method, time_limit=0.02)
                # The checker's own conversion to ticks goes through a float.
                line = UserLine(times, machines, {})
                line.ticks = int
                check(line, result)


@pytest.mark.parametrize(
    "times",
    [
        [[2**63 - 1, 1]],
        [[2**63, 1]],
        [[2**64, 1]],
        [[10**5000, 1]],
        [[2**53 + 1, 0.5]],
        [[1e300, 1]],
        [[_core.MAX_TOTAL_TIME, 1]],
        [[_core.MAX_TOTAL_TIME] * 64] * 64,
        np.full((2, 2), 2**64 - 1, np.uint64),
        [[Decimal("1000000000000.000001"), 1]],
        [[Fraction(2**53 + 1, 2), 1]],
    ],
    ids=lambda _: "",
)
def test_numbers_too_large_are_refused(times):
    with pytest.raises(fs.InputError, match="too large"):
        fs.Instance(times)


@pytest.mark.parametrize("dtype", ["m8[ns]", "m8[m]", "M8[ns]"])
def test_dates_and_durations_are_not_taken_for_numbers(dtype):
    with pytest.raises(fs.InputError, match="give numbers"):
        fs.Instance(np.ones((2, 2), int).astype(dtype))
    with pytest.raises(fs.InputError, match="job indices"):
        fs.makespan(fs.Instance([[1], [2]]), np.arange(2).astype(dtype))


EDGES = {
    "no jobs": (UserLine([], [1, 1, 1], {}), 0),
    "no jobs, parallel": (UserLine([], [2, 2], {}), 0),
    "one job": (UserLine([[3, 4, 5]], [1, 1, 1], {}), 12),
    "one job, parallel": (UserLine([[3, 4, 5]], [2, 1, 2], {}), 12),
    "one stage": (UserLine([[3], [4], [5]], [1], {}), 12),
    "one stage, parallel": (UserLine([[4]] * 5, [2], {}), 12),
    "a job visits nothing": (UserLine([[1, 2, 3], [None] * 3, [1, 2, 3]], [1] * 3, {}), 9),
    "the same, parallel": (UserLine([[1, 2, 3], [None] * 3, [1, 2, 3]], [1, 1, 2], {}), 8),
    "no job visits anything": (UserLine([[None] * 3] * 3, [1] * 3, {}), 0),
    "visits of no length": (UserLine([[0] * 3] * 3, [1] * 3, {}), 0),
    "an unused stage": (UserLine([[1, None, 3]] * 2, [1] * 3, {}), 7),
    "an unused dedicated machine": (UserLine([[1, 2, 3, None]] * 2, [1] * 4, {}), 9),
    "more machines than jobs": (UserLine([[1, 2], [3, 4]], [10_000, 3], {}), 7),
}


@every_method
@pytest.mark.parametrize("edge", EDGES)
def test_edge_shops(method, edge):
    line, optimum = EDGES[edge]
    for options in ({}, {"threads": 3}, {"initial": range(len(line.times))}, {"time_limit": 0}):
        if result := solve_or_refuse(line, method, **{"time_limit": 0.2} | options):
            assert result.makespan == optimum
            assert result.gap >= 0


@each(cases(EASY))
def test_no_time_or_a_crowd_of_threads_gives_a_plan(case):
    check(case.line, case.solve(time_limit=0))
    check(case.line, case._replace(threads=1024).solve())
    for threads in (0, -1, 1025, 10**30, 2.0):
        with pytest.raises(fs.InputError, match="threads"):
            case._replace(threads=threads).solve()


@pytest.mark.parametrize("kind", EASY)
def test_absurd_settings(kind):
    line = EASY[kind]
    for genetic in (fs.GA, fs.IGA):
        for size in (-1, 0, 1, 10**9, 10**30):
            with pytest.raises(fs.InputError, match="population_size"):
                genetic(population_size=size)
        for size in (2, 3, 10**6):
            method = genetic(population_size=size, selection="tournament", tournament_size=1000)
            solve_or_refuse(line, method, time_limit=0.02, threads=1024)
    for method in (
        fs.AntColony(ants=10**6, exploration=10**6, evaporation=1),
        fs.IteratedGreedy(removed_jobs=10**6, temperature=10**6),
        fs.TabuSearch(tenure=2**32 - 1),
    ):
        solve_or_refuse(line, method, time_limit=0.02)


@pytest.mark.parametrize("kind", KINDS)
def test_best_insertion_is_the_first_best_of_all_places(kind):
    rng = np.random.default_rng(1)
    for _ in range(10):
        line = user_line(kind, 9, rng)
        shop = line.instance()
        reference = any_line(tables_of(shop).ticks.tolist(), tables_of(shop).machines)
        job, *others = rng.permutation(9).tolist()
        for count in range(9):
            rest = others[:count]
            lengths = [reference([*rest[:at], job, *rest[at:]]) for at in range(count + 1)]
            expected = lengths.index(min(lengths)), min(lengths) / tables_of(shop).scale
            assert fs.best_insertion(shop, rest, job) == expected


@pytest.mark.parametrize(
    ("sequence", "job", "message"),
    [
        ([0, 1], 1, "job 1 is in sequence already"),
        ([0, 0], 1, "job 0 is repeated"),
        ([0, 3], 1, "no job 3"),
        ([0], 3, "job is 3"),
        ([0], -1, "job is -1"),
        ([0], 1.5, "job is 1.5"),
        ([[0]], 1, "flat list"),
    ],
)
def test_best_insertion_refuses(sequence, job, message):
    with pytest.raises(fs.InputError, match=message):
        fs.best_insertion(fs.Instance([[1], [2], [3]]), sequence, job)
