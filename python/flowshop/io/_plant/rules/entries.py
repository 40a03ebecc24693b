"""The times that the sheets Changeovers give, each with the cell that it came from."""

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

from flowshop.io._layouts.table import Column
from flowshop.io._plant.rules.places import Place
from flowshop.io._plant.table import PlantTable

Columns = tuple[Column, Column, Column]
"""Those of the two names and of the time. In a matrix the last two are one."""


class Entry(NamedTuple):
    """One time, with its two names as they were typed."""

    place: Place
    old: str
    new: str
    time: float
    table: PlantTable
    row: int
    columns: Columns

    def mistake(self, part: int, message: str) -> None:
        """Record a mistake at the cell of the old name (0), the new name (1) or the time (2)."""
        if part == 1 and self.columns[1] is self.columns[2]:
            self.table.title_mistake(self.columns[1], message)
        else:
            self.table.mistake(self.row, self.columns[part], message)


class Entries:
    """A list for each field. A matrix has too many cells to make an `Entry` of each."""

    def __init__(self) -> None:
        self.places: list[Place] = []
        self.old: list[str] = []
        self.new: list[str] = []
        self.times: list[float] = []
        self._rows: list[int] = []
        self._sources: list[tuple[PlantTable, Columns]] = []

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, k: int) -> Entry:
        table, columns = self._sources[k]
        values = self.places[k], self.old[k], self.new[k], self.times[k]
        return Entry(*values, table, self._rows[k], columns)

    def add(
        self,
        table: PlantTable,
        columns: Columns,
        rows: Sequence[int],
        places: Sequence[Place],
        cells: tuple[Sequence[Any], Sequence[Any], Sequence[Any]],
    ) -> None:
        """Add those of `rows` that have a time, each for its place.

        `cells` holds the old name, the new name and the time for every row of the table.
        """
        has_time = [cells[2][row] is not None for row in rows]
        rows = list(compress(rows, has_time))
        self.old += map(cells[0].__getitem__, rows)
        self.new += map(cells[1].__getitem__, rows)
        self.times += map(cells[2].__getitem__, rows)
        self.places += compress(places, has_time)
        self._rows += rows
        self._sources += [(table, columns)] * len(rows)

    def names(self) -> list[str]:
        """The distinct names, as they were typed."""
        return list(dict.fromkeys(self.old + self.new))
