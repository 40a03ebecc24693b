"""The kinds of field that a shop has: how each is checked, compared and kept in JSON."""

from collections.abc import Hashable, Mapping
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop._common.checks import flag, integer, is_missing, listed, shown
from flowshop._common.documents import located, required
from flowshop._model.job_times import job_times
from flowshop._model.record import Field
from flowshop._model.stations import Labels
from flowshop._model.times import Times
from flowshop.errors import InputError

MAX_MACHINES = 10_000


class Text(Field[str | None]):
    """A string, or None."""

    def check(self, value: Any, record: Any) -> str:
        if not isinstance(value, str):
            raise InputError(f"{self.name} is {shown(value)}; give a string")
        return value

    def hashed(self, record: Any) -> object:
        return self.stored(record)


class Flag(Field[bool]):
    """True or False."""

    def check(self, value: Any, record: Any) -> bool:
        return flag(self.name, value)


class Names(Field[tuple[str, ...]]):
    """A distinct name `per` "job" or "stage". By default, `prefix` and a number from 1."""

    def __init__(self, per: str, prefix: str) -> None:
        super().__init__()
        self.per, self.prefix = per, prefix

    def _count(self, shop: Any) -> int:
        count: int = shop.num_jobs if self.per == "job" else shop.num_stages
        return count

    def check(self, value: Any, record: Any) -> tuple[str, ...]:
        names = tuple(map(str, listed(self.name, value, self._count(record), self.per)))
        if len(set(names)) < len(names):
            first: dict[str, int] = {}
            for index, name in enumerate(names):
                if first.setdefault(name, index) != index:
                    raise InputError(
                        f"{self.name}[{first[name]}] and {self.name}[{index}] are both "
                        f"{shown(name)}; give each {self.per} a name of its own"
                    )
        return names

    def public(self, record: Any) -> tuple[str, ...]:
        numbers = range(1, self._count(record) + 1)
        return self.stored(record) or tuple(f"{self.prefix}{number}" for number in numbers)

    def same(self, record: Any, other: Any) -> bool:
        return self.__get__(record) == self.__get__(other)

    def from_json(self, document: Mapping[str, Any]) -> list[str] | None:
        if self.name not in document:
            return None
        names = required(document, self.name, list)
        for index, name in enumerate(names):
            if type(name) not in (str, int):
                raise InputError(f"{self.name}[{index}] is {shown(name)}; give a string")
        return list(map(str, names))


class MachineCounts(Field[tuple[int, ...]]):
    """A number of machines per stage. By default, one."""

    def check(self, value: Any, record: Any) -> tuple[int, ...]:
        counts = enumerate(listed(self.name, value, record.num_stages, "stage"))
        return tuple(integer(f"{self.name}[{k}]", n, 1, MAX_MACHINES) for k, n in counts)

    def public(self, record: Any) -> tuple[int, ...]:
        counts: tuple[int, ...] = self.stored(record) or (1,) * record.num_stages
        return counts

    def same(self, record: Any, other: Any) -> bool:
        return self.__get__(record) == self.__get__(other)


class JobTimes(Field[NDArray[Any]]):
    """The processing times, jobs x stages. They are stored as `Times`."""

    extra_keys = ("zero_visits",)

    def check(self, value: Any, record: Any) -> object:
        return value  # The shop has checked them first, since they give its size.

    def public(self, record: Any) -> NDArray[Any]:
        ticks, scale = self.stored(record).ticks.clip(min=0), self.stored(record).scale
        times: NDArray[Any] = ticks if scale == 1 else ticks / scale
        times.flags.writeable = False
        return times

    def hashed(self, record: Any) -> object:
        return self.stored(record)

    def to_json(self, record: Any) -> dict[str, Any]:
        times: Times = self.stored(record)
        document: dict[str, Any] = {self.name: times.tolist()}
        if record.zero_skips and (times.ticks == 0).any():
            # A time too small for six decimal places was rounded to zero, and is still a visit.
            document["zero_visits"] = True
        return document

    def from_json(self, document: Mapping[str, Any]) -> object:
        zero_visits = flag("zero_visits", document.get("zero_visits", False))
        rows = required(document, self.name, list)
        for job, row in enumerate(rows):
            # NumPy would take true for 1 in a row of numbers.
            if isinstance(row, list) and bool in map(type, row):
                raise InputError(f"times[{job}] holds true or false; give numbers, or null to skip")
        return job_times(rows, False, 1) if zero_visits and rows else rows


class DedicatedLabels(Field[dict[int, Labels]]):
    """For some stages, the label of each job's machine. JSON has the stages by name."""

    def __get__(self, record: Any, owner: type | None = None) -> dict[int, Labels]:
        # A new dict each time, so that no caller can change the shop.
        return super().__get__(None) if record is None else dict(self.stored(record) or ())

    def check(self, value: Any, record: Any) -> dict[int, Labels]:
        if not isinstance(value, Mapping):
            raise InputError(
                f"dedicated is {shown(value)}; give a dict from a stage's index to a label per job"
            )
        labels = {}
        for key, values in value.items():
            stage = integer("a stage index in dedicated", key, 0, record.num_stages - 1)
            labels[stage] = tuple(listed(f"dedicated[{stage}]", values, record.num_jobs, "job"))
        return dict(sorted(labels.items()))

    def same(self, record: Any, other: Any) -> bool:
        # Labels count through the stations that they make, as a job that skips needs none.
        ours, theirs = record._tables, other._tables
        return bool(ours.stations == theirs.stations and np.array_equal(ours.ticks, theirs.ticks))

    def to_json(self, record: Any) -> dict[str, Any]:
        by_name = {record.stages[stage]: labels for stage, labels in self.__get__(record).items()}
        return {self.name: {name: _json_labels(name, labels) for name, labels in by_name.items()}}

    def from_json(self, document: Mapping[str, Any]) -> dict[int, list[Hashable]] | None:
        if self.name not in document:
            return None
        by_name = required(document, self.name, dict)
        index = {str(name): stage for stage, name in enumerate(document.get("stages", ()))}
        for name in by_name:
            if name not in index:
                raise InputError(f'dedicated names {shown(name)}; give a name that is in "stages"')
        with located(self.name):
            return {index[k]: list(map(_hashable, required(by_name, k, list))) for k in by_name}


def _hashable(label: Any) -> Any:
    return tuple(map(_hashable, label)) if isinstance(label, list) else label


def _json_labels(stage: str, labels: Labels) -> list[Hashable]:
    plain = {label: _json_label(label) for label in dict.fromkeys(labels)}
    named = [label for label in plain.values() if label is not None]
    if len(set(named)) < len(named):
        raise InputError(
            f"two machines of stage {shown(stage)} have labels that read alike; "
            "label them with distinct strings or numbers"
        )
    return [plain[label] for label in labels]


def _json_label(label: Hashable) -> Hashable:
    """Return the label where JSON has its type, and otherwise the text in its machine's name."""
    if not isinstance(label, str) and is_missing(label):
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
