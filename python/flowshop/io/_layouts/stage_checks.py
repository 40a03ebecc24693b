"""Check that no column of numbers was wrongly taken for a stage, or wrongly left out."""

from collections.abc import Iterator, Sequence
from itertools import compress, groupby

import numpy as np

from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles
from flowshop.io._layouts.odd_columns import odd_columns
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Floats
from flowshop.io._names import option, tokens
from flowshop.io._notes import Note
from flowshop.io._values.typed_dates import SERIALS, YEAR_FIRST

_SAMPLE = 500
_MOST_RUNS = 20
_ROUNDED_HOURS = 0.301  # Two decimals of an hour are right to so many minutes.
_REMEDY = f"{option('stage_columns')} says which are the stages"
_COUNTS, _RANKS = "it counts the rows", "it ranks the rows"
_FAR_LARGER = 20
_DATES = (SERIALS, YEAR_FIRST)


def refusal(table: Table, column: Column, cause: str, may_be_ids: bool = False) -> InputError:
    remedy = f"name the stages with {option('stage_columns')}"
    if may_be_ids:
        remedy = f"if it names the jobs, give {option('job_column')}, or else {remedy}"
    else:
        remedy += ", or remove the column"
    return InputError(f"{table.name(column)} may not be a stage: {cause}; {remedy}")


def check_stages(
    table: Table, columns: Sequence[Column], times: Floats, has_names: bool
) -> Iterator[Note]:
    """Refuse or doubt a column that is unlike a stage, unless its title plainly names one."""
    unknown = [k for k, column in enumerate(columns) if not titles.sounds_like_stage(column.title)]
    if len(columns) == 1 or not unknown:
        return
    values = np.nan_to_num(times)
    machines = _machines_of_numbered_stages(columns, values)
    unknown = [k for k in unknown if k not in machines]
    sample = values[:_SAMPLE]
    largest, sums = values.max(axis=0), sample.sum(axis=0)
    numbered = sum(titles.is_numbered_stage(column.title) for column in columns)
    counting = {}
    for k in unknown:
        may_be_ids = k == 0 and not has_names
        cause = _by_values(values[:, k], float(np.delete(largest, k).max()), may_be_ids)
        # Times may count up by chance. Only where the jobs' names are missing is that unlikely.
        if cause in (_COUNTS, _RANKS) and not may_be_ids:
            counting[k], cause = cause, None
        if _adds_up(sample, sums, k, 1, 0):
            cause = "it is the sum of the other columns"
        elif _adds_up(sample, sums, k, 60, _ROUNDED_HOURS):
            cause = "it is the sum of the other columns, in hours"
        if numbered >= 2 and 3 * numbered >= 2 * len(columns):
            cause = cause or "the stages around it are numbered, and it is not"
        if cause:
            raise refusal(table, columns[k], cause, may_be_ids)
    for k, cause in (odd_columns(table, columns, sample, unknown) | counting).items():
        yield Note.doubt(f"{table.name(columns[k])} is read as a stage, but {cause}; {_REMEDY}")


def _machines_of_numbered_stages(columns: Sequence[Column], values: Floats) -> set[int]:
    """The places of neighbours like "M4 local" and "M4 export" that share no job."""
    heads = [" ".join(tokens(column.title)[:2]) for column in columns]
    found: set[int] = set()
    for head, places in groupby(range(len(columns)), heads.__getitem__):
        run = list(places)
        is_stage = len(run) > 1 and titles.is_numbered_stage(head)
        if is_stage and np.count_nonzero(values[:, run], axis=1).max() <= 1:
            found.update(run)
    return found


def left_out_doubts(
    table: Table, left_out: Sequence[Column], stages: Sequence[Column], times: Floats
) -> Iterator[Note]:
    """Doubt a title such as "Cut to length" or "Colour", if its numbers could well be times."""
    given = times[:_SAMPLE][times[:_SAMPLE] > 0]
    stages = list(compress(stages, map(np.any, times.T > 0)))
    for column in left_out if len(given) else ():
        if column.role is not Role.OTHER or titles.mentions_total(column.title):
            continue
        among = stages[0].index < column.index < stages[-1].index
        # Where each stage has columns of its own, such as "Saw start", standing there says nothing.
        owned = any(tokens(s.title)[:1] == tokens(column.title)[:1] for s in stages)
        if owned or not (among or titles.may_name_work(column.title)):
            continue
        own = [n for cell in column.sample for n in _values.readings(str(cell)).values() if n]
        if column.is_numeric and own and given.min() / 2 <= np.median(own) <= 2 * given.max():
            yield Note.doubt(
                f"{table.name(column)} is left out for its title, but could be a stage; {_REMEDY}"
            )


def _adds_up(values: Floats, sums: Floats, k: int, scale: int, error: float) -> bool:
    """Whether column ``k``, times ``scale``, is the sum of a run of the others."""
    own, others = values[:, k] * scale, np.delete(np.arange(len(sums)), k)
    if len(own) < 3 or not own.all() or (scale > 1 and not np.ptp(own)):
        return False
    # The sums down the columns show where a run from each start would have to end.
    marks, slack = np.cumsum([0, *sums[others]]), error * len(own) + 1e-6 * own.sum()
    ends = np.minimum(np.searchsorted(marks, marks + own.sum() - slack), len(others))
    for start in np.flatnonzero(abs(marks[ends] - marks - own.sum()) <= slack)[:_MOST_RUNS]:
        run = values[:, others[start : ends[start]]]
        parts = np.count_nonzero(run.any(axis=0))
        # In a short table of small numbers, two columns add up to a third by chance.
        telling = parts > 2 or (parts == 2 and (len(own) > 5 or len(others) == 2))
        if telling and np.allclose(run.sum(axis=1), own, 1e-6, error):
            return True
    return False


def _by_values(own: Floats, others: float, may_be_ids: bool) -> str | None:
    """Why a column's numbers cannot be times. ``others`` is the largest time elsewhere."""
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
        return _COUNTS
    if count >= 6 and low == 1 and high == count == len(np.unique(given)):
        return _RANKS
    if may_be_ids and count >= 4 and (steps > 0).all() and (count >= 6 or np.ptp(steps) == 0):
        return "its values rise like job numbers"
    large = (low >= 1000 and low > others) or (low >= 100 and low > 3 * others and count > 3)
    if may_be_ids and large and len(np.unique(given)) == count:
        return "its values look like job numbers"
    return None
