"""Every method on every kind of line that it takes, for the tests of embedding."""

import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.user_lines import UserLine

BRIEF = {"population_size": 20, "generations": 12}
METHODS = [
    fs.Auto(),
    fs.GA(**BRIEF),
    fs.IGA(**BRIEF, switch_after=1, two_opt_after=2),
    fs.Johnson(),
    fs.NEH(),
    fs.MergeDP(),
    fs.IteratedGreedy(iterations=10),
    fs.TabuSearch(iterations=10),
    fs.AntColony(iterations=3),
    fs.BranchAndBound(),
]
"""Each ends by its own rules, or by a proof on an easy line."""

ENDLESS = {
    "ga": fs.GA(generations=10**12, stop_at_bound=False),
    "iga": fs.IGA(generations=10**12, stop_after=10**12, stop_at_bound=False),
}

every_method = pytest.mark.parametrize("method", METHODS, ids=lambda method: method._name)


def endless(method):
    """The method with nothing but a proof or the clock to end its search."""
    return ENDLESS.get(method._name) or type(method)()


def takes(method, shop):
    return not isinstance(method, fs.MergeDP) or tables_of(shop).core.three_stage


def plain_line(jobs, machines, seed=1):
    times = np.random.default_rng(seed).integers(1, 100, (jobs, len(machines)))
    return UserLine(times.tolist(), machines, {})


def three_stage(problem_class, jobs, seed):
    shop = fs.generate(problem_class, jobs, seed)
    return UserLine(shop.times.tolist(), [1] * 3, shop.dedicated)


# Lines that NEH does not settle, but that Auto proves in milliseconds.
EASY = {
    "three-stage": three_stage(5, 12, seed=2),
    "single": plain_line(10, [1] * 5),
    "parallel": plain_line(12, [3, 1, 3], seed=3),
}
HARD = {
    "three-stage": three_stage(5, 60, seed=4),
    "single": plain_line(40, [1] * 20),
    "parallel": plain_line(30, [3] * 10),
}


class Case(NamedTuple):
    method: fs.Method
    line: UserLine
    shop: fs.Instance
    threads: int

    def solve(self, **options):
        return fs.solve(self.shop, self.method, threads=self.threads, **options)


def cases(lines, adapt=lambda method: method):
    shops = {kind: line.instance() for kind, line in lines.items()}
    return {
        f"{method._name}-{kind}-{threads}": Case(adapt(method), lines[kind], shop, threads)
        for method in METHODS
        for kind, shop in shops.items()
        if takes(method, shop)
        for threads in ([1, 3] if isinstance(method, fs.Auto | fs.GA | fs.IGA) else [1])
    }


def each(found):
    return pytest.mark.parametrize("case", found.values(), ids=found)


def answer(result):
    """All of a result that does not depend on the clock."""
    return result.makespan, result.lower_bound, result.sequence.tolist(), list(result.schedule)


def threads():
    """Ask the system, since Python does not know of the core's threads.

    Those have the name of the thread that starts them. Libraries that other tests have loaded
    start threads at times of their own, and name them.
    """
    own = _name_of(threading.get_native_id())
    return {thread.id for thread in psutil.Process().threads() if _name_of(thread.id) == own}


def _name_of(thread):
    with suppress(OSError):
        return Path(f"/proc/self/task/{thread}/comm").read_text()


@contextmanager
def no_stray_thread():
    before = threads()
    yield
    # The system may list a thread for a moment after it has been joined.
    give_up = time.monotonic() + 10
    while threads() - before and time.monotonic() < give_up:
        time.sleep(0.002)
    assert not threads() - before
