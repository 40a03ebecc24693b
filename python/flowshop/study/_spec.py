"""Turn a user's specification, a TOML file or a dict, into a plan."""

import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from flowshop._common import checks
from flowshop._common.checks import shown
from flowshop._solver.methods import Method, resolve
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.study._plan import Experiment, Plan
from flowshop.study._spec_instances import read_instances
from flowshop.study._spec_tables import distinct, integers, several, table, text, within

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_FORMAT_VERSION = 1
_MOST_SEEDS = 1_000_000
_MOST_RUNS = 1_000_000_000
_SHARED = ("instances", "methods", "seeds", "time_limit", "objective", "at_most", "curves")


def read_spec(spec: object) -> Plan:
    if isinstance(spec, Mapping):
        with within("spec"):
            return _plan(spec, "study", Path())
    if not isinstance(spec, str | os.PathLike):
        raise InputError(f"spec is {shown(spec)}; give a TOML file's name or a dict")
    path = Path(os.fsdecode(spec))
    with within(str(path)):
        return _plan(_parse(_limits.read_bytes(path)), path.stem, path.parent)


def _parse(content: bytes) -> dict[str, Any]:
    try:
        return tomllib.loads(content.decode("utf-8-sig"))
    except UnicodeError:
        raise InputError("is not UTF-8 text; save it as that") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid TOML ({error}); mend it") from None


def _plan(spec: Mapping[str, Any], default_name: str, base: Path) -> Plan:
    if (version := spec.get("format_version", _FORMAT_VERSION)) != _FORMAT_VERSION:
        raise InputError(
            f"has format_version {shown(version)} and this release reads {_FORMAT_VERSION}; "
            "upgrade flowshop"
        )
    top = table(spec, ("format_version", "name", "experiments", *_SHARED))
    # A list, since every experiment may read them and an iterator would serve only the first.
    shared = top | {key: several(key, top[key]) for key in ("instances", "methods") if key in top}
    experiments = []
    if "experiments" in top:
        for number, entry in enumerate(several("experiments", top["experiments"]), 1):
            with within(f"experiments, entry {number}"):
                own = table(entry, ("name", *_SHARED))
                name = text("name", own.get("name", f"experiment {number}"))
                experiments.append(_experiment(name, shared | own, base))
    else:
        experiments.append(_experiment("comparison", shared, base))
    distinct("experiments", [one.name for one in experiments], "give each a name of its own")
    plan = Plan(text("name", top.get("name", default_name)), experiments)
    _limits.check(len(plan), _MOST_RUNS, "runs")
    return plan


def _experiment(name: str, entry: dict[str, Any], base: Path) -> Experiment:
    methods = []
    for number, method in enumerate(several("methods", entry.get("methods")), 1):
        with within(f"methods, entry {number}"):
            methods.append(_method(method))
    distinct("methods", [label for label, _, _ in methods], "give each a label of its own")
    return Experiment(
        name=name,
        methods={label: method for label, method, _ in methods},
        time_limits={label: limit for label, _, limit in methods if limit is not None},
        time_limit=_limit(entry),
        seeds=_seeds(entry.get("seeds", 1)),
        keep_curve=checks.flag("curves", entry.get("curves", False)),
        instances=read_instances(entry.get("instances"), base, entry),
    )


def _method(entry: object) -> tuple[str, Method, float | None]:
    """Return the label, the method and its own time limit."""
    if not isinstance(entry, Mapping):
        entry = {"method": entry}
    if entry.get("method") is None:
        raise InputError('method is missing; name one, as in method = "iga"')
    method = resolve(entry["method"])
    names = [field.name for field in fields(method)]
    given = table(entry, ("method", "label", "time_limit", *names))
    method = type(method)(**method._settings() | {key: given[key] for key in names if key in given})
    label = text("label", given.get("label", repr(method).removesuffix("()")))
    return label, method, _limit(given)


def _limit(entry: dict[str, Any]) -> float | None:
    limit = entry.get("time_limit")
    return None if limit is None else checks.seconds("time_limit", limit)


def _seeds(value: object) -> Sequence[int]:
    if isinstance(value, Sequence | np.ndarray):
        return integers("seeds", value, 0, checks.MAX_SEED)
    return range(1, checks.integer("seeds", value, 1, _MOST_SEEDS) + 1)
