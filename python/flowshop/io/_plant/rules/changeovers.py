"""Work out each stage's and machine's changeovers from the times that the sheets give.

For a pair of families, the narrowest place with a time for it counts: the machine, then its stage,
then all stages. At one place a row with both names beats one with "any", and that beats "any" to
"any". Of two rows with one "any" each, the longer counts.
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from flowshop._common.checks import shown
from flowshop._model.amounts import exact_amounts
from flowshop._model.changeovers import ByFamily
from flowshop._model.ticks import Place as TimesPlace
from flowshop.errors import InputError
from flowshop.io._named_tables import Floats
from flowshop.io._names import key, listing
from flowshop.io._plant.names import Names
from flowshop.io._plant.rules.entries import Entries
from flowshop.io._plant.rules.layers import ANY, Layer, first_of_each, layers_of
from flowshop.io._plant.rules.places import ALL, Place, Places
from flowshop.io._plant.rules.spelling import is_any, looks_like, misspelt
from flowshop.io._plant.seam import Plant

_MOST_FAMILIES = 2_000
"""For rows with "any", which fill a table of all pairs."""
_MOST_COMPARED = 12


def changeovers_by_place(
    of_families: Entries, of_orders: Entries, plant: Plant, places: Places
) -> dict[Place, Any]:
    """Return the argument ``changeovers`` for each stage and machine that has one."""
    in_use = list(dict.fromkeys([*plant.job_families, *plant.last_run]))
    families = Names("family", "Orders", [*in_use, *plant.families])
    names, codes = _family_codes(of_families, families)
    layers = layers_of(of_families, codes)
    by_order = layers_of(of_orders, _order_codes(of_orders, plant.orders))
    _doubt_unnamed(list(layers.values()), names, in_use)
    found: dict[Place, Any] = {}
    shared: dict[tuple[Place, ...], Any] = {}
    for place in dict.fromkeys([*places.stages, *layers, *by_order]):
        outward = [place, *places.wider(place)]
        nearest = next((own for own in outward if own in layers or own in by_order), None)
        if place == ALL or nearest is None:
            continue
        if nearest in by_order:
            if nearest in layers:
                message = f"{nearest} has changeovers by family too; keep one kind"
                by_order[nearest].entry().mistake(2, message)
            found[place] = _order_table(by_order[nearest], plant.orders)
            continue
        used = tuple(own for own in outward if own in layers)
        if used not in shared:
            shared[used] = _resolved([layers[own] for own in used], names, in_use)
        found[place] = shared[used]
    return found


def _family_codes(entries: Entries, families: Names) -> tuple[list[str], dict[str, int]]:
    """Return the families that the sheets name, and the number among them of each typed name.

    A family is spelled as the plant does, or else as it first stands in these sheets.
    """
    others: dict[str, str] = {}
    spelled = {
        name: families.get(name) or others.setdefault(key(name), name) for name in entries.names()
    }
    vague = {name for name in spelled if is_any(name, families)}
    if others.keys() - set(map(key, vague)):
        _refuse_misspelt(entries, spelled, families)
    names = list(dict.fromkeys(own for name, own in spelled.items() if name not in vague))
    code_of = {name: code for code, name in enumerate(names)}
    return names, {name: code_of.get(own, ANY) for name, own in spelled.items()}


def _refuse_misspelt(entries: Entries, spelled: dict[str, str], families: Names) -> None:
    old, new = (map(spelled.__getitem__, names) for names in (entries.old, entries.new))
    wrong = misspelt(zip(old, new, strict=True), families)
    for k, pair in enumerate(zip(entries.old, entries.new, strict=True) if wrong else ()):
        for part, name in enumerate(pair):
            if near := wrong.get(spelled[name]):
                entries[k].mistake(
                    part,
                    f"no order or product has the family {shown(name)}; did you mean "
                    f"{shown(near)}? If these are two families, give a time from one to the other",
                )


def _order_codes(entries: Entries, orders: Names) -> dict[str, int]:
    """Each typed name's row in Orders. One that is no longer there, being done, does no harm."""
    names = {name: orders.get(name) for name in entries.names()}
    if entries:
        table, named = entries[0].table, set(names.values())
        if gone := [name for name, order in names.items() if order is None]:
            table.note(f"Left out: {listing(gone)}, which Orders lacks")
        if new := [order for order in orders if order not in named]:
            table.doubt(f"there are no times for {listing(new)}, so none are planned; add them")
    rows = {order: row for row, order in enumerate(orders)}
    return {name: rows[order] for name, order in names.items() if order is not None}


