"""The sheets Changeovers, Shifts and Downtime, read and written."""

from flowshop._model.instance import Instance
from flowshop.io._plant.book import Book
from flowshop.io._plant.seam import Plant, Rules, Sheets


def read_rules(book: Book, plant: Plant) -> Rules:
    """Return changeovers, shifts and downtime. Mistakes and notes go to ``book.context``.

    That also has the unit, the start and the file's `Dates`.
    """
    return Rules()


def rule_rows(shop: Instance) -> Sheets:
    """Return those of the three sheets that the shop needs, with times in its own unit."""
    return {}
