"""Load a result from its JSON document. Every claim that is quick to check is checked."""

import math
from dataclasses import fields
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np

from flowshop._common import checks
from flowshop._common.checks import Ints, shown
from flowshop._common.documents import located, required
from flowshop._model import record
from flowshop._model.instance import tables_of
from flowshop._model.tables import INFEASIBLE, Tables
from flowshop._solver.methods import METHODS, Method
from flowshop._solver.result import Result, ResultTicks
from flowshop._solver.schedule import Schedule, figures_of
from flowshop.errors import InputError
from flowshop.io._json.header import RESULT, kind_of, value_key
from flowshop.io._json.instance import instance_from_document
from flowshop.io._json.load_schedule import load_sequence, load_timetable
from flowshop.io._json.times import loaded_figure
from flowshop.io._json.write import aim_keys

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
        tables = tables_of(shop)
        sequence = load_sequence(shop, required(document, "sequence", list))
        feasible = checks.flag("feasible", document.get("feasible", True))
        operations = required(document, "schedule", list)
        starts, units, turns = load_timetable(shop, sequence, operations, feasible=feasible)
        figures = figures_of(Schedule(shop, sequence, starts, units, turns=turns))
        makespan, value = figures["makespan"], tables.figure_of(tables.aims[0], figures)
        _check_makespan(tables, makespan, document)
        version = record.version(shop) if feasible else 3
        _check_aims(aim_keys(tables, figures), document, needed=version > 1)
        if feasible:
            bound = _checked_bound(tables, sequence, value, document)
        else:  # A plan that breaks the rules refutes no bound.
            bound = _figure_or_none(tables, "lower_bound", required(document, "lower_bound"))
        implied = turns is None and _implies(tables, sequence, starts, units)
        timetable = None if implied else (starts, units)
        with located("history"):
            improvements, generations = _history(tables, value, bound, document, version)
        scope = checks.choice(
            "bound_scope", required(document, "bound_scope"), ("any_order", "same_order")
        )
        return Result(
            instance=shop,
            method=_method(document),
            seed=checks.integer("seed", required(document, "seed"), 0, checks.MAX_SEED),
            sequence=sequence,
            bound_scope="any_order" if scope == "any_order" else "same_order",
            stop_reason=_stop_reason(document),
            runtime=_seconds(document, "runtime"),
            _ticks=ResultTicks(
                makespan, bound, timetable, improvements, generations, value, turns, feasible
            ),
        )


def _implies(tables: Tables, sequence: Ints, *timetable: Ints) -> bool:
    """Return whether this is the sequence's own schedule. With overtaking it may have none."""
    if tables.core.makespan(sequence) == INFEASIBLE:
        return False
    return all(map(np.array_equal, timetable, tables.core.schedule(sequence)))


def _first_aim(tables: Tables, place: str, number: Any) -> int:
    return loaded_figure(tables.scale_of(tables.aims[0]), place, number)


def _figure_or_none(tables: Tables, place: str, number: Any) -> int:
    """A null says that no plan kept every rule."""
    if number is None and (tables.has_rules or tables.at_most):
        return INFEASIBLE
    return _first_aim(tables, place, number)


def _check_makespan(tables: Tables, makespan: int, document: Any) -> None:
    claimed = loaded_figure(tables.scale, "makespan", required(document, "makespan"))
    if claimed != makespan:
        raise InputError(
            f"makespan is {tables.time(claimed)}, "
            f"but the schedule ends at {tables.time(makespan)}; {_AGAIN}"
        )


def _check_aims(true: dict[str, Any], document: Any, *, needed: bool) -> None:
    if not needed and true.keys().isdisjoint(document):
        return
    claims = [(key, required(document, key), true[key]) for key in ("objective", "value")]
    measures = required(document, "measures", dict)
    claims += [(f"measures: {aim}", measures.get(aim), v) for aim, v in true["measures"].items()]
    for place, claimed, found in claims:
        if claimed != found:
            raise InputError(
                f"{place} is {shown(claimed)}, but for this plan it is {shown(found)}; {_AGAIN}"
            )


def _checked_bound(tables: Tables, sequence: Ints, value: int, document: Any) -> int:
    aim = tables.aims[0]
    bound = _first_aim(tables, "lower_bound", required(document, "lower_bound"))
    number = partial(tables.value, aim)
    if bound > value:
        raise InputError(
            f"lower_bound is {number(bound)}, above the {aim} of {number(value)}; {_AGAIN}"
        )
    if bound == 0 < value and tables.plain:
        raise InputError(f"lower_bound is 0, though there is work to do; {_AGAIN}")
    if checks.flag("optimal", required(document, "optimal")) != (bound == value):
        raise InputError(
            f"optimal does not agree with a {aim} of {number(value)} "
            f"and a lower_bound of {number(bound)}; {_AGAIN}"
        )
    if bound > tables.core.lower_bound():
        # Repeating a proof could take hours. Any better plan refutes one at once.
        rival = min(map(tables.core.value, (sequence, _by_insertion(tables))))
        if rival < bound:
            raise InputError(
                f"lower_bound is {number(bound)}, but a plan of {number(rival)} exists; {_AGAIN}"
            )
    return bound


def _by_insertion(tables: Tables) -> Ints:
    """Build a sequence: each job, longest first, at its best place while time lasts."""
    deadline = perf_counter() + _REFUTING_SECONDS
    sequence = np.argsort(-tables.ticks.clip(min=0).sum(axis=1), kind="stable").astype(np.int64)
    for placed, job in enumerate(sequence.tolist()):
        if perf_counter() > deadline:
            break
        position, _ = tables.core.best_insertion(sequence[:placed], job)
        sequence[position + 1 : placed + 1] = sequence[position:placed]
        sequence[position] = job
    return sequence


def _history(
    tables: Tables, value: int, bound: int, document: Any, version: int
) -> tuple[list[tuple[float, int, int]], Ints]:
    best_of = partial(_figure_or_none, tables)
    history, key = required(document, "history", dict), value_key(version)
    improvements = []
    for index, step in enumerate(required(history, "improvements", list)):
        with located(f"improvements[{index}]"):
            low = best_of("lower_bound", required(step, "lower_bound"))
            best = best_of(key, step.get(key))
            if best < value or low > bound:
                raise InputError(f"is better than the result itself; {_AGAIN}")
            improvements.append((_seconds(step, "elapsed"), best, low))
    generations = [
        best_of(f"generations[{index}]", best)
        for index, best in enumerate(required(history, "generations", list))
    ]
    if min(generations, default=value) < value:
        raise InputError(f"a generation is better than the result itself; {_AGAIN}")
    return improvements, np.array(generations, np.int64)


def _method(document: Any) -> Method:
    kind = METHODS[checks.choice("method", required(document, "method"), METHODS)]
    settings = required(document, "settings", dict)
    with located("settings"):
        for key in sorted(settings.keys() - {setting.name for setting in fields(kind)}):
            raise InputError(f"{kind.__name__} has no {shown(key)}; remove it, or upgrade flowshop")
        return kind(**settings)


def _stop_reason(document: Any) -> str:
    reason = checks.choice("stop_reason", required(document, "stop_reason"), _STOP_REASONS)
    if reason == "optimal" and not document["optimal"]:
        raise InputError(f'stop_reason is "optimal", but the plan is not proven best; {_AGAIN}')
    return reason


def _seconds(document: Any, key: str) -> float:
    return checks.number(key, required(document, key), math.inf, "seconds, 0 or more")
