"""Find stages that are unlike the others in title, place or numbers, and so may be none."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress, groupby
from math import lgamma, log

import numpy as np

from flowshop.io._layouts import titles
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role
from flowshop.io._named_tables import Floats

_WIDEST = 50
_IN_ORDER = "its values are in order, like days or weeks"


def odd_columns(
    table: Table, columns: Sequence[Column], values: Floats, unknown: list[int]
) -> dict[int, str]:
    """Why each odd column is odd, among those whose titles are ``unknown``."""
    # Nobody types such a table, and some columns would be odd by chance.
    if len(columns) > _WIDEST:
        return {}
    apart = _apart(table, list(compress(columns, map(np.any, values.T))) or columns)
    summed = sum(column.is_summed for column in columns)
    found = {}
    for k in unknown:
        if columns[k] in apart:
            found[k] = "it stands apart from the others"
        elif summed > 1 and not columns[k].is_summed:
            found[k] = "the row of totals passes over it"
        elif cause := _strong_sign(values[:, k], np.delete(values, k, axis=1)):
            found[k] = cause
    # Planners keep the stages together. One weak sign counts from either end, and two within.
    for inwards in (range(len(columns)), reversed(range(len(columns)))):
        at_end = True
        for k in inwards:
            rest = [j for j in range(len(columns)) if j != k and j not in found]
            if k in unknown and k not in found and len(rest) > 1:
                others = [columns[j] for j in rest]
                title = _by_title(columns[k], others)
                numbers = _weak_sign(values[:, k], values[:, rest])
                if title and (at_end or numbers or _are_of_one_form(others)):
                    found[k] = title
                elif numbers and at_end and not _ends_alike(columns[k], others):
                    found[k] = numbers
            at_end = at_end and k in found
    return dict(sorted(found.items()))


def _apart(table: Table, columns: Sequence[Column]) -> list[Column]:
    """The stages that other columns separate from the longest run of stages."""
    # A stage's own column of types, or of machines, may follow it.
    filled = [
        c
        for c in table.columns
        if c in columns
        or (c.sample and (titles.machine_subject(c.title) == "?" or c.role is Role.TYPE))
    ]
    runs = [list(run) for is_stage, run in groupby(filled, columns.__contains__) if is_stage]
    *others, longest = sorted(runs, key=len)
    return [c for run in others if len(run) < len(longest) for c in run if c.title]


def _by_title(column: Column, others: Sequence[Column]) -> str | None:
    plain = sum(titles.sounds_like_stage(other.title) for other in others)
    if column.title and (_count_units(others) > 1 or (plain > 1 and 2 * plain > len(others) + 1)):
        return "its title is unlike the others'"
    return None


def _are_of_one_form(columns: Sequence[Column]) -> bool:
    """Whether titles state units, or are all like "cutting" and "sewing"."""
    return _count_units(columns) > 1 or all(_ends_alike(column, columns[:1]) for column in columns)


def _count_units(columns: Sequence[Column]) -> int:
    return sum(titles.unit_of(column.title) is not None for column in columns)


def _ends_alike(column: Column, others: Sequence[Column]) -> bool:
    """In most languages the names of processes end alike: Sägen and Trocknen, Резка and Сушка."""
    ending = column.title.casefold()[-2:]
    return len(column.title) > 3 and any(o.title.casefold().endswith(ending) for o in others)


def _typical(values: Floats) -> float:
    """The middle time of the middle column."""
    middles = [np.median(own[own > 0]) for own in values.T if own.any()]
    return float(np.median(middles)) if middles else 0


def _share(values: Floats, step: int) -> Floats:
    """For each column, the share of its times that are multiples of ``step``."""
    given = values > 0
    return np.asarray((given & (values % step == 0)).sum(0) / np.maximum(given.sum(0), 1), float)


def _is_sorted(own: Floats, chance: float = 1 / 500) -> bool:
    """Whether the numbers only rise or only fall, as they would by less than ``chance``."""
    steps = np.diff(own)
    if not own.all() or ((steps < 0).any() and (steps > 0).any()):
        return False
    ties = sum(lgamma(count + 1) for count in Counter(own.tolist()).values())
    return ties - lgamma(len(own) + 1) < log(chance)


def _strong_sign(own: Floats, others: Floats) -> str | None:
    """A cause for doubt wherever the column stands."""
    given, typical = own[own > 0], _typical(others)
    if len(own) < 4 or not len(given) or not typical:
        return None
    if given.max() <= 1 and typical >= 5:
        return "its values look like flags or shares"
    # Where times are quantities times rates, sorting by one column sorts them all.
    if _is_sorted(own) and not (given % 1).any() and not any(map(_is_sorted, others.T)):
        return _IN_ORDER
    varied = len(set(given.tolist())) > 2 and np.median(given) > 3 * typical
    if varied and _share(given, 50) > 0.5 > np.median(_share(others, 50)):
        return "its values look like quantities"
    return None


def _weak_sign(own: Floats, others: Floats) -> str | None:
    """A cause for doubt only at an end of the stages, or together with an odd title."""
    given, typical = own[own > 0], _typical(others)
    if len(given) < 4 or not typical or (given % 1).any():
        return None
    if sorted(own) == list(range(1, len(own) + 1)):
        return "it ranks the rows"
    if np.ptp(own) <= 3 and _is_sorted(own, 1 / 20) and not any(map(_is_sorted, others.T)):
        return _IN_ORDER
    few = given.max() <= 6 and len(set(given.tolist())) < len(given)
    if few and (typical >= 3 * given.max() or np.median(_share(others, 1)) < 0.4):
        return "its few small values look like codes or counts"
    if given.min() > 4 * typical and given.min() > 1.5 * others.max():
        return "its values are much larger than the other times"
    if len(given) > 5 and others.shape[1] > 2:
        if _share(others, 1).max() < 0.5:
            return "it alone has only whole numbers"
        if _share(others, 5).min() == 1 and _share(given, 5) < 0.5:
            return "it alone is not rounded to five"
    return None
