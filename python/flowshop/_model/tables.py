"""A shop as the tables that the core, the checker, the bounds and the reports work with."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop import _core
from flowshop._common.checks import Ints
from flowshop._model.aims import AIMS, WEIGHTED_AIMS, figures, weights_in
from flowshop._model.machine_rules import MachineRules
from flowshop._model.past import PastTables, same_past
from flowshop._model.station_rules import NO_RULES, StationRules
from flowshop._model.stations import Labels, Station, lay_out
from flowshop._model.time_base import TimeBase
from flowshop.errors import InputError

NEVER_DUE = _core.NEVER_DUE
"""The due time of a job that has none. It exceeds every end, and overflows if it is multiplied."""
INFEASIBLE = _core.INFEASIBLE
"""The figure of a sequence that cannot keep every rule."""


@dataclass(eq=False)
class Tables:
    """A shop in whole ticks and by station. ``tables_of(shop)`` gives it. Never change it.

    Attributes
    ----------
    scale
        Ticks per unit of the user's times.
    ticks
        The processing times, jobs x stations, with ``SKIP`` where a job does not visit. Where
        a station's machines differ, it has the least; `machine_rules` has each one's.
    stations
        Each column's stage, label and number of machines, in line order.
    machines
        The number of machines at each station.
    core
        The compiled shop, which times sequences and is what the methods solve.
    aims
        The tiers, the most important first: each an aim's name or the text of a weighted sum.
    at_most
        The limits on aims, in the user's unit.
    weight_scale
        What a weight of 1 is in `weights`: a power of ten.
    overtaking
        Whether the shop lets each single machine have its own order. Parallel ones always may.
    until
        The tick by which every job must end, since shifts are laid out no further; or None.
    by_machine
        Whether `ticks` and `rules` leave something out that `machine_rules` has: machines that
        differ, stop, or are set up for a family. They are then a relaxation, fit for bounds.
    past, carrying_on
        In a replanned shop: the earlier plan; and the sequence, starts and machines of carrying on
        with it. Nothing here is then a relaxation, as the past is not held to today's times.
    """

    scale: int
    ticks: Ints
    stations: tuple[Station, ...]
    machines: list[int]
    core: _core.Shop
    aims: tuple[str, ...] = ("makespan",)
    at_most: Mapping[str, float] = field(default_factory=dict)
    weight_scale: int = 1
    overtaking: bool = False
    until: int | None = None
    by_machine: bool = False
    past: PastTables | None = None
    carrying_on: tuple[Ints, tuple[Ints, Ints]] | None = None
    _terms: Ints | None = None
    _machine_rules: tuple[MachineRules, ...] = ()
    _rules: tuple[StationRules, ...] = ()

    @cached_property
    def terms(self) -> Ints:
        """A row of `release`, `due` and `weights` for each job."""
        if self._terms is not None:
            return self._terms
        return np.broadcast_to(np.array([0, NEVER_DUE, 1], np.int64), (len(self.ticks), 3))

    @property
    def release(self) -> Ints:
        """Each job's earliest start, from 0."""
        return self.terms[:, 0]

    @property
    def due(self) -> Ints:
        """Each job's due time, which may be negative, or ``NEVER_DUE``."""
        return self.terms[:, 1]

    @property
    def weights(self) -> Ints:
        """Each job's weight times `weight_scale`, from 0."""
        return self.terms[:, 2]

    @cached_property
    def rules(self) -> tuple[StationRules, ...]:
        """Each station's rules, with changeovers and setups that none of its machines beats."""
        return self._rules or (NO_RULES,) * len(self.stations)

    @cached_property
    def machine_rules(self) -> tuple[MachineRules, ...]:
        """Every machine, in the order of ``shop.machine_names``."""
        return self._machine_rules or tuple(
            machine
            for station, size in enumerate(self.machines)
            for machine in [MachineRules(station, self.ticks[:, station], NO_RULES)] * size
        )

    def machines_at(self, station: int) -> tuple[MachineRules, ...]:
        """Return a station's part of `machine_rules`."""
        first = sum(self.machines[:station])
        return self.machine_rules[first : first + self.machines[station]]

    @cached_property
    def has_rules(self) -> bool:
        """Whether a release, or a station's or a machine's rule, can delay an operation."""
        stated = any(rules.for_core() for rules in self._rules)
        return self.by_machine or stated or bool(self.release.any())

    @property
    def plain(self) -> bool:
        """Whether the shop has no rule, no limit, and no aim but the makespan."""
        return self.aims == ("makespan",) and not (self.has_rules or self.at_most)

    def time(self, ticks: int) -> float:
        """Convert ticks to the user's unit: an int in a shop of whole numbers."""
        return ticks if self.scale == 1 else ticks / self.scale

    def times(self, ticks: Ints) -> NDArray[Any]:
        """Convert an array of ticks as `time` does."""
        return ticks if self.scale == 1 else ticks / self.scale

    def scale_of(self, aim: str) -> int:
        """Return the figure that stands for a value of 1 in an aim or a tier: a power of ten."""
        if aim not in AIMS:
            return max(self.scale_of(a) * _power_of_ten(w) for a, w in weights_in(aim).items())
        weight = self.weight_scale if aim in WEIGHTED_AIMS else 1
        return weight if aim == "late-jobs" else weight * self.scale

    def whole_weights(self, tier: str) -> list[tuple[str, int]]:
        """Return a tier's aims, each with the factor by which its figure counts in the tier's."""
        weights, scale = weights_in(tier), self.scale_of(tier)
        return [(a, int(weights[a] * scale / self.scale_of(a))) for a in AIMS if a in weights]

    def figure_of(self, tier: str, figures: Mapping[str, int]) -> int:
        """Return a tier's figure, given those of the aims."""
        return sum(weight * figures[aim] for aim, weight in self.whole_weights(tier))

    @property
    def limits(self) -> list[tuple[str, int]]:
        """Each limited aim, and its largest figure that keeps the limit."""
        figures = ((a, Fraction(str(x)) * self.scale_of(a)) for a, x in self.at_most.items())
        return [(aim, min(int(figure), INFEASIBLE - 1)) for aim, figure in figures]

    def exceeded(self, figures: Mapping[str, int]) -> list[str]:
        """Return the aims in which these figures are over the limit."""
        return [aim for aim, limit in self.limits if figures[aim] > limit]

    def conditioned(self, line: _core.Shop, terms: Ints, rules: list[dict[str, Any]]) -> _core.Shop:
        """Return the core's line under these terms and rules, and this shop's aims and limits."""
        tiers = [self.whole_weights(tier) for tier in self.aims]
        if any(weight >= INFEASIBLE for tier in tiers for _, weight in tier):
            raise InputError("objective has weights too far apart to add exactly; round them")
        return line.with_conditions(tiers, terms, rules, self.overtaking, self.until, self.limits)

    def value(self, aim: str, figure: int) -> float:
        """Convert an aim's figure, as the core gives it, to the user's unit.

        It is an int where the aim's scale is 1, and infinite for ``INFEASIBLE``.
        """
        if figure == INFEASIBLE:
            return math.inf
        scale = self.scale_of(aim)
        return figure if scale == 1 else figure / scale

    def values(self, aim: str, figures: Ints) -> NDArray[Any]:
        """Convert an array of figures as `value` does."""
        scale = self.scale_of(aim)
        values = figures if scale == 1 else figures / scale
        if (self._rules or self.at_most) and (infeasible := figures == INFEASIBLE).any():
            return np.where(infeasible, math.inf, values)
        return values

    def figures(self, ends: Sequence[Any], changeover: Any) -> dict[str, Any]:
        """Return every aim's exact figure from the jobs' ends, as `aims.figures` describes."""
        return figures(self.terms, ends, changeover)

    def same_problem(self, other: "Tables") -> bool:
        """Return whether the two shops have the same times, aims and rules, whatever the names."""
        return self is other or (
            (self.weight_scale, self.aims) == (other.weight_scale, other.aims)
            and self.at_most == other.at_most
            and self.overtaking == other.overtaking
            and np.array_equal(self.terms, other.terms)
            and self.allows_plans_of(other)
        )

    def allows_plans_of(self, other: "Tables") -> bool:
        """Return whether the times and rules are the same, but that this one may add overtaking."""
        return self is other or (
            (self.scale, self.machines, self.until) == (other.scale, other.machines, other.until)
            and self.by_machine == other.by_machine
            and self.overtaking >= other.overtaking
            and np.array_equal(self.ticks, other.ticks)
            and np.array_equal(self.release, other.release)
            and self.rules == other.rules
            and same_past(self.past, other.past)
            and (not self.by_machine or self.machine_rules == other.machine_rules)
        )


def _power_of_ten(weight: Fraction) -> int:
    """Return the least that makes a decimal whole."""
    return next(scale for places in count() if (scale := int(10**places)) % weight.denominator == 0)


def build_tables(
    base: TimeBase, machines: Sequence[int], dedicated: Mapping[int, Labels]
) -> Tables:
    """Lay the stages out as stations, and hand the times to the core."""
    ticks, stations = lay_out(base.ticks("times"), machines, dedicated)
    counts = [station.machines for station in stations]
    return Tables(base.scale, ticks, stations, counts, _core.Shop(ticks, counts))
