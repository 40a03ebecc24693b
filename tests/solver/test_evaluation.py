"""Every kernel and lane width times a sequence as the plain reference does."""

import numpy as np
import pytest

import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of
from tests.support.baseline.evaluation import SKIP, any_line, three_stage
from tests.support.core_shops import (
    KINDS,
    MAKESPAN_EDGES,
    TIME_EDGES,
    Line,
    lines_at_makespan,
    lines_with_time,
    plain_jobs,
    random_line,
    random_sequences,
)

BATCH_SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 129]


def check(line, sequences):
    expected = list(map(line.reference, sequences.tolist()))
    for label, shop in line.variants():
        assert shop.makespans(sequences).tolist() == expected, label
        assert [shop.makespan(row) for row in sequences] == expected, label


@pytest.mark.parametrize(
    ("ticks", "machines", "makespan"),
    [
        pytest.param([[2, 3, 9, SKIP], [4, 1, SKIP, 2], [1, 1, 2, SKIP]], [1] * 4, 16, id="paper"),
        pytest.param([[5, 0], [SKIP, 3]], [1, 1], 8, id="a visit of no length holds the queue"),
        pytest.param([[5, SKIP], [SKIP, 3]], [1, 1], 5, id="a skip does not"),
        pytest.param([[9, 1], [2, 4]], [2, 1], 10, id="the first to arrive overtakes"),
        pytest.param([[2, 1, 9], [2, 5, 1]], [2, 1, 2], 12, id="ties go by the sequence"),
    ],
)
def test_makespans_worked_by_hand(ticks, machines, makespan):
    line = Line(np.array(ticks, dtype=np.int64), machines)
    assert line.reference(range(line.jobs)) == makespan
    check(line, np.arange(line.jobs, dtype=np.int64)[None])


@pytest.mark.parametrize("jobs", [1, 2, 3, 7, 16, 33, 64, 65, 130, 257])
@pytest.mark.parametrize("kind", KINDS)
def test_random_lines(kind, jobs):
    rng = np.random.default_rng(jobs)
    for high in (2, 20, 5000):
        check(random_line(kind, jobs, rng, high), random_sequences(35, jobs, rng))


@pytest.mark.parametrize("kind", KINDS)
def test_batches_that_fill_the_lanes_or_not(kind):
    rng = np.random.default_rng(1)
    line = random_line(kind, 21, rng)
    for size in BATCH_SIZES:
        check(line, random_sequences(size, line.jobs, rng))


@pytest.mark.parametrize("edge", MAKESPAN_EDGES)
@pytest.mark.parametrize("kind", KINDS)
def test_makespans_at_the_edge_of_a_lane(kind, edge):
    rng = np.random.default_rng(edge)
    for jobs in (3, 19, 280):
        for line in lines_at_makespan(kind, edge, jobs, rng):
            check(line, random_sequences(9, jobs, rng))


@pytest.mark.parametrize("time", TIME_EDGES)
@pytest.mark.parametrize("kind", KINDS)
def test_one_time_at_the_edge_of_a_field(kind, time):
    rng = np.random.default_rng(time)
    for line in lines_with_time(kind, time, 11, rng):
        check(line, random_sequences(33, 11, rng))


@pytest.mark.parametrize("machines", range(1, 19))
def test_any_number_of_machines(machines):
    rng = np.random.default_rng(machines)
    for least, high in ((SKIP, 2), (SKIP, 30), (0, 2), (1, 30)):
        line = Line(rng.integers(least, high + 1, (45, 4)), [machines, 2, machines, machines])
        check(line, random_sequences(5, line.jobs, rng))


