"""A stage's rules at one of its stations, in ticks."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop import _core
from flowshop._common.checks import Ints
from flowshop._model.amounts import Amounts
from flowshop._model.changeovers import ByFamily
from flowshop._model.record import stated
from flowshop._model.stage import Stage
from flowshop.errors import InputError

NO_JOB = -1
"""Stands in place of the job before a machine's first."""
ANY_WAIT = _core.ANY_WAIT
"""The longest wait of a job that has no limit."""

_MAX_SPARSE_FAMILIES = 4_000

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class StationRules:
    """The rules of one station, in ticks. A rule that changes nothing there is at its default.

    Attributes
    ----------
    families
        For each job, a number from 0; None without changeovers. The numbers are this station's
        own. With a `table`, jobs that it does not concern share a row and a column of zeros.
    table
        The changeover from each family (row) to each family (column), or None.
    uniform
        Where there is no `table`, the changeover for any change of family.
    setups
        For each job, or None. It is 0 for a job that does not visit.
    setup_needs_job
        Whether changeover and setup wait until the job has arrived, after its least wait.
    min_wait, max_wait
        For each job, or None. They are 0 and ``ANY_WAIT`` for a job that has no such limit,
        does not visit, or has its last operation here.
    buffer
        The number of places after the station, or None for no limit.
    pauses
        False if an operation must fit between two stops, and a machine here has stops.
    """

    families: Ints | None = None
    table: Ints | None = None
    uniform: int = 0
    setups: Ints | None = None
    setup_needs_job: bool = False
    min_wait: Ints | None = None
    max_wait: Ints | None = None
    buffer: int | None = None
    pauses: bool = True

    def changeover(self, previous_jobs: ArrayLike, jobs: ArrayLike) -> Ints:
        """Return the changeover before each job. The arguments broadcast; ``NO_JOB`` takes none."""
        before, after = np.asarray(previous_jobs, np.int64), np.asarray(jobs, np.int64)
        if self.families is None:
            return np.zeros(np.broadcast(before, after).shape, np.int64)
        old, new = self.families[before], self.families[after]
        times = (old != new) * self.uniform if self.table is None else self.table[old, new]
        return np.where(before == NO_JOB, 0, times)

    def preparation(self, previous_jobs: ArrayLike, jobs: ArrayLike) -> Ints:
        """Return the changeover plus the setup before each job, as `changeover` does."""
        times = self.changeover(previous_jobs, jobs)
        return times if self.setups is None else times + self.setups[np.asarray(jobs, np.int64)]

    @property
    def prepares(self) -> bool:
        """Whether there are changeovers or setups."""
        return self.families is not None or self.setups is not None

    def for_core(self) -> dict[str, Any]:
        """Return the stated rules by name, as the core takes them."""
        rules = {f.name: v for f in fields(self) if (v := getattr(self, f.name)) is not f.default}
        times = rules.pop("table", rules.pop("uniform", 0))
        if "families" in rules:
            rules["changeovers"] = (rules.pop("families"), times)
        return rules

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StationRules):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))


NO_RULES = StationRules()


