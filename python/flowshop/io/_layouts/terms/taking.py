"""Take the columns of terms off a table."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flowshop.errors import InputError
from flowshop.io import _values
from flowshop.io._layouts import titles
from flowshop.io._layouts.foot import without_foot
from flowshop.io._layouts.measures import measure_of
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.terms import term_titles
from flowshop.io._layouts.terms.quantities import work_columns
from flowshop.io._layouts.terms.taken import Taken, Term
from flowshop.io._names import key, option
from flowshop.io._notes import Note
from flowshop.io._options import Options

_MOST_TURNED_ROWS = 200


def ways_to_take(table: Table, options: Options) -> Iterator[Taken]:
    """Yield the table less all its terms, and then less the jobs' terms alone, if it has any."""
    if not table.has_header and not options.weight_column:
        return
    if not (options.weight_column or any(_may_be_term(c.title) for c in table.columns)):
        return
    # A remark below the jobs may stand in any column.
    table = without_foot(table)
    free = [c for c in table.columns if c.sample and c not in _named_columns(table, options)]
    job_terms, notes = _job_terms(table, free, options)
    rest = [column for column in table.columns if column not in job_terms.values()]
    free = [column for column in free if column in rest]
    setups = _setups(free)
    others = [column for column in rest if column not in setups]
    seen, used, doubts = work_columns(table, others, _named_columns(table, options))
    if (setups or used) and seen:
        yield Taken(table, replace(table, columns=seen), job_terms, setups, used, notes + doubts)
    if (job_terms or notes) and rest:
        yield Taken(table, replace(table, columns=rest), job_terms, notes=notes)


def rows_of_terms(table: Table, options: Options) -> list[int]:
    """The rows that would hold terms if the table had a column per job."""
    names = table.columns[0].texts() if len(table.numbers) <= _MOST_TURNED_ROWS else []
    weight = options.weight_column and key(options.weight_column)
    return [
        row
        for row, name in enumerate(names)
        if _may_be_term(name) or term_titles.counted(name) or key(name) == weight
    ]


def _may_be_term(title: str) -> bool:
    return bool(
        term_titles.term_named(title)
        or term_titles.is_symbol(title)
        or term_titles.setup_stem(title) is not None
        or term_titles.unsure_setup_stem(title) is not None
        or measure_of(title)
        or title == "s1"
    )


def _named_columns(table: Table, options: Options) -> list[Column]:
    """The columns to which the options give another part."""
    named = []
    for name in filter(
        None, (options.job_column, options.type_column, *(options.stage_columns or ()))
    ):
        with suppress(InputError):  # With a row per operation, the stages are no columns.
            named.append(table.column(name, "stage_columns"))
    return named


def _job_terms(
    table: Table, free: Sequence[Column], options: Options
) -> tuple[dict[Term, Column], list[Note]]:
    found: dict[Term, Column] = {}
    if options.weight_column:
        found[Term.WEIGHT] = table.column(options.weight_column, "weight_column")
        free = [column for column in free if column is not found[Term.WEIGHT]]
    symbols, notes = term_titles.symbols(table, free)
    if options.stage_columns:
        notes = []
    timed = [c.index for c in free if c.role in titles.TIMED and c not in symbols and c.is_numeric]
    for column in free:
        term = symbols.get(column) or term_titles.term_named(column.title)
        if term is None or not _suits(table, column, term):
            continue
        if term in found:
            if not (term is Term.WEIGHT and options.weight_column):
                notes.append(
                    Note.doubt(
                        f"{table.name(column)} could hold the {term.value.lower()} too, in place "
                        f"of {table.name(found[term])}; rename or remove the one that does not"
                    )
                )
            continue
        found[term] = column
        among = timed and timed[0] < column.index < timed[-1] and not options.stage_columns
        if among and column.is_numeric and titles.may_name_work(column.title):
            notes.append(
                Note.doubt(
                    f"{table.name(column)} is read as {term.value.lower()}, but could be a stage; "
                    f"{option('stage_columns')} says which are the stages"
                )
            )
    return found, notes


def _suits(table: Table, column: Column, term: Term) -> bool:
    """Whether the cells are of the term's kind, and not "yes" or "12 kg"."""
    if term is Term.FAMILY:  # With no other names, it names the jobs.
        return column is not table.columns[0] or bool(table.with_role(*titles.NAMING))
    if term is Term.WEIGHT:
        return column.is_numeric
    return any(any(map(str.isdigit, str(cell))) or _values.is_error(cell) for cell in column.sample)


def _setups(free: Sequence[Column]) -> dict[Column, str]:
    """The columns of setups, each with the stem of its stage's title, or "" if it names none."""
    stems = {titles.stem(c.title) for c in free if term_titles.setup_stem(c.title) is None}
    found = {}
    for column in free:
        stem = term_titles.setup_stem(column.title)
        if stem and stem.isdecimal() and stem not in stems:  # "Setup 2" goes with "M2".
            alike = [other for other in stems if other.endswith(f" {stem}")]
            stem = alike[0] if len(alike) == 1 else stem
        if stem is not None and column.is_numeric and (not stem or stem in stems):
            found[column] = stem
    # Such titles are setups where several stages have one, or where the stages are in a column.
    unsure = {c: term_titles.unsure_setup_stem(c.title) for c in free if c.is_numeric}
    paired = {c: stem for c, stem in unsure.items() if stem and stem in stems}
    found |= paired if len(paired) > 1 else {}
    has_times = any(c.role is titles.Role.TIME or measure_of(c.title) for c in free)
    if has_times and any(c.role is titles.Role.STAGE for c in free):
        found |= {c: stem for c, stem in unsure.items() if stem == ""}
    # The literature's p1, p2 with s1, s2.
    by_title = {column.title: column for column in free}
    numbers = [t[1:] for t in by_title if t[:1] == "p" and t[1:].isdecimal()]
    if numbers and {t[1:] for t in by_title if t[:1] == "s" and t[1:].isdecimal()} == {*numbers}:
        found |= {by_title[f"s{number}"]: f"p {number}" for number in numbers}
    return found
