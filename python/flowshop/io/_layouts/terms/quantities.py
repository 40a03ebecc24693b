"""Find the times per piece and the rates in a table, and the quantities that go with them."""

from collections.abc import Sequence
from dataclasses import replace

from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles
from flowshop.io._layouts.measures import BATCH, JOB, PIECE, Measure, measure_of
from flowshop.io._layouts.operation_columns import PLACES, is_anonymous, kind
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.terms import term_titles
from flowshop.io._layouts.titles import Role
from flowshop.io._layouts.work import Share, Work, without_pieces
from flowshop.io._notes import Note

_NOT_COUNTABLE = (BATCH, "kg", "t", "l", "m")


def work_columns(
    table: Table, columns: Sequence[Column], named: Sequence[Column]
) -> tuple[list[Column], list[Column], list[Note]]:
    """Put one `Work` in place of the columns that make up each stage's time.

    Return the columns that the layouts are to see, those that went into a `Work`, and doubts.
    ``named`` are the columns that the options name.
    """
    measures = {c: m for c in columns if (m := _measure(c, c in named))}
    if not measures:
        return list(columns), [], []
    counts = [c for c in columns if c not in measures and c not in named and _holds_numbers(c)]
    plain = [
        c
        for c in columns
        if c not in measures
        and c.role in titles.TIMED
        and c.is_numeric
        and not term_titles.counted(c.title)
    ]
    stems = {column: titles.stem(column.title) for column in (*plain, *measures)}
    # Beside a column per stage, a bare "rate (pcs/h)" belongs to none of them.
    bare_counts = not any(map(stems.get, plain)) or _lists_operations(table)
    groups: dict[str, list[Share]] = {}
    notes: list[Note] = []
    for column, measure in measures.items():
        share, doubts = _share(table, column, measure, counts)
        has_stage = stems[column] or bare_counts or column in named
        if has_stage and (share.quantity or not measure.is_rate):
            groups.setdefault(stems[column], []).append(share)
            notes += doubts

    if not (groups or named or any(c.may_be_times for c in table.with_role(*titles.TIMED))):
        column, measure = next(iter(measures.items()))
        raise InputError(
            f"{table.name(column)} holds rates, but no column says how much each job makes; "
            f"add a column '{_title_for(measure.thing)}'"
        )

    works = {}
    used: dict[Column, None] = {}
    for stem, shares in groups.items():
        if any(share.quantity for share in shares):
            shares[:0] = [Share(c) for c in plain if stems[c] == stem]
        elif stem in map(stems.get, plain):
            continue  # With no quantity, the plain time is the whole.
        own = [share.column for share in shares]
        first = next((column for column in own if column in named), own[0])
        cells = first.cells
        if len(own) > 1:
            cells = [
                _cell_of_visit(row) for row in zip(*(column.cells for column in own), strict=True)
            ]
        filled = [s._replace(quantity=s.quantity and _filled(table, s.quantity)) for s in shares]
        works[first] = Work(
            first.index, first.title, cells, first.merged_rows, first.is_summed,
            shares=filled, numbers=table.numbers, names_stage=bool(stem),
        )  # fmt: skip
        used |= dict.fromkeys(c for s in shares for c in (s.column, s.quantity, s.batch_size) if c)
    return [works.get(c, c) for c in columns if c in works or c not in used], list(used), notes


def _lists_operations(table: Table) -> bool:
    jobs = table.with_role(Role.JOB, Role.NAME)
    if jobs and not any(column.is_distinct for column in jobs):
        return any(kind(column) in PLACES for column in table.columns)
    return bool(table.with_role(Role.STAGE, Role.STEP))


def _measure(column: Column, is_named: bool) -> Measure | None:
    """The measure of a column of work, unlike "price per piece"."""
    measure = measure_of(column.title)
    if not measure or not column.may_be_times or term_titles.is_batch_size(column.title):
        return None
    stem = titles.stem(column.title)
    is_work = not stem or titles.role(stem) in (Role.UNKNOWN, Role.TIME)
    # "Cut to length" is no length if its title states a time.
    is_work |= titles.may_name_work(stem) and bool(titles.unit_of(column.title))
    return (
        measure if is_named or (is_work and term_titles.setup_stem(column.title) is None) else None
    )


def _holds_numbers(column: Column) -> bool:
    numbers = sum(bool(_values.readings(without_pieces(cell))) for cell in column.sample)
    return 2 * numbers > len(column.sample)


def _share(
    table: Table, column: Column, measure: Measure, counts: Sequence[Column]
) -> tuple[Share, list[Note]]:
    """Find the column that says how many of the measure's things a job has."""
    thing = measure.thing
    if thing == JOB:
        return Share(column), []
    things = {c: own for c in counts if (own := term_titles.counted(c.title))}
    sizes = [c for c in counts if term_titles.is_batch_size(c.title)]
    pieces = [c for c in things if things[c] == PIECE]
    found = [c for c in things if things[c] == thing]
    if not found and thing == BATCH and sizes and (pieces or things):
        return Share(column, measure, (pieces or list(things))[0], sizes[0]), []
    if not found and thing == PIECE:
        found = sizes or [c for c in things if things[c] not in _NOT_COUNTABLE]
    elif not found and thing not in _NOT_COUNTABLE:
        found = pieces
    name = table.name(column)
    if len(found) > 1:
        doubt = (
            f"the quantities are taken from {table.name(found[0])}, but {table.name(found[1])} "
            "could hold them too; rename or remove the one that does not"
        )
        return Share(column, measure, found[0]), [Note.doubt(doubt)]
    if found:
        return Share(column, measure, found[0]), []
    # With no other numbers in the table, each job is one piece or one batch.
    is_unsure = any(map(_may_count, counts)) if thing == PIECE else bool(things)
    if is_unsure or thing not in (PIECE, BATCH) or measure.many > 1:
        doubt = (
            f"{name} holds times per {'piece' if thing == PIECE else thing}, but is read as each "
            f"whole job's time; to multiply it, add a column '{_title_for(thing)}'"
        )
        return Share(column), [Note.doubt(doubt)]
    return Share(column), []


def _may_count(column: Column) -> bool:
    """Whether its numbers could be quantities under a title that is not known."""
    unexplained = is_anonymous(column) and not titles.sounds_like_stage(column.title)
    return column.role is Role.OTHER or unexplained


def _title_for(thing: str) -> str:
    return {PIECE: "quantity", BATCH: "batches"}.get(thing, f"quantity ({thing})")


def _cell_of_visit(cells: Sequence[_values.Cell]) -> _values.Cell:
    """Of a row's cells, one that shows whether the job visits the stage."""
    return next((c for c in cells if c and c not in _values.DASHES), max(map(str, cells)))


def _filled(table: Table, quantity: Column) -> Column:
    """With a row per operation, a job's quantity may stand in just one of its rows."""
    if all(quantity.cells) or not (jobs := table.with_role(*titles.NAMING)):
        return quantity
    rows = list(zip(jobs[0].cells, quantity.cells, strict=True))
    known = {job: cell for job, cell in rows if job and cell}
    return replace(quantity, cells=[cell or known.get(job, "") for job, cell in rows])
