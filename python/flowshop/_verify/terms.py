"""What a shop states about its jobs, stations and machines, as plain Python numbers."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, pairwise

from flowshop._common.checks import Ints
from flowshop._model.instance import Instance, tables_of
from flowshop._model.machine_rules import MachineRules
from flowshop._model.moments import counted_stops
from flowshop._model.record import stated
from flowshop._model.shop_clock import clock_of
from flowshop._model.stage import named_machines
from flowshop._model.station_rules import ANY_WAIT
from flowshop._model.tables import NEVER_DUE
from flowshop._model.times import SKIP
from flowshop._verify.calendar import Calendar

MILLION = 10**6
"""Times here are whole millionths of the shop's unit, as a plan may be finer than its shop."""


def tick_length(shop: Instance) -> int:
    """Return the millionths in one of the shop's ticks."""
    return MILLION // tables_of(shop).scale


class MachineTerms:
    """One machine's times and stops. `unit` is its number within its station, from 0."""

    def __init__(self, shop: Instance, given: MachineRules, unit: int) -> None:
        self._shop, self._given, self._unit, self._tick = shop, given, unit, tick_length(shop)

    @cached_property
    def calendar(self) -> Calendar:
        """Its downtime and the time outside its shifts."""
        stops = self._given.calendar.stops.tolist()
        return Calendar((since * self._tick, until * self._tick) for since, until in stops)

    def cause_at(self, moment: int) -> str:
        """Return the rule that stops it at a moment at which it does not work."""
        return "downtime" if self._downtime.stop_within(moment, 0) else "shifts"

    def can_run(self, job: int) -> bool:
        """Return whether it has a time for the job."""
        return bool(self._given.times.item(job) != SKIP)

    def time(self, job: int) -> int:
        """Return the working time of a job that it can run."""
        return int(self._given.times.item(job)) * self._tick

    def setup(self, job: int) -> int:
        """Return the setup before a job."""
        setups = self._given.rules.setups
        return 0 if setups is None else int(setups.item(job)) * self._tick

    def preparation(self, previous: int | None, job: int) -> int:
        """Return the changeover and setup before a job. None precedes the machine's first."""
        rules, first, ticks = self._given.rules, self._given.first_changeovers, 0
        if previous is None:
            ticks = 0 if first is None else first.item(job)
        elif rules.families is not None:
            old, new = rules.families.item(previous), rules.families.item(job)
            if rules.table is not None:
                ticks = rules.table.item(old, new)
            elif old != new:
                ticks = rules.uniform
        return int(ticks) * self._tick + self.setup(job)

    @cached_property
    def _downtime(self) -> Calendar:
        stage = self._shop.line[tables_of(self._shop).stations[self._given.station].stage]
        spans = []
        for owner in (stage, *named_machines(stage)[self._unit : self._unit + 1]):
            if downtime := stated(owner, "downtime"):
                stops = counted_stops(downtime, clock_of(self._shop))
                tick = MILLION // stops.scale
                spans += [(since * tick, until * tick) for since, until in stops.ticks.tolist()]
        return Calendar(spans)


class Terms:
    """The jobs' terms and the line's rules, with times in millionths.

    Attributes
    ----------
    release, due, weights
        By job. A due time may be None, and a weight of 1 is `weight_scale`.
    machines
        By machine.
    min_wait, max_wait
        By station, the limit of each job that has one.
    setup_needs_job, buffer, pauses
        By station. A buffer of None has no limit.
    alike, order_matters, interchangeable
        By station: whether the same holds for all its machines; whether a rule looks at which job
        follows which; and whether one free machine is as good as another.
    one_order
        Whether all machines must keep one job order.
    until
        The time up to which shifts are known, or infinity.
    past, now
        A replanned shop's earlier plan in ticks, and how far it was followed; or None and 0.
    """

    def __init__(self, shop: Instance) -> None:
        tables = tables_of(shop)
        self.tick = tick = tick_length(shop)
        rules = tables.rules
        self.has_rules, self.plain = tables.has_rules, tables.plain
        self.one_order = not tables.overtaking and max(tables.machines) == 1
        self.until = math.inf if tables.until is None else tables.until * tick
        self.past, self.now = tables.past, tables.past.now * tick if tables.past else 0
        self.weight_scale = tables.weight_scale
        self.release: list[int] = [ticks * tick for ticks in tables.release.tolist()]
        self.due = [None if ticks == NEVER_DUE else ticks * tick for ticks in tables.due.tolist()]
        self.weights: list[int] = tables.weights.tolist()
        self.min_wait = [self._limits(station.min_wait, 0) for station in rules]
        self.max_wait = [self._limits(station.max_wait, ANY_WAIT) for station in rules]
        self.setup_needs_job = [station.setup_needs_job for station in rules]
        self.buffer = [station.buffer for station in rules]
        self.pauses = [station.pauses for station in rules]

        bounds = pairwise(accumulate(tables.machines, initial=0))
        stations = [tables.machine_rules[first:end] for first, end in bounds]
        self.machines = [machine for given in stations for machine in _terms_of(shop, given)]
        self.alike = [all(machine == given[0] for machine in given) for given in stations]
        self.order_matters = [
            places is not None or bool(self.past) or any(machine.prepares for machine in given)
            for places, given in zip(self.buffer, stations, strict=True)
        ]
        self.interchangeable = [
            alike and not matters
            for alike, matters in zip(self.alike, self.order_matters, strict=True)
        ]

    def _limits(self, by_job: Ints | None, none: int) -> dict[int, int]:
        limits = [] if by_job is None else by_job.tolist()
        return {job: ticks * self.tick for job, ticks in enumerate(limits) if ticks != none}


def _terms_of(shop: Instance, station: tuple[MachineRules, ...]) -> Iterator[MachineTerms]:
    """Machines that are only a count share their terms."""
    first = MachineTerms(shop, station[0], 0)
    for unit, given in enumerate(station):
        yield first if given is station[0] else MachineTerms(shop, given, unit)
