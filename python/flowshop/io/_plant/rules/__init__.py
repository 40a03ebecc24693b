"""The sheets Changeovers, Shifts and Downtime. `written` goes the other way, to rows."""

from flowshop.io._plant.book import Book
from flowshop.io._plant.rules.changeover_sheets import read_entries
from flowshop.io._plant.rules.changeovers import changeovers_by_place
from flowshop.io._plant.rules.downtime import read_downtime
from flowshop.io._plant.rules.places import ALL, Place, Places
from flowshop.io._plant.rules.shifts import read_shifts
from flowshop.io._plant.seam import Plant, Rules


def read_rules(book: Book, plant: Plant) -> Rules:
    """Return changeovers, shifts and downtime. Mistakes and notes go to ``book.context``.

    That also has the unit, the start and the file's `Dates`.
    """
    places, rules = Places(plant), Rules()
    changeovers = changeovers_by_place(*read_entries(book, places), plant, places)
    weeks = read_shifts(book, places)
    downtime, holidays = read_downtime(book, places, has_shifts=ALL in weeks)
    shifts = {place: week.shifts(holidays) for place, week in weeks.items()}

    def arguments(place: Place) -> dict[str, object]:
        owners = rules.machines if place.kind == "machine" else rules.stages
        return rules.shop if place == ALL else owners.setdefault(place.name, {})

    for field, values in (("changeovers", changeovers), ("shifts", shifts), ("downtime", downtime)):
        for place, value in values.items():
            arguments(place)[field] = value
    return rules
