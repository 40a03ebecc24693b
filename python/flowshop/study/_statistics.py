"""Paired comparisons of methods, with the instance as the unit."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

# scipy.stats has whole tests, but takes longer to load than a small study takes to run.
from scipy import special  # type: ignore[import-untyped,unused-ignore]

Floats = NDArray[np.float64]
Verdict = Literal["borne out", "contradicted", "undecided"]

ALPHA = 0.05
# Means of equal deviations, added up in another order, differ in their last digits.
_NOISE = 1e-11


class Comparison(NamedTuple):
    """The first method's values less the second's. Lower is better. NaN stands for unknown."""

    wins: int
    ties: int
    losses: int
    mean: float
    low: float
    high: float
    p_value: float

    @property
    def pairs(self) -> int:
        return self.wins + self.ties + self.losses

    @property
    def verdict(self) -> Verdict:
        """What becomes of the claim that the first method is the better."""
        if not self.p_value < ALPHA:
            return "undecided"
        return "borne out" if self.mean < 0 else "contradicted"


def compare(first: Floats, second: Floats, *, family: int = 1) -> Comparison:
    """Run a two-sided paired t-test on the instances where neither value is NaN.

    Bonferroni's correction makes the p-value and the interval hold for `family` comparisons
    together. Unlike Holm's, it has intervals that always agree with the test.
    """
    differences = first - second
    differences = differences[~np.isnan(differences)]
    differences[np.abs(differences) < _NOISE] = 0.0
    pairs = len(differences)
    wins, losses = int((differences < 0).sum()), int((differences > 0).sum())
    mean = float(differences.mean()) if pairs else math.nan
    low = high = math.nan
    if pairs < 2:
        p_value = math.nan
    elif wins + losses == 0:
        p_value = 1.0
    elif np.ptp(differences) < _NOISE:
        # With no spread the t-test would be certain after two instances. The sign test is not.
        p_value = 2 * float(special.bdtr(min(wins, pairs - wins), pairs, 0.5))
    else:
        error = float(differences.std(ddof=1)) / math.sqrt(pairs)
        p_value = 2 * float(special.stdtr(pairs - 1, -abs(mean) / error))
        margin = error * float(special.stdtrit(pairs - 1, 1 - ALPHA / family / 2))
        low, high = mean - margin, mean + margin
    corrected = float(np.minimum(p_value * family, 1.0))
    return Comparison(wins, pairs - wins - losses, losses, mean, low, high, corrected)


def overall(comparisons: Sequence[Comparison]) -> Verdict:
    """The verdict on a claim that needs the first method to win every one of `comparisons`."""
    verdicts = {comparison.verdict for comparison in comparisons}
    if "contradicted" in verdicts:
        return "contradicted"
    return "borne out" if verdicts == {"borne out"} else "undecided"
