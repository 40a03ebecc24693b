import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of

TIMES = [[3, 2, 4], [1, 4, 2], [5, 0, 1]]


def in_order(shop):
    return fs.makespan(shop, range(shop.num_jobs))


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i4", "u8", "f2", "f4", ">f8", "g", object])
def test_any_dtype_and_layout_gives_the_same_shop(dtype):
    array = np.array(TIMES, dtype)
    reversed_view = array[::-1].copy()[::-1]
    for form in (array, np.asfortranarray(array), reversed_view, array.repeat(2, 1)[:, ::2]):
        shop = fs.Instance(form)
        assert shop == fs.Instance(TIMES)
        assert in_order(shop) == 12
        assert type(in_order(shop)) is int


def test_the_shop_is_a_copy_and_read_only():
    array = np.array(TIMES)
    shop = fs.Instance(array)
    assert array.tolist() == TIMES
    array[:] = 99
    assert shop.times.tolist() == TIMES
    assert not shop.times.flags.writeable


@pytest.mark.parametrize(
    "times",
    [
        [[1.5, 2.25], [0.1, 0.2]],
        np.array([[1.5, 2.25], [0.1, 0.2]], "f4"),
        [[Fraction(3, 2), Decimal("2.25")], [np.float32(0.1), 0.2]],
        [[1.5, 2.25], [1.1 - 1, 0.1 + 0.2 - 0.1]],
    ],
)
@pytest.mark.filterwarnings("error")
def test_decimals_are_exact(times):
    shop = fs.Instance(times)
    assert in_order(shop) == 3.95
    assert fs.makespans(shop, [[0, 1], [1, 0]]).tolist() == [3.95, 3.85]


def test_long_decimals_are_rounded_with_a_warning():
    with pytest.warns(UserWarning, match=r"times\[0\]\[1\]"):
        assert in_order(fs.Instance([[1, 1 / 3]])) == 1.333333


def test_large_times_are_exact_or_refused():
    assert in_order(fs.Instance([[2**31 - 1] * 2] * 3)) == 8589934588
    most = _core.MAX_TOTAL_TIME
    assert in_order(fs.Instance([[most - 1, None, 1]])) == most
    for times in ([[most, 1]], [[2**63]], [[2**70, None]], [[2**53 + 1, 1.0]], [[1e15, 0.5]]):
        with pytest.raises(fs.InputError, match="too large"):
            fs.Instance(times)


def test_zeros_skip_unless_told_otherwise_and_blanks_always_do():
    times = [[0, 10, 0], [2, 0, 3], [3, 0, 2]]
    blanks = [[time or None for time in row] for row in times]
    assert in_order(fs.Instance(times)) == 10
    assert in_order(fs.Instance(times, zero_skips=False)) == 15
    assert in_order(fs.Instance(blanks, zero_skips=False)) == 10
    assert in_order(fs.Instance(np.ma.masked_equal(times, 0), zero_skips=False)) == 10


def test_a_dedicated_stage_is_a_station_per_label():
    shop = fs.Instance(TIMES, dedicated={1: ["b", "a", None]}, machines=[1, 2, 1])
    assert tables_of(shop).ticks.tolist() == [[3, 2, -1, 4], [1, -1, 4, 2], [5, -1, -1, 1]]
    assert shop.machine_names == ("M1", "M2 (b) #1", "M2 (b) #2", "M2 (a) #1", "M2 (a) #2", "M3")
    assert shop.times.tolist() == TIMES


def test_machine_names_never_clash():
    shop = fs.Instance([[1, 1], [1, 1]], stages=["x (1)", "x"], dedicated={1: [1, "1"]})
    assert len(set(shop.machine_names)) == 3


@pytest.mark.parametrize(
    ("times", "options", "place"),
    [
        ([[1, 2], [3, -1]], {}, r"times\[1\]\[1\].*negative"),
        ([[1, float("nan")]], {}, r"times\[0\]\[1\]"),
        ([[None, float("inf")]], {}, r"times\[0\]\[1\]"),
        ([[1, "2"]], {}, r"times\[0\]\[1\]"),
        ([[True]], {}, r"times\[0\]\[0\]"),
        ([[1, 2], [3]], {}, r"times\[1\] has 1"),
        ([1, 2], {}, "row per job"),
        ([[]], {}, "one stage"),
        (TIMES, {"machines": [1, 0, 1]}, r"machines\[1\]"),
        (TIMES, {"machines": [1]}, "one per stage"),
        (TIMES, {"dedicated": {3: [0, 0, 0]}}, "stage index"),
        (TIMES, {"dedicated": {2: [0, 0]}}, "one per job"),
        (TIMES, {"dedicated": {2: [0, np.nan, 1]}}, r"dedicated\[2\]\[1\]"),
        (TIMES, {"dedicated": [0, 1, 0]}, "dict"),
        (TIMES, {"jobs": ["a", "b", "a"]}, r"jobs\[0\] and jobs\[2\]"),
        (TIMES, {"zero_skips": "no"}, "zero_skips"),
    ],
)
def test_bad_input_names_its_place(times, options, place):
    with pytest.raises(fs.InputError, match=place):
        fs.Instance(times, **options)


@pytest.mark.parametrize(
    "sequence",
    [[0, 1], [0, 1, 1], [0, 1, 3], [0, 1, -1], [0, 1, 2.5], [0, 1, 2**70], [True] * 3, "012", None],
)
def test_bad_sequences_are_refused(sequence):
    shop = fs.Instance(TIMES)
    for call in (fs.makespan, fs.two_opt, lambda shop, row: fs.makespans(shop, [row])):
        with pytest.raises(fs.InputError):
            call(shop, sequence)


@pytest.mark.parametrize("dtype", ["i1", "u8", ">i8", "f4", object])
def test_sequences_of_any_whole_dtype_are_taken(dtype):
    assert fs.makespan(fs.Instance(TIMES), np.arange(3).astype(dtype)) == 12


def test_a_shop_pickles():
    shop = fs.Instance([[1.5, 2], [3, None]], dedicated={0: ["a", "b"]}, jobs=[7, 8], name="x")
    copy = pickle.loads(pickle.dumps(shop))
    assert (copy, hash(copy), in_order(copy)) == (shop, hash(shop), 3.5)
    assert repr(copy) == "Instance('x', jobs=2, stages=2, machines=3)"
    assert copy != fs.Instance(shop.times)
