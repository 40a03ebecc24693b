"""The report on a user's own study."""

import math
from itertools import combinations

from flowshop._common.wording import counted
from flowshop.study._report import _charts, _common
from flowshop.study._report._blocks import Cell, Chart, Column, Section, Table
from flowshop.study._report._tally import Tally
from flowshop.study._statistics import compare

_MOST_FOR_ALL_PAIRS = 12
_MOST_BARS = 40
_OF_MAKESPANS = (
    "A deviation is 100 (makespan - reference) / reference, averaged over the seeds and then "
    "the instances. The bound is flowshop.lower_bound. The best found is the least makespan "
    "of any run in the experiment; where it is proven, it is the optimum.",
    _common.TEST,
)
_OF_OTHER_AIMS = (
    "With an aim other than the makespan, a bound or an optimum may be 0. So there a deviation is "
    "100 (value - reference) / value, or 0 for a value of 0, and is at most 100. The value is that "
    "of the first aim, averaged over the seeds. The bound is flowshop.lower_bound. The best found "
    "is the least value of any run in the experiment, and methods are ranked and tested by it.",
    _common.TEST.replace("from the bound", "from the best found"),
)


def sections(tallies: dict[str, Tally]) -> list[Section]:
    # Files are numbered, since an experiment's name may be no name for a file.
    found = [_section(tally, f"experiment-{k}") for k, tally in enumerate(tallies.values(), 1)]
    kinds = {tally.of_makespans for tally in tallies.values()}
    reading = [
        *(_OF_MAKESPANS if True in kinds else ()),
        *(_OF_OTHER_AIMS if False in kinds else ()),
        "Bonferroni's correction covers all pairs of methods in an experiment, so their intervals "
        f"hold together with {_common.CONFIDENCE} confidence. Undecided does not mean equal.",
    ]
    return [*found, Section("reading", "How to read this", reading)]


def _section(tally: Tally, name: str) -> Section:
    means = dict(zip(tally.column, tally.means(tally.ranking(), tally.column), strict=True))
    known = sorted(
        (label for label in means if not math.isnan(means[label])), key=means.__getitem__
    )
    ranked = [*known, *(label for label in means if math.isnan(means[label]))]

    tables = [_common.method_table(tally, f"{name}-methods", "Methods", ranked, "Best found")]
    if len(known) > 1:
        tables.append(_pairs(tally, name, known))
    if len(groups := _alike(tally)) > 1:
        tables.append(_groups(tally, name, groups))
    tables.append(_instances(tally, name))

    charts = list(_common.curve_charts(tally, f"{name}-curves", ranked))
    if known:
        title = "Methods" if len(known) <= _MOST_BARS else f"The best {_MOST_BARS} methods"
        deviation = f"deviation from the {'bound' if tally.of_makespans else 'best found'}"
        axis = f"Mean {deviation} ({_common.percent(tally)})"
        bars = _charts.ranking(title, {label: means[label] for label in known[:_MOST_BARS]}, axis)
        charts.insert(0, Chart(f"{name}-methods", f"Each method's {deviation}", bars))
    return Section(name, tally.experiment.name, [_common.scope_text(tally)], tables, charts)


def _pairs(tally: Tally, name: str, ranked: list[str]) -> Table:
    # The data chose the leader, so all pairs count even when only the leader's are shown.
    family = math.comb(len(ranked), 2)
    note = f"Corrected for {counted(family, 'comparison')}."
    if len(ranked) <= _MOST_FOR_ALL_PAIRS:
        pairs = list(combinations(ranked, 2))
    else:
        pairs = [(ranked[0], rival) for rival in ranked[1:]]
        note += " Only those of the best method are shown."
    if len(tally.experiment.instances) < 2:
        note += " A test needs at least two instances."
    grid, rows = tally.ranking(), []
    for first, second in pairs:
        test = compare(grid[:, tally.column[first]], grid[:, tally.column[second]], family=family)
        better = {"borne out": first, "contradicted": second}.get(test.verdict, "undecided")
        rows.append([first, second, *_common.comparison_cells(test), better])
    columns = [
        Column("First", "text"),
        Column("Second", "text"),
        *_common.COMPARISON_COLUMNS,
        Column("Better", "text"),
    ]
    return Table(f"{name}-comparisons", "Paired comparisons", columns, rows, note)


def _alike(tally: Tally) -> dict[tuple[Cell, ...], list[int]]:
    """Group the instances by class, jobs and stages, and by drawn rules if any has some."""
    shops = tally.experiment.instances
    has_rules = any(shop.rules.suffix for shop in shops)
    found: dict[tuple[Cell, ...], list[int]] = {}
    for (problem_class, *size), places in tally.groups().items():
        for place in places:
            rules = [shops[place].rules.suffix[1:]] if has_rules else []
            found.setdefault((problem_class or math.nan, *size, *rules), []).append(place)
    return found


def _groups(tally: Tally, name: str, groups: dict[tuple[Cell, ...], list[int]]) -> Table:
    above = f"{_common.percent(tally)} above"
    grids = {f"{above} bound": tally.above_bound(), f"{above} best found": tally.above_best()}
    keys = [*(Column(c, "count") for c in ("Class", "Jobs", "Stages")), Column("Rules", "text")]
    columns = [
        *keys[: len(next(iter(groups)))],
        *(Column(c, "count") for c in ("Instances", "Proven")),
        *(Column(label, group=group) for group in grids for label in tally.column),
    ]
    rows = [
        [
            *(*key, len(places), tally.proven(places)),
            *(mean for grid in grids.values() for mean in tally.means(grid, tally.column, places)),
        ]
        for key, places in groups.items()
    ]
    return Table(f"{name}-sizes", "By class and size", columns, rows)


def _instances(tally: Tally, name: str) -> Table:
    columns = [
        Column("Instance", "text"),
        *(Column(c, "time") for c in ("Bound", "Best proven bound", "Best found")),
        Column("Optimum", "text"),
        *(Column(label, "time", f"Mean {tally.aim}") for label in tally.column),
    ]
    means = tally.values()
    rows: list[list[Cell]] = [
        [
            shop.name,
            *(float(values[k]) for values in (tally.root_bound, tally.bound, tally.best)),
            "proven" if tally.bound[k] == tally.best[k] else "unproven",
            *means[k].tolist(),
        ]
        for k, shop in enumerate(tally.experiment.instances)
    ]
    return Table(f"{name}-instances", "By instance", columns, rows, folded=True)
