"""Choose the sheet of a workbook that holds the jobs."""

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._layouts import lookalikes
from flowshop.io._layouts.finder import table_in_sheet
from flowshop.io._layouts.table import Table
from flowshop.io._layouts.titles import TIMED, Role
from flowshop.io._names import listing, option, tokens
from flowshop.io._notes import Note
from flowshop.io._sources import Sheet

_SAMPLE_ROWS = 300
_PLANT = """route routes routing routings sequence sequences precedence orders jobs machines stages
changeover changeovers setup setups downtime due release arbeitsplan arbeitsplane auftrage
rustzeiten reihenfolge gamme gammes commandes ruta rutas pedidos 工艺路线 订单"""
_PLANT_WORDS = frozenset(_PLANT.split())


def sheet_of_jobs(sheets: list[Sheet]) -> tuple[Sheet, list[Note]]:
    """Sheets are judged by their looks, so that a typing error cannot tip the choice."""
    if len(sheets) == 1 and sheets[0].separator:
        return sheets[0], []
    filled = [s for s in sheets if any(cell != "" for row in s.rows for cell in row)]
    if not filled:
        raise InputError("is empty; give a header and a row per job")
    if len(filled) == 1:
        return filled[0], [Note(f"Sheet: {shown(filled[0].name)}")]
    ranks = [max(2 * _likeness(sheet) - sheet.hidden, 0) for sheet in filled]
    best = [sheet for sheet, rank in zip(filled, ranks, strict=True) if rank == max(ranks)]
    cause = "no sheet seems to hold jobs"
    if max(ranks):
        cause = "several sheets could hold the jobs"
        timed = [sheet for sheet in best if {"time", "times"} & set(tokens(sheet.name))]
        if len(timed) == 1 and tokens(timed[0].name)[:-1] in (["process"], ["processing"]):
            best = timed
    if len(best) > 1:
        names = listing([sheet.name for sheet in best])
        raise InputError(f"{cause}; choose one of {names} with {option('sheet')}")
    others = listing([sheet.name for sheet in filled if sheet is not best[0]])
    note = Note(f"Sheet: {shown(best[0].name)}; not read: {others} (choose with --sheet)")
    unread = [s.name for s in filled if s is not best[0] and bears_on_the_plan(s)]
    if not unread:
        return best[0], [note]
    doubt = Note.doubt(
        f"the plan ignores {listing(unread)}, which may hold routes, orders or rules for these "
        f"jobs; if {shown(best[0].name)} holds the whole shop, choose it with {option('sheet')}"
    )
    return best[0], [note, doubt]


def bears_on_the_plan(sheet: Sheet) -> bool:
    """Whether a sheet's name or its cells suggest that the jobs' sheet is not the whole shop."""
    if _PLANT_WORDS.intersection(tokens(sheet.name)):
        return True
    try:
        table = _head(sheet)
    except InputError:
        return False
    if lookalikes.holds_routes(table) or lookalikes.holds_changeovers(table):
        return True
    return _likeness(sheet) == 2 and not sheet.hidden


def _head(sheet: Sheet) -> Table:
    rows = [row for row in sheet.rows if any(cell != "" for cell in row)][:_SAMPLE_ROWS]
    return table_in_sheet(Sheet(sheet.name, rows))


def _likeness(sheet: Sheet) -> int:
    """2 for a table of jobs, 1 for a list of names and numbers that might be one, or 0."""
    try:
        table = _head(sheet)
    except InputError:
        return 1
    if lookalikes.holds_changeovers(table):
        return 0
    times = sum(column.may_be_times for column in table.with_role(*TIMED))
    return 2 if times > 1 or (times and table.with_role(Role.JOB, Role.NAME)) else times
