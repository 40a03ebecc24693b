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
from flowshop._model.clock import number
from flowshop._model.times import Place as TimesPlace
from flowshop.errors import InputError
from flowshop.io._names import key, listing
from flowshop.io._plant.names import Names
from flowshop.io._plant.rules.changeover_sheets import Entries, Entry
from flowshop.io._plant.rules.places import ALL, Place, Places
from flowshop.io._plant.rules.spelling import is_any, looks_like, misspelt
from flowshop.io._plant.seam import Plant

_MOST_FAMILIES = 2_000
"""For rows with "any", which fill a table of all pairs."""
_MOST_COMPARED = 12

Pair = tuple[str | None, str | None]
"""From and to. None is any family."""
Layer = dict[Pair, Entry]
"""One place's own times."""
_ANY: Pair = (None, None)


def changeovers_by_place(entries: Entries, plant: Plant, places: Places) -> dict[Place, Any]:
    """Return the argument ``changeovers`` for each stage and machine that has one."""
    in_use = list(dict.fromkeys([*plant.job_families, *plant.last_run]))
    families = Names("family", "Orders", [*in_use, *plant.families])
    layers = _layers(_with_families(entries.by_family, families))
    by_order = _layers(_with_orders(entries.by_order, plant.orders))
    _doubt_unnamed(layers, in_use)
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
                next(iter(by_order[nearest].values())).mistake(2, message)
            found[place] = _order_table(by_order[nearest], plant.orders)
            continue
        used = tuple(own for own in outward if own in layers)
        if used not in shared:
            shared[used] = _resolved([layers[own] for own in used], in_use)
        found[place] = shared[used]
    return found


def _with_families(entries: Sequence[Entry], families: Names) -> Iterable[tuple[Pair, Entry]]:
    """Spell each name as the plant does, or else as it first stands in these sheets."""
    typed = dict.fromkeys([entry.old for entry in entries] + [entry.new for entry in entries])
    names: dict[str, str | None] = {}
    others: dict[str, str] = {}
    for name in typed:
        own = families.get(name) or others.setdefault(key(name), name)
        names[name] = None if is_any(name, families) else own
    pairs = ((names[e.old] or e.old, names[e.new] or e.new) for e in entries)
    wrong = misspelt(pairs, families)
    for entry in entries if wrong else ():
        for part, name in enumerate((entry.old, entry.new)):
            if near := wrong.get(names[name] or ""):
                entry.mistake(
                    part,
                    f"no order or product has the family {shown(name)}; did you mean "
                    f"{shown(near)}? If these are two families, give a time from one to the other",
                )
    return (((names[entry.old], names[entry.new]), entry) for entry in entries)


def _with_orders(entries: Sequence[Entry], orders: Names) -> Iterable[tuple[Pair, Entry]]:
    """Orders that are no longer listed, as when they are done, do no harm."""
    typed = dict.fromkeys([entry.old for entry in entries] + [entry.new for entry in entries])
    names = {name: orders.get(name) for name in typed}
    if entries:
        table, named = entries[0].table, set(names.values())
        if gone := [name for name in typed if names[name] is None]:
            table.note(f"Left out: {listing(gone)}, which Orders lacks")
        if new := [order for order in orders if order not in named]:
            table.doubt(f"there are no times for {listing(new)}, so none are planned; add them")
    pairs = (((names[entry.old], names[entry.new]), entry) for entry in entries)
    return (each for each in pairs if None not in each[0])


def _layers(entries: Iterable[tuple[Pair, Entry]]) -> dict[Place, Layer]:
    layers: dict[Place, Layer] = {}
    for pair, entry in entries:
        first = layers.setdefault(entry.place, {}).setdefault(pair, entry)
        if first.time != entry.time:
            entry.mistake(
                2,
                f"from {shown(entry.old)} to {shown(entry.new)} takes {number(entry.time)} here, "
                f"but {number(first.time)} in {first.table.where(first.row, first.columns[2])}; "
                "keep one of them",
            )
    return layers


def _names(layers: Iterable[Layer]) -> dict[str | None, None]:
    return dict.fromkeys(chain.from_iterable(chain.from_iterable(layers)))


def _doubt_unnamed(layers: dict[Place, Layer], in_use: Sequence[str]) -> None:
    """Doubt families that no row names: without "any" all, and with it those like a named one."""
    named = _names(layers.values())
    if not layers or not (unnamed := [name for name in in_use if name not in named]):
        return
    table = next(iter(next(iter(layers.values())).values())).table
    for name in unnamed[:_MOST_COMPARED]:
        if near := looks_like(name, filter(None, named)):
            table.doubt(f"no row names the family {shown(name)}; is it the same as {shown(near)}?")
    if None not in named:
        table.doubt(
            f"no row names {listing(unnamed)}, so such a change takes no time; "
            "add rows, with a time of 0 if that is right"
        )


def _resolved(layers: list[Layer], in_use: Sequence[str]) -> float | ByFamily | None:
    """`layers` go from the narrowest place to the widest."""
    # A time from any to any leaves nothing for a wider place to say.
    layers = layers[: next((k + 1 for k, layer in enumerate(layers) if _ANY in layer), None)]
    if len(layers) == 1 and list(layers[0]) == [_ANY]:
        return layers[0][_ANY].time
    listed = filter(None, _names(layers))
    codes = {name: code for code, name in enumerate(dict.fromkeys([*listed, *in_use]))}
    vague = [entry for layer in layers for pair, entry in layer.items() if None in pair]
    if any(entry.time for entry in vague) or (vague and len(layers) > 1):
        if len(codes) > _MOST_FAMILIES:
            message = f"'any' stands for {len(codes):,} families, more than {_MOST_FAMILIES:,}"
            vague[0].mistake(2, f"{message}; give orders that change over alike one family")
            return None
        table = _filled(layers, codes)
        pairs = np.argwhere(~np.isnan(table))
        times = table[~np.isnan(table)]
    else:
        own = {pair: entry.time for layer in reversed(layers) for pair, entry in layer.items()}
        rows = [(codes[a], codes[b], time) for (a, b), time in own.items() if a and b]
        cells = np.array(rows, float).reshape(-1, 3)
        pairs, times = cells[:, :2], cells[:, 2]
    try:
        amounts = exact_amounts(TimesPlace("changeovers"), times)
    except InputError as error:
        next(iter(layers[0].values())).table.sheet_mistake(str(error))
        return None
    return ByFamily(tuple(codes), pairs.astype(np.int64), amounts)


def _filled(layers: list[Layer], codes: dict[str, int]) -> Any:
    """A table of all pairs, with NaN where no row applies. "Any" is never the same family."""
    table = np.full((len(codes),) * 2, np.nan)
    for layer in reversed(layers):
        edges = np.full((2, len(codes)), np.nan)
        for (old, new), entry in layer.items():
            if (old is None) != (new is None):
                edges[int(old is None), codes[old or new or ""]] = entry.time
        own = np.fmax(edges[0][:, None], edges[1])
        if _ANY in layer:
            own[np.isnan(own)] = layer[_ANY].time
        np.fill_diagonal(own, np.nan)
        for (old, new), entry in layer.items():
            if old and new:
                own[codes[old], codes[new]] = entry.time
        table = np.where(np.isnan(own), table, own)
    return table


def _order_table(layer: Layer, orders: Names) -> Any:
    codes: dict[str | None, int] = {name: code for code, name in enumerate(orders)}
    table = np.zeros((len(codes),) * 2)
    for (old, new), entry in layer.items():
        table[codes[old], codes[new]] = entry.time
    return table
