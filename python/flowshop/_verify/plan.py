"""A plan's operations beside its shop, which the rules look at, and the faults that they find."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import accumulate, pairwise
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import shown
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._model.shop_clock import clock_of
from flowshop._model.times import SKIP
from flowshop._verify.terms import MILLION, MachineTerms, Terms
from flowshop.errors import InputError

NO_SUCH_MACHINE = -1


def in_units(time: int) -> str:
    """Write millionths as exact digits."""
    return f"{Decimal(f'{time}e-6'):f}".rstrip("0").rstrip(".")


def moment_in_words(time: int, clock: Clock) -> str:
    """Write a moment in millionths as a clock time, where there is a start and such a date."""
    if clock.start is not None:
        with suppress(InputError):
            return clock.label(time / MILLION)
    return in_units(time)


class Fault(NamedTuple):
    """One breach of a rule. `job` and `machine` are names; each is None where none applies.

    `details` holds the values that the message quotes, as text, for callers that word it anew.
    """

    rule: str
    job: str | None
    machine: str | None
    time: int | None
    message: str
    details: Mapping[str, str] = MappingProxyType({})


class Visit(NamedTuple):
    """An operation of a plan, by index. `machine` is None where the plan leaves it open."""

    start: int
    end: int
    job: int
    stage: int
    machine: int | None
    machine_as_written: str
    place: str


class Plan:
    """A shop, and the visits that were added for it.

    Attributes
    ----------
    sequence
        The job order that the plan claims to keep, if any.
    terms
        What the shop states beyond its times.
    stations, machines_at, station_of
        The line's stations, the machines of each, and the station of each machine.
    station, visits
        Jobs x stages: the station that the job needs, or ``SKIP``; and its visit, or None.
    on_machine, on_any_machine
        The visits by machine; and by station, those that leave the machine open.
    """

    def __init__(self, shop: Instance, sequence: Sequence[int] | None = None) -> None:
        tables = tables_of(shop)
        self.shop, self.sequence, self.stations = shop, sequence, tables.stations
        self.terms = Terms(shop)
        bounds = pairwise(accumulate(tables.machines, initial=0))
        self.machines_at = [range(first, end) for first, end in bounds]
        self.station_of = [k for k, machines in enumerate(self.machines_at) for _ in machines]

        firsts = np.searchsorted([s.stage for s in self.stations], range(shop.num_stages))
        visited = np.where(tables.ticks != SKIP, np.arange(len(self.stations)), SKIP)
        self.station: list[list[int]] = np.maximum.reduceat(visited, firsts, axis=1).tolist()

        self.visits: list[list[Visit | None]] = [[None] * len(row) for row in self.station]
        self.on_machine: dict[int, list[Visit]] = defaultdict(list)
        self.on_any_machine: dict[int, list[Visit]] = defaultdict(list)

    def able(self, job: int, station: int) -> list[int]:
        """Return the station's machines that can run a job that visits it."""
        return [k for k in self.machines_at[station] if self.terms.machines[k].can_run(job)]

    def runs_on(self, job: int, station: int, machine: int | None) -> MachineTerms | None:
        """Return the terms that time an operation; None if that takes a machine that it lacks."""
        machines = self.machines_at[station]
        if machine is None or machine not in machines:
            return self.terms.machines[machines[0]] if self.terms.alike[station] else None
        own = self.terms.machines[machine]
        return own if own.can_run(job) else None

    def station_at(self, visit: Visit) -> int:
        """Return the station that the visit needs."""
        return self.station[visit.job][visit.stage]

    def neighbour(self, visit: Visit, direction: int) -> Visit | None:
        """Return the job's next (1) or previous (-1) visit; None if it has none, or lacks it."""
        route, stage = self.station[visit.job], visit.stage + direction
        while 0 <= stage < len(route):
            if route[stage] != SKIP:
                return self.visits[visit.job][stage]
            stage += direction
        return None

    def arrival(self, visit: Visit) -> int:
        """Return when the job is ready for a visit: at its release, or after its least wait."""
        before = self.neighbour(visit, -1)
        if before is None:
            return self.terms.release[visit.job]
        return before.end + self.terms.min_wait[self.station_at(before)].get(visit.job, 0)

    def add(self, visit: Visit) -> None:
        """Take in the one visit of a job to a stage on its route."""
        station = self.station[visit.job][visit.stage]
        self.visits[visit.job][visit.stage] = visit
        if visit.machine is None:
            self.on_any_machine[station].append(visit)
        elif visit.machine in self.machines_at[station]:
            self.on_machine[visit.machine].append(visit)

    def machine_name(self, visit: Visit) -> str | None:
        """Return the name of the visit's machine, or what the plan has in its place."""
        if visit.machine is None or visit.machine == NO_SUCH_MACHINE:
            return visit.machine_as_written or None
        return self.shop.machine_names[visit.machine]

    def when(self, time: int) -> str:
        """Word a moment for a message."""
        return moment_in_words(time, clock_of(self.shop))

    def fault(self, rule: str, visit: Visit, message: str, **details: str) -> Fault:
        """Make a fault of a visit. The message is a template for `str.format`.

        It may use the `details`, and ``job``, ``stage``, ``machine``, ``start`` and ``operation``.
        """
        job, stage = self.shop.jobs[visit.job], self.shop.stages[visit.stage]
        machine = self.machine_name(visit)
        details |= {
            "place": visit.place,
            "job": shown(job),
            "stage": shown(stage),
            "machine": shown(machine),
            "start": self.when(visit.start),
            "operation": f"job {shown(job)} at {shown(stage)}",
        }
        text = f"{visit.place}: {message.format_map(details)}"
        return Fault(rule, job, machine, visit.start, text, details)
