"""Write a result or a shop as one JSON object."""

import json
import math
from datetime import datetime
from typing import Any

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, doubts_of, tables_of
from flowshop._model.tables import INFEASIBLE, Tables
from flowshop._solver.result import Result, faults_of, ticks_of
from flowshop._solver.schedule import Operation, columns_of, figures_of
from flowshop.io._json.header import RESULT, value_key
from flowshop.io._json.instance import instance_document
from flowshop.io._json.times import saved_figure

_encode = json.JSONEncoder(allow_nan=False).encode


def to_json(
    subject: Result | Instance, clock: Clock | None = None, *, measures: bool = False
) -> str:
    """Write the document in ASCII, which is safe in any terminal and any encoding.

    `measures` adds the keys of `aim_keys` to a result of version 1, which needs none of them.
    """
    if isinstance(subject, Instance):
        return _laid_out(instance_document(subject))
    return _laid_out(_result_document(subject, clock or Clock(), measures))


def aim_keys(tables: Tables, figures: dict[str, int]) -> dict[str, Any]:
    """Return a shop's aims, a plan's value in the first, and its value in every aim."""
    measures = {aim: saved_figure(tables.scale_of(aim), figure) for aim, figure in figures.items()}
    first = tables.aims[0]
    value = saved_figure(tables.scale_of(first), tables.figure_of(first, figures))
    return {"objective": list(tables.aims), "value": value, "measures": measures}


def _result_document(result: Result, clock: Clock, measures: bool) -> dict[str, Any]:
    shop, ticks = result.instance, ticks_of(result)
    instance, tables = instance_document(shop), tables_of(shop)
    version = instance["format_version"] if ticks.feasible else 3
    scale, faults = tables.scale_of(tables.aims[0]), [fault.message for fault in faults_of(result)]

    def value(figure: int) -> float | str | None:
        return None if figure == INFEASIBLE else saved_figure(scale, figure)

    improvements = [
        {"elapsed": at, value_key(version): value(best), "lower_bound": value(low)}
        for at, best, low in ticks.improvements
    ]
    return {
        "format": RESULT,
        "format_version": version,
        **({} if ticks.feasible else {"feasible": False, "faults": faults}),
        **(aim_keys(tables, figures_of(result.schedule)) if measures or version > 1 else {}),
        "makespan": saved_figure(tables.scale, ticks.makespan),
        "lower_bound": value(ticks.lower_bound),
        "gap": result.gap if math.isfinite(result.gap) else None,
        "optimal": result.optimal,
        "bound_scope": result.bound_scope,
        # An older release passes over a result's unknown keys, but refuses a shop's.
        **({"checks": list(doubts_of(shop))} if doubts_of(shop) else {}),
        "stop_reason": result.stop_reason,
        "method": result.method._name,
        "settings": result.method._settings(),
        "seed": result.seed,
        "runtime": result.runtime,
        "unit": clock.unit,
        "start_clock": clock.start and clock.start.isoformat(),
        "sequence": [shop.jobs[job] for job in result.sequence.tolist()],
        "schedule": _operations(result, clock),
        **({"moved": _moves(result, clock)} if tables.past else {}),
        "history": {
            "improvements": improvements,
            "generations": [value(best) for best in ticks.generations.tolist()],
        },
        "instance": instance,
    }


def _operations(result: Result, clock: Clock) -> list[dict[str, Any]]:
    shop, tables = result.instance, tables_of(result.instance)
    jobs, stages, machines = shop.jobs, shop.stages, shop.machine_names
    operations = []
    for job, stage, machine, start, end in columns_of(result.schedule).T.tolist():
        operation = {
            "job": jobs[job],
            "stage": stages[stage],
            "machine": machines[machine],
            "start": saved_figure(tables.scale, start),
            "end": saved_figure(tables.scale, end),
        }
        for key, ticks in (("start_clock", start), ("end_clock", end)):
            moment = clock.moment(tables.time(ticks))
            if isinstance(moment, datetime):
                operation[key] = moment.isoformat()
        operations.append(operation)
    return operations


def _moves(result: Result, clock: Clock) -> list[dict[str, Any]]:
    def placed(operation: Operation) -> dict[str, Any]:
        times = {"start": operation.start, "end": operation.end}
        moments = {f"{key}_clock": clock.moment(time) for key, time in times.items()}
        dated = {key: at.isoformat() for key, at in moments.items() if isinstance(at, datetime)}
        return {"machine": operation.machine, **times, **dated}

    jobs, stages = result.instance.jobs, result.instance.stages
    return [
        {"job": jobs[new.job], "stage": stages[new.stage], "was": placed(old), "is": placed(new)}
        for old, new in result.moved
    ]


def _laid_out(value: Any, indent: str = "") -> str:
    """Give each key, operation and row of times a line, so that the file reads and diffs well."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{_encode(key)}: {_laid_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + _encode(item) for item in value) + f"\n{indent}]"
    return _encode(value)
