"""Paired tests, against published and hand-computed values."""

import math

import numpy as np
import pytest

from flowshop.study._statistics import compare, overall

# Student's (1908) sleep data: t = -4.062 on 9 degrees of freedom.
FIRST = np.array([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0])
SECOND = np.array([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4])


def test_students_example():
    test = compare(FIRST, SECOND)
    assert test == pytest.approx((9, 1, 0, -1.58, -2.459886, -0.700114, 0.002833), abs=1e-6)
    assert test.verdict == "borne out"
    assert compare(SECOND, FIRST).verdict == "contradicted"


def test_a_family_widens_the_interval_and_can_undo_a_verdict():
    five = compare(FIRST, SECOND, family=5)
    assert five.p_value == pytest.approx(5 * 0.002833, abs=1e-5)
    # The t table gives 3.250 for 99% and 9 degrees of freedom.
    assert five.high - five.mean == pytest.approx(3.250 * 1.58 / 4.062, abs=1e-3)
    assert compare(FIRST, SECOND, family=20).verdict == "undecided"
    assert compare(FIRST, SECOND, family=1000).p_value == 1


def test_the_interval_agrees_with_the_verdict():
    random, seen = np.random.default_rng(1), set()
    for _ in range(100):
        test = compare(random.normal(random.normal(), 1, 12), np.zeros(12), family=3)
        by_interval = "borne out" if test.high < 0 else "contradicted" if test.low > 0 else None
        assert test.verdict == (by_interval or "undecided")
        seen.add(test.verdict)
    assert len(seen) == 3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("differences", "p_value", "verdict"),
    [
        ([], math.nan, "undecided"),
        ([-5.0], math.nan, "undecided"),
        ([0.0] * 50, 1, "undecided"),
        ([0.3 - (0.1 + 0.2)] * 50, 1, "undecided"),
        ([-1.0] * 2, 2 / 2**2, "undecided"),
        ([-1.0] * 6, 2 / 2**6, "borne out"),
        ([0.3, 0.1 + 0.2] * 3, 2 / 2**6, "contradicted"),
    ],
)
def test_differences_without_spread(differences, p_value, verdict):
    test = compare(np.array(differences), np.zeros(len(differences)))
    assert test.p_value == pytest.approx(p_value, nan_ok=True)
    assert test.verdict == verdict
    assert math.isnan(test.low) and math.isnan(test.high)


def test_an_instance_without_both_results_is_left_out():
    first, second = np.append(FIRST, [np.nan, 99]), np.append(SECOND, [99, np.nan])
    assert compare(first, second) == compare(FIRST, SECOND)


def test_a_claim_needs_every_comparison():
    won, lost, tied = compare(FIRST, SECOND), compare(SECOND, FIRST), compare(FIRST, FIRST)
    assert overall([won, won]) == "borne out"
    assert overall([won, tied]) == overall([]) == "undecided"
    assert overall([won, won, tied, lost]) == "contradicted"
