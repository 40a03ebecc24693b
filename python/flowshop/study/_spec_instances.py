"""The ``instances`` of a specification."""

import glob
import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import fields
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from flowshop._common import checks
from flowshop._model.instance import Instance
from flowshop._solver import generators
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._account import warn_of_doubts
from flowshop.io._options import Options
from flowshop.io._read import _pick, _read_file
from flowshop.study._plan import MAKESPAN, Aimed, Generated, Given, Source, Taillard
from flowshop.study._spec_tables import distinct, integers, several, table, text, within

_MOST = 1_000_000
_CLASS_KEYS = ("class", "jobs", "count", "first_seed")
_TAILLARD_KEYS = ("jobs", "stages", "count", "first_seed")
_FILE_KEYS = ("files", "instance", *(option.name for option in fields(Options)))

# With the longer name that a shop takes if it shares its own.
_Found = list[tuple[Source, str]]


def read_instances(entries: object, base: Path, objective: object) -> list[Source]:
    """Paths count from ``base``. An ``objective`` holds for each entry that has none of its own."""
    found: _Found = []
    for number, entry in enumerate(several("instances", entries), 1):
        with within(f"instances, entry {number}"):
            rest, aims = _split_objective(entry, objective)
            shops = _entry(rest, number, base)
            found += shops if aims is None else _with_objective(shops, aims)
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


def _split_objective(entry: object, default: object) -> tuple[object, object]:
    if not isinstance(entry, Mapping):
        return entry, default
    rest = dict(entry)
    return rest, rest.pop("objective", default)


def _with_objective(found: _Found, objective: Any) -> _Found:
    aimed: _Found = []
    aims = None
    for source, longer in found:
        with within(source.name):
            if isinstance(source, Given):
                source = Given(source.name, source.shop.replace(objective=objective))
            elif not isinstance(source, Aimed):
                # Generated shops state times alone, so the smallest shop can check their aims.
                aims = aims or Instance([[1]], objective=objective).objective
                source = source if aims == MAKESPAN else Aimed(source, aims)
        aimed.append((source, longer))
    return aimed


def _entry(entry: object, number: int, base: Path) -> _Found:
    if isinstance(entry, Instance):
        name = text("name", entry.name or f"shop {number}")
        return [(Given(name, entry), f"{name} #{number}")]
    if isinstance(entry, str | os.PathLike):
        entry = {"files": entry}
    if isinstance(entry, Mapping):
        if "files" in entry:
            return _from_files(table(entry, _FILE_KEYS), base)
        if "class" in entry:
            return _of_classes(table(entry, _CLASS_KEYS))
        if "stages" in entry:
            return _of_taillard(table(entry, _TAILLARD_KEYS))
    table(entry, dict.fromkeys(_CLASS_KEYS + _TAILLARD_KEYS + _FILE_KEYS))
    raise InputError("names no shop; give files, or class and jobs, or jobs and stages")


def _of_classes(entry: dict[str, Any]) -> _Found:
    classes = integers("class", entry["class"], 1, 5)
    jobs = integers("jobs", entry.get("jobs"), 1, _limits.MAX_JOBS)
    seeds = _seeds(entry, 0, checks.MAX_SEED, classes, jobs)
    return [(Generated(*cell), "") for cell in product(classes, jobs, seeds)]


def _of_taillard(entry: dict[str, Any]) -> _Found:
    stages = integers("stages", entry["stages"], 1, _limits.MAX_STAGES)
    jobs = integers("jobs", entry.get("jobs"), 1, generators._MAX_TAILLARD_TIMES // max(stages))
    seeds = _seeds(entry, 1, generators._MODULUS - 1, jobs, stages)
    return [(Taillard(*cell), "") for cell in product(jobs, stages, seeds)]


def _seeds(entry: dict[str, Any], low: int, high: int, *sizes: list[int]) -> range:
    count = checks.integer("count", entry.get("count", 1), 1, _MOST)
    _limits.check(count * prod(map(len, sizes)), _MOST, "instances")
    first = checks.integer("first_seed", entry.get("first_seed", 1), low, high - count + 1)
    return range(first, first + count)


def _from_files(entry: dict[str, Any], base: Path) -> _Found:
    patterns, wanted = several("files", entry.pop("files")), entry.pop("instance", None)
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
            found.append((Given(text("name", shop.name or longer), shop), longer))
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
