"""Random due times and changeovers for a generated shop.

A study knows a generated shop by its name alone, so what a name draws must never change.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from flowshop import _core
from flowshop._common import checks
from flowshop._common.checks import Ints, shown
from flowshop._model.aim_text import limits_text
from flowshop._model.aims import due_date_aim
from flowshop._model.instance import Instance
from flowshop._model.stage import Stage
from flowshop.errors import InputError

OPTIONS = ("tardiness_factor", "due_range", "changeover_share", "families")
"""The generators' arguments that draw rules."""

_USUAL_DUE_RANGE = 0.6
_MOST_FAMILIES = 100
_MOST_CHANGEOVERS = 10_000_000


def draw(stream: str, low: int, high: int, count: int) -> Ints:
    """Draw whole numbers from `low` to `high`. Streams with different names are unrelated."""
    from hashlib import sha256  # It loads OpenSSL, which `import flowshop` should not pay for.

    seed = int.from_bytes(sha256(stream.encode()).digest()[:8], "little")
    return _core.uniform_integers(seed, low, high, count)


@dataclass(frozen=True)
class DrawnRules:
    """What a generator adds to the processing times. `generate` describes each field."""

    tardiness_factor: float | None = None
    due_range: float | None = None
    changeover_share: float | None = None
    families: int | None = None
    objective: tuple[str, ...] = ("makespan",)
    at_most: str | None = None
    """The limits as text."""

    @classmethod
    def checked(
        cls,
        tardiness_factor: object = None,
        due_range: object = None,
        changeover_share: object = None,
        families: object = None,
        objective: Any = "makespan",
        at_most: Any = None,
    ) -> "DrawnRules":
        """Check a user's arguments. One that would have no effect is refused."""
        aims, limits = cls.objective, {}
        # The smallest shop checks other aims. The default is spared that time.
        is_default = isinstance(objective, str | tuple) and objective in ("makespan", aims)
        if at_most is not None or not is_default:
            smallest = Instance([[1]], due=[1], objective=objective, at_most=at_most)
            aims, limits = smallest.objective, smallest.at_most
        if tardiness_factor is None:
            remedy = "give tardiness_factor, which draws due times"
            if due_range is not None:
                raise InputError(f"due_range is given, but no job has a due time; {remedy}")
            for place, tiers in (("objective", aims), ("at_most", limits)):
                if aim := due_date_aim(tiers):
                    raise InputError(
                        f"{place} has {shown(aim)}, but no job has a due time; {remedy}"
                    )
        elif due_range is None:
            due_range = _USUAL_DUE_RANGE
        if families is not None and changeover_share is None:
            raise InputError("families is given, but no changeovers; give changeover_share too")
        return cls(
            _share("tardiness_factor", tardiness_factor, 1),
            _share("due_range", due_range, 2),
            _share("changeover_share", changeover_share, 10),
            None if families is None else checks.integer("families", families, 1, _MOST_FAMILIES),
            aims,
            limits_text(limits) or None,
        )

    @property
    def suffix(self) -> str:
        """The end of the shop's name, such as ``-T0.4-R0.6-S0.5-F4``. Empty with no rules."""
        values = zip("TRSF", (getattr(self, option) for option in OPTIONS), strict=True)
        return "".join(f"-{key}{v}".removesuffix(".0") for key, v in values if v is not None)

    def check_size(self, jobs: int, stages: int) -> None:
        """Refuse a shop whose tables of changeovers would fill the memory."""
        count = stages * (self.families or jobs) ** 2
        if self.changeover_share and count > _MOST_CHANGEOVERS:
            raise InputError(
                f"the shop would have {count:,} changeover times, and the limit is "
                f"{_MOST_CHANGEOVERS:,}; give {'fewer ' if self.families else ''}families"
            )

    def add_to(self, shop: Instance, mean_times: Sequence[float]) -> Instance:
        """Return a generated shop with these rules. `mean_times` has each stage's expected time."""
        if self == DrawnRules():
            return shop
        self.check_size(shop.num_jobs, shop.num_stages)
        changes: dict[str, Any] = {"name": f"{shop.name}{self.suffix}"}
        changes |= {"objective": self.objective, "at_most": self.at_most}
        if self.tardiness_factor is not None and self.due_range is not None:
            span, middle = _makespan_bound(shop), 1 - self.tardiness_factor
            low, high = (round(span * (middle + side * self.due_range / 2)) for side in (-1, 1))
            changes["due"] = draw(f"{shop.name}/due", max(low, 0), high, shop.num_jobs)
        names = [f"F{k + 1}" for k in range(self.families or 0)]
        if names:
            picks = draw(f"{shop.name}/families", 0, len(names) - 1, shop.num_jobs)
            changes["families"] = [names[k] for k in picks.tolist()]
        if share := self.changeover_share:
            changes["stages"] = [
                Stage(stage, changeovers=_changeovers(shop, stage, share * mean, names))
                for stage, mean in zip(shop.stages, mean_times, strict=True)
            ]
        return shop.replace(**changes)


def _share(place: str, value: object, high: int) -> float | None:
    if value is None:
        return None
    return abs(checks.number(place, value, high, f"a number from 0 to {high}"))  # -0.0 is 0.


def _changeovers(shop: Instance, stage: str, mean: float, families: list[str]) -> Any:
    """Draw a stage's changeovers: by pair of families or, with none, by pair of jobs."""
    size, longest = len(families) or shop.num_jobs, max(1, round(2 * mean) - 1)
    table = draw(f"{shop.name}/changeovers/{stage}", 1, longest, size**2).reshape(size, size)
    np.fill_diagonal(table, 0)
    if not families:
        return table
    return dict(zip(product(families, repeat=2), table.ravel().tolist(), strict=True))


def _makespan_bound(shop: Instance) -> int:
    """Return Taillard's bound. `lower_bound` may grow stronger, which would move the due times."""
    times = shop.times
    done = times.cumsum(axis=1)
    heads, tails = done - times, done[:, -1:] - done
    bound = done.max(initial=0)
    for stage in range(shop.num_stages if shop.num_jobs else 0):
        labels = np.array(shop.dedicated.get(stage, [0]))
        for label in np.unique(labels):
            at = np.broadcast_to(labels == label, shop.num_jobs), stage
            bound = max(bound, heads[at].min() + times[at].sum() + tails[at].min())
    return int(bound)