class Visitors(NamedTuple):
    """The jobs, as one station sees them.

    Attributes
    ----------
    scale
        Ticks per unit.
    names, codes
        The families' names, and each job's index among them.
    visits, goes_on
        Whether each job visits the station, and whether it has an operation after that.
    """

    scale: int
    names: list[str]
    codes: Ints
    visits: Mask
    goes_on: Mask

    def per_job(self, name: str, given: Amounts) -> Ints:
        """Return one number, or one per job, in ticks."""
        if given.ticks.shape not in ((), self.visits.shape):
            raise InputError(
                f"{name} has {len(given.ticks)} entries; "
                f"give one number, or one per job, {len(self.visits)} in all"
            )
        return given.rescaled(self.scale)

    def unless_idle(
        self, name: str, given: Amounts | None, applies: Mask, idle: int
    ) -> Ints | None:
        """Return each job's ticks, with `idle` where they do not apply; None if all are `idle`."""
        if given is None:
            return None
        ticks = np.where(applies, np.minimum(self.per_job(name, given), ANY_WAIT), idle)
        return None if (ticks == idle).all() else frozen(ticks)

    def changeovers(self, given: ByFamily | Amounts | None) -> dict[str, Any]:
        """Return the fields of `StationRules` that hold changeovers, or none if none can occur."""
        scale, names, codes, visits, _ = self
        if given is None:
            return {}
        if isinstance(given, ByFamily):
            codes, table = _family_table(given, scale, names, codes, visits)
        elif given.ticks.ndim:
            codes, table = _job_table(given, scale, visits)
        else:
            time = int(given.rescaled(scale))
            changes = time > 0 and len(np.unique(codes[visits])) > 1
            return {"families": codes, "uniform": time} if changes else {}
        # A job cannot follow itself.
        alone = np.flatnonzero(np.bincount(codes[visits], minlength=len(table)) < 2)
        table[alone, alone] = 0
        return {"families": frozen(codes), "table": frozen(table)} if table.any() else {}


def numbered_families(shop: Any) -> tuple[list[str], Ints]:
    """Return the names of a shop's families, and each job's index among them."""
    index: dict[str, int] = {}
    codes = [index.setdefault(name, len(index)) for name in shop.families or shop.jobs]
    return list(index), frozen(np.array(codes, np.int64))


def station_rules(stage: Stage, jobs: Visitors) -> StationRules:
    """Work out those of a stage's rules that do not depend on its machines."""
    given, buffer = stage._values, stated(stage, "buffer")
    return StationRules(
        **jobs.changeovers(given["changeovers"]),
        setups=jobs.unless_idle("setups", given["setups"], jobs.visits, 0),
        min_wait=jobs.unless_idle("min_wait", given["min_wait"], jobs.goes_on, 0),
        max_wait=jobs.unless_idle("max_wait", given["max_wait"], jobs.goes_on, ANY_WAIT),
        buffer=None if buffer is None or buffer >= jobs.goes_on.sum() else buffer,
    )


def _family_table(
    given: ByFamily, scale: int, names: list[str], codes: Ints, visits: Mask
) -> tuple[Ints, Ints]:
    listed = {name: index for index, name in enumerate(given.names)}
    by_job = np.array([listed.get(name, -1) for name in names], np.int64)[codes]
    concerned = visits & (by_job >= 0)
    # Numbered by their first job, so that the order of the user's pairs leaves no trace.
    used = list(dict.fromkeys(by_job[concerned].tolist()))
    if len(used) > _MAX_SPARSE_FAMILIES and len(used) ** 2 > 4 * len(given.pairs):
        raise InputError(
            f"changeovers names {len(used):,} families, too many for a table; give jobs that "
            f"change over alike one family, {_MAX_SPARSE_FAMILIES:,} families at most"
        )
    rows = np.full(len(listed) + 1, len(used), np.int64)
    rows[used] = np.arange(len(used))
    old, new = rows[given.pairs].T
    both = (old < len(used)) & (new < len(used))
    table = np.zeros((len(used) + (not concerned.all()),) * 2, np.int64)
    table[old[both], new[both]] = given.times.rescaled(scale)[both]
    return rows[np.where(concerned, by_job, -1)], table


def _job_table(given: Amounts, scale: int, visits: Mask) -> tuple[Ints, Ints]:
    if len(given.ticks) != len(visits):
        raise InputError(
            f"changeovers has {len(given.ticks)} rows; give a row and a column per job, "
            f"{len(visits)} in all, or for families a dict by (from, to) or a labelled frame"
        )
    table = given.ticks[np.ix_(visits, visits)] * (scale // given.scale)
    codes = np.where(visits, visits.cumsum() - 1, len(table))
    return codes, table if visits.all() else np.pad(table, (0, 1))


def frozen(array: Ints) -> Ints:
    """Return the array as the core takes it, and read-only."""
    array = np.ascontiguousarray(array, np.int64)
    array.flags.writeable = False
    return array
