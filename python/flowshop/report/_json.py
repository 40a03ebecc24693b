"""A result or an instance as one JSON object."""

import json
from datetime import datetime
from typing import Any

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop._solver.result import Result
from flowshop.io._documents import FORMAT_VERSION, RESULT, instance_document
from flowshop.io._saved_schedule import saved_time

_encode = json.JSONEncoder(allow_nan=False).encode


def to_json(subject: Result | Instance, clock: Clock | None = None) -> str:
    """Write the document in ASCII, which is safe in any terminal and any encoding."""
    if isinstance(subject, Instance):
        return _laid_out(instance_document(subject))
    return _laid_out(_result_document(subject, clock or Clock()))


def _result_document(result: Result, clock: Clock) -> dict[str, Any]:
    shop = result.instance
    improvements = [
        {"elapsed": at, "makespan": saved_time(shop, best), "lower_bound": saved_time(shop, low)}
        for at, best, low in result._improvements
    ]
    return {
        "format": RESULT,
        "format_version": FORMAT_VERSION,
        "makespan": saved_time(shop, result._makespan),
        "lower_bound": saved_time(shop, result._lower_bound),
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
            "generations": [saved_time(shop, best) for best in result._generations.tolist()],
        },
        "instance": instance_document(shop),
    }


def _operations(result: Result, clock: Clock) -> list[dict[str, Any]]:
    shop = result.instance
    operations = []
    for job, stage, machine, start, end in result.schedule._columns.T.tolist():
        operation = {
            "job": shop.jobs[job],
            "stage": shop.stages[stage],
            "machine": shop.machine_names[machine],
            "start": saved_time(shop, start),
            "end": saved_time(shop, end),
        }
        for key, ticks in (("start_clock", start), ("end_clock", end)):
            moment = clock.moment(shop._time(ticks))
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
