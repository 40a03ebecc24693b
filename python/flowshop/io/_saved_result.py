"""Load a result from its JSON document. Every claim that is quick to check is checked."""

import math
from dataclasses import fields
from typing import Any

import numpy as np

from flowshop._common import checks
from flowshop._common.checks import Ints, shown
from flowshop._model.instance import Instance
from flowshop._solver.methods import METHODS, NEH, Method
from flowshop._solver.result import Result
from flowshop._solver.solve import solve
from flowshop.errors import InputError
from flowshop.io._documents import RESULT, field, instance_from_document, kind_of, located
from flowshop.io._saved_schedule import index_of, loaded_ticks, numbered, timetable

_STOP_REASONS = (
    "optimal",
    "time_limit",
    "iterations",
    "stalled",
    "finished",
    "callback",
    "interrupted",
)
_REFUTING_SECONDS = 0.2
_AGAIN = "solve the shop again"


def result_from_document(document: Any, place: str) -> Result:
    """Make the result that a document describes, unless the document contradicts itself."""
    with located(place):
        if kind_of(document) != RESULT:
            raise InputError("holds a shop but no plan; load it with flowshop.read")
        shop = instance_from_document(document)
        sequence = _sequence(shop, field(document, "sequence", list))
        starts, units = timetable(shop, sequence, field(document, "schedule", list))
        makespan = int((starts + shop._ticks).max(initial=0))
        bound = _checked_bound(shop, sequence, makespan, document)
        implied = all(map(np.array_equal, (starts, units), shop._shop.schedule(sequence)))
        with located("history"):
            improvements, generations = _history(shop, makespan, bound, document)
        scope = checks.choice(
            "bound_scope", field(document, "bound_scope"), ("any_order", "same_order")
        )
        return Result(
            instance=shop,
            method=_method(document),
            seed=checks.integer("seed", field(document, "seed"), 0, checks.MAX_SEED),
            sequence=sequence,
            bound_scope="any_order" if scope == "any_order" else "same_order",
            stop_reason=_stop_reason(document),
            runtime=_seconds(document, "runtime"),
            _makespan=makespan,
            _lower_bound=bound,
            _timetable=None if implied else (starts, units),
            _improvements=improvements,
            _generations=generations,
        )


def _sequence(shop: Instance, names: list[Any]) -> Ints:
    jobs = numbered(shop.jobs)
    order = [index_of(jobs, f"sequence[{at}]", name) for at, name in enumerate(names)]
    sequence = np.array(order, np.int64)
    counts = np.bincount(sequence, minlength=shop.num_jobs)
    for job in np.flatnonzero(counts != 1)[:1].tolist():
        raise InputError(
            f"sequence has job {shown(shop.jobs[job])} {counts[job]} times; give every job once"
        )
    return sequence


def _checked_bound(shop: Instance, sequence: Ints, makespan: int, document: Any) -> int:
    claimed, bound = (
        loaded_ticks(shop, k, field(document, k)) for k in ("makespan", "lower_bound")
    )
    time = shop._time
    if claimed != makespan:
        raise InputError(
            f"makespan is {time(claimed)}, but the schedule ends at {time(makespan)}; {_AGAIN}"
        )
    if bound > makespan:
        raise InputError(
            f"lower_bound is {time(bound)}, above the makespan of {time(makespan)}; {_AGAIN}"
        )
    if bound == 0 < makespan:
        raise InputError(f"lower_bound is 0, though there is work to do; {_AGAIN}")
    if checks.flag("optimal", field(document, "optimal")) != (bound == makespan):
        raise InputError(
            f"optimal does not agree with a makespan of {time(makespan)} "
            f"and a lower_bound of {time(bound)}; {_AGAIN}"
        )
    if bound > shop._shop.lower_bound():
        # Repeating a proof could take hours. Any shorter plan refutes one at once.
        rival = solve(shop, NEH(), initial=sequence, time_limit=_REFUTING_SECONDS)
        if rival._makespan < bound:
            raise InputError(
                f"lower_bound is {time(bound)}, but a plan of {rival.makespan} exists; {_AGAIN}"
            )
    return bound


def _history(
    shop: Instance, makespan: int, bound: int, document: Any
) -> tuple[list[tuple[float, int, int]], Ints]:
    history = field(document, "history", dict)
    improvements = []
    for index, step in enumerate(field(history, "improvements", list)):
        with located(f"improvements[{index}]"):
            best, low = (loaded_ticks(shop, k, field(step, k)) for k in ("makespan", "lower_bound"))
            if best < makespan or low > bound:
                raise InputError(f"is better than the result itself; {_AGAIN}")
            improvements.append((_seconds(step, "elapsed"), best, low))
    generations = [
        loaded_ticks(shop, f"generations[{index}]", best)
        for index, best in enumerate(field(history, "generations", list))
    ]
    if min(generations, default=makespan) < makespan:
        raise InputError(f"a generation is better than the result itself; {_AGAIN}")
    return improvements, np.array(generations, np.int64)


def _method(document: Any) -> Method:
    kind = METHODS[checks.choice("method", field(document, "method"), METHODS)]
    settings = field(document, "settings", dict)
    with located("settings"):
        for key in sorted(settings.keys() - {setting.name for setting in fields(kind)}):
            raise InputError(f"{kind.__name__} has no {shown(key)}; remove it, or upgrade flowshop")
        return kind(**settings)


def _stop_reason(document: Any) -> str:
    reason = checks.choice("stop_reason", field(document, "stop_reason"), _STOP_REASONS)
    if reason == "optimal" and not document["optimal"]:
        raise InputError(f'stop_reason is "optimal", but the plan is not proven best; {_AGAIN}')
    return reason


def _seconds(document: Any, key: str) -> float:
    return checks.number(key, field(document, key), math.inf, "seconds, 0 or more")
