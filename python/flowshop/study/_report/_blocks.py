"""The sections, tables and charts of a report, and the formatting of its numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

Cell = str | int | float


class Column(NamedTuple):
    """Neighbours of one `group` share a heading.

    `kind` is "text", "verdict", "count", "number", "time", "p", "seconds" or "published".
    """

    label: str
    kind: str = "number"
    group: str = ""

    def show(self, value: Cell) -> str:
        if isinstance(value, str):
            return value
        if math.isnan(value):
            return "\N{EN DASH}"
        if self.kind in ("count", "text"):
            return f"{value:,}"
        if self.kind == "time":
            return f"{value:,.6f}".rstrip("0").rstrip(".")
        if self.kind == "p":
            return "<0.001" if value < 0.001 else f"{value:.3f}"
        if self.kind == "seconds":
            return f"{value:,.4f}"
        if self.kind == "published":
            # Two places as in the paper, and a third only where there is one.
            return str(value) if isinstance(value, int) else f"{value:.3f}".removesuffix("0")
        # A small value must not pass for none.
        return f"{value:.0e}" if 0 < abs(value) < 0.0005 else f"{value:.3f}"


@dataclass(frozen=True)
class Table:
    """A table of the page, also saved as tables/`name`.csv. A folded one opens on a click."""

    name: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    folded: bool = False

    def groups(self) -> list[tuple[str, int]]:
        """The headings above the columns' own, each with its width."""
        return [(name, len(list(run))) for name, run in groupby(c.group for c in self.columns)]


class Chart(NamedTuple):
    """A figure of the page, also saved as figures/`name`.svg."""

    name: str
    title: str
    svg: bytes


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    paragraphs: Sequence[str]
    tables: Sequence[Table] = field(default_factory=list)
    charts: Sequence[Chart] = field(default_factory=list)
