"""A row per job of machine-time pairs."""

from flowshop.errors import InputError
from flowshop.io._benchmarks._lines import Line, table


def looks_paired(line: Line, machines: int) -> bool:
    """Whether every other number names a machine, counting from 0 or 1."""
    named = sorted(line.integers()[::2])
    return len(named) == machines and named[0] < 2 and named == _route(named[0], machines)


def times(above: Line, lines: list[Line], jobs: int, machines: int) -> list[list[int]]:
    """Return the times alone, having checked that all jobs take the machines in order."""
    rows = table(above, lines, jobs, 2 * machines, "job")
    route = _route(min(1, *rows[0][::2]), machines)
    for line, row in zip(lines, rows, strict=True):
        for found, wanted in zip(row[::2], route, strict=True):
            if found != wanted:
                raise InputError(
                    f"line {line.number} names machine {found} where {wanted} is due; in a flow "
                    "shop, each job gives a machine and a time for every machine, in line order"
                )
    return [row[1::2] for row in rows]


def _route(first: int, machines: int) -> list[int]:
    return list(range(first, first + machines))
