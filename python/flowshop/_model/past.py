"""An earlier plan and how far it was followed, by name, so that it fits a shop that has changed."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop._common.documents import located, required
from flowshop._model.amounts import Amounts, exact_amounts
from flowshop._model.record import Field, Record
from flowshop._model.station_rules import Mask
from flowshop._model.ticks import Place
from flowshop._model.times import Times
from flowshop.errors import InputError


class Planned(NamedTuple):
    """Whose operation it was, and where. `machine` is empty where the plan left it open."""

    job: str
    stage: str
    machine: str


class LastRun(NamedTuple):
    """The job that a machine began last, and the family that it then had: empty if unknown."""

    machine: str
    job: str
    family: str


TIMES = ("start", "end", "prepared_from", "preparation")
"""An operation's times. The last two are the start and the working time of its changeover."""


class Past(NamedTuple):
    """What `replan` takes from an earlier plan.

    Attributes
    ----------
    moments
        Now, and the end of the frozen period.
    operations, times
        Those of the jobs that are not cancelled, with a row of `TIMES` for each. Those of one
        machine are in its order.
    last_runs
        For each machine that has begun a job, cancelled or not.
    """

    moments: Amounts
    operations: tuple[Planned, ...]
    times: Amounts
    last_runs: tuple[LastRun, ...]


class PastTables(NamedTuple):
    """A past in a shop's ticks and indices. Its tables are jobs x stations.

    Attributes
    ----------
    starts, machines
        As planned, with ``SKIP`` for a new operation and for a machine that is gone. A machine's
        index is that in ``shop.machine_names``.
    planned_ends, prepared_from, preparation
        As planned.
    turns
        Each operation's place in the plan, which orders those that tie on a machine. New ones last.
    begun
        Whether the operation began before `now`.
    preparing
        By machine, the job whose changeover is under way.
    last_jobs
        By machine that has begun a job: the last one, or ``NO_JOB`` if that is cancelled.
    """

    now: int
    frozen_until: int
    starts: Ints
    machines: Ints
    planned_ends: Ints
    prepared_from: Ints
    preparation: Ints
    turns: Ints
    begun: Mask
    preparing: dict[int, int]
    last_jobs: dict[int, int]


def same_past(one: PastTables | None, other: PastTables | None) -> bool:
    """Return whether two shops are held to the same past, or both to none."""
    if one is None or other is None:
        return one is other
    pairs: Iterable[tuple[Any, Any]] = zip(one, other, strict=True)
    return all(np.array_equal(*pair) for pair in pairs)


class PastField(Field[Past]):
    """Stored as `Past`."""

    def check(self, value: Any, record: Any) -> Past:
        if not isinstance(value, Past):
            raise InputError(f"past is {shown(value)}; call flowshop.replan to give a shop a past")
        return value

    def parts(self, record: Any) -> Iterable[tuple[str, Record | Times]]:
        past = self.stored(record)
        return [("now", past.moments), ("plan", past.times)]

    def to_json(self, record: Any) -> dict[str, Any]:
        past = self.stored(record)
        now, frozen_until = past.moments.tolist()
        rows = zip(past.operations, past.times.tolist(), strict=True)
        return {
            self.name: {
                "now": now,
                "frozen_until": frozen_until,
                "plan": [who._asdict() | dict(zip(TIMES, when, strict=True)) for who, when in rows],
                "last_runs": [run._asdict() for run in past.last_runs],
            }
        }

    def from_json(self, document: Mapping[str, Any]) -> Past:
        past = required(document, self.name, dict)
        with located(self.name):
            plan, runs = required(past, "plan", list), required(past, "last_runs", list)
            times = [_numbers("plan", [required(row, key) for row in plan]) for key in TIMES]
            scale = max(column.scale for column in times)
            return Past(
                _numbers("now", [required(past, key) for key in ("now", "frozen_until")]),
                tuple(Planned(*_names(row, Planned._fields)) for row in plan),
                Amounts(np.stack([column.rescaled(scale) for column in times], axis=1), scale),
                tuple(LastRun(*_names(row, LastRun._fields)) for row in runs),
            )


def _names(row: Any, keys: Iterable[str]) -> list[str]:
    return [required(row, key, str) for key in keys]


def _numbers(name: str, numbers: list[Any]) -> Amounts:
    for number in numbers:
        if type(number) not in (int, float):
            raise InputError(f"{name} holds {shown(number)}; give a number")
    return exact_amounts(Place(name), numbers)
