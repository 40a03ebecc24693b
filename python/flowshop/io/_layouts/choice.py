"""Choose the layout that fits a table best, and read the table in it."""

from dataclasses import replace

from flowshop.io._layouts import column_per_job, lookalikes, row_per_job, row_per_operation
from flowshop.io._layouts.foot import without_foot
from flowshop.io._layouts.machine_columns import join_machines
from flowshop.io._layouts.machine_lists import with_lists_split
from flowshop.io._layouts.reading import Reading
from flowshop.io._layouts.shop_checks import shop_doubts
from flowshop.io._layouts.table import Table
from flowshop.io._named_tables import Tables
from flowshop.io._options import Options


def best_tables(table: Table, options: Options) -> tuple[Tables, Reading]:
    """Return the named tables, and the reading that gave them, with its notes."""
    if not (options.rows or options.stage_columns):
        lookalikes.refuse_changeovers(table)
    best = max(readings(table, options), key=lambda reading: reading.fit)
    tables, best = best.tabulate(best, options)
    tables = join_machines(replace(tables, routings=with_lists_split(tables.routings)), options)
    return tables, best.noting(list(shop_doubts(tables, best, options)))


def readings(table: Table, options: Options) -> list[Reading]:
    """Every way to read the table that its shape, its titles and the options leave open."""
    found = [column_per_job.read(table, options)]
    if options.rows != "machines":
        body = without_foot(table)
        found += [row_per_operation.read(body, options), row_per_job.read(body, options)]
    return [reading for reading in found if reading]
