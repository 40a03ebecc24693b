"""A stage's changeovers, in each of the forms in which a user may give them."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Number
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from flowshop._common.checks import Ints, is_missing, shape_of, shown
from flowshop._model.amounts import Amounts, exact_amounts
from flowshop._model.record import Field, Record
from flowshop._model.ticks import Place
from flowshop._model.times import Times
from flowshop.errors import InputError

_PLACE = Place("changeovers", none="no changeover")
_FORMS = "give one number, a dict by (from, to) family, a labelled frame or a jobs x jobs table"


class ByFamily(NamedTuple):
    """Changeovers for some pairs of families. A row of `pairs` has two indices into `names`."""

    names: tuple[str, ...]
    pairs: Ints
    times: Amounts

    def to_dict(self) -> dict[tuple[str, str], float]:
        """Return the time of each listed pair, in the user's unit."""
        listed = zip(self.pairs.tolist(), self.times.tolist(), strict=True)
        return {(self.names[old], self.names[new]): time for (old, new), time in listed}


class Changeovers(Field[Any]):
    """Stored as `ByFamily`, or as `Amounts`: one number, or jobs x jobs."""

    def check(self, value: Any, record: Any) -> ByFamily | Amounts:
        if isinstance(value, ByFamily):
            return value
        if isinstance(value, Mapping):
            return _from_dict(value)
        if hasattr(value, "columns"):
            return _from_frame(value)
        if not isinstance(value, Amounts | Number | list | tuple | np.ndarray):
            raise InputError(f"changeovers is {shown(value)}; {_FORMS}")
        times = exact_amounts(_PLACE, value)
        if times.ticks.shape not in ((), times.ticks.shape[:1] * 2):
            raise InputError(f"changeovers is not a square table{shape_of(times.ticks)}; {_FORMS}")
        return times

    def public(self, record: Any) -> Any:
        value = self.stored(record)
        if isinstance(value, ByFamily):
            return MappingProxyType(value.to_dict())
        if value is None or value.ticks.ndim == 0:
            return value and value.tolist()
        table = value.ticks / value.scale if value.scale > 1 else value.ticks.copy()
        table.flags.writeable = False
        return table

    def is_idle(self, value: Any) -> bool:
        return (value.times if isinstance(value, ByFamily) else value).are_all(0)

    def same(self, record: Any, other: Any) -> bool:
        return bool(_comparable(self.stated(record)) == _comparable(self.stated(other)))

    def parts(self, record: Any) -> Iterable[tuple[str, Record | Times]]:
        value = self.stored(record)
        return [(self.name, value.times if isinstance(value, ByFamily) else value)]

    def to_json(self, record: Any) -> dict[str, Any]:
        value = self.stored(record)
        if isinstance(value, Amounts):
            return {self.name: value.tolist()}
        nested: dict[str, dict[str, float]] = {}
        for (old, new), time in value.to_dict().items():
            nested.setdefault(old, {})[new] = time
        return {self.name: nested}

    def from_json(self, document: Mapping[str, Any]) -> object:
        value = document.get(self.name)
        if not isinstance(value, dict):
            return value
        for old, row in value.items():
            if not isinstance(row, dict):
                raise InputError(
                    f"changeovers[{shown(old)}] is {shown(row)}; "
                    "give an object with a time for each next family"
                )
        return {(old, new): time for old, row in value.items() for new, time in row.items()}


def family_name(place: str, label: Any) -> str:
    """Return a family as text, so that 7, 7.0 and "7" are one, as in a table's rows and titles."""
    if isinstance(label, list | dict | set | np.ndarray) or is_missing(label):
        raise InputError(f"{place} is {shown(label)}; give a family's name or number")
    if isinstance(label, float | np.floating) and float(label).is_integer():
        label = int(label)
    return str(label)


def _comparable(value: object) -> object:
    if isinstance(value, ByFamily):
        return {pair: time for pair, time in value.to_dict().items() if time}
    return value


def _from_dict(times: Mapping[Any, Any]) -> ByFamily:
    codes: dict[str, int] = {}
    pairs: dict[tuple[int, ...], object] = {}
    for key in times:
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(
                f"changeovers has the key {shown(key)}; give pairs of families, "
                "as in {('white', 'black'): 5}"
            )
        names = [family_name("a family in changeovers", label) for label in key]
        pair = tuple(codes.setdefault(name, len(codes)) for name in names)
        if pairs.setdefault(pair, key) is not key:
            raise InputError(
                f"changeovers has both {shown(pairs[pair])} and {shown(key)}; give each pair once"
            )
    return _by_family(tuple(codes), np.array(list(pairs), np.int64), list(times.values()))


def _from_frame(frame: Any) -> ByFamily:
    """Read a pandas or Polars frame, with a row for each earlier family. Blanks take no time."""
    if not hasattr(frame, "to_numpy"):
        raise InputError(f"changeovers is a {type(frame).__name__}; {_FORMS}")
    titles = list(frame.columns)
    _distinct("column", titles)
    columns = [frame[title].to_list() for title in titles]
    rows = list(getattr(frame, "index", range(len(frame))))
    named_index = getattr(getattr(frame, "index", None), "name", None) is not None
    numbered = rows == list(range(len(rows))) and not named_index
    if numbered and not all(isinstance(title, Number) for title in titles):
        if len(titles) == len(rows) + 1 or any(isinstance(cell, str) for cell in columns[0]):
            rows, titles, columns = columns[0], titles[1:], columns[1:]
        elif len(titles) == len(rows):
            rows = titles
        else:
            raise InputError(
                "changeovers has rows without names; put the families in its first column"
            )
    earlier, later = _distinct("row", rows), _distinct("column", titles)
    codes = {name: code for code, name in enumerate(dict.fromkeys(earlier + later))}
    grid = np.meshgrid([codes[name] for name in earlier], [codes[name] for name in later])
    times = [None if is_missing(cell) else cell for column in columns for cell in column]
    return _by_family(tuple(codes), np.stack(grid, axis=-1).astype(np.int64), times)


def _distinct(what: str, labels: Sequence[object]) -> list[str]:
    names: dict[str, None] = {}
    for index, label in enumerate(labels):
        name = family_name(f"the name of {what} {index} of changeovers", label)
        if name in names:
            raise InputError(
                f"changeovers has two {what}s named {shown(name)}; "
                "give one row and one column for each family"
            )
        names[name] = None
    return list(names)


def _by_family(names: tuple[str, ...], pairs: Ints, times: list[object]) -> ByFamily:
    pairs = pairs.reshape(-1, 2)

    def subscript(at: tuple[int, ...]) -> str:
        return f"[{', '.join(shown(names[code]) for code in pairs[at[0]])}]"

    cells = np.fromiter(times, object, len(times))
    return ByFamily(names, pairs, exact_amounts(_PLACE._replace(subscript=subscript), cells))
