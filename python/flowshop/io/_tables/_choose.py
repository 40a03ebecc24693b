"""Choose the sheet that holds the jobs, and read it by its layout."""

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._layouts import titles as _words
from flowshop.io._layouts.titles import Role
from flowshop.io._names import listing, option
from flowshop.io._options import Options
from flowshop.io._sources import Sheet
from flowshop.io._tables import _foot, _long, _wide
from flowshop.io._tables._header import table_of
from flowshop.io._tables._table import Table

_SAMPLE_ROWS = 300


def shop(sheets: list[Sheet], name: str, options: Options) -> tuple[Instance, list[str]]:
    if len(sheets) == 1 and sheets[0].separator:
        return interpret(table_of(sheets[0], options), name, options)
    sheet, notes = _pick(sheets, options)
    try:
        found, more = interpret(table_of(sheet, options), name, options)
    except InputError as error:
        raise InputError(f"sheet {shown(sheet.name)}: {error}") from None
    return found, notes + more


def interpret(table: Table, name: str | None, options: Options) -> tuple[Instance, list[str]]:
    _foot.drop_by_name(table)
    layout = _long.layout(table, options)
    draft = _long.draft(table, layout, options) if layout else _wide.draft(table, options)
    if not table.has_header:
        table.notes.append("There is no header, so the first row is read as data")
    return draft.instance(name, options), table.notes


def _pick(sheets: list[Sheet], options: Options) -> tuple[Sheet, list[str]]:
    """Sheets are judged by their looks, so that a typing error cannot tip the choice."""
    filled = [s for s in sheets if any(cell != "" for row in s.rows for cell in row)]
    if not filled:
        raise InputError("is empty; give a header and a row per job")
    if len(filled) == 1:
        return filled[0], [f"Sheet: {shown(filled[0].name)}"]
    grades = [_grade(sheet, options) for sheet in filled]
    ranks = [grade and 2 * grade - s.hidden for s, grade in zip(filled, grades, strict=True)]
    best = [sheet for sheet, rank in zip(filled, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1 and max(ranks):
        timed = [s for s in best if {"time", "times"} & set(_words.tokens(s.name))]
        words = _words.tokens(timed[0].name) if len(timed) == 1 else []
        if words[:-1] in (["process"], ["processing"]):
            best = timed
    if len(best) > 1:
        cause = (
            "several sheets could hold the jobs" if max(ranks) else "no sheet seems to hold jobs"
        )
        raise InputError(
            f"{cause}; choose one of {listing([s.name for s in best])} with {option('sheet')}"
        )
    others = listing([sheet.name for sheet in filled if sheet is not best[0]])
    return best[0], [f"Sheet: {shown(best[0].name)}; not read: {others} (choose with --sheet)"]


def _grade(sheet: Sheet, options: Options) -> int:
    """2 for a table of jobs, 1 for a list of names and numbers that might be one, or 0."""
    rows = [row for row in sheet.rows if any(cell != "" for cell in row)][:_SAMPLE_ROWS]
    try:
        table = table_of(Sheet(sheet.name, rows), Options(rows=options.rows or "jobs"))
    except InputError:
        return 1
    roles = (Role.UNKNOWN, Role.TIME, Role.DOUBTFUL)
    times = [c for c in table.columns if c.role in roles and c.may_be_times]
    if not times:
        return 0
    return 2 if len(times) > 1 or table.with_role(Role.JOB, Role.NAME) else 1
