"""Add up a study's rows in one pass, by instance and method. No row is kept but a few samples."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from flowshop._model.aims import AIMS
from flowshop.study._plan import Experiment, Plan
from flowshop.study._rows import OK, Row
from flowshop.study._statistics import Floats

_CHARTED_INSTANCES = 4
_LISTED_FAILURES = 50

Places = Sequence[int] | slice
ALL = slice(None)


class Tally:
    """One experiment's results. A grid has a row for each instance and a column for each method.

    Attributes
    ----------
    aim
        What the report calls a value: the first aim, where all instances share it.
    root_bound, bound, best
        For each instance: ``lower_bound``, and the best bound and value of any run.
    curves
        The rows that have a curve, for the first seed on the first few instances.
    failures
        The first few failed runs.
    """

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        first = {aims[0] for aims in experiment.objectives}
        self.aim = first.pop().replace("-", " ") if len(first) == 1 and first < {*AIMS} else "value"
        self.column = {label: place for place, label in enumerate(experiment.methods)}
        shape = (len(experiment.instances), len(self.column))
        self.runs, self.failed, self.proofs = np.zeros((3, *shape), np.int64)
        self._values, self._seconds = np.zeros((2, *shape))
        self.root_bound, self.bound, self.best, self._any_order_bound = np.full(
            (4, shape[0]), np.nan
        )
        self.curves: dict[int, dict[str, Row]] = {}
        self.failures: list[Row] = []

    def add(self, number: int, row: Row) -> None:
        """Count the experiment's run `number`."""
        cell, seed = divmod(number, len(self.experiment.seeds))
        at = instance, _ = divmod(cell, len(self.column))
        if row.status != OK:
            self.failed[at] += 1
            self.failures = sorted([*self.failures, row])[:_LISTED_FAILURES]
            return
        assert row.first_aim is not None and row.lower_bound is not None
        self.runs[at] += 1
        self.proofs[at] += bool(row.optimal)
        self._values[at] += row.first_aim
        self._seconds[at] += row.runtime
        self.root_bound[instance] = row.root_bound
        self.best[instance] = np.fmin(self.best[instance], row.first_aim)
        self.bound[instance] = np.fmax(self.bound[instance], row.lower_bound)
        if row.bound_scope == "any_order":
            known = self._any_order_bound
            known[instance] = np.fmax(known[instance], row.lower_bound)
        if row.curve and seed == 0 and instance < _CHARTED_INSTANCES:
            self.curves.setdefault(instance, {})[row.method] = row

    def values(self) -> Floats:
        """The grid of means over the seeds; NaN where no run succeeded."""
        return self._values / np.where(self.runs, self.runs, np.nan)

    def seconds(self) -> Floats:
        return self._seconds / np.where(self.runs, self.runs, np.nan)

    def above_bound(self) -> Floats:
        """The grid of percentages above each instance's ``lower_bound``."""
        return self._above(self.root_bound)

    def above_best(self) -> Floats:
        """The grid of percentages above the best value found for each instance."""
        return self._above(self.best)

    @property
    def of_makespans(self) -> bool:
        return self.aim == "makespan"

    def ranking(self) -> Floats:
        """The grid by which methods are ranked and tested. Other aims' bounds are often 0."""
        return self.above_bound() if self.of_makespans else self.above_best()

    def _above(self, reference: Floats) -> Floats:
        values, base = self.values(), reference[:, None]
        # Other aims can be positive where the reference is 0, so they divide by the value.
        whole = base if self.of_makespans else values
        percent = 100 * (values - base) / np.where(whole == 0, 1, whole)
        # The mean of equal decimals may differ from them in the last digit.
        return np.where(np.abs(percent) < 1e-11, 0.0, percent)

    def proven(self, places: Places = ALL) -> int:
        """On how many of these instances the best value is known to be the optimum."""
        return int((self.bound == self.best)[places].sum())

    def proven_for_one_order_only(self) -> int:
        """Count the instances whose proof covers only plans with one job order on all machines."""
        any_order = np.fmax(self._any_order_bound, self.root_bound)
        return int(((self.bound == self.best) & (any_order < self.best)).sum())

    def groups(self) -> dict[tuple[int | None, int, int], list[int]]:
        """The places of the instances, by class, jobs and stages."""
        found: dict[tuple[int | None, int, int], list[int]] = {}
        for place, shop in enumerate(self.experiment.instances):
            found.setdefault((shop.problem_class, shop.jobs, shop.stages), []).append(place)
        return found

    def means(self, grid: Floats, labels: Iterable[str], places: Places = ALL) -> list[float]:
        """Each method's mean over those of the instances on which it has a result."""
        columns = (grid[:, self.column[label]][places] for label in labels)
        known = (column[~np.isnan(column)] for column in columns)
        return [float(values.mean()) if len(values) else math.nan for values in known]


def tally(plan: Plan, rows: Iterable[Row]) -> dict[str, Tally]:
    """Add up the rows, with a `Tally` for each experiment, by its name."""
    tallies = [Tally(experiment) for experiment in plan.experiments]
    starts = [0, *accumulate(map(len, plan.experiments))]
    for row in rows:
        which = bisect_right(starts, row.run) - 1
        tallies[which].add(row.run - starts[which], row)
    return {each.experiment.name: each for each in tallies}
