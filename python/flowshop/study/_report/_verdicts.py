"""Test each of the paper's findings on our runs."""

import numpy as np

from flowshop.study._paper._findings import FINDINGS, Contest, Side
from flowshop.study._report import _common
from flowshop.study._report._blocks import Cell, Column, Section, Table
from flowshop.study._report._tally import Tally
from flowshop.study._statistics import Comparison, Floats, compare, overall


def section(tallies: dict[str, Tally]) -> Section:
    summary: list[list[Cell]] = []
    details: list[list[Cell]] = []
    for claim, contests in FINDINGS:
        tests = [_test(contest, tallies, len(contests)) for contest in contests]
        ran = [(contest, test) for contest, test in zip(contests, tests, strict=True) if test.pairs]
        verdicts: list[str] = [test.verdict for _, test in ran]
        against = [
            f"{contest.worse.name} beats {contest.better.name} ({contest.setting})"
            for contest, test in ran
            if test.verdict == "contradicted"
        ]
        needed = {side.experiment for c in contests for side in (c.better, c.worse)}
        absent = [f"needs the experiment {name}" for name in sorted(needed - set(tallies))]
        summary.append(
            [
                claim,
                overall(tests) if ran else "not tested",
                *map(verdicts.count, ("borne out", "contradicted", "undecided")),
                len(contests) - len(ran),
                "; ".join(against + absent),
            ]
        )
        details += (
            [claim, c.setting, c.better.name, c.worse.name, *_common.comparison_cells(t), t.verdict]
            for c, t in ran
        )

    verdict = Column("Verdict", "verdict")
    counts = [Column(c, "count", "Comparisons") for c in ("For", "Against", "Undecided", "Not run")]
    sides = [Column(c, "text") for c in ("Finding", "Setting", "Paper's winner", "Rival")]
    tables = [
        Table(
            "findings",
            "Verdicts",
            [Column("The paper's finding", "text"), verdict, *counts, Column("Remarks", "text")],
            summary,
        ),
        Table(
            "comparisons",
            "Every comparison, with its confidence interval",
            [*sides, *_common.COMPARISON_COLUMNS, verdict],
            details,
            f"{_common.TEST} An operator's figure is its mean over the other settings of its "
            "experiment, unless the row names one.",
            folded=True,
        ),
    ]
    text = (
        "A finding is borne out if every comparison that it implies goes its way, contradicted if "
        "any goes against it, and otherwise undecided, which does not mean that the methods are "
        "equal. With Bonferroni's correction, the intervals of one finding hold together with "
        f"{_common.CONFIDENCE} confidence."
    )
    return Section("findings", "Findings", [text], tables)


def _test(contest: Contest, tallies: dict[str, Tally], family: int) -> Comparison:
    sides = (contest.better, contest.worse)
    if any(side.experiment not in tallies for side in sides):
        return compare(np.empty(0), np.empty(0))
    better, worse = (_values(s, tallies[s.experiment], contest.problem_class) for s in sides)
    return compare(better, worse, family=family)


def _values(side: Side, tally: Tally, problem_class: int | None) -> Floats:
    """One value for each instance; NaN unless all of the side's methods have a result."""
    chosen = [problem_class in (None, shop.problem_class) for shop in tally.experiment.instances]
    grid = tally.above_bound()[chosen][:, [tally.column[label] for label in side.labels]]
    return np.asarray(grid.mean(axis=1))
