"""Write a result or a shop as one JSON object."""

import json
from datetime import datetime
from functools import partial
from typing import Any

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._solver.result import Result, ticks_of
from flowshop._solver.schedule import columns_of
from flowshop.io._json.header import RESULT
from flowshop.io._json.instance import instance_document
from flowshop.io._json.times import saved_time

_encode = json.JSONEncoder(allow_nan=False).encode


def to_json(subject: Result | Instance, clock: Clock | None = None) -> str:
    """Write the document in ASCII, which is safe in any terminal and any encoding."""
    if isinstance(subject, Instance):
        return _laid_out(instance_document(subject))
    return _laid_out(_result_document(subject, clock or Clock()))


def _result_document(result: Result, clock: Clock) -> dict[str, Any]:
    shop, ticks = result.instance, ticks_of(result)
    instance, time = instance_document(shop), partial(saved_time, tables_of(shop))
    improvements = [
        {"elapsed": at, "makespan": time(best), "lower_bound": time(low)}
        for at, best, low in ticks.improvements
    ]
    return {
        "format": RESULT,
        "format_version": instance["format_version"],
        "makespan": time(ticks.makespan),
        "lower_bound": time(ticks.lower_bound),
        "gap": result.gap,
        "optimal": result.optimal,
        "bound_scope": result.bound_scope,
        "stop_reason": result.stop_reason,
        "method": result.method._name,
        "settings": result.method._settings(),
        "seed": result.seed,
        "runtime": result.runtime,
        "unit": clock.unit,
        "start_clock": clock.start and clock.start.isoformat(),
        "sequence": [shop.jobs[job] for job in result.sequence.tolist()],
        "schedule": _operations(result, clock),
        "history": {
            "improvements": improvements,
            "generations": [time(best) for best in ticks.generations.tolist()],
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
            "start": saved_time(tables, start),
            "end": saved_time(tables, end),
        }
        for key, ticks in (("start_clock", start), ("end_clock", end)):
            moment = clock.moment(tables.time(ticks))
            if isinstance(moment, datetime):
                operation[key] = moment.isoformat()
        operations.append(operation)
    return operations


def _laid_out(value: Any, indent: str = "") -> str:
    """Give each key, operation and row of times a line, so that the file reads and diffs well."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{_encode(key)}: {_laid_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + _encode(item) for item in value) + f"\n{indent}]"
    return _encode(value)