def _named_in(layers: Iterable[Layer], names: Sequence[str]) -> list[str]:
    """The families in these layers, in the order in which they first occur."""
    codes = chain.from_iterable(layer.pairs.ravel().tolist() for layer in layers)
    return [names[code] for code in dict.fromkeys(codes) if code != ANY]


def _doubt_unnamed(layers: list[Layer], names: Sequence[str], in_use: Sequence[str]) -> None:
    """Doubt families that no row names: without "any" all, and with it those like a named one."""
    named = set(names)
    if not layers or not (unnamed := [name for name in in_use if name not in named]):
        return
    table = layers[0].entry().table
    for name in unnamed[:_MOST_COMPARED]:
        if near := looks_like(name, names):
            table.doubt(f"no row names the family {shown(name)}; is it the same as {shown(near)}?")
    if not any(ANY in layer.pairs for layer in layers):
        table.doubt(
            f"no row names {listing(unnamed)}, so such a change takes no time; "
            "add rows, with a time of 0 if that is right"
        )


def _resolved(
    layers: list[Layer], names: Sequence[str], in_use: Sequence[str]
) -> float | ByFamily | None:
    """The changeovers that these layers give, which go from the narrowest place to the widest."""
    # A time from any to any leaves nothing for a wider place to say.
    ends = (k for k, layer in enumerate(layers, 1) if layer.any_to_any() is not None)
    layers = layers[: next(ends, None)]
    if len(layers) == 1 and (layers[0].pairs == ANY).all():
        return layers[0].any_to_any()
    families = tuple(dict.fromkeys([*_named_in(layers, names), *in_use]))
    code_of = {name: code for code, name in enumerate(families)}
    # As an index, ANY picks the last item.
    recoded = np.array([*(code_of.get(name, ANY) for name in names), ANY])
    layers = [layer._replace(pairs=recoded[layer.pairs]) for layer in layers]
    vague = [
        layer.entry(k)
        for layer in layers
        for k in np.flatnonzero((layer.pairs == ANY).any(axis=1)).tolist()
    ]
    if any(entry.time for entry in vague) or (vague and len(layers) > 1):
        if len(families) > _MOST_FAMILIES:
            message = f"'any' stands for {len(families):,} families, more than {_MOST_FAMILIES:,}"
            vague[0].mistake(2, f"{message}; give orders that change over alike one family")
            return None
        table = _all_pairs(layers, len(families))
        pairs, times = np.argwhere(~np.isnan(table)), table[~np.isnan(table)]
    else:
        pairs = np.concatenate([layer.pairs for layer in layers])
        counts = (first_of_each(pairs) == np.arange(len(pairs))) & (pairs != ANY).all(axis=1)
        pairs, times = pairs[counts], np.concatenate([layer.times for layer in layers])[counts]
    try:
        amounts = exact_amounts(TimesPlace("changeovers"), times)
    except InputError as error:
        layers[0].entry().table.sheet_mistake(str(error))
        return None
    return ByFamily(families, pairs.astype(np.int64), amounts)


def _all_pairs(layers: list[Layer], size: int) -> Floats:
    """A table of all pairs, with NaN where no row applies. "Any" is never the same family."""
    table = np.full((size, size), np.nan)
    for layer in reversed(layers):
        given = np.full((size + 1, size + 1), np.nan)  # The last row and column are those of ANY.
        given[layer.pairs[:, 0], layer.pairs[:, 1]] = layer.times
        own = np.fmax(given[:size, ANY, None], given[ANY, :size])
        own[np.isnan(own)] = given[ANY, ANY]
        np.fill_diagonal(own, np.nan)
        for times in (own, given[:size, :size]):
            table = np.where(np.isnan(times), table, times)
    return table


def _order_table(layer: Layer, orders: Names) -> Floats:
    table = np.zeros((len(orders), len(orders)))
    table[layer.pairs[:, 0], layer.pairs[:, 1]] = layer.times
    return table
