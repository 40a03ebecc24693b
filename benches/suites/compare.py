"""Our methods beside each other, and the default beside PyJobShop, with equal time limits."""

import math
from collections.abc import Iterable
from statistics import fmean

import numpy as np

from flowshop._solver.methods import METHODS
from harness import Measure, Options, Table, duration
from line_kinds import KINDS
from runs import PYJOBSHOP, Outcome, Run, perform, suits


def _contest(
    options: Options, kind: str, names: Iterable[str], count: int, seconds: float
) -> dict[str, list[Outcome]]:
    """Run each method that fits on the same shops, and hold their answers against each other."""
    rng = np.random.default_rng(options.seed)
    shops = [KINDS[kind](rng) for _ in range(count)]
    names = [name for name in names if name == PYJOBSHOP or all(suits(name, s) for s in shops)]
    outcomes = perform([Run(shop, seconds, name) for name in names for shop in shops], options)
    found = {name: outcomes[k * count : (k + 1) * count] for k, name in enumerate(names)}
    for k, shop in enumerate(shops):
        for first in names:
            for second in names:
                bound, plan = found[first][k], found[second][k]
                # Only PyJobShop's plans can fall outside the scope of a bound for one order.
                covered = bound.any_order or (second != PYJOBSHOP and max(shop.machines) == 1)
                if covered and plan.value < bound.lower_bound:
                    raise SystemExit(f"{shop!r}: {first}'s bound is above {second}'s makespan.")
    return found


def _cell(found: dict[str, list[Outcome]], name: str) -> str:
    if name not in found:
        return "n/a"
    best = [min(run.value for run in runs) for runs in zip(*found.values(), strict=True)]
    excess = [100 * (run.value / low - 1) for run, low in zip(found[name], best, strict=True)]
    if math.inf in excess:
        return f"no plan for {excess.count(math.inf)} of {len(excess)}"
    proven = sum(run.optimal for run in found[name])
    return f"{fmean(excess):.2f}%" + (f" ({proven})" if proven else "")


def _caption(count: int, seconds: float) -> str:
    return (
        f"Mean excess over the best makespan in this table, on {count} random shops of each kind "
        f"(jobs x stages), with at most {seconds} s on one thread. Proofs are counted in brackets."
    )


def methods(options: Options) -> Table:
    """Every method has its default settings, so some end before the limit."""
    count, seconds = (1, 0.01) if options.quick else (3, 0.7)
    contests = [_contest(options, kind, METHODS, count, seconds) for kind in KINDS]
    lines = []
    for name in METHODS:
        spent = fmean(run.seconds for found in contests for run in found.get(name, ()))
        lines.append([f"`{name}`", *(_cell(found, name) for found in contests), duration(spent)])
    return Table(_caption(count, seconds), ["Method", *KINDS, "Mean time"], lines)


def pyjobshop(options: Options) -> Table:
    """Building PyJobShop's model is not charged to its time."""
    count, seconds = (1, 0.1) if options.quick else (2, 2.5)
    names, lines = ("auto", PYJOBSHOP), []
    for kind in KINDS:
        found = _contest(options, kind, names, count, seconds)
        spent = [duration(fmean(run.seconds for run in found[name])) for name in names]
        lines.append([kind, *(_cell(found, name) for name in names), *spent])
    caption = f"{_caption(count, seconds)} PyJobShop lets jobs overtake on every line."
    return Table(caption, ["Line", "`auto`", PYJOBSHOP, "Our time", "Its time"], lines)


ROWS: dict[str, Measure] = {"methods": methods, "pyjobshop": pyjobshop}
