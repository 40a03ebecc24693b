"""Sort the times of the sheets Changeovers by place, with a number in place of each name."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from flowshop._common.checks import Ints, shown
from flowshop._model.clock import number
from flowshop.io._named_tables import Floats
from flowshop.io._plant.rules.entries import Entries, Entry
from flowshop.io._plant.rules.places import Place

T = TypeVar("T")

ANY = -1
"""The number that stands for any family."""


class Layer(NamedTuple):
    """One place's own times, with each pair once."""

    entries: Entries
    at: Ints
    """Where each time stands in `entries`."""
    pairs: Ints
    """A row for each time, with the numbers of its old and its new name."""
    times: Floats

    def entry(self, k: int = 0) -> Entry:
        return self.entries[int(self.at[k])]

    def any_to_any(self) -> float | None:
        found = np.flatnonzero((self.pairs == ANY).all(axis=1))
        return self.entry(found[0]).time if len(found) else None


def coded(items: Sequence[T], codes: Mapping[T, int]) -> Ints:
    return np.fromiter(map(codes.__getitem__, items), np.int64, len(items))


def first_of_each(pairs: Ints) -> Ints:
    """For each pair, the index of the first that equals it."""
    keys = pairs[:, 0] * (pairs.max(initial=0) + 2) + pairs[:, 1]
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return first[which]


def layers_of(entries: Entries, codes: Mapping[str, int]) -> dict[Place, Layer]:
    """Names that `codes` lacks are left out. Two times for one pair and place are a mistake."""
    lacking = ANY - 1
    codes = {name: codes.get(name, lacking) for name in entries.names()}
    pairs = np.column_stack([coded(entries.old, codes), coded(entries.new, codes)])
    times, is_kept = np.array(entries.times, float), (pairs != lacking).all(axis=1)
    places = {place: code for code, place in enumerate(dict.fromkeys(entries.places))}
    place_codes = coded(entries.places, places)
    layers = {}
    for place, code in places.items():
        at = np.flatnonzero((place_codes == code) & is_kept)
        first = at[first_of_each(pairs[at])]
        for k in np.flatnonzero(times[at] != times[first]):
            _contradiction(entries[at[k]], entries[first[k]])
        if len(at := at[at == first]):
            layers[place] = Layer(entries, at, pairs[at], times[at])
    return layers


def _contradiction(entry: Entry, first: Entry) -> None:
    entry.mistake(
        2,
        f"from {shown(entry.old)} to {shown(entry.new)} takes {number(entry.time)} here, "
        f"but {number(first.time)} in {first.table.where(first.row, first.columns[2])}; "
        "keep one of them",
    )
