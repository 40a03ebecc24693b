import dataclasses
import itertools
import pickle

import numpy as np
import pytest

import flowshop as fs

ENDLESS = fs.GA(generations=10**12, stop_at_bound=False)


@pytest.fixture(scope="module")
def shop():
    return fs.generate(5, 30, seed=1)


def test_the_schedule_is_feasible_in_the_users_terms():
    rng = np.random.default_rng(1)
    times = rng.integers(0, 9, (12, 3)) / 4
    labels = rng.choice(["a", "b"], 12)
    result = fs.solve(
        fs.Instance(times, dedicated={1: labels}, machines=[2, 2, 1]), time_limit=0.05
    )
    operations = list(result.schedule)

    assert sorted([op.job, op.stage] for op in operations) == np.argwhere(times).tolist()
    for op in operations:
        assert op.end - op.start == times[op.job, op.stage]
        assert op.machine.startswith(["M1 #", f"M2 ({labels[op.job]}) #", "M3"][op.stage])
    for early, late in itertools.combinations(operations, 2):
        if early.job == late.job or early.machine == late.machine:
            assert early.end <= late.start
        assert early.job != late.job or early.stage < late.stage
    assert max(op.end for op in operations) == result.makespan
    assert min(step.makespan for step in result.history) == result.makespan
    assert result.gap == pytest.approx(result.makespan / result.lower_bound - 1)
    assert [result.schedule[-1], *result.schedule[:2]] == [operations[-1], *operations[:2]]


@pytest.mark.parametrize(("times", "makespan"), [([], 0), ([[0, 0]], 0), ([[4], [1]], 5)])
def test_trivial_shops_are_proven(times, makespan):
    result = fs.solve(fs.Instance(times))
    assert (result.makespan, result.optimal, result.gap) == (makespan, True, 0)
    assert len(result.schedule) == np.count_nonzero(times)


def test_a_warm_start_is_never_made_worse(shop):
    good = fs.solve(shop)
    weak = fs.GA(population_size=2, generations=0)
    assert fs.solve(shop, weak).makespan > good.makespan
    for initial in (good, good.sequence.tolist()):
        assert fs.solve(shop, weak, initial=initial).makespan <= good.makespan


def test_only_true_stops_a_run(shop):
    assert fs.solve(shop, ENDLESS, on_progress=lambda _: True).stop_reason == "callback"
    result = fs.solve(shop, ENDLESS, time_limit=0.02, on_progress=lambda _: 7)
    assert result.stop_reason == "time_limit"


def test_progress_is_in_the_users_unit():
    heard = []
    result = fs.solve(fs.Instance([[1.5, 2.25], [0.1, 0.2]]), on_progress=heard.append)
    assert heard[-1].makespan == result.makespan == 3.85


def test_an_interruption_keeps_the_best_plan(shop):
    def press_ctrl_c(_):
        raise KeyboardInterrupt

    with pytest.raises(fs.Interrupted) as caught:
        fs.solve(shop, ENDLESS, on_progress=press_ctrl_c)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.stop_reason == "interrupted"
    assert result.makespan == fs.makespan(shop, result.sequence)


def test_a_result_pickles(shop):
    result = fs.solve(shop, "GA", time_limit=float("inf"))
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.schedule, copy.method, copy.instance) == (result.schedule, fs.GA(), shop)
    assert copy.history.improvements == result.history.improvements
    assert not copy.sequence.flags.writeable
    assert len(repr(copy)) < 100


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("method", ["best", fs.GA, fs.Method(), 3]),
        ("time_limit", [-1, float("nan"), "1", True, np.timedelta64(1, "ms")]),
        ("seed", [-1, 2**64, 1.5, None]),
        ("threads", [0, 1025]),
        ("initial", [[0.5], "abc", [0, 1], [0] * 30, range(1, 31)]),
        ("on_progress", [3]),
    ],
)
def test_bad_arguments_are_named(shop, name, values):
    for value in values:
        with pytest.raises(fs.InputError, match=name):
            fs.solve(shop, **{name: value})


@pytest.mark.parametrize(
    "method", [fs.GA, fs.IGA, fs.IteratedGreedy, fs.TabuSearch, fs.AntColony, fs.BranchAndBound]
)
def test_every_setting_is_checked(method):
    for field, value in itertools.product(dataclasses.fields(method), [-1, "x", None, 10**30, ()]):
        if value is field.default:
            continue
        with pytest.raises(fs.InputError, match=field.name):
            method(**{field.name: value})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [np.float16, np.float32, np.longdouble, np.uint8])
def test_settings_may_be_numpy_numbers(shop, kind):
    method = fs.IteratedGreedy(iterations=1, temperature=kind(2))
    assert type(method.temperature) is float
    assert fs.solve(shop, method, time_limit=kind(60)).stop_reason != "time_limit"


def test_a_callbacks_input_error_is_not_put_down_to_the_warm_start(shop):
    with pytest.raises(fs.InputError, match=r"^seed is"):
        fs.solve(shop, initial=range(30), on_progress=lambda _: fs.solve(shop, seed=-1))


def test_a_schedule_is_indexed_as_a_list_is():
    schedule = fs.solve(fs.Instance([[1]])).schedule
    assert (repr(schedule), schedule[-1]) == ("Schedule(1 operation)", schedule[np.int8(0)])
    for index, error in ((1, IndexError), ("job", TypeError), (0.0, TypeError)):
        with pytest.raises(error):
            schedule[index]


def test_changing_a_history_does_not_change_its_result(shop):
    result = fs.solve(shop, fs.GA(generations=2))
    result.history.generations[:] -= result.lower_bound
    assert pickle.loads(pickle.dumps(result)).history.generations[-1] == result.makespan


def test_names_may_be_a_dicts_keys_and_a_path_is_not_a_table():
    times = {"soap": [1, 2], "bleach": [3, 4]}
    assert fs.Instance(list(times.values()), jobs=times.keys()).jobs == ("soap", "bleach")
    with pytest.raises(fs.InputError, match=r"flowshop\.read"):
        fs.Instance("orders.csv")


def test_a_population_too_large_for_the_shop_is_refused():
    with pytest.raises(fs.InputError, match="population_size"):
        fs.solve(fs.generate(1, 1000), fs.GA(population_size=10**6))


@pytest.mark.parametrize("call", [fs.solve, fs.lower_bound, lambda shop: fs.makespan(shop, [0])])
def test_bare_times_are_not_a_shop(call):
    with pytest.raises(fs.InputError, match="Instance"):
        call([[1, 2]])


def test_a_result_unpickles_from_misaligned_buffers():
    times = np.random.default_rng(1).integers(1, 99, (12, 4))
    result = fs.solve(fs.Instance(times, machines=[2] * 4), fs.TabuSearch(iterations=500))
    plain = fs.solve(result.instance, "neh")
    for original in (result, plain):
        buffers = []
        data = pickle.dumps(original, protocol=5, buffer_callback=buffers.append)
        shifted = [memoryview(bytearray(b"x" + bytes(buffer.raw())))[1:] for buffer in buffers]
        loaded = pickle.loads(data, buffers=shifted)
        assert loaded.schedule == original.schedule
        assert fs.solve(loaded.instance, "neh", initial=loaded).makespan == original.makespan
