"""How a table's columns repeat and pair up, whatever their titles."""

from itertools import compress, islice

from flowshop.io._layouts.table import Column

_WHOLE_TABLE, _GROUPS, _MOST_ROWS = 2000, 50, 10_000


class Groups:
    """A table's rows, grouped by the column ``key``. Of a long table, only the first groups."""

    def __init__(self, key: Column) -> None:
        self.key = key
        self._rows: range | list[int] = range(len(key.cells))
        if len(key.cells) > _WHOLE_TABLE:
            first = set(islice(dict.fromkeys(key.cells[:_WHOLE_TABLE]), _GROUPS))
            members = compress(self._rows, map(first.__contains__, key.cells))
            self._rows = list(islice(members, _MOST_ROWS))
        self.rows = len(self._rows)
        self._found: dict[tuple[Column, ...], set[tuple[object, ...]]] = {}

    def values(self, *columns: Column) -> set[tuple[object, ...]]:
        """The combinations of cells that occur in these columns."""
        if columns not in self._found:
            cells = (map(column.cells.__getitem__, self._rows) for column in columns)
            self._found[columns] = set(zip(*cells, strict=True))
        return self._found[columns]

    def count(self, *columns: Column) -> int:
        return len(self.values(*columns))

    def repeats(self, column: Column) -> bool:
        """Whether a column's cells occur more often than by a slip."""
        return 3 * self.count(column) <= 2 * self.rows

    def determines(self, column: Column, other: Column) -> bool:
        """Whether rows that agree in ``column`` agree in ``other``."""
        return self.count(column, other) == self.count(column)

    def varies(self, column: Column) -> bool:
        """Whether a column differs within a group."""
        return not self.determines(self.key, column)

    def tells_apart(self, *columns: Column) -> bool:
        """Whether no two rows of a group agree in these columns."""
        return self.count(self.key, *columns) == self.rows

    def fill(self, column: Column) -> float:
        """The share of all pairs of a group and a cell of ``column`` that occur."""
        return self.count(self.key, column) / (self.count(self.key) * self.count(column))

    def counts(self, column: Column) -> bool:
        """Whether a column holds just 1, 2, 3, or 0, 1, 2, or 10, 20, 30, and so on."""
        cells = {str(cell).lstrip("0") or "0" for (cell,) in self.values(column)}
        return any(
            cells == {str(first + k * step) for k in range(len(cells))}
            for first, step in ((0, 1), (1, 1), (10, 10))
        )
