"""Seeds, pools and memory, each in a fresh process. Run as a script, this file is that process."""

import ctypes
import gc
import hashlib
import json
import math
import multiprocessing
import os
import platform
import subprocess
import sys
import threading

import numpy as np
import pytest

import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of
from tests.support.embedded import EASY, HARD, Case, answer, cases, endless, plain_line, three_stage
from tests.support.user_lines import UserLine

KB = 2**10
LARGER = ("exact", "auto-parallel-1")
LABELS = ["local", "export", "export"] * 4
SKIPS = np.where(np.random.default_rng(1).random((10, 6)) < 0.3, None, 5).tolist()
TIED = {
    "tied three-stage": UserLine([[5] * 3] * 12, [1] * 3, {2: LABELS}),
    "tied single": UserLine([[5] * 6] * 12, [1] * 6, {}),
    "tied parallel": UserLine([[5] * 3] * 12, [3, 1, 2], {2: LABELS}),
    # Skips keep the first plan off the bound, so that the search has ties to break.
    "tied with skips": UserLine(SKIPS, [1] * 6, {}),
}
OPEN = {"open single": plain_line(18, [1] * 10), "open parallel": plain_line(10, [2] * 5)}
REPEATABLE = cases(EASY | TIED) | {
    name: case
    for name, case in cases(OPEN).items()
    if not isinstance(case.method, fs.Auto | fs.BranchAndBound)
}
# Only this much work makes a method start its threads.
for method, line in ((fs.GA(generations=3), HARD["single"]), (fs.Auto(), three_stage(5, 60, 5))):
    REPEATABLE[f"{method._name} on threads"] = Case(method, line, line.instance(), 2)


def digest(case):
    result = case.solve(seed=7, time_limit=60)
    assert result.stop_reason != "time_limit"
    whole = answer(result), result.stop_reason, result.history.generations.tolist()
    return hashlib.sha256(repr(whole).encode()).hexdigest()


def digests():
    return {name: digest(case) for name, case in REPEATABLE.items()}


def in_a_pool(start_method):
    """Return the digests of this process, and those of its pool."""
    own = digests()
    # The fork comes after solves with threads, and in the midst of another.
    started, leaving = threading.Event(), threading.Event()
    options = {"threads": 2, "on_progress": lambda _: started.set() or leaving.is_set()}
    busy = threading.Thread(target=fs.solve, args=[HARD["single"].instance()], kwargs=options)
    busy.start()
    started.wait()
    with multiprocessing.get_context(start_method).Pool(2) as pool:
        leaving.set()
        return own, dict(zip(REPEATABLE, pool.map(digest, REPEATABLE.values()), strict=True))


class MallocInfo(ctypes.Structure):
    _fields_ = (("counts", ctypes.c_int * 10),)


def heap():
    """The bytes that malloc has handed out. Unlike the resident size, this has no noise."""
    mallinfo = ctypes.pythonapi.mallinfo
    mallinfo.restype = MallocInfo
    counts = mallinfo().counts
    mapped, in_arenas = counts[4], counts[7]
    return mapped + in_arenas


needs_heap = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs glibc's mallinfo")


def growth_over_small_solves(solves):
    lines = {"three-stage": three_stage(5, 5, 1), "parallel": UserLine([[3, 4]] * 4, [2, 2], {})}
    small = list(cases(lines).values())

    def memory_after(count):
        for step in range(count):
            case = small[step % len(small)]
            if step % 3:
                case.solve(seed=step)
            else:
                fresh = case._replace(shop=case.line.instance())
                result = fresh.solve(initial=case.solve(), on_progress=lambda _: None)
                assert len(result.schedule) * len(result.history) > 0
        gc.collect()
        # The interpreter's attribute cache keeps up to 4,096 names alive, as their addresses fall.
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
        return heap(), sys.getallocatedblocks()

    before = memory_after(1_000)
    return [late - early for early, late in zip(before, memory_after(int(solves)), strict=True)]


