"""``solve_many``, and the batching and worker processes under it."""

import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)

import pytest

import flowshop as fs
from flowshop._solver.parallel import batches as _batches
from flowshop._solver.parallel.batches import WorkerLost, in_batches
from flowshop._solver.parallel.executors import Inline
from flowshop._solver.parallel.processes import Processes
from tests.support.worker_tasks import deadly, wait_for

SHOPS = [fs.generate(1 + k % 5, 10 + k % 17, k) for k in range(60)]
PARALLEL = fs.Instance([[1, 2, 3]], machines=[1, 2, 1])
RULED = PARALLEL.replace(release=[1])
METHOD = fs.GA(generations=8, population_size=20)


def essence(results):
    return [(r.instance, r.sequence.tolist(), r.makespan, r.lower_bound, r.seed) for r in results]


def plain_loop():
    return essence(fs.solve(shop, METHOD, seed=3) for shop in SHOPS)


@pytest.mark.parametrize("workers", [None, 1, 3])
def test_results_are_those_of_a_loop(workers):
    assert essence(fs.solve_many(iter(SHOPS), METHOD, workers=workers, seed=3)) == plain_loop()


@pytest.mark.parametrize(
    "make",
    [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, multiprocessing.get_context("spawn"))],
)
def test_an_executor_gives_the_same_and_stays_open(make):
    with make(2) as executor:
        assert essence(fs.solve_many(SHOPS, METHOD, executor, seed=3)) == plain_loop()
        assert executor.submit(abs, -1).result() == 1


def test_no_shops():
    assert fs.solve_many([]) == fs.solve_many([], executor=Inline()) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"instances": SHOPS[0]}, "instances is .*give a list"),
        ({"instances": [SHOPS[0], [[1, 2]]]}, r"instances\[1\]: the shop is"),
        ({"instances": [SHOPS[0], PARALLEL], "method": "merge-dp"}, r"instances\[1\]: MergeDP"),
        ({"instances": [RULED], "method": "branch-and-bound"}, r"instances\[0\]: Branch"),
        ({"method": "best"}, "method is 'best'"),
        ({"executor": 4}, "workers="),
        ({"executor": ThreadPoolExecutor}, "give a concurrent.futures executor"),
        ({"workers": 0}, "workers is 0"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"seed": -1}, "seed is -1"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.solve_many(**{"instances": SHOPS} | arguments)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, types, flowshop as fs, flowshop.study\n"
        "sys.modules['flowshop.study._report'] = types.SimpleNamespace(write_report=lambda *_: 0)\n"
        "print('once')\n"
        "shops = [fs.generate(1, 9, seed) for seed in range(5)]\n"
        "print(len(fs.solve_many(shops, 'neh', workers=2)))\n"
        "print(fs.study.run({'instances': shops, 'methods': 'neh'}, 'out', workers=2).runs)\n"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout.split(), done.returncode) == (["once", "5", "5"], 0), done.stderr


def test_quick_items_share_batches_and_few_are_read_ahead():
    read, answered, batches = 0, [], 0

    def items():
        nonlocal read
        while read < 100_000:
            read += 1
            yield read

    with ThreadPoolExecutor(2) as executor:
        for answers in in_batches(iter, items(), 100_000, executor, None):
            assert read - len(answered) <= 4 * _batches._MAX_ITEMS
            answered += answers
            batches += 1
    assert sorted(answered) == list(range(1, 100_001))
    assert batches < 1000


def test_a_batch_of_slow_items_is_cut_short(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(_batches, "perf_counter", lambda: clock[0])

    def work(items):
        for item in items:
            clock[0] += 10 if 500 <= item < 520 else 0.001
            yield item

    batches = list(in_batches(work, range(2000), 2000, Inline(), 1))
    assert [item for batch in batches for item in batch] == list(range(2000))
    assert max(sum(500 <= item < 520 for item in batch) for batch in batches) == 1
    assert len(batches[-1]) < max(map(len, batches[-20:])) > 100


def test_an_item_that_kills_workers_costs_no_other():
    with Processes(2) as executor:
        batches = in_batches(deadly, range(200), 200, executor, 2, give_up=lambda item: -item)
        assert sorted(a for batch in batches for a in batch) == [-30, *range(30), *range(31, 200)]


def test_a_workers_death_spares_the_others_work(tmp_path):
    with Processes(2) as executor:
        bystander = executor.submit(wait_for, tmp_path / "go")
        with pytest.raises(WorkerLost):
            executor.submit(os._exit, 9).result()
        (tmp_path / "go").touch()
        assert bystander.result() == "finished"


def test_processes_pass_on_errors_and_replace_the_lost():
    with Processes(1) as executor:
        first = executor.submit(os.getpid).result()
        with pytest.raises(ValueError, match="invalid literal"):
            executor.submit(int, "x").result()
        assert executor.submit(print, "no part of the reply").result() is None
        assert executor.submit(os.getpid).result() == first
        with pytest.raises(WorkerLost, match="status 7"):
            executor.submit(os._exit, 7).result()
        assert executor.submit(os.getpid).result() not in (first, os.getpid())


def test_workers_that_cannot_start_break_the_executor(monkeypatch):
    monkeypatch.setattr("flowshop._solver.parallel.processes._START", "raise SystemExit(1)")
    with Processes(1) as executor, pytest.raises(BrokenExecutor, match="do not start"):
        executor.submit(abs, 1).result()


def test_a_worker_of_another_release_is_refused(monkeypatch):
    monkeypatch.setattr("flowshop._solver.parallel.batches.__version__", "0.0.0")
    with Processes(1) as executor, pytest.raises(BrokenExecutor, match=r"install 0\.0\.0"):
        fs.solve_many(SHOPS, "neh", executor)


def test_cancelled_work_is_an_error():
    class Cancelling(Executor):
        def submit(self, fn, /, *args):
            future = Future()
            future.cancel()
            future.set_running_or_notify_cancel()
            return future

    with pytest.raises(BrokenExecutor, match="cancelled"):
        fs.solve_many(SHOPS, "neh", Cancelling())
