"""A column whose times must be worked out from quantities."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flowshop._common.checks import shown
from flowshop.io import _values
from flowshop.io._layouts.measures import BATCH, PIECE, THINGS, Measure
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.titles import Role, unit_of
from flowshop.io._named_tables import Floats
from flowshop.io._names import option, tokens
from flowshop.io._notes import Note
from flowshop.io._values import SECONDS, Cell
from flowshop.io._values.pieces import added, operation_times, rounded_up


class Share(NamedTuple):
    """A column that adds to a stage's time: a plain time, a time per piece or a rate."""

    column: Column
    measure: Measure | None = None
    quantity: Column | None = None
    batch_size: Column | None = None
    """If the quantity must be made in whole batches."""


@dataclass(frozen=True, eq=False)
class Work(Column):
    """Stands in a table for all that make up one stage's time, so that layouts see one column.

    Its own cells only show which rows visit the stage. `times.times_of` works out the times.
    """

    shares: Sequence[Share] = ()
    numbers: Sequence[int] = ()
    """The rows that the shares' columns hold. The table may have lost some since."""
    names_stage: bool = True

    @cached_property
    def role(self) -> Role:
        return Role.UNKNOWN if self.names_stage else Role.TIME


def shares_of(column: Column, table: Table) -> list[Share]:
    """What makes up a column's times, in the table's rows."""
    if not isinstance(column, Work):
        return [Share(column)]

    def rows(whole: Column) -> Column:
        return narrowed(whole, column.numbers, table)

    return [
        Share(rows(own), measure, quantity and rows(quantity), size and rows(size))
        for own, measure, quantity, size in column.shares
    ]


def narrowed(column: Column, numbers: Sequence[int], table: Table) -> Column:
    """Of a column that holds the rows ``numbers``, the cells in the table's rows."""
    if len(numbers) == len(table.numbers) and numbers == table.numbers:
        return column
    rows = np.searchsorted(numbers, table.numbers).tolist()
    return replace(column, cells=[column.cells[row] for row in rows])


def worked_out(
    table: Table, shares: Sequence[Share], numbers: Sequence[Floats], unit: str, mark: str | None
) -> tuple[Floats, list[Note]]:
    """Add up a stage's times, given each share's ``numbers``: times in ``unit``, or rates."""
    terms: dict[str, Floats] = {}
    notes = []
    for share, own in zip(shares, numbers, strict=True):
        formula, term = _term(table, share, own, unit, mark)
        # Planners often keep the product beside its factors, and it must not count twice.
        same = [f for f, t in terms.items() if np.allclose(t, term, 0.02, 0, equal_nan=True)]
        if same and np.nansum(term):
            notes.append(Note(f"Left out: {formula}, which only repeats {same[0]}"))
        else:
            terms[formula] = term
    if any(share.quantity for share in shares):
        notes.append(Note(f"Time: {' + '.join(terms)}"))
    return rounded_up(added(list(terms.values()))), notes


def _term(
    table: Table, share: Share, numbers: Floats, unit: str, mark: str | None
) -> tuple[str, Floats]:
    """What one share adds: in words, and for each row."""
    column, measure, counted, size = share
    if not (measure and counted):
        return column.label, numbers
    is_whole = measure.thing in (PIECE, BATCH)
    quantity, named = _quantities(table, counted, numbers, mark, is_whole), counted.label
    if size:
        sizes = _quantities(table, size, numbers, mark, is_whole)
        for row in np.flatnonzero((sizes == 0) & (numbers > 0))[:1].tolist():
            raise table.error(row, size, "a batch holds nothing; give its size")
        quantity = np.ceil((quantity / sizes.clip(min=1e-9)).round(9))
        named = f"({named} / {size.label}, rounded up)"
    if measure.is_rate:
        rate = numbers * SECONDS[unit] / SECONDS[unit_of(column.title) or unit]
        return f"{named} / {column.label}", operation_times(quantity=quantity, rate=rate)
    formula = f"{named} x {column.label}" + f" / {measure.many}" * (measure.many > 1)
    return formula, operation_times(quantity=quantity, per_piece=numbers / measure.many)


def _quantities(
    table: Table, column: Column, needed: Floats, mark: str | None, is_whole: bool
) -> Floats:
    """A column's numbers. It must have one in each row where ``needed`` is above zero."""
    known = {cell: _quantity(cell, mark, is_whole) for cell in set(column.cells)}
    found = np.fromiter(map(known.__getitem__, column.cells), float, len(column.cells))
    for row in np.flatnonzero(np.isnan(found) & (needed > 0))[:1].tolist():
        cell = column.cells[row]
        message = f"{shown(cell)} is no quantity" if cell else "the quantity is missing"
        remedy = "give a number"
        if _values.readings(str(cell)):
            remedy = f"give the decimal mark with {option('decimal')}"
        raise table.error(row, column, _values.fault(cell) or f"{message}; {remedy}")
    return np.where(np.isnan(found), 0, found)


def without_pieces(cell: Cell) -> str:
    """A cell such as "60 pcs" as "60"."""
    text = _values.tidy(str(cell))
    word = re.search(r"(?<=\d) ?[^\W\d_]+\.?$", text)
    return text[: word.start()] if word and THINGS.get("".join(tokens(word[0]))) == PIECE else text


def _quantity(cell: Cell, mark: str | None, is_whole: bool) -> float:
    if not isinstance(cell, str):
        return cell if 0 <= cell < np.inf else np.nan
    if cell.isdecimal():
        return float(cell[:99])
    readings = _values.readings(without_pieces(cell))
    found = set(readings.values())
    if is_whole and len(found) > 1:  # Nobody orders 1.2 pieces as 1.200.
        return max(found)
    return readings.get(mark or "", found.pop() if len(found) == 1 else np.nan)
