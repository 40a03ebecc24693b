"""A result document's times and schedule, checked against the shop."""

import re
from fractions import Fraction
from math import isfinite
from typing import Any

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop._model.instance import Instance
from flowshop._model.times import SKIP
from flowshop.errors import InputError
from flowshop.io._documents import field

_MAX_TICKS = 2**62
_SAFE_TICKS = 2**50
"""Below this, a float times the scale always rounds to the right tick."""
_DECIMAL = re.compile(r"[0-9]{1,19}\.[0-9]{1,6}")


def saved_time(shop: Instance, ticks: int) -> float | str:
    """A time for JSON: a number, or its digits as text where a float would lose the last."""
    time = shop._time(ticks)
    if ticks < _SAFE_TICKS or round(Fraction(time) * shop._scale) == ticks:
        return time
    whole, part = divmod(ticks, shop._scale)
    return f"{whole}.{part:0{len(str(shop._scale)) - 1}}"


def loaded_ticks(shop: Instance, place: str, time: Any) -> int:
    """Undo `saved_time`."""
    ticks, scale = -1, shop._scale
    if type(time) is int:
        ticks = time * scale
    elif type(time) is float and isfinite(time) and 0 <= time < _MAX_TICKS:
        ticks = round(time * scale if time * scale < _SAFE_TICKS else Fraction(time) * scale)
        ticks = ticks if ticks / scale == time else -1
    elif type(time) is str and _DECIMAL.fullmatch(time):
        exact = Fraction(time) * scale
        ticks = exact.numerator if exact.denominator == 1 else -1
    if not 0 <= ticks <= _MAX_TICKS:
        raise InputError(
            f"{place} is {shown(time)}; give a time from 0 with no more decimals than the shop's"
        )
    return ticks


def index_of(names: dict[str, int], place: str, name: object) -> int:
    if isinstance(name, str) and name in names:
        return names[name]
    raise InputError(f"{place} is {shown(name)}, which the shop does not have; give one it has")


def numbered(names: tuple[str, ...]) -> dict[str, int]:
    return {name: index for index, name in enumerate(names)}


def timetable(shop: Instance, sequence: Ints, operations: list[Any]) -> tuple[Ints, Ints]:
    """Return starts and machines as the core does, if the operations are a feasible schedule."""
    starts = np.full(shop._ticks.shape, SKIP, np.int64)
    units = starts.copy()
    names = {
        "job": numbered(shop.jobs),
        "stage": numbered(shop.stages),
        "machine": numbered(shop.machine_names),
    }
    homes = [(k, unit) for k, count in enumerate(shop._machines) for unit in range(count)]
    for index, operation in enumerate(operations):
        try:
            job, stage, machine = (index_of(names[k], k, field(operation, k)) for k in names)
            start, end = (loaded_ticks(shop, k, field(operation, k)) for k in ("start", "end"))
            station, unit = homes[machine]
            length = int(shop._ticks[job, station])
            if shop._stations[station].stage != stage or length == SKIP:
                raise _infeasible(shop, job, f"does not visit {shown(operation['machine'])} there")
            if starts[job, station] != SKIP:
                raise _infeasible(shop, job, f"visits {shown(operation['stage'])} twice")
            if end - start != length:
                took, needs = shop._time(end - start), shop._time(length)
                raise _infeasible(shop, job, f"takes {took} but needs {needs}")
        except InputError as error:
            raise InputError(f"schedule[{index}]: {error}") from None
        starts[job, station], units[job, station] = start, unit
    _check_routes(shop, starts)
    _check_machines(shop, sequence, starts, units)
    return starts, units


def _check_routes(shop: Instance, starts: Ints) -> None:
    visits = shop._ticks != SKIP
    done = np.maximum.accumulate(np.where(visits, starts + shop._ticks, 0), axis=1)
    early = visits & (starts < np.pad(done[:, :-1], ((0, 0), (1, 0))))
    for wrong, cause in (
        (visits & (starts == SKIP), "has no operation at {}"),
        (early, "starts at {} before it leaves the stage before"),
    ):
        for job, station in np.argwhere(wrong)[:1].tolist():
            stage = shop.stages[shop._stations[station].stage]
            raise _infeasible(shop, job, cause.format(shown(stage)))


def _check_machines(shop: Instance, sequence: Ints, starts: Ints, units: Ints) -> None:
    positions, stations = np.nonzero(shop._ticks[sequence] != SKIP)
    jobs = sequence[positions]
    machines = np.cumsum([0, *shop._machines])[stations] + units[jobs, stations]
    begin = starts[jobs, stations]
    end = begin + shop._ticks[jobs, stations]
    orders = [(np.lexsort((end, begin, machines)), "overlaps")]
    if max(shop._machines) == 1:
        orders.append((np.lexsort((positions, machines)), "leaves the sequence and overtakes"))
    for order, cause in orders:
        first, second = order[:-1], order[1:]
        clashes = (machines[first] == machines[second]) & (begin[second] < end[first])
        for at in np.flatnonzero(clashes)[:1].tolist():
            other, machine = shop.jobs[jobs[first[at]]], shop.machine_names[machines[first[at]]]
            raise _infeasible(shop, jobs[second[at]], f"{cause} {shown(other)} on {shown(machine)}")


def _infeasible(shop: Instance, job: int, cause: str) -> InputError:
    return InputError(
        f"the schedule is not feasible: job {shown(shop.jobs[job])} {cause}; solve the shop again"
    )
