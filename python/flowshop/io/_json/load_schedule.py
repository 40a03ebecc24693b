"""Load a result's sequence and schedule, and have the checker judge them."""

from typing import Any

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop._common.documents import required
from flowshop._model.instance import Instance, tables_of
from flowshop._model.times import SKIP
from flowshop._verify.judge import judge_visits
from flowshop._verify.plan import Fault, Visit
from flowshop._verify.terms import tick_length
from flowshop.errors import InputError
from flowshop.io._json.times import loaded_figure

# Nobody mends a saved result, so these faults are told briefly. Others keep their message.
_BRIEFLY = {
    "skip": "does not visit {machine} there",
    "machine": "does not visit {machine} there",
    "repeat": "visits {stage} twice",
    "length": "takes {lasts} but needs {takes}",
    "missing": "has no operation at {stage}",
    "route": "starts at {stage} before it leaves the stage before",
    "overlap": "overlaps {other} on {machine}",
}


def load_sequence(shop: Instance, names: list[Any]) -> Ints:
    """Return the jobs' indices, if every job is named once."""
    jobs = _numbered(shop.jobs)
    order = [_index_of(jobs, f"sequence[{at}]", name) for at, name in enumerate(names)]
    sequence = np.array(order, np.int64)
    counts = np.bincount(sequence, minlength=shop.num_jobs)
    for job in np.flatnonzero(counts != 1)[:1].tolist():
        raise InputError(
            f"sequence has job {shown(shop.jobs[job])} {counts[job]} times; give every job once"
        )
    return sequence


def load_timetable(
    shop: Instance, sequence: Ints, operations: list[Any], *, feasible: bool
) -> tuple[Ints, Ints, Ints | None]:
    """Return starts, machines and turns as the core does, if the schedule is as it claims.

    One that is not `feasible` must break a rule, but still be a whole schedule.
    """
    tables, tick = tables_of(shop), tick_length(shop)
    jobs, stages, machines = map(_numbered, (shop.jobs, shop.stages, shop.machine_names))
    visits, cells = [], []
    for index, operation in enumerate(operations):
        place = f"schedule[{index}]"
        try:
            job = _index_of(jobs, "job", required(operation, "job"))
            stage = _index_of(stages, "stage", required(operation, "stage"))
            machine = _index_of(machines, "machine", required(operation, "machine"))
            start = loaded_figure(tables.scale, "start", required(operation, "start"))
            end = loaded_figure(tables.scale, "end", required(operation, "end"))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        name = operation["machine"]
        visits.append(Visit(start * tick, end * tick, job, stage, machine, name, place))
        cells += [job, machine, start]
    faults = judge_visits(shop, visits, sequence.tolist()).faults
    for fault in faults:
        if feasible or fault.rule in _BRIEFLY:
            raise InputError(f"the schedule is not feasible: {_cause(fault)}; solve the shop again")
    if not (feasible or faults):
        raise InputError("feasible is false, but the plan keeps every rule; solve the shop again")
    return _timetable(shop, np.array(cells, np.int64).reshape(-1, 3))


def _timetable(shop: Instance, operations: Ints) -> tuple[Ints, Ints, Ints | None]:
    """Spread rows of job, machine and start over jobs x stations. Turns go as the rows do."""
    tables = tables_of(shop)
    jobs, machines, times = operations.T
    firsts = np.cumsum([0, *tables.machines])
    stations = np.searchsorted(firsts, machines, side="right") - 1
    starts = np.full(tables.ticks.shape, SKIP, np.int64)
    units, turns = starts.copy(), starts.copy()
    starts[jobs, stations], units[jobs, stations] = times, machines - firsts[stations]
    turns[jobs, stations] = np.arange(len(jobs))
    return starts, units, turns if tables.core.may_overtake and not tables.plain else None


def _cause(fault: Fault) -> str:
    if fault.rule not in _BRIEFLY:
        return fault.message
    place = f"{fault.details['place']}: " if "place" in fault.details else ""
    return f"{place}job {shown(fault.job)} {_BRIEFLY[fault.rule].format_map(fault.details)}"


def _index_of(names: dict[str, int], place: str, name: object) -> int:
    if isinstance(name, str) and name in names:
        return names[name]
    raise InputError(f"{place} is {shown(name)}, which the shop does not have; give one it has")


def _numbered(names: tuple[str, ...]) -> dict[str, int]:
    return {name: index for index, name in enumerate(names)}
