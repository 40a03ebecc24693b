"""A table, parted into its terms and the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum

from flowshop.errors import InputError
from flowshop.io._layouts.reading import Reading
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.work import narrowed
from flowshop.io._notes import Note


class Term(Enum):
    """What a job may have one of. The value names it in notes."""

    RELEASE = "Release times"
    DUE = "Due times"
    WEIGHT = "Weights"
    FAMILY = "Families"


@dataclass(frozen=True)
class Taken:
    whole: Table
    rest: Table
    """What the layouts are to read."""
    job_terms: Mapping[Term, Column] = field(default_factory=dict)
    setups: Mapping[Column, str] = field(default_factory=dict)
    """Each with the words of its title that name its stage."""
    work: Sequence[Column] = ()
    """The columns that a `Work` column in the rest stands for."""
    notes: Sequence[Note] = ()

    @property
    def columns(self) -> list[Column]:
        return [*self.job_terms.values(), *self.setups, *self.work]

    def in_rows(self, column: Column, reading: Reading) -> Column:
        """One of the columns, less the rows that the reading left out."""
        return narrowed(column, self.whole.numbers, reading.table)


def not_used(wanted: Taken, got: Taken, fault: InputError) -> Note:
    """Say why a table was read with fewer terms than it seems to have."""
    used = {column.index for column in got.columns}
    lost = ", ".join(c.label for c in wanted.columns if c.index not in used)
    return Note.doubt(f"{lost} could not be used as the titles suggest: {fault}")
