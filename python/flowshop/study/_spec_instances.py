"""The ``instances`` of a specification."""

import glob
import os
from collections import Counter
from collections.abc import Mapping, Sized
from dataclasses import fields
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from flowshop._common import checks
from flowshop._model.instance import Instance
from flowshop._solver import generators
from flowshop._solver.drawn_rules import OPTIONS, DrawnRules
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._account import warn_of_doubts
from flowshop.io._options import Options
from flowshop.io._read import _pick, _read_file
from flowshop.study._sources import Generated, Given, Source, Taillard
from flowshop.study._spec_tables import distinct, integers, several, table, text, within

_MOST = 1_000_000
_AIM_KEYS = ("objective", "at_most")
_DRAWN_KEYS = ("count", "first_seed", *OPTIONS, *_AIM_KEYS)
_CLASS_KEYS = ("class", "jobs", *_DRAWN_KEYS)
_TAILLARD_KEYS = ("jobs", "stages", *_DRAWN_KEYS)
_FILE_KEYS = ("files", "instance", *(option.name for option in fields(Options)))

_Found = list[tuple[Source, str]]
"""Shops, each with the longer name that it takes if another has the same name."""


def read_instances(entries: object, base: Path, shared: Mapping[str, Any]) -> list[Source]:
    """Return the shops that the entries name, each with a name of its own.

    Paths count from `base`. The `shared` objective and limits hold for each entry that has none of
    its own.
    """
    aims = {key: shared.get(key) for key in _AIM_KEYS}
    found: _Found = []
    for number, entry in enumerate(several("instances", entries), 1):
        with within(f"instances, entry {number}"):
            found += _entry(entry, number, base, aims)
            _limits.check(len(found), _MOST, "instances")
    uses = Counter(source.name for source, _ in found)
    sources = [
        Given(text("name", longer), source.shop)
        if isinstance(source, Given) and uses[source.name] > 1
        else source
        for source, longer in found
    ]
    distinct("instances", [source.name for source in sources], "give each once")
    return sources


def _entry(entry: object, number: int, base: Path, aims: dict[str, Any]) -> _Found:
    if isinstance(entry, Instance):
        name = text("name", entry.name or f"shop {number}")
        return [(_given(name, entry, aims), f"{name} #{number}")]
    if isinstance(entry, str | os.PathLike):
        entry = {"files": entry}
    if isinstance(entry, Mapping):
        entry = {**aims, **entry}
        if "files" in entry:
            return _from_files(table(entry, _FILE_KEYS), base)
        if "class" in entry:
            return _of_classes(table(entry, _CLASS_KEYS))
        if "stages" in entry:
            return _of_taillard(table(entry, _TAILLARD_KEYS))
    table(entry, dict.fromkeys(_CLASS_KEYS + _TAILLARD_KEYS + _FILE_KEYS))
    raise InputError("names no shop; give files, or class and jobs, or jobs and stages")


def _given(name: str, shop: Instance, aims: dict[str, Any]) -> Given:
    changes = {key: value for key, value in aims.items() if value is not None and value != {}}
    with within(name):
        return Given(name, shop.replace(**changes) if changes else shop)


def _of_classes(entry: dict[str, Any]) -> _Found:
    classes = integers("class", entry["class"], 1, 5)
    jobs = integers("jobs", entry.get("jobs"), 1, _limits.MAX_JOBS)
    rules = _rules(entry, max(jobs), Generated.stages)
    seeds = _seeds(entry, 0, checks.MAX_SEED, classes, jobs, rules)
    cells = product(classes, jobs, rules, seeds)
    return [(Generated(kind, n, seed, drawn), "") for kind, n, drawn, seed in cells]


def _of_taillard(entry: dict[str, Any]) -> _Found:
    stages = integers("stages", entry["stages"], 1, _limits.MAX_STAGES)
    jobs = integers("jobs", entry.get("jobs"), 1, generators.MAX_TAILLARD_TIMES // max(stages))
    rules = _rules(entry, max(jobs), max(stages))
    seeds = _seeds(entry, 1, generators.MAX_TAILLARD_SEED, jobs, stages, rules)
    cells = product(jobs, stages, rules, seeds)
    return [(Taillard(n, m, seed, drawn), "") for n, m, drawn, seed in cells]


def _rules(entry: dict[str, Any], jobs: int, stages: int) -> list[DrawnRules]:
    """Return every combination of an entry's options for rules, checked for its largest shop."""
    options = [[None] if entry.get(key) is None else several(key, entry[key]) for key in OPTIONS]
    _limits.check(prod(map(len, options)), _MOST, "instances")
    objective = "makespan" if entry["objective"] is None else entry["objective"]
    found = []
    for factor, spread, share, families in product(*options):
        found.append(
            DrawnRules.checked(factor, spread, share, families, objective, entry["at_most"])
        )
        found[-1].check_size(jobs, stages)
    return found


def _seeds(entry: dict[str, Any], low: int, high: int, *lists: Sized) -> range:
    """Return the seeds of an entry that draws ``count`` shops for each combination of `lists`."""
    count = checks.integer("count", entry.get("count", 1), 1, _MOST)
    _limits.check(count * prod(map(len, lists)), _MOST, "instances")
    first = checks.integer("first_seed", entry.get("first_seed", 1), low, high - count + 1)
    return range(first, first + count)


def _from_files(entry: dict[str, Any], base: Path) -> _Found:
    patterns, wanted = several("files", entry.pop("files")), entry.pop("instance", None)
    aims = {key: entry.pop(key) for key in _AIM_KEYS}
    options = Options.checked(**entry)
    found: _Found = []
    for name in (name for pattern in patterns for name in _matches(pattern, base)):
        shops, notes = _read_file(base / name, options)
        warn_of_doubts(notes, str(base / name), stacklevel=1)
        if wanted is not None:
            with within(str(base / name)):
                shops = [_pick(shops, one) for one in several("instance", wanted)]
        for number, shop in enumerate(shops, 1):
            longer = name if len(shops) == 1 else f"{name} #{number}"
            found.append((_given(text("name", shop.name or longer), shop, aims), longer))
    return found


def _matches(pattern: object, base: Path) -> list[str]:
    if not isinstance(pattern, str | os.PathLike) or "\0" in os.fsdecode(pattern):
        raise InputError(f"files has {checks.shown(pattern)}; give a file's name or a pattern")
    name = os.fsdecode(pattern)
    names = (
        [name] if os.path.isfile(base / name) else glob.glob(name, root_dir=base, recursive=True)
    )
    if files := sorted(Path(one).as_posix() for one in names if os.path.isfile(base / one)):
        return files
    raise InputError(f"no file matches {base / name}; check the path")
