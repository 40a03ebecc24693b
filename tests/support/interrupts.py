"""Send a real SIGINT to another process in each phase of the work, and see what it does.

Run as a module, this file is that process: it reads names of phases and answers in JSON lines.
"""

import json
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import psutil

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support import hard_plants

_PATIENCE = 30.0
_ENDLESS = {"generations": 10**12, "stop_at_bound": False}
_METHODS = {
    "auto": fs.Auto(),
    "ga": fs.GA(**_ENDLESS),
    "iga": fs.IGA(**_ENDLESS, stop_after=10**12),
    "iterated-greedy": fs.IteratedGreedy(),
    "tabu-search": fs.TabuSearch(),
    "ant-colony": fs.AntColony(),
    "branch-and-bound": fs.BranchAndBound(),
    "neh": fs.NEH(),
    "johnson": fs.Johnson(),
    "merge-dp": fs.MergeDP(),
}
# Without crossover or mutation it stalls at once. Of three members, a thread runs out first.
_STALLING = fs.IGA(
    **_ENDLESS, population_size=3, two_opt_after=1, crossover_probability=0, mutation_probability=0
)

Work = tuple[Callable[[], object], float]
"""A call, and the processor seconds after which it is in the phase."""


@cache
def _shop(jobs: int, stages: int, machines: int = 1) -> fs.Instance:
    times = np.random.default_rng(1).integers(1, 100, (jobs, stages))
    return fs.Instance(times, machines=[machines] * stages)


@cache
def _ruled(jobs: int) -> fs.Instance:
    stages = [fs.Stage(stage, changeovers=5, buffer=1) for stage in range(20)]
    return _shop(jobs, 20).replace(stages=stages, objective="flow-time")


@cache
def _plant(make: Callable[[int], fs.Instance], jobs: int) -> fs.Instance:
    return make(jobs)


@cache
def _three_stage(jobs: int) -> fs.Instance:
    return fs.generate(5, jobs, seed=1)


@cache
def _bound_seconds(shop: fs.Instance) -> float:
    began = time.process_time()
    tables_of(shop).core.lower_bound()
    return time.process_time() - began


def _solve(shop: Callable[[], fs.Instance], method: fs.Method, threads: int = 1) -> Work:
    call = partial(fs.solve, shop(), method, threads=threads, time_limit=_PATIENCE)
    return call, _bound_seconds(shop()) + 0.05


def _bounds(method: fs.Method) -> Work:
    shop = _shop(1_000_000, 3) if method == fs.MergeDP() else _shop(100_000, 30)
    return partial(fs.solve, shop, method, time_limit=_PATIENCE), _bound_seconds(shop) / 4


def _many(shop: Callable[[], fs.Instance], method: str, workers: int) -> Work:
    shops = [shop()] * 5
    return partial(fs.solve_many, shops, method, workers=workers, time_limit=1.5), 0.1


def _two_opt(shop: Callable[[], fs.Instance]) -> Work:
    return partial(fs.two_opt, shop(), np.arange(shop().num_jobs)), 0.1


def _best_insertion() -> Work:
    shop = _shop(8_000, 20, 3)
    return partial(fs.best_insertion, shop, np.arange(1, shop.num_jobs), 0), 0.1


def _root_bound() -> Work:
    """A study asks the core for it, outside any solve."""
    return tables_of(_shop(100_000, 100, 1)).core.lower_bound, 0.1


def _makespans(shop: Callable[[], fs.Instance]) -> Work:
    jobs = shop().num_jobs
    rows = np.broadcast_to(np.arange(jobs), (1_000_000, jobs))
    return partial(fs.makespans, shop(), rows), 0.1


