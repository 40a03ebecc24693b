"""Our JSON documents: their kinds and version, and an instance as one."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop._common.checks import flag, shown
from flowshop._model.instance import Instance
from flowshop._model.stations import _is_missing
from flowshop._model.times import SKIP
from flowshop.errors import InputError

FORMAT_VERSION = 1
INSTANCE = "flowshop-instance"
RESULT = "flowshop-result"

_KEYS = ("name", "stages", "machines", "jobs", "times", "dedicated", "zero_skips", "zero_visits")
_WANTED: dict[type, str] = {dict: "an object", list: "a list", str: "a string"}


def instance_document(instance: Instance) -> dict[str, Any]:
    """Describe an instance in JSON's types. Its keys are the arguments of `Instance`."""
    document = {
        "format": INSTANCE,
        "format_version": FORMAT_VERSION,
        "name": instance.name,
        "stages": instance.stages,
        "machines": instance.machines,
        "jobs": instance.jobs,
        "dedicated": {
            instance.stages[stage]: _plain_labels(instance.stages[stage], labels)
            for stage, labels in instance.dedicated.items()
        },
        "zero_skips": instance.zero_skips,
        "times": times_or_none(instance),
    }
    if instance.zero_skips and (instance._ticks == 0).any():
        # A time too small for six decimal places was rounded to zero, and is still a visit.
        document["zero_visits"] = True
    return document


def skipped(instance: Instance) -> NDArray[np.bool_]:
    """Whether each job skips each stage."""
    firsts = np.searchsorted([s.stage for s in instance._stations], range(instance.num_stages))
    return np.asarray(np.maximum.reduceat(instance._ticks, firsts, axis=1) == SKIP)


def times_or_none(instance: Instance) -> list[list[float | None]]:
    """The times, jobs x stages, with None for a skipped stage."""
    cells = instance.times.astype(object)
    cells[skipped(instance)] = None
    rows: list[list[float | None]] = cells.tolist()
    return rows


def instance_from_document(document: object) -> Instance:
    """Make the instance that an instance or result document describes."""
    if kind_of(document) == INSTANCE:
        return _instance(document)
    document = field(document, "instance", dict)
    with located("instance"):
        if kind_of(document) != INSTANCE:
            raise InputError(f'format is not "{INSTANCE}"; write the file again')
        return _instance(document)


def kind_of(document: object) -> str:
    """Check the version, and say whether this is an `INSTANCE` or a `RESULT`."""
    if not isinstance(document, dict) or "format_version" not in document:
        raise InputError("has no format_version; give a JSON file that flowshop wrote")
    version = document["format_version"]
    if type(version) is not int or version < 1:
        raise InputError(f"format_version is {shown(version)}; give {FORMAT_VERSION}")
    if version > FORMAT_VERSION:
        raise InputError(
            f"was written by a newer flowshop (format_version {shown(version)}, and this one "
            f"reads up to {FORMAT_VERSION}); upgrade flowshop from where you got it"
        )
    kind = document.get("format")
    if kind not in (INSTANCE, RESULT):
        raise InputError(f'format is {shown(kind)}; give "{INSTANCE}" or "{RESULT}"')
    return str(kind)


def field(document: Any, key: str, kind: type = object) -> Any:
    """Return a value that must be there, and be a `kind`."""
    if not isinstance(document, dict):
        raise InputError(f'is {shown(document)}; give an object with "{key}"')
    if key not in document:
        raise InputError(f'"{key}" is missing; add it, or write the file again')
    if not isinstance(document[key], kind):
        raise InputError(f"{key} is {shown(document[key])}; give {_WANTED[kind]}")
    return document[key]


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a place in front of any complaint."""
    try:
        yield
    except InputError as error:
        if not place:
            raise
        raise InputError(f"{place}: {error}") from None


def _instance(document: Any) -> Instance:
    given = {key: value for key, value in document.items() if value is not None}
    # Ignoring a mistyped key, such as "machine", would quietly give another shop.
    for key in sorted(given.keys() - {"format", "format_version", *_KEYS}):
        raise InputError(f"{shown(key)} is not a known key; use {', '.join(_KEYS)}")
    stages = _names(given, "stages")
    zero_skips = flag("zero_skips", given.get("zero_skips", True))
    zero_visits = flag("zero_visits", given.get("zero_visits", False))
    instance = Instance(
        _times(field(given, "times", list)),
        dedicated=_dedicated(field(given, "dedicated", dict), stages)
        if "dedicated" in given
        else None,
        machines=given.get("machines"),
        jobs=_names(given, "jobs"),
        stages=stages,
        zero_skips=zero_skips and not zero_visits,
        name=given.get("name"),
    )
    instance._zero_skips = zero_skips
    return instance


def _times(rows: list[Any]) -> list[Any]:
    # NumPy would take true for 1 in a row of numbers.
    for job, row in enumerate(rows):
        if isinstance(row, list) and bool in map(type, row):
            raise InputError(f"times[{job}] holds true or false; give numbers, or null to skip")
    return rows


def _names(document: dict[str, Any], key: str) -> list[str] | None:
    if key not in document:
        return None
    names: list[str] = field(document, key, list)
    for index, name in enumerate(names):
        if type(name) not in (str, int):
            raise InputError(f"{key}[{index}] is {shown(name)}; give a string")
    return list(map(str, names))


def _dedicated(by_name: Mapping[str, Any], stages: list[str] | None) -> dict[int, list[Hashable]]:
    index = {name: stage for stage, name in enumerate(stages or ())}
    for name in by_name:
        if name not in index:
            raise InputError(f'dedicated names {shown(name)}; give a name that is in "stages"')
    with located("dedicated"):
        return {index[name]: list(map(_hashable, field(by_name, name, list))) for name in by_name}


def _hashable(label: Any) -> Any:
    return tuple(map(_hashable, label)) if isinstance(label, list) else label


def _plain_labels(stage: str, labels: tuple[Hashable, ...]) -> list[Hashable]:
    plain = {label: _plain_label(label) for label in dict.fromkeys(labels)}
    named = [label for label in plain.values() if label is not None]
    if len(set(named)) < len(named):
        raise InputError(
            f"two machines of stage {shown(stage)} have labels that read alike; "
            "label them with distinct strings or numbers"
        )
    return [plain[label] for label in labels]


def _plain_label(label: Hashable) -> Hashable:
    """The label itself where JSON has its type, and otherwise the text in its machine's name."""
    if not isinstance(label, str) and _is_missing(label):
        return None
    value = label.item() if isinstance(label, np.generic) else label
    return value if _fits_json(value) and f"{value}" == f"{label}" else f"{label}"


def _fits_json(value: Any) -> bool:
    if type(value) is tuple:
        return all(map(_fits_json, value))
    return (
        value is None
        or type(value) in (str, int, bool)
        or (type(value) is float and isfinite(value))
    )
