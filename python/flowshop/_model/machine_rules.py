"""All that holds for each machine, in ticks, whoever states it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flowshop._common.checks import Ints, shown
from flowshop._model.amounts import NONE, Amounts
from flowshop._model.calendar import ALWAYS, Calendar
from flowshop._model.changeovers import ByFamily
from flowshop._model.machine import Machine
from flowshop._model.stage import Stage
from flowshop._model.station_rules import NO_JOB, StationRules, Visitors, frozen
from flowshop._model.times import SKIP
from flowshop.errors import InputError


@dataclass(frozen=True, eq=False)
class MachineRules:
    """One machine, with what it takes from its stage and its shop.

    Attributes
    ----------
    station
        Its station's index.
    times
        For each job, with ``SKIP`` for one that it cannot run or that does not visit.
    rules
        Its station's rules, but with this machine's changeovers and setups.
    first_changeovers
        The changeover before each job should it be the first, from ``set_up_for``; or None.
    calendar
        Its downtime and the time outside its shifts. It holds up to `Tables.until`.
    """

    station: int
    times: Ints
    rules: StationRules
    first_changeovers: Ints | None = None
    calendar: Calendar = field(default_factory=lambda: ALWAYS)

    def changeover(self, previous_jobs: ArrayLike, jobs: ArrayLike) -> Ints:
        """Return the changeover before each job. The arguments broadcast; ``NO_JOB`` is first."""
        times = self.rules.changeover(previous_jobs, jobs)
        if self.first_changeovers is None:
            return times
        first = self.first_changeovers[np.asarray(jobs, np.int64)]
        return np.where(np.asarray(previous_jobs) == NO_JOB, first, times)

    def preparation(self, previous_jobs: ArrayLike, jobs: ArrayLike) -> Ints:
        """Return the changeover plus the setup before each job, as `changeover` does."""
        times, setups = self.changeover(previous_jobs, jobs), self.rules.setups
        return times if setups is None else times + setups[np.asarray(jobs, np.int64)]

    @property
    def prepares(self) -> bool:
        """Whether there are changeovers or setups."""
        return self.rules.prepares or self.first_changeovers is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MachineRules):
            return NotImplemented
        return self is other or (
            (self.station, self.rules, self.calendar)
            == (other.station, other.rules, other.calendar)
            and np.array_equal(self.times, other.times)
            and np.array_equal(self.first_changeovers, other.first_changeovers)  # type: ignore[arg-type]
        )


def own_rules(usual: MachineRules, machine: Machine, stage: Stage, jobs: Visitors) -> MachineRules:
    """Return a stage's usual machine with the times and preparations that this one states."""
    own, times, rules = machine._values, usual.times, usual.rules
    if own["times"] is not None:
        ticks = jobs.per_job("times", own["times"])
        times = frozen(np.where(jobs.visits & (ticks != NONE), ticks, SKIP))
    if own["changeovers"] is not None:
        rules = replace(rules, **_NO_CHANGEOVERS | jobs.changeovers(own["changeovers"]))
    if own["setups"] is not None:
        rules = replace(rules, setups=jobs.unless_idle("setups", own["setups"], jobs.visits, 0))
    first, changeovers = None, own["changeovers"] or stage._values["changeovers"]
    if machine.set_up_for is not None and changeovers is not None:
        ticks = np.where(times == SKIP, 0, from_family(machine.set_up_for, changeovers, jobs))
        first = frozen(ticks) if ticks.any() else None
    return replace(usual, times=times, rules=rules, first_changeovers=first)


def machines_for_core(
    machines: Sequence[MachineRules], times: Ints, station: StationRules
) -> list[dict[str, Any]]:
    """Return each machine's own rules by name, as the core takes them.

    Lists that a machine shares with its station, which has these times and rules, are left out.
    The core then keeps one copy of them, however many machines there are.
    """
    lists = {id(machine.times): machine.times for machine in machines}
    is_shared = {key: np.array_equal(own, times) for key, own in lists.items()}

    def stated(machine: MachineRules) -> dict[str, Any]:
        own, rules = machine.rules, {"stops": machine.calendar.stops}
        is_own = {
            "changeovers": own.families is not station.families
            or own.table is not station.table
            or own.uniform != station.uniform,
            "setups": own.setups is not station.setups,
        }
        rules |= {name: value for name, value in own.for_core().items() if is_own.get(name)}
        if machine.first_changeovers is not None:
            rules["first_changeovers"] = machine.first_changeovers
        return rules if is_shared[id(machine.times)] else rules | {"times": machine.times}

    return list(map(stated, machines))


def are_ordinary(machines: Sequence[MachineRules]) -> bool:
    """Return whether their station's times and rules say all that there is to say of them."""
    first = machines[0]
    return (
        first.first_changeovers is None and not first.calendar and all(m == first for m in machines)
    )


def least_of(machines: Sequence[MachineRules]) -> tuple[Ints, StationRules]:
    """Return each job's least time on a station's machines, and rules that ask no more than any.

    A job that no machine can run has ``SKIP``.
    """
    first = machines[0]
    if all(machine is first for machine in machines):
        return first.times, first.rules
    times = np.stack([machine.times for machine in machines])
    able = times != SKIP
    none = np.zeros(times.shape[1], np.int64)
    setups = np.stack([none if m.rules.setups is None else m.rules.setups for m in machines])
    least = np.where(able.any(axis=0), setups.min(axis=0, initial=NONE, where=able), 0)
    rules = replace(
        first.rules,
        setups=frozen(least) if least.any() else None,
        **_NO_CHANGEOVERS | _least_changeovers([machine.rules for machine in machines]),
    )
    fastest = times.min(axis=0, initial=NONE, where=able)
    return np.where(fastest == NONE, SKIP, fastest), rules


_NO_CHANGEOVERS: dict[str, Any] = {"families": None, "table": None, "uniform": 0}


def _least_changeovers(each: Sequence[StationRules]) -> dict[str, Any]:
    """Return the least of changeovers that go by the same families, and otherwise none."""
    families = each[0].families
    if families is None or not all(
        rules.families is not None and np.array_equal(rules.families, families) for rules in each
    ):
        return {}
    tables = {id(rules.table): rules.table for rules in each if rules.table is not None}
    if not tables:
        return {"families": families, "uniform": min(rules.uniform for rules in each)}
    if any(rules.table is None for rules in each) or len({t.shape for t in tables.values()}) > 1:
        return {}
    table = np.minimum.reduce(list(tables.values()))
    return {"families": families, "table": frozen(table)} if table.any() else {}


def from_family(family: str, changeovers: ByFamily | Amounts, jobs: Visitors) -> Ints:
    """Return the changeover from a family to each job."""
    if isinstance(changeovers, ByFamily):
        old = changeovers.names.index(family) if family in changeovers.names else -1
        row = changeovers.pairs[:, 0] == old
        later = [changeovers.names[new] for new in changeovers.pairs[row, 1].tolist()]
        into = dict(zip(later, changeovers.times.rescaled(jobs.scale)[row].tolist(), strict=True))
        return np.array([into.get(name, 0) for name in jobs.names], np.int64)[jobs.codes]
    own = jobs.codes == (jobs.names.index(family) if family in jobs.names else -1)
    if not changeovers.ticks.ndim:
        return np.where(own, 0, changeovers.rescaled(jobs.scale))
    if own.sum() != 1:
        raise InputError(
            f"set_up_for is {shown(family)}, but changeovers are by job, and it does not stand "
            "for exactly one job; give changeovers as a dict by (from, to) family"
        )
    times: Ints = changeovers.ticks[own.argmax()] * (jobs.scale // changeovers.scale)
    return times