@pytest.mark.parametrize("jobs", [1, 2, 3, 4, 5, 8, 9, 16, 17, 32, 45, 64, 100, 129, 300])
def test_skips_at_parallel_stations_where_every_visit_takes_time(jobs):
    """Only such lines go through the lanes. The times bring ties, and outgrow narrow keys."""
    rng = np.random.default_rng(jobs)
    for high in (2, 30, 2**28 // jobs**2):
        ticks = rng.integers(1, high + 1, (jobs, 7))
        ticks[rng.random(ticks.shape) < rng.permutation([0, 0, 0.1, 0.3, 0.5, 0.9, 1])] = SKIP
        line = Line(ticks, rng.permutation([1, 2, 3, 4, 5, 6, 16]).tolist())
        check(line, random_sequences(19, jobs, rng))


def test_a_shop_whose_times_are_fetched_a_few_stations_at_once():
    rng = np.random.default_rng(0)
    ticks, machines = rng.integers(SKIP, 9, (70_000, 7)), [2, 1, 3, 2, 2, 1, 2]
    shop, sequences = _core.Shop(ticks, machines), random_sequences(2, len(ticks), rng)
    starts = [shop.schedule(sequence)[0] for sequence in sequences]
    assert shop.makespans(sequences).tolist() == [(one + ticks).max() for one in starts]


@pytest.mark.parametrize("bits", range(55, 61))
def test_times_that_crowd_the_place_out_of_a_key(bits):
    rng = np.random.default_rng(bits)
    for edge in (2**bits - 1, 2**bits):
        _, *lines = lines_at_makespan("parallel", edge, 100, np.random.default_rng(bits))
        for line in lines:
            check(line, random_sequences(3, line.jobs, rng))


@pytest.mark.parametrize("kind", KINDS)
def test_the_largest_total_time(kind):
    rng = np.random.default_rng(2)
    line = random_line(kind, 5, rng)
    visited = line.ticks != SKIP
    line.ticks[tuple(np.argwhere(visited)[-1])] += _core.MAX_TOTAL_TIME - line.ticks[visited].sum()
    check(line, random_sequences(17, 5, rng))


def test_the_variants_are_what_they_were_asked_to_be():
    line = random_line("three-stage", 10, np.random.default_rng(3))
    assert _core.kernels()[:2] == ["scalar", "portable"]
    for label, shop in line.variants():
        assert shop.three_stage
        assert shop.kernel == label.split("/")[0]
        assert shop.lane_bits >= int(label.split("/")[1])


@pytest.mark.parametrize("problem_class", [1, 2, 3, 4, 5])
def test_public_functions_equal_both_references(problem_class):
    shop = fs.generate(problem_class=problem_class, jobs=40, seed=1)
    sequences = random_sequences(50, 40, np.random.default_rng(4))
    lists = sequences.tolist()
    expected = list(map(three_stage(plain_jobs(shop)), lists))
    assert list(map(any_line(tables_of(shop).ticks.tolist(), [1] * 4), lists)) == expected
    assert fs.makespans(shop, sequences).tolist() == expected
    assert fs.makespans(shop, lists).tolist() == expected
    assert [fs.makespan(shop, row) for row in lists] == expected


@pytest.mark.parametrize("dtype", ["int64", "int32", "uint32", "uint16", "uint8", "uint64", ">i8"])
def test_any_integer_type_and_memory_layout(dtype):
    shop = fs.generate(problem_class=5, jobs=24, seed=1)
    reference = three_stage(plain_jobs(shop))
    rows = random_sequences(40, 24, np.random.default_rng(5)).astype(dtype)
    spaced = np.repeat(rows, 2, axis=1)[:, ::2]
    repeated = np.broadcast_to(rows[0], rows.shape)
    for view in (rows, np.asfortranarray(rows), rows[::-3], rows[:, ::-1], spaced, repeated):
        expected = list(map(reference, view.tolist()))
        assert fs.makespans(shop, view).tolist() == expected
        assert [fs.makespan(shop, row) for row in view] == expected


@pytest.mark.parametrize("jobs", [5, 64, 70, 200, 300])
@pytest.mark.parametrize("kind", ["three-stage", "skipping", "parallel"])
def test_every_variant_refuses_what_is_no_permutation(kind, jobs):
    rng = np.random.default_rng(jobs)
    for _, shop in random_line(kind, jobs, rng).variants():
        good = random_sequences(35, jobs, rng)
        for row, at in ((0, 0), (20, jobs // 2), (34, jobs - 1)):
            # The last three would pass for the right job if they were cut to a narrower integer.
            aliases = [good[row, at] + 2**bits for bits in (8, 16, 32)]
            for wrong in (good[row, at - 1], -1, jobs, int(good[row, at]) - 2**63, *aliases):
                bad = good.copy()
                bad[row, at] = wrong
                with pytest.raises(fs.InputError):
                    shop.makespan(bad[row])
                with pytest.raises(fs.InputError, match=rf"\b{row}\b"):
                    shop.makespans(bad)


@pytest.mark.parametrize(
    "sequence",
    [[], [0, 1, 2], [0, 1, 2, 3, 0], [0, 0, 3, 3], [0, 1, 2, 3.5], [0, 1, 2, None], "0123"],
    ids=str,
)
def test_public_functions_refuse_what_is_no_permutation(sequence):
    shop = fs.generate(problem_class=1, jobs=4, seed=1)
    with pytest.raises(fs.InputError, match="sequence"):
        fs.makespan(shop, sequence)
    with pytest.raises(fs.InputError, match="sequence"):
        fs.makespans(shop, [[0, 1, 2, 3], sequence])


def test_the_core_refuses_a_misaligned_table():
    packed = np.zeros((2, 2), [("pad", "u1"), ("time", "i8")])
    packed["time"] = [[3, 2], [1, 4]]
    with pytest.raises(TypeError, match="aligned"):
        _core.Shop(packed["time"], [1, 1])
    assert fs.makespan(fs.Instance(packed["time"]), [1, 0]) == 7
