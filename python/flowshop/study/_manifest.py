"""``study.json``: which study a folder belongs to."""

import json
import warnings
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import Any

from flowshop._common.checks import shown
from flowshop._common.version import __version__
from flowshop._model.instance import tables_of
from flowshop._model.record import to_json
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._atomic import write_atomically
from flowshop.study._plan import Experiment, Plan
from flowshop.study._rows import RUNS
from flowshop.study._sources import MAKESPAN, Given, Source, aims_of

MANIFEST = "study.json"
FORMAT_VERSION = 2
"""Of the whole folder. Version 2 adds columns to ``runs.csv``, for studies that need them."""

_OURS = (RUNS, "report.html", "tables", "figures")
_ELSEWHERE = "choose another folder"


def claim(plan: Plan, out: Path) -> None:
    """Write ``study.json`` in a new folder, or check that an existing one describes this plan."""
    path = out / MANIFEST
    version = FORMAT_VERSION if plan.names_aims else 1
    wanted = {
        "format_version": version,
        "kind": "study",
        "flowshop": __version__,
        "name": plan.name,
        "runs": len(plan),
        "experiments": [_described(experiment) for experiment in plan.experiments],
    }
    text = json.dumps(wanted, indent=2, allow_nan=False) + "\n"
    if not path.exists():
        for name in _OURS:
            if (out / name).exists():
                raise InputError(f"{out}: has {name} but no {MANIFEST} to say whose; {_ELSEWHERE}")
        write_atomically(path, text.encode())
        return

    found = _read(path)
    if found["format_version"] != version:
        difference: str | None = (
            f"its aims differ: it has format_version {found['format_version']}, not {version}"
        )
    else:
        difference = _difference(_experiments(found, path), json.loads(text)["experiments"])
    if difference:
        raise InputError(
            f"{out}: holds a study with a different specification ({difference}); "
            f"{_ELSEWHERE}, or delete this one to start afresh"
        )
    if found.get("flowshop") != __version__:
        warnings.warn(
            f"{out} was begun with flowshop {shown(found.get('flowshop'))} and this is "
            f"{__version__}; the same run may give another result in each",
            stacklevel=2,
        )


def _read(path: Path) -> dict[str, Any]:
    found = _limits.parse_json(path.read_bytes(), str(path))
    if not isinstance(found, dict) or found.get("kind") != "study":
        raise InputError(f"{path}: is not the record of a study; {_ELSEWHERE}")
    if found.get("format_version") not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{path}: has format_version {shown(found.get('format_version'))} and this release "
            f"reads up to {FORMAT_VERSION}; upgrade flowshop or {_ELSEWHERE}"
        )
    return found


def _experiments(found: dict[str, Any], path: Path) -> list[dict[str, Any]]:
    experiments = found.get("experiments")
    if not isinstance(experiments, list) or not all(isinstance(e, dict) for e in experiments):
        raise InputError(f"{path}: its list of experiments is damaged; restore it or {_ELSEWHERE}")
    return experiments


def _difference(found: list[dict[str, Any]], wanted: list[dict[str, Any]]) -> str | None:
    names = [experiment.get("name") for experiment in found]
    if names != [experiment["name"] for experiment in wanted]:
        return f"its experiments are {shown(names)}"
    for old, new in zip(found, wanted, strict=True):
        for key in new:
            if old.get(key) != new[key]:
                hint = ", or an input file has changed" if key == "instances" else ""
                return f"the {key} of {shown(new['name'])} differ{hint}"
    return None


def _described(experiment: Experiment) -> dict[str, Any]:
    return {
        "name": experiment.name,
        **({} if experiment.objectives == [MAKESPAN] else {"aims": experiment.objectives}),
        "instances": {
            "count": len(experiment.instances),
            "sha256": _digest(map(_identity, experiment.instances)),
        },
        "methods": [
            {
                "label": label,
                "method": method._name,
                "settings": method._settings(),
                "time_limit": experiment.limit_of(label),
            }
            for label, method in experiment.methods.items()
        ],
        "seeds": {"count": len(experiment.seeds), "sha256": _digest(map(str, experiment.seeds))},
        "curves": experiment.keep_curve,
    }


def _identity(source: Source) -> str:
    """Identify a generated shop by its name, and any other by its content, whatever its path."""
    if not isinstance(source, Given):
        aims = aims_of(source)
        if source.rules.at_most:
            return json.dumps([source.name, aims, source.rules.at_most])
        return source.name if aims == MAKESPAN else json.dumps([source.name, aims])
    shop, tables = source.shop, tables_of(source.shop)
    # Studies on disk hold a digest of this list, so what version 1 can state keeps this form.
    times = sha256(tables.ticks.astype("<i8").tobytes()).hexdigest()
    stations = [[station.stage, station.machines] for station in tables.stations]
    identity: list[object] = [source.name, shop.jobs, shop.stages, stations, tables.scale, times]
    if later := to_json(shop, later_only=True):
        identity.append(later)
    return json.dumps(identity)


def _digest(lines: Iterable[str]) -> str:
    digest = sha256()
    for line in lines:
        digest.update(f"{line}\n".encode())
    return digest.hexdigest()
