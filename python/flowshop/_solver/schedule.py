"""A timed plan: which machine does what, and when."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, overload

import numpy as np

from flowshop._common.checks import Ints
from flowshop._common.wording import counted
from flowshop._model.instance import Instance, tables_of
from flowshop._model.replanned import past_of
from flowshop._model.station_rules import NO_JOB
from flowshop._model.times import SKIP


class Operation(NamedTuple):
    """One job's visit to one machine.

    Attributes
    ----------
    job
        The job's index in `Instance.jobs`.
    stage
        The stage's index in `Instance.stages`.
    machine
        The machine's name, one of `Instance.machine_names`.
    start
        When the work begins, as a number in the shop's unit, even if the shop has a ``start``.
    end
        When the work is done. ``end - start`` includes any pause while the machine is stopped.
    """

    job: int
    stage: int
    machine: str
    start: float
    end: float


class Changeover(NamedTuple):
    """A machine's changeover and setup before an operation.

    Attributes
    ----------
    job
        The index of the job for which the machine is prepared.
    stage
        The stage's index.
    machine
        The machine's name.
    start
        The latest time at which it can begin.
    end
        When its operation starts. ``end - start`` includes any pause.
    previous
        The index of the machine's last job, or None.
    """

    job: int
    stage: int
    machine: str
    start: float
    end: float
    previous: int | None


class Schedule(Sequence[Operation]):
    """The operations of a plan, by start time. A skipped stage has no operation.

    It is a read-only sequence of `Operation`. Those of no length that share a moment on a machine
    come in the order in which it takes them.

    Examples
    --------
    >>> import flowshop as fs
    >>> fs.solve(fs.Instance([[3, 2], [1, 4]])).schedule[0]
    Operation(job=1, stage=0, machine='M1', start=0, end=1)
    """

    def __init__(
        self,
        instance: Instance,
        sequence: Ints,
        starts: Ints,
        units: Ints,
        ends: Ints | None = None,
        turns: Ints | None = None,
    ) -> None:
        self._instance = instance
        tables = tables_of(instance)
        positions, stations = np.nonzero(tables.ticks[sequence] != SKIP)
        jobs = sequence[positions]
        start = starts[jobs, stations]
        if ends is None and tables.by_machine:
            ends = tables.core.ends(starts, units)
        end = start + tables.ticks[jobs, stations] if ends is None else ends[jobs, stations]
        first_machine = np.cumsum([0, *tables.machines])
        machines = first_machine[stations] + units[jobs, stations]
        stages = np.array([station.stage for station in tables.stations])[stations]
        # The sort is stable, so visits of no length stay in the order of the sequence.
        order = np.lexsort((end, start))
        if turns is not None:
            # Each machine keeps its places in the list, and fills them turn by turn.
            places = np.argsort(machines[order], kind="stable")
            order[places] = np.lexsort((turns[jobs, stations], end, start, machines))
        self._columns: Ints = np.stack([jobs, stages, machines, start, end])[:, order]

    def _operations(self, columns: Ints) -> Iterator[Operation]:
        jobs, stages, machines = columns[:3].tolist()
        starts, ends = tables_of(self._instance).times(columns[3:]).tolist()
        names = map(self._instance.machine_names.__getitem__, machines)
        return map(Operation, jobs, stages, names, starts, ends)

    def __iter__(self) -> Iterator[Operation]:
        return self._operations(self._columns)

    def __len__(self) -> int:
        return len(self._columns[0])

    @overload
    def __getitem__(self, index: int) -> Operation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Operation]: ...
    def __getitem__(self, index: int | slice) -> Operation | list[Operation]:
        if isinstance(index, slice):
            return list(self._operations(self._columns[:, index]))
        return next(self._operations(self._columns[:, [range(len(self))[index]]]))

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Schedule) else NotImplemented

    def __repr__(self) -> str:
        return f"Schedule({counted(len(self), 'operation')})"


def columns_of(schedule: Schedule) -> Ints:
    """Return five rows: jobs, stages and machines by index, and starts and ends in ticks."""
    return schedule._columns


def preparations_of(schedule: Schedule) -> tuple[Ints, Ints, Ints]:
    """Return for each operation the job before it, and its preparation's start and working time.

    The preparation is the changeover and the setup. It pauses in stops, and begins as late as it
    can. ``NO_JOB`` precedes a machine's first job, and all on a machine that is never prepared.
    """
    jobs, _, machines, starts, _ = schedule._columns
    previous, begins, work = np.full_like(jobs, NO_JOB), starts.copy(), np.zeros_like(jobs)
    tables = tables_of(schedule._instance)
    by_machine = np.argsort(machines, kind="stable")
    firsts = np.searchsorted(machines[by_machine], np.arange(len(tables.machine_rules) + 1))
    for number, machine in enumerate(tables.machine_rules):
        if not (machine.prepares or tables.past):
            continue
        turns, last_job = by_machine[firsts[number] : firsts[number + 1]], NO_JOB
        if past := tables.past:
            done, turns = np.split(turns, [np.searchsorted(starts[turns], past.now)])
            previous[done[1:]] = jobs[done[:-1]]
            begins[done] = past.prepared_from[jobs[done], machine.station]
            work[done] = past.preparation[jobs[done], machine.station]
            last_job = past.last_jobs.get(number, NO_JOB)
        previous[turns[1:]] = jobs[turns[:-1]]
        work[turns] = machine.preparation(previous[turns], jobs[turns])
        begins[turns] = machine.calendar.latest_start(starts[turns], work[turns])
        previous[turns[:1]] = last_job
    return previous, begins, work


def moves_of(schedule: Schedule) -> tuple[tuple[Operation, Operation], ...]:
    """Return each operation that an earlier plan had otherwise: as it was, and as it is."""
    shop = schedule._instance
    tables, earlier = tables_of(shop), past_of(shop)
    if earlier is None:
        return ()
    times = tables.times(earlier.times.rescaled(tables.scale)[:, :2]).tolist()
    rows = zip(earlier.operations, times, strict=True)
    planned = {(job, stage): (machine, span) for (job, stage, machine), span in rows}
    moves = []
    for new in schedule:
        if found := planned.get((shop.jobs[new.job], shop.stages[new.stage])):
            old = Operation(new.job, new.stage, found[0] or new.machine, *found[1])
            moves += [(old, new)] * (old != new)
    return tuple(moves)


def changeovers_of(schedule: Schedule) -> tuple[Changeover, ...]:
    """Return the changeovers that take time, by start. Each includes its setup and any pauses."""
    jobs, stages, machines, starts, _ = schedule._columns
    previous, begins, work = preparations_of(schedule)
    columns = np.stack([jobs, stages, machines, begins, starts, previous])[:, work > 0]
    columns = columns[:, np.argsort(columns[3], kind="stable")]
    timed = zip(schedule._operations(columns[:5]), columns[5].tolist(), strict=True)
    return tuple(Changeover(*span, None if last == NO_JOB else last) for span, last in timed)


def figures_of(schedule: Schedule) -> dict[str, int]:
    """Return every aim's exact figure, by name."""
    jobs, *_, operation_ends = schedule._columns
    ends = np.full(schedule._instance.num_jobs, SKIP, np.int64)
    np.maximum.at(ends, jobs, operation_ends)
    *_, work = preparations_of(schedule)
    return tables_of(schedule._instance).figures(
        [None if end == SKIP else end for end in ends.tolist()], int(work.sum())
    )
