"""Read a cell such as "O1|O2" as a choice of machines."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from flowshop.io import _limits
from flowshop.io._layouts.machine_names import common_name, stem_of
from flowshop.io._named_tables import Labels, Routings
from flowshop.io._names import LIST_SEPARATOR, key
from flowshop.io._values import looks_like_time

_MOST_LABELS = 5000


def _parts(label: str) -> list[str]:
    parts = [part.strip(" '\"") for part in LIST_SEPARATOR.split(label.strip("[]{}"))]
    return list(dict.fromkeys(filter(None, parts)))


def may_be_list(label: str) -> bool:
    return len(_parts(label)) > 1 and not looks_like_time(label)


def lists_among(labels: Iterable[str]) -> dict[str, list[str]]:
    """The machines of each label, if any label is plainly a list. "Wash/Dry" alone is a name."""
    split = {label: _parts(label) for label in labels if label}
    if len(split) > _MOST_LABELS:
        return {}
    for label in split:
        words = label.split()
        if len(words) > 1 and all(word in split for word in words):
            split[label] = list(dict.fromkeys(words))
    # A machine stands alone or anywhere in a list. The halves of "red/large" keep their places.
    places: dict[str, set[int]] = {}
    for parts in split.values():
        for place, part in enumerate(parts):
            places.setdefault(key(part), set()).add(place if len(parts) > 1 else -1)

    def is_plain(label: str, parts: list[str]) -> bool:
        stems, moving = set(map(stem_of, parts)), [len(places[key(part)]) > 1 for part in parts]
        if looks_like_time(label):  # Such as the size 1,5.
            return all(moving)
        return "|" in label or ";" in label or any(moving) or (len(stems) == 1 and "" not in stems)

    if not any(len(parts) > 1 and is_plain(label, parts) for label, parts in split.items()):
        return {}
    spelled: dict[str, str] = {}
    return {
        label: list(dict.fromkeys(spelled.setdefault(key(p), p) for p in parts or [label]))
        for label, parts in split.items()
    }


def stages_of(machines: Labels, lists: dict[str, list[str]]) -> Labels:
    """Where no column names the stages, machines that share a list form one."""
    group: dict[str, list[str]] = {}
    for parts in lists.values():
        joined = list(dict.fromkeys(m for part in parts for m in group.get(part, [part])))
        group |= dict.fromkeys(joined, joined)
    names = [common_name(group[lists[name][0]]) if name else "" for name in machines.names]
    homes = [tuple(group[lists[name][0]]) if name else () for name in machines.names]
    code = {home: k for k, home in enumerate(dict.fromkeys(homes))}
    stages = list(dict(zip(homes, names, strict=True)).values())
    stages = [
        " or ".join(home) if stages.count(name) > 1 else name
        for home, name in zip(code, stages, strict=True)
    ]
    return Labels(stages, np.array([code[home] for home in homes])[machines.codes])


def with_lists_split(routings: Routings) -> Routings:
    """Give a job a row for each machine in its list."""
    for stage, name in enumerate(routings.stage.names):
        if name not in routings.dedicated | routings.alternatives:
            continue
        here = routings.stage.codes == stage
        if lists := lists_among(dict.fromkeys(routings.machine[here].tolist())):
            _limits.check(len(lists), _limits.MAX_STAGES, "lists of machines", "use fewer")
            cells = zip(routings.machine.tolist(), here.tolist(), strict=True)
            own: list[Sequence[str | None]] = [lists.get(m, [m]) if at else [m] for m, at in cells]
            routings = replace(
                routings.only(np.repeat(np.arange(len(own)), list(map(len, own)))),
                machine=np.array([machine for machines in own for machine in machines], object),
                dedicated=routings.dedicated - {name},
                alternatives=routings.alternatives | {name},
            )
    return routings
