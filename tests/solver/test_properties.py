"""What holds for every shop, whatever mixture of rules it has."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop as fs
from tests.support import optima
from tests.support.baseline.evaluation import SKIP, any_line
from tests.support.checker import check
from tests.support.effort import tries
from tests.support.strategies import lines, sequences

# Small enough to try every order at every station.
tiny_lines = lines(most_jobs=4, most_stages=3)
fewer = settings(max_examples=tries(40, settings().max_examples))


def plain_makespan(line):
    """The reference's function from a sequence to its makespan, in ticks."""
    stations = list(line.stations())
    table = [[times.get(job, SKIP) for _, times in stations] for job in range(len(line.times))]
    # One more station, which nobody visits, tells the reference whether jobs may overtake.
    machines = [*(count for count, _ in stations), max(line.machines)]
    return any_line([[*row, SKIP] for row in table], machines)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "saved.json"


@fewer
@given(lines(), st.data())
def test_evaluation_agrees_with_the_plain_reference(line, data):
    shop, rows = line.instance(), data.draw(st.lists(sequences(line), min_size=1, max_size=3))
    expected = list(map(plain_makespan(line), rows))
    assert [line.ticks(fs.makespan(shop, row)) for row in rows] == expected
    # Enough rows to fill the vector lanes.
    assert list(map(line.ticks, fs.makespans(shop, rows * 20))) == expected * 20


@fewer
@given(tiny_lines)
def test_no_bound_exceeds_the_optimum(line):
    shop, optimum = line.instance(), optima.any_order(line)
    assert line.ticks(fs.lower_bound(shop)) <= optimum
    result = fs.solve(shop, time_limit=0.02)
    check(line, result)
    if result.bound_scope != "any_order":
        optimum = optima.same_order(line)
    assert line.ticks(result.lower_bound) <= optimum <= line.ticks(result.makespan)


@fewer
@given(line=lines())
def test_a_shop_survives_json_and_pickling(path, line):
    shop = line.instance()
    fs.write(shop, path)
    in_order = range(shop.num_jobs)
    for copy in (fs.read(path), pickle.loads(pickle.dumps(shop))):
        assert copy == shop
        assert line.ticks(fs.makespan(copy, in_order)) == plain_makespan(line)(in_order)


@fewer
@given(line=lines())
def test_a_result_survives_json_and_pickling(path, line):
    result = fs.solve(line.instance(), "neh")
    fs.write(result, path)
    for copy in (fs.read_result(path), pickle.loads(pickle.dumps(result))):
        check(line, copy)
        assert list(copy.schedule) == list(result.schedule)
        assert copy.sequence.tolist() == result.sequence.tolist()
        for name in ("instance", "method", "lower_bound", "bound_scope", "stop_reason"):
            assert getattr(copy, name) == getattr(result, name)
