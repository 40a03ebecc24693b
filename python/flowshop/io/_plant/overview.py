"""A first look at a book: whether it is a plant, which sheets count, and its decimal mark."""

from flowshop._common.checks import shown
from flowshop.io._layouts.notation import evident_mark
from flowshop.io._layouts.sheet_choice import bears_on_the_plan
from flowshop.io._names import key, listing
from flowshop.io._notes import Note
from flowshop.io._plant.book import Book, Page
from flowshop.io._plant.columns import CHANGEOVERS, ORDERS, ROUTINGS, SETTINGS, SHEETS, SheetSpec
from flowshop.io._plant.context import Context
from flowshop.io._plant.names import Names
from flowshop.io._plant.table import PlantTable
from flowshop.io._values.typed_dates import Dates

_OF_NAMES = ("order", "product", "stage", "machine", "family", "set up for", "days", "dedicated")


def is_plant(book: Book) -> bool:
    """Whether there are orders, and another sheet that has both the name and the columns."""
    others = ((page, spec) for spec in SHEETS if spec is not ORDERS for page in book.pages(spec))
    return bool(book.pages(ORDERS)) and any(_has_its_columns(page, spec) for page, spec in others)


def may_be_plant(book: Book) -> bool:
    """Whether the sheets' names are a plant's, whatever their columns."""
    return bool(book.pages(ORDERS)) and len(book.known()) > 1


def may_do_without_dates(book: Book) -> bool:
    """Whether a book that lacks a start may be just a table of jobs, beside a calendar."""
    return book.context.lacks_start and not (book.pages(ROUTINGS) or book.pages(SETTINGS))


def set_aside_extras(book: Book) -> None:
    """Set aside a sheet that only has a synonym for a name, or is a second of its kind."""
    for spec in SHEETS:
        pages = sorted(book.pages(spec), key=lambda page: not _has_own_name(page, spec))
        if spec is not ORDERS and spec is not CHANGEOVERS:
            pages = [p for p in pages if _has_own_name(p, spec) or _has_its_columns(p, spec)]
        book.keep(spec, pages[:1] if spec in SHEETS[:4] or spec is SETTINGS else pages)


def only_table(book: Book, spec: SheetSpec) -> PlantTable | None:
    return next(iter(book.tables(spec)), None)


def account(book: Book) -> list[Note]:
    """Say which sheets are read, and which are left out."""
    kind = book.kind
    notes = [Note(f"{kind.title()}s: {listing([page.sheet.name for page in book.known()])}")]
    if book.unknown:
        names = listing([page.sheet.name for page in book.unknown])
        notes.append(Note(f"Left out: {kind}{'s' * (len(book.unknown) > 1)} {names}"))
    for page in book.known():
        if kind == "file" and not page.sheet.rows:  # Unlike a blank sheet, it is seldom meant.
            notes.append(Note.doubt(f"{page.place} is empty; export it again, or remove it"))
    absent = Names(kind, "", (spec.name for spec in SHEETS if not book.pages(spec)))
    for page in book.unknown:
        if near := absent.nearest(page.name, 0.75):
            notes.append(Note.doubt(f"{page.place} is left out; did you mean {shown(near)}?"))
        elif bears_on_the_plan(page.sheet):
            notes.append(
                Note.doubt(
                    f"{page.place} is left out, though it may bear on the plan; "
                    f"those read are {listing([spec.name for spec in SHEETS])}"
                )
            )
    return notes


def decimal_mark(book: Book) -> str | None:
    """The mark that the numbers of all sheets agree on. A list such as 1,2 is no number."""
    columns, separators = [], set()
    for spec in SHEETS:
        for table in filter(None, (_open_quietly(page, spec) for page in book.pages(spec))):
            names = [table.columns.get(title) for title in _OF_NAMES]
            columns += [c for c in table.table.columns if c not in names and c.is_numeric]
            separators.add(table.table.separator)
    if len(separators) > 1:  # Such files come from different programs, so one proves nothing.
        return None
    return evident_mark(dict.fromkeys(columns), "," if separators == {","} else None)


def _open_quietly(page: Page, spec: SheetSpec) -> PlantTable | None:
    """Open a sheet without recording anything."""
    return page.open(spec, Context(Dates(())))


def _has_own_name(page: Page, spec: SheetSpec) -> bool:
    return key(page.name).startswith(key(spec.name))


def _has_its_columns(page: Page, spec: SheetSpec) -> bool:
    if (table := _open_quietly(page, spec)) is None:
        return False
    if spec is CHANGEOVERS and table.missing():
        edge, *others = table.table.columns
        return not {key(c.title) for c in others}.isdisjoint(map(key, edge.texts()))
    return not table.missing() and (spec is not SETTINGS or table.has("value"))
