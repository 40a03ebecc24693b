"""The paper's six experiments, with our figures beside the published ones."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import fmean

import numpy as np

from flowshop.study._paper import _published
from flowshop.study._paper._experiments import ADDED, CROSSOVERS, MUTATIONS, SELECTIONS, label
from flowshop.study._report import _charts, _common, _verdicts
from flowshop.study._report._blocks import Cell, Chart, Column, Section, Table
from flowshop.study._report._tally import ALL, Places, Tally

_PAPER = "Paper, % above its bound"
_BOUND = "Ours, % above our bound"
_OPTIMUM = "Ours, % above the optimum"
_VARIANTS = [label(*variant) for variant in _published.VARIANTS]
_CELL = (Column("Class", "count"), Column("Jobs", "count"))
_PROVEN = Column("Optima proven", "count")


def sections(tallies: dict[str, Tally], quick: bool) -> list[Section]:
    about = [
        f"This repeats the experiments of {_published.CITATION} on fresh instances from the same "
        "distributions. Shaded columns quote the paper. IH-DP is its rival heuristic, which is "
        "not run here.",
        "A deviation is 100 (makespan - reference) / reference, averaged over seeds and instances. "
        "The paper's instances, lower bound and computer are not ours, so its figures and ours "
        "are not quite the same quantity, and no test compares them.",
    ]
    if quick:
        about.insert(0, "This is a quick run: its instances are too few to judge the paper by.")
    builders = {
        "crossovers": _crossovers,
        "mutations": _mutations,
        "factorial": _factorial,
        "variants": _variants,
        "convergence": _convergence,
        "iga": _iga,
    }
    return [
        Section("about", "About", about),
        _verdicts.section(tallies),
        *(builders[name](tally) for name, tally in tallies.items()),
    ]


def _section(
    tally: Tally, title: str, text: str, tables: list[Table], charts: Iterable[Chart] = ()
) -> Section:
    """Close an experiment with the added methods, and with any instance left unproven."""
    name = tally.experiment.name
    heading = "The added methods on the same instances"
    tables = [*tables, _common.method_table(tally, f"{name}-added", heading, [*ADDED], "Optimum")]
    unproven: list[list[Cell]] = [
        [tally.experiment.instances[k].name, float(tally.bound[k]), float(tally.best[k])]
        for k in np.flatnonzero(tally.bound != tally.best).tolist()
    ]
    if unproven:
        columns = [
            Column("Instance", "text"),
            Column("At least", "time"),
            Column("At most", "time"),
        ]
        tables.append(Table(f"{name}-unproven", "Unproven optima", columns, unproven))
    return Section(name, title, [text, _common.scope_text(tally)], tables, list(charts))


def _our_columns(names: Sequence[str]) -> list[Column]:
    return [Column(name, group=group) for group in (_BOUND, _OPTIMUM) for name in names]


def _ours(tally: Tally, labels: Sequence[str], places: Places = ALL) -> list[float]:
    grids = (tally.above_bound(), tally.above_best())
    return [mean for grid in grids for mean in tally.means(grid, labels, places)]


def _operator_charts(tally: Tally, operators: Sequence[str]) -> Iterator[Chart]:
    grid, name = tally.above_bound(), tally.experiment.name
    for (k, jobs, _), places in tally.groups().items():
        series = {
            s: tally.means(grid, (label(o, s) for o in operators), places) for s in SELECTIONS
        }
        svg = _charts.grouped_bars(f"Class {k}, {jobs} jobs", [*map(label, operators)], series)
        yield Chart(f"{name}-class-{k}", f"Deviation of the {name} in class {k}, by selection", svg)


def _operator_table(
    tally: Tally, operators: Sequence[str], heading: str, quoted: Mapping[tuple[int, str], str]
) -> Table:
    """A row for each class and selection. `quoted` has what the paper says of some of them."""
    rows: list[list[Cell]] = [
        [
            k,
            selection,
            quoted.get((k, selection), ""),
            *_ours(tally, [label(o, selection) for o in operators], places),
            tally.proven(places),
        ]
        for (k, _, _), places in tally.groups().items()
        if k is not None
        for selection in SELECTIONS
    ]
    columns = [
        Column("Class", "count"),
        Column("Selection", "text"),
        Column(heading, "published", _PAPER),
        *_our_columns([*map(label, operators)]),
        _PROVEN,
    ]
    return Table(tally.experiment.name, "By class and selection", columns, rows)


def _crossovers(tally: Tally) -> Section:
    quoted = {(k, "roulette"): text for k, text in _published.BEST_CROSSOVER.items()}
    table = _operator_table(tally, CROSSOVERS, "Best of the class", quoted)
    text = "Five crossovers and three selections, with crossover probability 0.9 and no mutation."
    return _section(tally, "Crossovers", text, [table], _operator_charts(tally, CROSSOVERS))


def _mutations(tally: Tally) -> Section:
    quoted = {
        (k, selection): f"at most {worst}"
        for k in _published.BEST_CROSSOVER
        for selection, worst in _published.WORST_WITH_MUTATION_ALONE.items()
    }
    table = _operator_table(tally, MUTATIONS, "Any class", quoted)
    text = "Two mutations and three selections, with mutation probability 0.9 and no crossover."
    return _section(tally, "Mutations", text, [table], _operator_charts(tally, MUTATIONS))


def _factorial(tally: Tally) -> Section:
    columns = [
        Column("Population", "count"),
        *(Column(name, "text", "Probability") for name in ("Crossover", "Mutation")),
        Column("Generations", "count"),
        *(Column(name, "published", _PAPER) for name in _VARIANTS),
        *_our_columns(_VARIANTS),
    ]
    rows: list[list[Cell]] = [
        [*key, *theirs, *_ours(tally, [label(name, *key) for name in _VARIANTS])]
        for key, theirs in _published.FACTORIAL.items()
    ]
    text = "Sixteen settings of the six GA variants, on class 5 with 80 jobs."
    return _section(tally, "Factorial", text, [Table("factorial", "By settings", columns, rows)])


def _cells(
    tally: Tally, published: Mapping[tuple[int, int], Sequence[float]]
) -> Iterator[tuple[list[Cell], Sequence[float], Places]]:
    """Yield each cell's name, published figures and instances; then the same for all together."""
    cells = {(k, jobs): places for (k, jobs, _), places in tally.groups().items() if k is not None}
    for cell, places in cells.items():
        yield [*cell], published[cell], places
    columns = zip(*(published[cell] for cell in cells), strict=True)
    yield ["Mean", ""], [*map(fmean, columns)], ALL


