"""The reader's middle pass: sheets of cells become named tables.

`finder` finds a sheet's table. Each layout (`row_per_job`, `row_per_operation`, `column_per_job`)
offers a `Reading` of it, and the one that fits best yields the named tables.
"""

from flowshop.io._layouts.choice import best_tables
from flowshop.io._layouts.table import Table
from flowshop.io._named_tables import Tables
from flowshop.io._notes import Note
from flowshop.io._options import Options


def named_tables(table: Table, options: Options) -> tuple[Tables, list[Note]]:
    """Read a table in the layout that fits it best, and say what was assumed or left out."""
    tables, reading = best_tables(table, options)
    return tables, list(dict.fromkeys(reading.account()))