def _phases() -> Iterator[tuple[str, Callable[[], Work]]]:
    for name, method in _METHODS.items():
        yield f"bounds/{name}", partial(_bounds, method)
    yield "construction/merge-dp", partial(_solve, partial(_three_stage, 20_000), fs.MergeDP())
    for kind, machines, jobs in (("single", 1, 20_000), ("parallel", 3, 3_000)):
        small, large = partial(_shop, 60, 20, machines), partial(_shop, jobs, 20, machines)
        for name, method in _METHODS.items():
            if name in ("johnson", "merge-dp") or (name, kind) == ("branch-and-bound", "parallel"):
                continue
            # A large shop is still in its first plan, its first population or its set-up.
            yield f"construction/{name}/{kind}", partial(_solve, large, method)
            if name != "neh":
                yield f"search/{name}/{kind}", partial(_solve, small, method)
            if name in ("auto", "ga", "iga"):
                yield f"threads/{name}/{kind}", partial(_solve, small, method, 4)
        yield f"2-opt/iga/{kind}", partial(_solve, large, _STALLING)
        yield f"threads/2-opt/{kind}", partial(_solve, large, _STALLING, 2)
        yield f"two_opt/{kind}", partial(_two_opt, large)
        yield f"makespans/{kind}", partial(_makespans, large)
        for workers in (1, 2):
            yield f"solve_many/search/{kind}/{workers}", partial(_many, small, "auto", workers)
            yield f"solve_many/construction/{kind}/{workers}", partial(_many, large, "neh", workers)
    yield "construction/auto/ruled", partial(_solve, partial(_ruled, 3_000), fs.Auto())
    yield "threads/auto/ruled", partial(_solve, partial(_ruled, 60), fs.Auto(), 4)
    plants = {
        "dead-ends": partial(_plant, hard_plants.with_dead_ends, 2_000),
        "no-plan": partial(_plant, hard_plants.with_shifts_that_never_meet, 20),
        "many-machines": partial(_plant, hard_plants.with_many_machines, 20_000),
        "many-stages": partial(_plant, hard_plants.with_many_stages, 200),
    }
    for kind, plant in plants.items():
        for name in ("auto", "ga", "iga", "neh", "iterated-greedy", "tabu-search", "ant-colony"):
            yield f"plant/{name}/{kind}", partial(_solve, plant, _METHODS[name])
        yield f"makespans/{kind}", partial(_makespans, plant)
    yield "two_opt/ruled", partial(_two_opt, partial(_ruled, 3_000))
    yield "best_insertion/parallel", _best_insertion
    yield "root_bound/single", _root_bound


PHASES = dict(_phases())


@contextmanager
def subject() -> Iterator[Callable[[str], dict[str, Any]]]:
    """Start the other process, and give a function that interrupts it in a phase."""
    pipe = subprocess.PIPE
    command, root = [sys.executable, "-m", __name__], Path(__file__).parents[2]
    with subprocess.Popen(command, cwd=root, stdin=pipe, stdout=pipe, text=True) as child:
        try:
            yield partial(_interrupt, child)
        finally:
            child.kill()


def _interrupt(child: Any, phase: str) -> dict[str, Any]:
    process = psutil.Process(child.pid)
    # On a busy machine a short phase may be over before this process has its turn.
    for _ in range(5):
        print(phase, file=child.stdin, flush=True)
        due = json.loads(child.stdout.readline())
        give_up = time.monotonic() + 5
        while (used := sum(process.cpu_times()[:2])) < due and time.monotonic() < give_up:
            time.sleep(0.002)
        sent = time.monotonic()
        child.send_signal(signal.SIGINT)
        report = json.loads(child.stdout.readline())
        if not report["missed"]:
            return report | {"seconds": report["at"] - sent, "cpu": report["cpu_at"] - used}
    raise RuntimeError(f"{phase} ended before the signal every time")


def _is_sound(result: fs.Result) -> bool:
    best = min(step.value for step in result.history)
    # With parallel machines a plan may beat the plain dispatching of its sequence.
    plain = fs.evaluate(result.instance, result.sequence)
    own = result.measures[result.instance.objective[0]]
    timed = plain if max(result.instance.machines) == 1 else own
    return result.stop_reason == "interrupted" and result.lower_bound <= best == timed


def _undergo(phase: str) -> dict[str, Any]:
    call, delay = PHASES[phase]()
    process, missed = psutil.Process(), False
    threads = process.num_threads()
    try:
        print(time.process_time() + delay, flush=True)
        call()
        missed = True
        time.sleep(_PATIENCE)
    except KeyboardInterrupt as error:
        report = {"at": time.monotonic(), "cpu_at": time.process_time(), "missed": missed}
        plans = [plan for plan in getattr(error, "results", []) if plan is not None]
    # The system may list a thread for a moment after it has been joined.
    while process.num_threads() > threads and time.monotonic() < report["at"] + 2:
        time.sleep(0.002)
    return report | {
        "plans": [_is_sound(plan) for plan in plans],
        "stray_threads": process.num_threads() - threads,
    }


if __name__ == "__main__":
    # A process started in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for line in sys.stdin:
        print(json.dumps(_undergo(line.strip())), flush=True)
