"""The reader's middle pass: sheets of cells become named tables.

`finder` finds a sheet's table. `terms` takes off it the columns that are no stages but still
count, such as due dates. Each layout (`row_per_job`, `row_per_operation`, `column_per_job`) offers
a `Reading` of the rest, and the one that fits best yields the named tables, to which `terms` adds.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from flowshop.errors import InputError
from flowshop.io._layouts import column_per_job, terms
from flowshop.io._layouts.choice import best_tables
from flowshop.io._layouts.table import Table
from flowshop.io._named_tables import Tables
from flowshop.io._notes import Note
from flowshop.io._options import Options


def named_tables(table: Table, options: Options) -> tuple[Tables, list[Note]]:
    """Read a table in the layout that fits it best, and say what was assumed or left out.

    A fault in a column such as a quantity need not stop the plan: the table is then read without
    that kind of column, and the fault becomes a doubt.
    """
    failed: list[tuple[terms.Taken, InputError]] = []
    for taken, own_options in _attempts(table, options):
        try:
            tables, reading = best_tables(taken.rest, own_options)
            if taken.columns and reading.table.is_turned != taken.rest.is_turned:
                continue  # The columns that looked like terms are jobs.
            tables, said = terms.with_unit_and_setups(tables, reading, taken, options)
        except InputError as fault:
            failed.append((taken, fault))
            continue
        tables, more = terms.with_job_terms(tables, reading, taken, options)
        notes = [*reading.account(), *taken.notes, *said, *more]
        notes += [terms.not_used(wanted, taken, fault) for wanted, fault in failed[:1]]
        return tables, list(dict.fromkeys(notes))
    raise failed[0][1]


def _attempts(table: Table, options: Options) -> Iterator[tuple[terms.Taken, Options]]:
    """The table with all its terms taken off, then with fewer, and last as it is."""
    if upright := _upright(table, options):
        for taken in terms.ways_to_take(upright, options):
            yield taken, replace(options, rows="jobs")
    elif options.rows != "machines":
        for taken in terms.ways_to_take(table, options):
            yield taken, options
    yield terms.Taken(table, table), options


def _upright(table: Table, options: Options) -> Table | None:
    """A table with a column per job, turned, if some of its rows hold terms."""
    if options.rows == "jobs" or not (rows := terms.rows_of_terms(table, options)):
        return None
    # Rows such as "due" may hide that the others are stages, or may be all that there is.
    for judged in (table.without(dict.fromkeys(rows, "")), table):
        with suppress(InputError):
            reading = column_per_job.read(judged, options) if judged.numbers else None
            if reading and reading.table.is_turned:
                return column_per_job.turned(table)
    return None
