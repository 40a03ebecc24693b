"""A real SIGINT is heard in every phase, and the best plan is kept."""

import os

import pytest

from tests.support.effort import tries
from tests.support.interrupts import PHASES, subject

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")

# Phases whose code runs in another too: the root bound, NEH's first plan, the first population.
REPEATS = (
    "bounds/",
    *(f"construction/{name}/" for name in ("iterated-greedy", "tabu-search", "ant-colony", "iga")),
    *(f"plant/{name}/" for name in ("iterated-greedy", "tabu-search", "ant-colony", "iga", "neh")),
)
DISTINCT = [name for name in PHASES if not name.startswith(REPEATS) or name == "bounds/merge-dp"]


@pytest.fixture(scope="module")
def interrupt():
    with subject() as function:
        yield function


@pytest.mark.parametrize("phase", tries(DISTINCT, PHASES))
def test_ctrl_c(interrupt, phase):
    report = interrupt(phase)
    # Processor time of all threads, which a busy machine does not stretch as it does the clock's.
    # The benchmarks hold the wait to 200 ms.
    assert report["cpu"] < 1
    assert report["stray_threads"] == 0
    if not phase.startswith(("two_opt", "makespans", "best_insertion", "root_bound")):
        plans = int(phase[-1]) if phase.startswith("solve_many") else 1
        assert report["plans"] == ([] if phase.endswith("no-plan") else [True] * plans)
