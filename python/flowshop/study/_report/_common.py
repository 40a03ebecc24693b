"""The parts that the paper's report and a user's share."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from flowshop._common.wording import counted
from flowshop.study._report import _charts
from flowshop.study._report._blocks import Cell, Chart, Column, Section, Table
from flowshop.study._report._tally import Tally
from flowshop.study._sources import MAKESPAN, limits_in
from flowshop.study._statistics import ALPHA, Comparison

_MOST_CURVES = 12

CONFIDENCE = f"{1 - ALPHA:.0%}"
TEST = (
    "Each comparison is a two-sided paired t-test of the deviation from the bound. The pairs are "
    "instances, and the seeds on an instance are averaged first. A negative difference, in "
    "percentage points, favours the first method. Where all differences are equal there is no "
    "interval, and the sign test decides."
)
COMPARISON_COLUMNS = (
    *(Column(name, "count", "Instances") for name in ("Won", "Tied", "Lost")),
    Column("Mean difference"),
    *(Column(name, group=f"{CONFIDENCE} interval") for name in ("From", "To")),
    Column("Corrected p", "p"),
)


def comparison_cells(c: Comparison) -> list[Cell]:
    return [c.wins, c.ties, c.losses, c.mean, c.low, c.high, c.p_value]


def scope_text(tally: Tally) -> str:
    """Say how much was run, and for how many instances the optimum is proven."""
    experiment = tally.experiment
    count, proven = len(experiment.instances), tally.proven()
    text = (
        f"{counted(count, 'instance')}, {counted(len(experiment.methods), 'method')}, "
        f"{counted(len(experiment.seeds), 'seed')}. The optimum is proven for {proven:,} of "
        f"{count:,}."
    )
    if experiment.objectives != [MAKESPAN]:
        text += f" Aims: {'; '.join(', then '.join(aims) for aims in experiment.objectives)}."
    if limits := dict.fromkeys(filter(None, map(limits_in, experiment.instances))):
        text += f" At most: {'; '.join(limits)}."
    if narrow := tally.proven_for_one_order_only():
        text += f" For {narrow:,} the proof covers only plans with one job order on all machines."
    if proven < count:
        text += (
            f" Where it is unproven, the best {tally.aim} found stands in, so the deviation from"
            " the true optimum may be larger."
        )
    return text


def percent(tally: Tally) -> str:
    """Name the unit of the experiment's deviations."""
    return "%" if tally.of_makespans else "% of value"


def method_table(tally: Tally, name: str, title: str, labels: Sequence[str], best: str) -> Table:
    """A row for each method, over all instances. `best` is the word for the best value."""
    grids = (tally.above_bound(), tally.above_best(), tally.seconds())
    counts = [grid.sum(axis=0).tolist() for grid in (tally.runs, tally.proofs, tally.failed)]
    rows: list[list[Cell]] = [
        [
            label,
            *(tally.means(grid, [label])[0] for grid in grids),
            *(count[tally.column[label]] for count in counts),
            repr(tally.experiment.methods[label]),
        ]
        for label in labels
    ]
    columns = [
        Column("Method", "text"),
        *(Column(base, group=f"Mean {percent(tally)} above") for base in ("Bound", best)),
        Column("Seconds a run", "seconds"),
        *(Column(kind, "count", "Runs") for kind in ("Finished", "With a proof", "Failed")),
        Column("Settings", "text"),
    ]
    return Table(name, title, columns, rows)


def curve_charts(tally: Tally, name: str, labels: Iterable[str]) -> Iterator[Chart]:
    """Chart the curves of `labels`. Generations and seconds cannot share an axis."""
    labels = list(labels)
    for place, rows in sorted(tally.curves.items()):
        shop, bound = tally.experiment.instances[place].name, float(tally.bound[place])
        floor = ("Optimum" if tally.proven([place]) else "Lower bound", bound)
        for axis, genetic in (("Generation", True), ("Seconds", False)):
            fitting = [
                (label, np.array(rows[label].curve, float))
                for label in labels
                if label in rows and (rows[label].generations is not None) == genetic
            ]
            curves = {label: (xy[:, 0], xy[:, 1]) for label, xy in fitting[:_MOST_CURVES]}
            if curves:
                yield Chart(
                    f"{name}-{place + 1}-by-{axis.lower()}",
                    f"Best {tally.aim} on {shop}, by {axis.lower()}",
                    _charts.convergence(shop, curves, axis, floor, tally.aim),
                )


def missing_runs(tallies: Iterable[Tally]) -> list[Section]:
    """Return a section that warns of failed or missing runs, if there are any."""
    tallies = list(tallies)
    failed = sum(int(t.failed.sum()) for t in tallies)
    missing = sum(len(t.experiment) - int(t.runs.sum()) for t in tallies) - failed
    if not failed and not missing:
        return []
    text = (
        f"Failed: {counted(failed, 'run')}. Not yet run: {missing:,}. A method's means leave out "
        "the instances on which it has no result, so they may not compare with another's. The "
        "tests use only instances on which both sides have one."
    )
    rows: list[list[Cell]] = [
        [row.experiment, row.instance, row.method, str(row.seed), row.error]
        for tally in tallies
        for row in tally.failures
    ]
    columns = [Column(c, "text") for c in ("Experiment", "Instance", "Method", "Seed", "Error")]
    note = f"The first {len(rows)}; runs.csv has them all." if len(rows) < failed else ""
    tables = [Table("failures", "Failed runs", columns, rows, note)] if rows else []
    return [Section("shortfall", "Runs without a result", [text], tables)]
