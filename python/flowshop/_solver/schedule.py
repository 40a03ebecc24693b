"""A timed plan: which machine does what, and when."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, overload

import numpy as np

from flowshop._common.checks import Ints
from flowshop._common.wording import counted
from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP


class Operation(NamedTuple):
    """One job's visit to one machine. ``job`` and ``stage`` are indices, ``machine`` a name."""

    job: int
    stage: int
    machine: str
    start: float
    end: float


class Schedule(Sequence[Operation]):
    """The operations of a plan, by start time. A skipped stage has no operation.

    Examples
    --------
    >>> import flowshop as fs
    >>> fs.solve(fs.Instance([[3, 2], [1, 4]])).schedule[0]
    Operation(job=1, stage=0, machine='M1', start=0, end=1)
    """

    def __init__(self, instance: Instance, sequence: Ints, starts: Ints, units: Ints) -> None:
        self._instance = instance
        tables = tables_of(instance)
        positions, stations = np.nonzero(tables.ticks[sequence] != SKIP)
        jobs = sequence[positions]
        start = starts[jobs, stations]
        end = start + tables.ticks[jobs, stations]
        first_machine = np.cumsum([0, *tables.machines])
        machines = first_machine[stations] + units[jobs, stations]
        stages = np.array([station.stage for station in tables.stations])[stations]
        # The sort is stable, so visits of no length stay in the order of the sequence.
        order = np.lexsort((end, start))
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
