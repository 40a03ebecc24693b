"""A study's tables, figures and page. This needs SciPy and matplotlib."""

from pathlib import Path

from flowshop._common.wording import counted
from flowshop.study._plan import Plan
from flowshop.study._report import _common, _files, _own, _paper
from flowshop.study._report._tally import tally
from flowshop.study._rows import read_rows


def write_report(plan: Plan, out: Path) -> Path:
    """Turn runs.csv in `out` into tables/, figures/ and report.html, and return the last."""
    tallies = tally(plan, read_rows(out))
    if plan.paper:
        title, sections = "The paper's study, rerun", _paper.sections(tallies, plan.quick)
    else:
        title, sections = plan.name, _own.sections(tallies)
    subtitle = f"{counted(len(plan.experiments), 'experiment')}, {counted(len(plan), 'run')}"
    return _files.save(out, title, subtitle, [*_common.missing_runs(tallies.values()), *sections])
