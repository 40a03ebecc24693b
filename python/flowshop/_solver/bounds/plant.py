"""The stations of a plant, whose machines are unlike, stop, or are set up for a family."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.calendar import Calendar
from flowshop._model.machine_rules import MachineRules
from flowshop._model.station_rules import NO_JOB, Mask
from flowshop._model.tables import NEVER_DUE, Tables
from flowshop._model.times import SKIP
from flowshop._solver.bounds.capacity import Capacity
from flowshop._solver.bounds.visits import Visits, of_jobs, relax

_MOST_PARTS = 8
_LATEST = np.iinfo(np.int64).max
_MOST_WORK = 2**61


@dataclass(frozen=True, eq=False)
class _Pool:
    """A station's visits on its own machines.

    Attributes
    ----------
    able
        Visits x machines: whether it may run there.
    reaches
        Each visit's earliest start when stops stretch it.
    """

    visits: Visits
    machines: tuple[MachineRules, ...]
    able: Mask
    reaches: Ints

    def station(self, ends: Ints) -> Visits:
        """Return the whole station, with the sets of machines to which most work is confined."""
        used = np.asarray(self.able.any(axis=0))
        rows = self.able.view(f"S{len(used)}").ravel()
        _, firsts, ranks = np.unique(rows, return_index=True, return_inverse=True)
        sets, loads = self.able[firsts], np.zeros(len(firsts), np.int64)
        np.add.at(loads, ranks, self.visits.times)
        sets = sets[np.argsort(-(loads // sets.sum(axis=1)), kind="stable")]
        parts, taken = [], np.zeros_like(used)
        for machines in sets[(sets != used).any(axis=1)][:_MOST_PARTS]:
            is_apart = not (machines & taken).any()
            taken |= machines & is_apart
            parts.append((self._confined_to(machines, ends), is_apart))
        return replace(self._confined_to(used, ends), parts=tuple(parts))

    def _confined_to(self, machines: Mask, ends: Ints) -> Visits:
        """Return the visits that can run nowhere but on these machines."""
        kept = ~self.able[:, ~machines].any(axis=1)
        arrays: dict[str, Any] = {
            k: v[kept] for k, v in vars(self.visits).items() if isinstance(v, np.ndarray)
        }
        visits = replace(self.visits, **arrays)
        calendars = [self.machines[index].calendar for index in np.flatnonzero(machines)]
        _, firsts = np.unique(visits.families, return_index=True)
        return replace(
            visits,
            machines=min(len(calendars), len(visits.jobs)),
            all_entries=int(visits.entries[firsts].sum()),
            ends=ends[visits.jobs],
            capacity=_capacity(calendars, int(self.reaches[kept].min()), visits),
        )


def relax_plant(tables: Tables) -> tuple[list[int | None], Iterator[Visits]]:
    """Return each job's end if it were alone in the plant, and each used station's visits."""
    alone, stations = relax(tables)
    arrivals, ends, pools = tables.release.copy(), np.zeros(len(alone), np.int64), []
    for visits in stations:
        jobs = visits.jobs
        pools.append(_pool(visits, tables.machines_at(visits.station), arrivals[jobs]))
        ends[jobs] = pools[-1].visits.heads + visits.times
        arrivals[jobs] = ends[jobs] + of_jobs(tables.rules[visits.station].min_wait, jobs)
    alone = [None if old is None else end for old, end in zip(alone, ends.tolist(), strict=True)]
    return alone, (pool.station(ends) for pool in pools)


def _pool(visits: Visits, machines: tuple[MachineRules, ...], arrivals: Ints) -> _Pool:
    """Give each visit the head that its earliest end on any machine implies."""
    able = np.column_stack([machine.times[visits.jobs] != SKIP for machine in machines])
    ends, reaches, spared = np.full(len(able), _LATEST), np.full(len(able), _LATEST), []
    for index in np.flatnonzero(able.any(axis=0)):
        machine, own = machines[index], able[:, index]
        jobs, least = visits.jobs[own], visits.changeovers[own]
        first = machine.changeover(NO_JOB, jobs)
        as_first = _ends(machine, jobs, 0, first, arrivals[own])
        end = np.minimum(as_first, _ends(machine, jobs, as_first.min(), least, arrivals[own]))
        reach = machine.calendar.latest_start(end, visits.times[own])
        ends[own], reaches[own] = np.minimum(ends[own], end), np.minimum(reaches[own], reach)
        spared.append(int((least + visits.entries[own] - first).max()))
    # A machine may stay idle and spare nothing, but not all of them.
    most_spared = sum(max(gain, 0) for gain in spared) + min(max(spared), 0)
    visits = replace(visits, heads=ends - visits.times, most_spared=most_spared)
    return _Pool(visits, machines, able, reaches)


def _ends(machine: MachineRules, jobs: Ints, free: int, changeovers: Ints, arrivals: Ints) -> Ints:
    """Return each job's earliest end, if it is the next on a machine that is free then."""
    rules, calendar, times = machine.rules, machine.calendar, machine.times[jobs]
    begins = np.maximum(arrivals * rules.setup_needs_job, free)
    ready = np.maximum(calendar.end(begins, changeovers + of_jobs(rules.setups, jobs)), arrivals)
    starts = calendar.resumes(calendar.worked(ready))
    return calendar.end(starts if rules.pauses else _unbroken(calendar, starts, times), times)


def _unbroken(calendar: Calendar, starts: Ints, times: Ints) -> Ints:
    """Move each start, if its work would pause, to the next stretch that is long enough."""
    opens, closes = np.concatenate([[0], calendar.stops.ravel(), [_LATEST]]).reshape(-1, 2).T
    lengths, stretches = closes - opens, np.searchsorted(closes, starts, side="right")
    broken = np.flatnonzero(starts + times > closes[stretches])
    sizes = np.unique(lengths)
    needs, starts = sizes[np.searchsorted(sizes, times[broken])], starts.copy()
    for need in np.unique(needs):
        moved, fitting = broken[needs == need], np.flatnonzero(lengths >= need)
        starts[moved] = opens[fitting[np.searchsorted(fitting, stretches[moved], side="right")]]
    return starts


def _capacity(calendars: list[Calendar], start: int, visits: Visits) -> Capacity | None:
    """Return the machines' capacity, unless none stops or it might not fit in 64 bits."""
    if not any(calendars):
        return None
    # Later stops change nothing: one machine alone could have done all the work by then.
    until = min(calendar.end(start, visits.times.sum()) for calendar in calendars)
    stops = [one.stops[: np.searchsorted(one.stops[:, 0], until)] for one in calendars]
    moments = [visits.deadlines[visits.due < NEVER_DUE], *(own[-1:, 1] for own in stops)]
    fits = (
        len(calendars) * int(np.abs(np.concatenate(moments)).max(initial=abs(start))) < _MOST_WORK
    )
    return Capacity(stops, start) if fits else None
