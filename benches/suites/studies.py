"""What batching, transport and the journal cost, on two workers. The report is not timed."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from pathlib import Path

import flowshop as fs
from flowshop.study._cluster import connected
from flowshop.study._journal import open_journal
from flowshop.study._rows import read_rows
from flowshop.study._runner import complete
from flowshop.study._spec import read_spec
from harness import Measure, Options, Row, agree, duration, seconds
from tests.support.loopback import cluster

JOBS, SEEDS = 80, 10
METHOD = fs.GA(generations=40, stop_at_bound=False)
MOST_GROWTH = 2**21

_ALONE = f"""
import sys
import flowshop as fs
method, total = fs.{METHOD!r}, 0
for draw in range(int(sys.argv[1]), int(sys.argv[2]) + 1, 2):
    shop = fs.generate(5, {JOBS}, draw)
    total += sum(fs.solve(shop, method, seed=seed + 1).makespan for seed in range({SEEDS}))
print(total)
"""

Timed = Callable[[int], tuple[float, float]]
"""From a number of shops to the seconds taken and the sum of all makespans."""


def _independent(shops: int) -> tuple[float, float]:
    began = time.perf_counter()
    halves = [
        subprocess.Popen([sys.executable, "-c", _ALONE, first, str(shops)], stdout=subprocess.PIPE)
        for first in "12"
    ]
    total = sum(int(half.communicate()[0]) for half in halves)
    return time.perf_counter() - began, total


def _study(shops: int, executor: Executor | None = None) -> tuple[float, float]:
    instances = {"class": 5, "jobs": JOBS, "count": shops}
    plan = read_spec({"instances": instances, "methods": METHOD, "seeds": SEEDS})
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        with open_journal(plan, Path(folder)) as journal:
            complete(plan, journal, executor, None if executor else 2, False)
        return time.perf_counter() - began, sum(row.makespan for row in read_rows(Path(folder)))


def _many(shops: int) -> tuple[float, float]:
    began, total = time.perf_counter(), 0
    drawn = [fs.generate(5, JOBS, draw + 1) for draw in range(shops)]
    for seed in range(SEEDS):
        total += sum(r.makespan for r in fs.solve_many(drawn, METHOD, workers=2, seed=seed + 1))
    return time.perf_counter() - began, total


def _against_independent(options: Options, work: str, target: float, ours: Timed) -> list[Row]:
    shops, rounds = (4, 1) if options.quick else (500, 3)
    shop = fs.generate(5, JOBS)
    one = seconds(lambda: fs.solve(shop, METHOD), 50)
    ratios = []
    for _ in range(rounds):
        (theirs, expected), (taken, total) = _independent(shops), ours(shops)
        agree(total, expected, work)
        ratios.append(theirs / taken)
    ratio = statistics.median(ratios)
    measured = (
        f"{ratio:.0%} ({min(ratios):.0%} to {max(ratios):.0%} in {rounds} rounds "
        f"of {shops * SEEDS:,} runs of {duration(one)})"
    )
    return [
        Row(
            f"{work}, against two independent processes", f"{target:.0%}", measured, ratio >= target
        )
    ]


def _on_dask(options: Options) -> list[Row]:
    with cluster() as (address, _):

        def study(shops: int) -> tuple[float, float]:
            began = time.perf_counter()
            with connected(address) as executor:
                joining = time.perf_counter() - began
                taken, total = _study(shops, executor)
            return joining + taken, total

        return _against_independent(options, "A study on Dask", 0.8, study)


def _memory(options: Options) -> list[Row]:
    import psutil

    instances = {"class": 1, "jobs": 10, "count": 2 if options.quick else 300}
    plan = read_spec({"instances": instances, "methods": "johnson", "seeds": 1000})
    us, peaks = psutil.Process(), [0, 0, 0]
    with (
        tempfile.TemporaryDirectory() as folder,
        open_journal(plan, Path(folder)) as journal,
        ThreadPoolExecutor(1) as thread,
    ):
        running = thread.submit(complete, plan, journal, None, 2, False)
        while not running.done():
            try:
                size = sum(process.memory_info().rss for process in [us, *us.children()])
            except psutil.NoSuchProcess:
                continue
            third = min(2, 3 * journal.finished // len(plan))
            peaks[third] = max(peaks[third], size)
            time.sleep(0.05)
        running.result()
    measured = ", ".join(f"{peak / 2**20:.1f}" for peak in peaks) + " MiB"
    work = f"Peak memory of a study and its workers in each third of {len(plan):,} runs"
    return [Row(work, "grows under 2 MiB", measured, peaks[2] - peaks[0] < MOST_GROWTH)]


ROWS: dict[str, Measure] = {
    "study-local": lambda options: _against_independent(options, "A local study", 0.9, _study),
    "solve-many": lambda options: _against_independent(options, "`solve_many`", 0.9, _many),
    "study-dask": _on_dask,
    "study-memory": _memory,
}
