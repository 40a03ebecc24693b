"""The benchmarks' check of a schedule can fail."""

from types import SimpleNamespace

import numpy as np
import pytest

import flowshop as fs
from verify import InfeasibleError, verify

SHOP = fs.Instance([[2, 3], [4, 1]])
PLAN = [(0, 0, "M1", 0, 2), (1, 0, "M1", 2, 6), (0, 1, "M2", 2, 5), (1, 1, "M2", 6, 7)]


def result(plan, makespan=7):
    fields = ("job", "stage", "machine", "start", "end")
    steps = [SimpleNamespace(**dict(zip(fields, step, strict=True))) for step in plan]
    return SimpleNamespace(schedule=steps, makespan=makespan, sequence=np.arange(2))


@pytest.mark.parametrize(
    ("place", "steps", "fault"),
    [
        (0, [(0, 0, "M1", -1, 1)], "before 0"),
        (0, [(0, 0, "M1", 0, 1)], "mistimed"),
        (0, [], "wrong stages"),
        (2, [(0, 1, "M2", 1, 4)], "runs ahead"),
        (2, [(0, 1, "M3", 2, 5)], "too many machines"),
        (1, [(1, 0, "M1", 1, 5)], "overlap"),
        (2, [(0, 1, "M2", 7, 10)], "out of order"),
        (3, [(1, 1, "M2", 7, 8)], "ends at 8"),
    ],
)
def test_each_fault_is_caught(place, steps, fault):
    verify(SHOP, result(PLAN))
    with pytest.raises(InfeasibleError, match=fault):
        verify(SHOP, result([*PLAN[:place], *steps, *PLAN[place + 1 :]]))
