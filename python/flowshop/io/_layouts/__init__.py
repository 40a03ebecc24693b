"""The reader's middle pass: sheets of cells become named tables.

`finder` finds a sheet's table. Each layout (`row_per_job`, `row_per_operation`, `column_per_job`)
offers a `Reading` of it, and the one that fits best yields the named tables.
"""

from flowshop.io._layouts import column_per_job, row_per_job, row_per_operation
from flowshop.io._layouts.finder import without_foot
from flowshop.io._layouts.machine_columns import join_machines
from flowshop.io._layouts.reading import Reading
from flowshop.io._layouts.table import Table
from flowshop.io._named_tables import Tables
from flowshop.io._notes import Note
from flowshop.io._options import Options


def named_tables(table: Table, options: Options) -> tuple[Tables, list[Note]]:
    """Read a table in the layout that fits it best, and say what was assumed or left out."""
    best = max(readings(table, options), key=lambda reading: reading.fit)
    tables, best = best.tabulate(best, options)
    return join_machines(tables, options), list(dict.fromkeys(best.account()))


def readings(table: Table, options: Options) -> list[Reading]:
    """Every way to read the table that its shape, its titles and the options leave open."""
    found = [column_per_job.read(table, options)]
    if options.rows != "machines":
        body = without_foot(table)
        found += [row_per_operation.read(body, options), row_per_job.read(body, options)]
    return [reading for reading in found if reading]
