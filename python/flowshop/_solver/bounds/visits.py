"""From a shop's times and rules to the least that each job asks of each station."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flowshop._common.checks import Ints
from flowshop._model.station_rules import StationRules
from flowshop._model.tables import Tables
from flowshop._model.times import SKIP
from flowshop._solver.bounds.capacity import Capacity


@dataclass(frozen=True, eq=False)
class Visits:
    """A station's operations, each with the least preparation before it. There is at least one.

    Attributes
    ----------
    station, jobs, families
        The station's index, the visiting jobs, and their families there.
    machines
        No more than there are visits.
    group
        Stations of one group share no job.
    heads, times, tails
        Each visit's earliest start, its length, and the least time from its end to the job's.
    setups, changeovers
        The parts of `times` that prepare the machine.
    entries
        How much longer the least changeover from another family is.
    all_entries
        The sum of one entry for each family.
    ends
        Each job's earliest end on the whole line. A later setup can put it past the visit's tail.
    due, weights
        Those of the visiting jobs.
    capacity
        Where machines stop: the work that they can do, from the earliest that a visit can begin.
    most_spared
        In a plant: the most by which first changeovers fall short of least ones and entries.
    parts
        Sets of the machines, each with the visits that can run nowhere else. Those that are
        marked share no machine with each other.
    """

    station: int
    jobs: Ints
    families: Ints
    machines: int
    group: int
    heads: Ints
    times: Ints
    tails: Ints
    setups: Ints
    changeovers: Ints
    entries: Ints
    all_entries: int
    ends: Ints
    due: Ints
    weights: Ints
    capacity: Capacity | None = None
    most_spared: int | None = None
    parts: tuple[tuple["Visits", bool], ...] = ()

    @property
    def deadlines(self) -> Ints:
        """When each visit must end if its job is to be on time."""
        return self.due - self.tails


def relax(tables: Tables) -> tuple[list[int | None], Iterator[Visits]]:
    """Return each job's end if it were alone on the line, and each used station's visits."""
    ends = np.zeros(len(tables.ticks), np.int64)
    for station, jobs, starts in _starts_alone(tables):
        ends[jobs] = starts + tables.ticks[jobs, station]
    has_work = (tables.ticks != SKIP).any(axis=1).tolist()
    alone = [end if works else None for end, works in zip(ends.tolist(), has_work, strict=True)]
    return alone, _stations(tables, ends)


def _starts_alone(tables: Tables) -> Iterator[tuple[int, Ints, Ints]]:
    """Yield each used station, its jobs, and their earliest starts there."""
    arrivals = tables.release.copy()
    for station, rules in enumerate(tables.rules):
        jobs = np.flatnonzero(tables.ticks[:, station] != SKIP)
        if len(jobs):
            starts = np.maximum(of_jobs(rules.setups, jobs), arrivals[jobs] + _leads(rules, jobs))
            arrivals[jobs] = starts + tables.ticks[jobs, station] + of_jobs(rules.min_wait, jobs)
            yield station, jobs, starts


def _stations(tables: Tables, ends: Ints) -> Iterator[Visits]:
    everyone = np.arange(len(tables.ticks))
    # By job: the least time from its arrival at its next station to its end, and its last group.
    rests, groups, group = tables.ticks.clip(min=0).sum(axis=1), np.full(len(everyone), -1), 0
    for rules in tables.rules:
        rests += _leads(rules, everyone) + of_jobs(rules.min_wait, everyone)
    for station, jobs, starts in _starts_alone(tables):
        rules, times = tables.rules[station], tables.ticks[jobs, station]
        group += bool((groups[jobs] == group).any())
        groups[jobs] = group
        tails = rests[jobs] - _leads(rules, jobs) - times
        rests[jobs] = tails - of_jobs(rules.min_wait, jobs)
        setups = of_jobs(rules.setups, jobs)
        changeovers, entries, all_entries = _least_changeovers(rules, jobs)
        yield Visits(
            station=station,
            jobs=jobs,
            families=of_jobs(rules.families, jobs),
            machines=min(tables.machines[station], len(jobs)),
            group=group,
            heads=starts - setups - changeovers,
            times=setups + changeovers + times,
            tails=tails,
            setups=setups,
            changeovers=changeovers,
            entries=entries,
            all_entries=all_entries,
            ends=ends[jobs],
            due=tables.due[jobs],
            weights=tables.weights[jobs],
        )


def _least_changeovers(rules: StationRules, jobs: Ints) -> tuple[Ints, Ints, int]:
    """Return each job's least changeover, its family's entry, and the sum of the entries."""
    families = of_jobs(rules.families, jobs)
    present, ranks, sizes = np.unique(families, return_inverse=True, return_counts=True)
    if rules.table is None:
        within, entering = np.zeros_like(present), np.full_like(present, rules.uniform)
    else:
        table = rules.table[np.ix_(present, present)]
        within = table.diagonal().copy()
        np.fill_diagonal(table, table.max())
        entering = table.min(axis=0)
    if len(present) == 1:
        entering = within
    least = np.where(sizes > 1, np.minimum(within, entering), entering)
    entries = entering - least
    return least[ranks], entries[ranks], int(entries.sum())


def _leads(rules: StationRules, jobs: Ints) -> Ints:
    """Return the part of each job's setup that cannot be done before it arrives."""
    return of_jobs(rules.setups if rules.setup_needs_job else None, jobs)


def of_jobs(by_job: Ints | None, jobs: Ints) -> Ints:
    """Return these jobs' entries of a rule, which are 0 where it is not stated."""
    return np.zeros(len(jobs), np.int64) if by_job is None else by_job[jobs]
