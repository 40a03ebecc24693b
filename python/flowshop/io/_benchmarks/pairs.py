"""A row per job of machine-time pairs."""

from flowshop.errors import InputError
from flowshop.io._benchmarks.lines import Line, table


def looks_paired(line: Line, machines: int) -> bool:
    """Whether every other number names a machine, counting from 0 or 1."""
    named = sorted(line.integers()[::2])
    return named in (list(range(machines)), list(range(1, machines + 1)))


def times(above: Line, lines: list[Line], jobs: int, machines: int) -> list[list[int]]:
    """Return the times alone, having checked that all jobs take the machines in order."""
    rows = table(above, lines, jobs, 2 * machines, "job")
    first = min(1, *rows[0][::2])
    for line, row in zip(lines, rows, strict=True):
        for wanted, found in enumerate(row[::2], first):
            if found != wanted:
                raise InputError(
                    f"line {line.number} names machine {found} where {wanted} is due; in a flow "
                    "shop, each job gives a machine and a time for every machine, in line order"
                )
    return [row[1::2] for row in rows]
