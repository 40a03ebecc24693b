"""What a shop states beyond its processing times, as plain Python numbers."""

from flowshop._common.checks import Ints
from flowshop._model.instance import Instance, tables_of
from flowshop._model.station_rules import ANY_WAIT
from flowshop._model.tables import NEVER_DUE

MILLION = 10**6
"""Times here are whole millionths of the shop's unit, as a plan may be finer than its shop."""


def tick_length(shop: Instance) -> int:
    """Return the millionths in one of the shop's ticks."""
    return MILLION // tables_of(shop).scale


class Terms:
    """The jobs' terms and the stations' rules, with times in millionths.

    Attributes
    ----------
    release, due, weights
        By job. A due time may be None, and a weight of 1 is `weight_scale`.
    min_wait, max_wait
        By station, the limit of each job that has one.
    setup_needs_job, buffer
        By station. A buffer of None has no limit.
    """

    def __init__(self, shop: Instance) -> None:
        tables = tables_of(shop)
        self._tick = tick = tick_length(shop)
        self._rules = rules = tables.rules
        self.has_rules, self.weight_scale = tables.has_rules, tables.weight_scale
        self.release: list[int] = [ticks * tick for ticks in tables.release.tolist()]
        self.due = [None if ticks == NEVER_DUE else ticks * tick for ticks in tables.due.tolist()]
        self.weights: list[int] = tables.weights.tolist()
        self.min_wait = [self._limits(station.min_wait, 0) for station in rules]
        self.max_wait = [self._limits(station.max_wait, ANY_WAIT) for station in rules]
        self.setup_needs_job = [station.setup_needs_job for station in rules]
        self.buffer = [station.buffer for station in rules]

    def order_matters(self, station: int) -> bool:
        """Return whether a rule of the station looks at which job follows which."""
        return self._rules[station].prepares or self.buffer[station] is not None

    def preparation(self, station: int, previous: int | None, job: int) -> int:
        """Return the changeover and setup before a job. None precedes a machine's first."""
        rules = self._rules[station]
        ticks = 0 if rules.setups is None else rules.setups.item(job)
        if previous is not None and rules.families is not None:
            old, new = rules.families.item(previous), rules.families.item(job)
            if rules.table is not None:
                ticks += rules.table.item(old, new)
            elif old != new:
                ticks += rules.uniform
        return int(ticks) * self._tick

    def _limits(self, by_job: Ints | None, none: int) -> dict[int, int]:
        limits = [] if by_job is None else by_job.tolist()
        return {job: ticks * self._tick for job, ticks in enumerate(limits) if ticks != none}
