"""Lay a user's stages out as the stations that the core works with."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import Ints, is_missing, shown
from flowshop._model.times import SKIP
from flowshop.errors import InputError

_MAX_CELLS = 100_000_000

Labels = tuple[Hashable, ...]


class Station(NamedTuple):
    """Identical machines at one stage. ``label`` is None unless they are dedicated."""

    stage: int
    label: Hashable
    machines: int


def lay_out(
    ticks: Ints, counts: Sequence[int], dedicated: Mapping[int, Labels]
) -> tuple[Ints, tuple[Station, ...]]:
    """Spread jobs x stages ticks over stations: one per stage, or per label of a dedicated one."""
    stations: list[Station] = []
    columns: list[int | Ints] = []
    for stage, count in enumerate(counts):
        distinct: list[Hashable] = [None]
        column: int | Ints = len(stations)
        if stage in dedicated:
            distinct, codes = _encode(stage, dedicated[stage], ticks[:, stage])
            column = codes + len(stations)
        columns.append(column)
        stations += [Station(stage, label, count) for label in distinct]
    if len(stations) == len(counts):
        return ticks, tuple(stations)

    jobs = len(ticks)
    if jobs * len(stations) > _MAX_CELLS:
        raise InputError(
            f"dedicated makes {len(stations):,} stations, too many for {jobs:,} jobs; "
            "label each job with its machine, not with a name of its own"
        )
    spread = np.full((jobs, len(stations)), SKIP, np.int64)
    rows = np.arange(jobs)
    for stage, column in enumerate(columns):
        spread[rows, column] = ticks[:, stage]
    spread.flags.writeable = False
    return spread, tuple(stations)


def _encode(stage: int, labels: Labels, ticks: Ints) -> tuple[list[Hashable], Ints]:
    """Number labels by first appearance. Only a job that skips the stage may lack one."""
    try:
        seen = dict.fromkeys(labels)
    except TypeError:
        raise InputError(
            f"dedicated[{stage}] holds a list or the like; give one string or number per job"
        ) from None
    distinct = [label for label in seen if not is_missing(label)]
    code = dict.fromkeys(seen, -1) | {label: k for k, label in enumerate(distinct)}
    codes = np.fromiter(map(code.__getitem__, labels), np.int64, len(labels))
    unlabelled = np.flatnonzero((codes < 0) & (ticks != SKIP))
    if len(unlabelled):
        job = unlabelled[0]
        raise InputError(
            f"dedicated[{stage}][{job}] is {shown(labels[job])}, but job {job} visits stage "
            f"{stage}; give the label of its machine"
        )
    return distinct or [None], np.maximum(codes, 0)


def machine_names(
    stations: Sequence[Station], stages: Sequence[str], given: Mapping[int, Sequence[str]]
) -> list[list[str]]:
    """Name each station's machines, but for those of the stages in `given`.

    A name that is taken gains primes until it is not.
    """
    taken = {name for names in given.values() for name in names}
    names: list[list[str]] = []
    for stage, label, count in stations:
        base = stages[stage] if label is None else f"{stages[stage]} ({label})"
        names.append(list(given.get(stage, ())))
        for unit in range(len(names[-1]) + 1, count + 1):
            name = base if count == 1 else f"{base} #{unit}"
            while name in taken:
                name += "'"
            taken.add(name)
            names[-1].append(name)
    return names
