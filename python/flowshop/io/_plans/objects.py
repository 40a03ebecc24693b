"""Take a plan from Python objects: a result, a data frame, operations or a job order."""

import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from flowshop._common.checks import shown
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop._model.replanned import past_of
from flowshop._model.shop_clock import clock_of
from flowshop._solver.result import Result
from flowshop._solver.schedule import columns_of
from flowshop._verify.judge import millionths
from flowshop._verify.matching import Entry, Turn
from flowshop._verify.terms import tick_length
from flowshop.errors import InputError
from flowshop.io._plans import Plan, read_frame

_FIELDS = ("job", "stage", "machine", "start", "end")


def plan_of(plan: object, shop: Instance, clock: Clock | None = None) -> Plan:
    """Name a plan's jobs and stages as the checker takes them."""
    if isinstance(plan, Result):
        return Plan(_of_result(plan, shop), None, [], past=past_of(plan.instance))
    if is_frame(plan):
        return read_frame(plan, shop, clock or clock_of(shop))
    # A dict would be taken for the list of its keys.
    if not isinstance(plan, Iterable) or isinstance(plan, Mapping | bytes | set):
        raise InputError(
            f"plan is {shown(plan)}; "
            "give a result, a file's path, a data frame, or a list of operations or jobs"
        )
    items = [(f"plan[{index}]", item) for index, item in enumerate(plan)]
    if items and all(isinstance(item, str | Integral) for _, item in items):
        return Plan([], [Turn(at, _name(at, "job", job, shop.jobs)) for at, job in items], [])
    return Plan([_entry(place, item, shop) for place, item in items], None, [])


def is_frame(plan: object) -> bool:
    return hasattr(plan, "columns")


def _of_result(result: Result, shop: Instance) -> list[Entry]:
    own, tick = result.instance, tick_length(result.instance)
    unit, wanted = clock_of(own).unit, clock_of(shop).unit
    if unit and wanted and unit != wanted:
        raise InputError(f"the plan is in {unit} and the shop in {wanted}; use one unit")
    jobs, stages, machines = own.jobs, own.stages, own.machine_names
    return [
        Entry(f"schedule[{k}]", jobs[job], stages[stage], machines[on], start * tick, end * tick)
        for k, (job, stage, on, start, end) in enumerate(columns_of(result.schedule).T.tolist())
    ]


def _entry(place: str, item: Any, shop: Instance) -> Entry:
    fields = []
    if isinstance(item, Mapping):
        fields = [item.get(field) for field in _FIELDS]
    elif isinstance(item, Iterable) and not isinstance(item, str | bytes):
        fields = list(item)
    if len(fields) != len(_FIELDS):
        raise InputError(f"{place} is {shown(item)}; give its {', '.join(_FIELDS)}")
    job, stage, machine, start, end = fields
    return Entry(
        place,
        _name(place, "job", job, shop.jobs),
        "" if stage is None else _name(place, "stage", stage, shop.stages),
        "" if machine is None else str(machine),
        _time(place, "start", start),
        None if end is None else _time(place, "end", end),
    )


def _name(place: str, kind: str, given: object, names: Sequence[str]) -> str:
    if isinstance(given, str):
        return given
    if isinstance(given, Integral) and not isinstance(given, bool) and 0 <= int(given) < len(names):
        return names[int(given)]
    raise InputError(
        f"{place}: the {kind} is {shown(given)}; "
        f"give a name, or an index from 0 to {len(names) - 1}"
    )


def _time(place: str, kind: str, time: Any) -> int:
    if isinstance(time, Real | Decimal) and not isinstance(time, bool):
        if isinstance(time, Integral):
            return millionths(int(time))
        if math.isfinite(time):
            return millionths(time)
    raise InputError(f"{place}: the {kind} is {shown(time)}; give a number in the shop's unit")
