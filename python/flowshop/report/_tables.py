"""What the spreadsheets hold, as rows of plain values."""

from datetime import datetime
from typing import NamedTuple


class Share(float):
    """A fraction, to be shown as a percentage."""


class Heading(str):
    """The title of a column or of a sheet."""


class Sentence(str):
    """Text that is wrapped over the width of its sheet."""


class Alert(Sentence):
    """A sentence that must not be overlooked."""


Cell = str | float | datetime | None
Row = list[Cell]


class Table(NamedTuple):
    name: str
    rows: list[Row]


def header(*titles: str) -> Row:
    return list(map(Heading, titles))
