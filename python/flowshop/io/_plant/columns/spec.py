"""How a sheet and a column are declared, and the words that several sheets share."""

from dataclasses import dataclass

from flowshop.io._layouts import vocabulary as words

STAGE_WORDS = f"{words.STAGE} operation step processstep arbeitsgang vorgang operacion"
SETUP_WORDS = "setups rustzeit ruestzeit rusten reglage makeready"
NAMES_OF_STAGES, NAMES_OF_MACHINES = ("Stages", "stage"), ("Machines", "machine")
YES_NO = ("yes", "no")


@dataclass(frozen=True)
class ColumnSpec:
    """A column, or a row of the sheet Settings."""

    title: str
    note: str
    synonyms: str = ""
    """Other titles, separated by spaces and each without its own: "workcentre resource"."""
    required: bool = False
    """Whether the sheet needs the column, and each row a value in it."""
    choices: tuple[str, ...] = ()
    """For a drop-down list."""
    names_from: tuple[str, str] | None = None
    """For a drop-down list: the sheet and the column that hold the names."""
    is_rare: bool = False
    """Whether few plants need it, so that a template does better without."""


@dataclass(frozen=True)
class SheetSpec:
    name: str
    note: str
    synonyms: str
    columns: tuple[ColumnSpec, ...]
    takes_suffix: bool = False
    """Whether there may be several, with names such as "Changeovers mixing"."""

    def column(self, title: str) -> ColumnSpec:
        return next(column for column in self.columns if column.title == title)
