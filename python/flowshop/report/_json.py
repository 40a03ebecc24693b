"""A result as one JSON object."""

import json

from flowshop._result import Result

FORMAT_VERSION = 1


def to_json(result: Result) -> str:
    jobs, stages = result.instance.jobs, result.instance.stages
    return json.dumps(
        {
            "format_version": FORMAT_VERSION,
            "makespan": result.makespan,
            "lower_bound": result.lower_bound,
            "gap": result.gap,
            "optimal": result.optimal,
            "bound_scope": result.bound_scope,
            "stop_reason": result.stop_reason,
            "method": result.method._name,
            "seed": result.seed,
            "runtime": result.runtime,
            "sequence": [jobs[job] for job in result.sequence.tolist()],
            "schedule": [
                operation._asdict() | {"job": jobs[operation.job], "stage": stages[operation.stage]}
                for operation in result.schedule
            ],
        }
    )