def _variants(tally: Tally) -> Section:
    columns = [
        *_CELL,
        *(Column(name, "published", _PAPER) for name in _VARIANTS),
        *_our_columns(_VARIANTS),
        _PROVEN,
    ]
    rows = [
        [*cell, *theirs, *_ours(tally, _VARIANTS, places), tally.proven(places)]
        for cell, theirs, places in _cells(tally, _published.GA_VARIANTS)
    ]
    text = "The chosen settings, with crossover probability 0.9 for swap and 0.7 for insertion."
    table = Table("variants", "By class and size", columns, rows)
    return _section(tally, "Six GA variants", text, [table])


def _convergence(tally: Tally) -> Section:
    labels = [name for name in tally.column if name not in ADDED]
    runs, rows = tally.curves.get(0, {}), []
    for name in filter(runs.__contains__, labels):
        curve = runs[name].curve
        stall = max((b - a for (a, _), (b, _) in pairwise(curve)), default=0)
        last_gain = next(at for at, best in curve if best == curve[-1][1])
        cells: list[Cell] = [name, curve[-1][1], *_ours(tally, [name])]
        rows.append([*cells, curve[-1][0], last_gain, stall, runs[name].stop_reason])
    columns = [
        Column("Method", "text"),
        Column("Makespan", "time"),
        *(Column(base, group="% above") for base in ("Bound", "Optimum")),
        *(Column(c, "count", "Generations") for c in ("Run", "Last gain", "Longest wait")),
        Column("Stop reason", "text"),
    ]
    text = (
        "The paper finds that the GAs stall for long stretches and the IGA does not. One instance "
        "illustrates that and cannot test it; note that the IGA stops when it stalls."
    )
    charts = _common.curve_charts(tally, "convergence", labels)
    return _section(
        tally, "Convergence", text, [Table("convergence", "Runs", columns, rows)], charts
    )


def _iga(tally: Tally) -> Section:
    labels, seconds = list(tally.column), tally.seconds()
    deviations, times = [], []
    for cell, theirs, places in _cells(tally, _published.IGA):
        deviations.append([*cell, *theirs[:2], *_ours(tally, labels, places), tally.proven(places)])
        times.append([*cell, *theirs[2:], *tally.means(seconds, labels, places)])
    rivals = ("IGA", "IH-DP")
    by_deviation = [*(Column(c, "published", _PAPER) for c in rivals), *_our_columns(labels)]
    by_time = [
        *(Column(c, "published", "Paper, CPU seconds") for c in rivals),
        *(Column(c, "seconds", "Ours, seconds") for c in labels),
    ]
    tables = [
        Table("iga", "By class and size", [*_CELL, *by_deviation, _PROVEN], deviations),
        Table("iga-seconds", "Time for an instance", [*_CELL, *by_time], times),
    ]
    text = (
        "The improved GA beside the published figures for it and for IH-DP, and four methods more."
    )
    return _section(tally, "IGA and IH-DP", text, tables)
