"""Leave out the rows of a table whose words show that they hold no job."""

from dataclasses import replace

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._layouts import titles
from flowshop.io._layouts.table import Column, Table
from flowshop.io._values import is_value

_FOOT_ROWS = 20


def without_foot(table: Table) -> Table:
    """Leave out comments, and the rows at the end whose words show them to be totals or remarks."""
    reasons: dict[int, str] = {}
    pending: dict[int, str] = {}  # These are left out only if a row above them surely is.
    summed: set[Column] = set()
    count = len(table.numbers)
    for row in range(count - 1, max(count - _FOOT_ROWS, 0), -1):
        cells = [column.cells[row] for column in table.columns if column.cells[row]]
        words = [str(cell) for cell in cells if not is_value(cell)]
        if not words or cells[0] != words[0]:
            break
        label, short = words[0], len(cells) <= 2 and len(cells) < len(table.columns)
        pending[row] = f"a remark ({shown(label)})"
        if titles.is_total(label):
            pending[row] = f"the totals ({shown(label)})"
            summed |= {c for c in table.columns if c.cells[row] and is_value(c.cells[row])}
            reasons |= pending
        elif short and (len(cells) == 1 or label.endswith(":")):
            # Directly below the jobs, it might be a job whose times were forgotten.
            if table.follows_gap(row):
                reasons |= pending
        elif not (titles.is_figure(label) or (short and cells == words)):
            break
    if table.separator and len(table.columns) > 1:
        first, *others = table.columns
        for row in [k for k, cell in enumerate(first.cells) if cell and "#" in str(cell)[0]]:
            if str(first.cells[row]).startswith("# ") and not any(c.cells[row] for c in others):
                reasons[row] = "a comment"
    if len(reasons) == count:
        raise InputError("holds no job; add a row for each")
    columns = [replace(c, is_summed=True) if c in summed else c for c in table.columns]
    return replace(table, columns=columns).without(reasons)