def allowance(name):
    """Return the bytes that a long search may hold, and the steps in which a leak exceeds them."""
    return (256 * KB, 10_000) if name in LARGER else (64 * KB, 2_500)


def growth_in_long_solves():
    """For each search, its steps and the bytes that it then holds, less a GA's history."""
    lines = {"single": plain_line(10, [1] * 8), "parallel": plain_line(10, [2] * 5)}
    # These grow for longer than a test can wait, as their tables fill.
    tabled = ("auto-single", "branch-and-bound")
    searches = {
        name: case
        for name, case in cases(lines, endless).items()
        if case.threads == 1 and not name.startswith(("johnson", "neh", *tabled))
    }
    hard = HARD["parallel"]  # The small line is proven too soon.
    searches["auto-parallel-1"] = Case(fs.Auto(), hard, hard.instance(), 1)
    hard = HARD["single"]
    searches["exact"] = Case(fs.BranchAndBound(memory=False), hard, hard.instance(), 1)
    growth = {}
    for name, case in searches.items():
        # A growing list may have twice the room that it uses.
        history = 16 * isinstance(case.method, fs.GA | fs.IGA)
        before = heap()

        def measure(progress, name=name, history=history, before=before):
            growth[name] = progress.iterations, heap() - before - history * progress.iterations
            return progress.iterations >= allowance(name)[1]

        case.solve(time_limit=math.inf, on_progress=measure)
    return growth


def elsewhere(function, *arguments, hash_seed=0):
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": str(hash_seed)}
    command = [sys.executable, "-m", __name__, function.__name__, *map(str, arguments)]
    return json.loads(subprocess.check_output(command, env=env, timeout=180))


@pytest.fixture(scope="module")
def expected():
    return digests()


@pytest.mark.parametrize("kernel", _core.kernels())
@pytest.mark.parametrize("lane_bits", [16, 32, 64])
def test_one_seed_gives_one_result_at_any_vector_width(expected, kernel, lane_bits):
    for name, case in REPEATABLE.items():
        shop = case.line.instance()
        tables_of(shop).core = _core.Shop(
            tables_of(shop).ticks, tables_of(shop).machines, kernel, lane_bits
        )
        assert digest(case._replace(shop=shop)) == expected[name], name


def test_threads_change_nothing_in_a_genetic_algorithm():
    for line in HARD.values():
        for method in (fs.GA(generations=10), fs.IGA(generations=4, two_opt_after=1)):
            one, two = (fs.solve(line.instance(), method, threads=threads) for threads in (1, 2))
            assert answer(one) == answer(two)


@pytest.mark.parametrize(("start_method", "hash_seed"), [("fork", 1), ("spawn", 2)])
def test_one_seed_gives_one_result_in_any_process_or_pool(expected, start_method, hash_seed):
    if start_method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this platform cannot {start_method}")
    assert elsewhere(in_a_pool, start_method, hash_seed=hash_seed) == [expected, expected]


@needs_heap
def test_memory_is_flat_over_small_solves():
    from tests.support.effort import tries  # Here, to spare the other processes Hypothesis.

    solves = tries(7_500, 100_000)
    held, objects = elsewhere(growth_over_small_solves, solves)
    # One least allocation lost in each solve with a callback would come to 78 KB or more.
    assert held < 64 * KB
    # One object lost in each of those would come to 2,500 or more.
    assert objects < 1000


@needs_heap
def test_memory_is_bounded_in_a_long_solve():
    for name, (steps, held) in elsewhere(growth_in_long_solves).items():
        most, enough = allowance(name)
        # The least allocation, of 32 bytes, kept at each step would be too much.
        assert 32 * steps >= 32 * enough > most, name
        assert held < most, name


def test_the_history_of_a_long_run_stops_growing():
    method = fs.GA(population_size=2, generations=1_200_000, stop_at_bound=False)
    result = fs.solve(fs.generate(1, 4), method)
    assert result.stop_reason == "iterations"
    assert len(result.history.generations) == 1_000_001


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
