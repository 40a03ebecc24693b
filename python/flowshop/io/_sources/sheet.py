"""A grid of raw cells."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flowshop.io._notes import Note

Chooser = Callable[[list[str]], list[str]]
"""Given the names of all sheets, returns those to load."""


class Merge(NamedTuple):
    """A block of merged cells: its first and last row and column, from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """``rows[0][0]`` is cell A1. An empty cell is "", and an error is text such as "#N/A"."""

    name: str
    rows: list[list[Any]]
    separator: str | None = None
    """Set for a text file, whose cells are all strings."""
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    notes: list[Note] = field(default_factory=list)


def letters(column: int) -> str:
    """Name a column, counted from 0, as a spreadsheet does."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
