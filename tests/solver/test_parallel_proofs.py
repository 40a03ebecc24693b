"""Proofs of the makespan where jobs may overtake, against brute force and CP-SAT."""

from dataclasses import dataclass

import numpy as np
import pytest

import flowshop as fs
from flowshop import _core
from tests.support import optima
from tests.support.baseline.evaluation import SKIP
from tests.support.small_lines import SHAPES, awkward_line, run


@dataclass
class Table:
    """Jobs x stations, in the form that the oracles read."""

    times: np.ndarray
    machines: list[int]

    def stations(self):
        for count, column in zip(self.machines, self.times.T.tolist(), strict=True):
            yield count, {job: time for job, time in enumerate(column) if time != SKIP}


def awkward_table(seed, jobs):
    rng = np.random.default_rng(seed)
    times = awkward_line(SHAPES[seed % len(SHAPES)], jobs, rng)[:, :5]
    machines = rng.integers(1, 4, times.shape[1])
    machines[rng.integers(len(machines))] = 2
    # About equal loads keep the root bound from settling the line.
    return Table(np.where(times > 0, times * machines, times), machines.tolist())


def balanced(seed, jobs, machines, unit=1):
    times = np.random.default_rng(seed).integers(1, 30 * unit, (jobs, len(machines))) * machines
    return fs.Instance(times, machines=machines)


def assert_proves(table, optimum):
    """Start from a poor plan, so that a rule that cuts too much has better plans to lose."""
    shop = _core.Shop(table.times, table.machines)
    found = run(shop, fs.BranchAndBound(), initial=np.arange(len(table.times)))
    assert (found.value, found.lower_bound, found.any_order) == (optimum, optimum, True), table


def test_proofs_agree_with_brute_force():
    for seed in range(24):
        table = awkward_table(seed, 4)
        assert_proves(table, optima.any_order(table))


def test_proofs_agree_with_cp_sat():
    pytest.importorskip("ortools")
    for seed in range(100, 116):
        table = awkward_table(seed, 6)
        assert_proves(table, optima.any_order_by_cp_sat(table))


@pytest.mark.parametrize("unit", [1, 10**9])
def test_a_line_and_its_mirror_have_one_optimum(unit):
    raised = 0
    for seed in range(8):
        shop = balanced(seed, 8, [2, 3, 1, 2], unit)
        mirror = fs.Instance(np.array(shop.times)[:, ::-1], machines=shop.machines[::-1])
        one, other = fs.solve(shop, threads=1 + seed % 2), fs.solve(mirror, fs.BranchAndBound())
        for result in (one, other):
            assert (result.optimal, result.bound_scope) == (True, "any_order")
            assert fs.check(result.instance, result).feasible
        assert one.makespan == other.makespan
        raised += one.lower_bound > fs.lower_bound(shop)
    assert raised


def test_a_proof_repeats():
    shop = balanced(1, 9, [2, 2, 3])
    assert fs.solve(shop, seed=3).schedule == fs.solve(shop, seed=3).schedule


def test_overtaking_on_single_machines_is_proven():
    for seed in range(8):
        rng = np.random.default_rng(seed)
        times = rng.choice([0, 1, 2, 9, 14], (4, 5))
        result = fs.solve(fs.Instance(times, overtaking=True))
        optimum = optima.any_order(Table(np.where(times > 0, times, SKIP), [1] * 5))
        assert (result.makespan, result.optimal, result.bound_scope) == (optimum, True, "any_order")
        assert fs.check(result.instance, result).feasible


def test_a_shop_beyond_reach_gets_its_first_plan():
    result = fs.solve(balanced(0, 60, [3] * 8), fs.BranchAndBound())
    assert (result.stop_reason, result.optimal) == ("finished", False)
