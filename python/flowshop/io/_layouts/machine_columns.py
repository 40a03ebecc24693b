"""Make one dedicated stage of adjacent stages like "label local" and "label export"."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from flowshop.io._layouts import titles
from flowshop.io._layouts.times import visited
from flowshop.io._named_tables import Labels, Routings, Tables
from flowshop.io._names import key
from flowshop.io._options import Options

_BRACKETED = re.compile(r"(.+?) ?\((.+)\)")
_GAP = re.compile(r"[\s_:/-]+")


def join_machines(tables: Tables, options: Options) -> Tables:
    """Join stages that share a stem and no job. The line is the same; only the names differ."""
    routings = tables.routings
    # A count of machines for each shows that they are meant as stages.
    if isinstance(options.machines, list) and len(options.machines) == len(routings.stage.names):
        return tables
    for split in (_by_brackets, _by_first_word, _by_last_word):
        parts = [split(stage) for stage in routings.stage.names]
        stems = [key(stem) for stem, _ in parts]
        for stem, count in reversed(Counter(stems).items()):
            if count == 1 or titles.is_station_word(stem):
                continue
            start = stems.index(stem)
            adjacent = stems[start : start + count] == [stem] * count
            if adjacent and stem not in map(key, routings.stage.names):
                routings = _joined(routings, start, parts[start : start + count], options)
    return replace(tables, routings=routings)


def _joined(old: Routings, start: int, parts: list[tuple[str, str]], options: Options) -> Routings:
    stem, machines, end = parts[0][0], [machine for _, machine in parts], start + len(parts)
    names, place = old.stage.names, old.stage.codes - start
    inside = (place >= 0) & (place < len(parts))
    visits = inside & visited(old.time, options)
    shared = np.bincount(old.order[visits], minlength=1).max() > 1
    if shared or len(set(machines)) < len(machines) or old.dedicated & {*names[start:end]}:
        return old
    codes = old.stage.codes - place.clip(0, len(parts) - 1)
    machine = old.machine.copy()
    machine[visits] = np.array(machines, object)[place[visits]]
    keep, dedicated = visits | ~inside, old.dedicated | {stem}
    stage = Labels([*names[:start], stem, *names[end:]], codes)
    return replace(old, stage=stage, machine=machine, dedicated=dedicated).only(keep)


def _by_brackets(title: str) -> tuple[str, str]:
    found = _BRACKETED.fullmatch(title[:200])
    return (found[1], found[2]) if found and not titles.unit_of(title) else ("", "")


def _by_first_word(title: str) -> tuple[str, str]:
    stem, *rest = _GAP.split(title, maxsplit=1)
    return (stem, rest[0]) if rest and rest[0] else ("", "")


def _by_last_word(title: str) -> tuple[str, str]:
    stem, machine = _by_first_word(title[::-1])
    return stem[::-1], machine[::-1]
