"""Signs that a column of numbers is no stage, whatever its title and language."""

from collections.abc import Sequence

import numpy as np

from flowshop.errors import InputError
from flowshop.io._tables import _words
from flowshop.io._tables._numbers import Floats
from flowshop.io._tables._options import option
from flowshop.io._tables._table import Column, Table
from flowshop.io._tables._words import Role

_FAR_LARGER = 20
_DATES = ((40_000, 60_000), (20_000_101, 21_001_231))


def refuse(table: Table, column: Column, cause: str) -> InputError:
    return InputError(
        f"{table.name(column)} may not be a stage: {cause}; name the stages with "
        f"{option('stage_columns')}, or remove the column"
    )


def check(table: Table, columns: Sequence[Column], times: Floats, has_names: bool) -> None:
    """Refuse a doubtful column, unless its title plainly names a stage."""
    values = np.nan_to_num(times)
    totals, largest = values.sum(axis=1), values.max(axis=0)
    numbered = sum(_words.is_numbered_stage(column.title) for column in columns)
    plain = sum(_words.sounds_like_stage(column.title) for column in columns)
    for k, column in enumerate(columns):
        if len(columns) == 1 or _words.sounds_like_stage(column.title):
            continue
        own = values[:, k]
        others = float(np.delete(largest, k).max())
        cause = _by_values(own, others, may_be_ids=k == 0 and not has_names)
        if len(own) > 2 and len(columns) > 2 and own.all() and np.allclose(2 * own, totals, 1e-9):
            cause = "it is the sum of the other columns"
        if numbered >= 2 and numbered > 2 * (len(columns) - numbered) - 1:
            cause = cause or "the stages around it are numbered, and it is not"
        if cause and k == 0 and not has_names:
            raise InputError(
                f"{table.name(column)} may not be a stage: {cause}; if it names the jobs, give "
                f"{option('job_column')}, or else name the stages with {option('stage_columns')}"
            )
        if cause:
            raise refuse(table, column, cause)
        if column.title and (cause := _oddness(table, columns, k, plain)):
            table.doubt(
                f"{table.name(column)} is read as a stage, but {cause}; "
                f"{option('stage_columns')} says which are the stages"
            )


def _oddness(table: Table, columns: Sequence[Column], k: int, plain: int) -> str | None:
    """Why a column is unlike the other stages, of which ``plain`` have a stage's title."""
    if plain >= 2 and 2 * plain > len(columns):
        return "its title is unlike the others'"
    if len(columns) > 2 and k in (0, len(columns) - 1):
        low, high = sorted((columns[k].index, columns[k - 1 if k else 1].index))
        between = [c for c in table.columns if low < c.index < high and c.sample]
        # A stage's own column of types, or of machines, may follow it.
        if any(_words.machine_subject(c.title) == "?" or c.role is Role.TYPE for c in between):
            return "it stands apart from the others"
    return None


def _by_values(own: Floats, others: float, may_be_ids: bool) -> str | None:
    given = own[own > 0]
    if not len(given) or (given % 1).any():
        return None
    low, high, count = given.min(), given.max(), len(own)
    if any(first <= low and high <= last and others < first / 2 for first, last in _DATES):
        return "its values look like dates"
    if low >= 100 and low > _FAR_LARGER * others > 0:
        return "its values are far larger than the other times"
    steps = np.diff(own)
    if count >= (2 if may_be_ids else 5) and (steps == 1).all() and (count > 2 or own[0] == 1):
        return "it counts the rows"
    if count >= 6 and low == 1 and high == count == len(np.unique(given)):
        return "it ranks the rows"
    if may_be_ids and count >= 4 and (steps > 0).all() and (count >= 6 or np.ptp(steps) == 0):
        return "its values rise like job numbers"
    large = (low >= 1000 and low > others) or (low >= 100 and low > 3 * others and count > 3)
    if may_be_ids and large and len(np.unique(given)) == count:
        return "its values look like job numbers"
    return None
