"""Make one stage of neighbours like "label local" and "label export", or "saw" and "or laser"."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from flowshop.errors import InputError
from flowshop.io._layouts import titles
from flowshop.io._layouts.machine_names import common_name
from flowshop.io._layouts.times import visited
from flowshop.io._named_tables import Labels, Routings, Tables
from flowshop.io._names import LONGEST_TITLE, key, listing, option
from flowshop.io._options import Options

_BRACKETED = re.compile(r"(.+?) ?\((.+)\)")
_OR = "or "
_GAP = re.compile(r"[\s_:/-]+")


def join_machines(tables: Tables, options: Options) -> Tables:
    """Join alternatives, and stages that share a stem and no job, which changes only names."""
    routings = _with_alternatives(tables.routings, options)
    # A count of machines for each shows that they are meant as stages.
    if isinstance(options.machines, list) and len(options.machines) == len(routings.stage.names):
        return replace(tables, routings=routings)
    for split in (_by_brackets, _by_first_word, _by_last_word):
        parts = [split(stage) for stage in routings.stage.names]
        stems = [key(stem) for stem, _ in parts]
        for stem, count in reversed(Counter(stems).items()):
            if count == 1 or titles.is_station_word(stem):
                continue
            start = stems.index(stem)
            adjacent = stems[start : start + count] == [stem] * count
            if adjacent and stem not in map(key, routings.stage.names):
                machines = [machine for _, machine in parts[start : start + count]]
                if _share_no_job(routings, start, machines, options):
                    name = parts[start][0]
                    routings = _joined(routings, start, name, machines, options)
                    routings = replace(routings, dedicated=routings.dedicated | {name})
    return replace(tables, routings=routings)


def _with_alternatives(routings: Routings, options: Options) -> Routings:
    """A title that begins with "or" makes its machine an alternative to the one before."""
    names = routings.stage.names
    starts = [k for k, name in enumerate(names) if k == 0 or not name.startswith(_OR)]
    for start, end in reversed(list(pairwise([*starts, len(names)]))):
        if end - start == 1:
            continue
        if (routings.dedicated | routings.alternatives) & {*names[start:end]}:
            raise InputError(
                f"{listing(names[start:end])} are alternatives, so no type can pick a machine "
                f"there; name the type's stage with {option('dedicated_stage')}"
            )
        machines = [name.removeprefix(_OR).strip() for name in names[start:end]]
        if len(set(machines)) < len(machines):
            raise InputError(f"{listing(names[start:end])} name one machine twice; rename one")
        name = common_name(machines)
        name = " or ".join(machines) if name in routings.stage.names else name
        routings = _joined(routings, start, name, machines, options)
        routings = replace(routings, alternatives=routings.alternatives | {name})
    return routings


def _share_no_job(old: Routings, start: int, machines: list[str], options: Options) -> bool:
    end = start + len(machines)
    visits = (old.stage.codes >= start) & (old.stage.codes < end) & visited(old.time, options)
    shared = np.bincount(old.order[visits], minlength=1).max() > 1
    taken = (old.dedicated | old.alternatives) & {*old.stage.names[start:end]}
    return not (shared or taken) and len(set(machines)) == len(machines)


def _joined(
    old: Routings, start: int, name: str, machines: list[str], options: Options
) -> Routings:
    """Make the stages from ``start`` on the ``machines`` of one stage."""
    names, place, end = old.stage.names, old.stage.codes - start, start + len(machines)
    inside = (place >= 0) & (place < len(machines))
    visits = inside & visited(old.time, options)
    codes = old.stage.codes - place.clip(0, len(machines) - 1)
    machine = old.machine.copy()
    machine[visits] = np.array(machines, object)[place[visits]]
    stage = Labels([*names[:start], name, *names[end:]], codes)
    return replace(old, stage=stage, machine=machine).only(visits | ~inside)


def _by_brackets(title: str) -> tuple[str, str]:
    found = _BRACKETED.fullmatch(title[:LONGEST_TITLE])
    return (found[1], found[2]) if found and not titles.unit_of(title) else ("", "")


def _by_first_word(title: str) -> tuple[str, str]:
    stem, *rest = _GAP.split(title, maxsplit=1)
    return (stem, rest[0]) if rest and rest[0] else ("", "")


def _by_last_word(title: str) -> tuple[str, str]:
    stem, machine = _by_first_word(title[::-1])
    return stem[::-1], machine[::-1]
