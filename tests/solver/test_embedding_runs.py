"""However a run ends, it returns its best plan and leaves nothing behind."""

import math
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest

import flowshop as fs
from flowshop._solver.parallel.cores import cores
from tests.support.checker import check
from tests.support.embedded import (
    EASY,
    HARD,
    answer,
    cases,
    each,
    endless,
    no_stray_thread,
    threads,
)

LONG = cases(HARD, endless)
SEARCHES = {
    name: case
    for name, case in LONG.items()
    if "three-stage" not in name and not isinstance(case.method, fs.Johnson | fs.NEH)
}


def check_best(case, result, heard=()):
    check(case.line, result)
    lengths = [step.makespan for step in result.history]
    assert lengths == sorted(lengths, reverse=True)
    assert result.makespan == lengths[-1]
    assert result.makespan <= min(result.history.generations, default=math.inf)
    assert all(result.makespan <= progress.makespan for progress in heard)


def at_report(count, action, heard):
    def on_progress(progress):
        heard.append(progress)
        return action() if len(heard) == count else None

    return on_progress


def throw(error):
    raise error


@each(LONG)
def test_the_best_is_returned_when_the_clock_ends_the_run(case):
    for limit in (0, 1e-4, 1e-3, 0.02):
        heard = []
        with no_stray_thread():
            result = case.solve(time_limit=limit, on_progress=heard.append)
        check_best(case, result, heard)


@each(cases(EASY))
def test_the_best_is_returned_when_the_method_ends_the_run(case):
    heard = []
    result = case.solve(on_progress=heard.append)
    assert result.stop_reason in ("optimal", "iterations", "finished")
    check_best(case, result, heard)


@cache
def good_plan(shop):
    return fs.solve(shop, time_limit=0.02)


@each(LONG)
def test_a_warm_start_is_never_made_worse(case):
    good = good_plan(case.shop)
    for initial, length in (
        (good, good.makespan),
        (good.sequence, fs.makespan(case.shop, good.sequence)),
    ):
        for ending in ({"time_limit": 0}, {"time_limit": 0.005}, {"on_progress": lambda _: True}):
            result = case.solve(initial=initial, **ending)
            assert result.makespan <= length
            check_best(case, result)


@each(LONG)
def test_a_callback_stops_or_raises(case):
    # The first report may come before a search has started its threads.
    for count in (1, 2) if case in SEARCHES.values() else (1,):
        heard = []
        with no_stray_thread():
            result = case.solve(on_progress=at_report(count, lambda: True, heard), time_limit=30)
        assert result.stop_reason in ("callback", "optimal")
        assert len(heard) == count
        check_best(case, result, heard)

        for error in (LookupError("mine"), SystemExit(3)):
            with no_stray_thread(), pytest.raises(type(error)) as caught:
                case.solve(on_progress=at_report(count, lambda e=error: throw(e), []))
            assert caught.value is error

        with no_stray_thread(), pytest.raises(fs.Interrupted) as caught:
            case.solve(on_progress=at_report(count, lambda: throw(KeyboardInterrupt), []))
        check_best(case, caught.value.result)


@each(cases(EASY))
def test_a_callback_may_solve(case):
    expected, inner = answer(case.solve()), []
    with no_stray_thread():
        outer = case.solve(on_progress=lambda _: inner.append(answer(case.solve())))
    assert inner
    assert all(found == expected for found in [answer(outer), *inner])


@pytest.mark.parametrize("name", [name for name in SEARCHES if name.endswith("-3")])
def test_a_callback_may_solve_while_other_threads_work(name):
    case, inner = SEARCHES[name], []
    if cores() == 1 and not isinstance(case.method, fs.Auto):
        pytest.skip("a genetic algorithm starts no thread on one core")
    before = threads()

    def on_progress(progress):
        assert threading.current_thread() is threading.main_thread()
        if threads() - before:
            inner.append(case.solve(time_limit=0.01))
        return bool(inner)

    with no_stray_thread():
        result = case.solve(on_progress=on_progress, time_limit=60)
    check_best(case, result)
    check_best(case, *inner)


@each(cases(EASY))
def test_many_threads_share_one_instance(case):
    def solve(seed):
        return answer(case.solve(seed=seed))

    with ThreadPoolExecutor(8) as pool:  # A library may start a thread of its own on first use.
        expected = list(pool.map(solve, range(8)))
    with no_stray_thread(), ThreadPoolExecutor(8) as pool:
        alone = [solve(seed) for seed in range(16)]
        assert list(pool.map(solve, range(16))) == alone
    assert expected == alone[:8]


def runs_beside(call):
    """Whether this thread gets to run in the middle half of a call on another.

    The halves are of processor time, which stands still while a busy machine keeps both waiting.
    """
    stamps = []

    def timed():
        began = time.process_time()
        call()
        return began, time.process_time()

    with ThreadPoolExecutor(1) as pool:
        task = pool.submit(timed)
        while not task.done():
            stamps.append(time.process_time())
            time.sleep(0.0005)
    began, ended = task.result()
    margin = (ended - began) / 4
    return any(began + margin < stamp < ended - margin for stamp in stamps)


@pytest.fixture(scope="module")
def large():
    return fs.Instance(np.random.default_rng(1).integers(1, 100, (300_000, 3)))


@each({name: case for name, case in LONG.items() if name.endswith("three-stage-1")})
def test_other_threads_keep_running(case, large):
    assert any(runs_beside(lambda: fs.solve(large, case.method, time_limit=0.1)) for _ in range(5))


def test_other_threads_keep_running_beside_the_building_blocks():
    shop = fs.generate_taillard(200, 20)
    order = np.arange(200)
    rows = np.broadcast_to(order, (100_000, 200))
    for call in (lambda: fs.makespans(shop, rows), lambda: fs.two_opt(shop, order)):
        assert any(runs_beside(call) for _ in range(5))
    assert not runs_beside(lambda: sum(range(10**7))), "the probe cannot tell"


def test_solve_many_takes_any_number_of_workers():
    shops = [fs.generate(1, 8, seed) for seed in range(40)]
    with no_stray_thread():
        results = fs.solve_many(shops, "neh", workers=100_000)
    assert [answer(result) for result in results] == [answer(fs.solve(s, "neh")) for s in shops]
