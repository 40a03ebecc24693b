"""Read the sheet Shifts."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time
from functools import partial

from flowshop._common.checks import shown
from flowshop._model.shifts import Shifts
from flowshop.errors import InputError
from flowshop.io._names import option
from flowshop.io._plant.book import Book
from flowshop.io._plant.columns import SHIFTS
from flowshop.io._plant.context import Context
from flowshop.io._plant.rules.places import Place, Places
from flowshop.io._plant.table import PlantTable
from flowshop.io._values import Cell, tidy
from flowshop.io._values.typed_dates import time_of_day
from flowshop.io._values.weekdays import Days, Weekdays, days_text

_DAY = 1440
_WORDS = {"midnight": "0:00", "noon": "12:00", "midday": "12:00"}
# Each gives the hour, the minutes and any word after them. 6.30 is none of these: it could have
# minutes or hundredths, unless it is padded or has a word.
_WITHOUT_COLON = (
    r"(\d\d?)(?:[.,]0+)?()()",
    r"(\d\d?)(\d\d)()",
    r"(0\d)\.(\d\d)()",
    r"(\d\d?)\.(\d\d)( ?(?:[ap]\.?m\.?|uhr))",
)


@dataclass
class Week:
    """One place's rows."""

    table: PlantTable
    hours: dict[Days, dict[str, None]] = field(default_factory=dict)
    holidays: set[date] = field(default_factory=set)

    @property
    def days(self) -> Days:
        return frozenset().union(*self.hours)

    def shifts(self, holidays: Iterable[date]) -> Shifts:
        """`holidays` are those of the whole plant."""
        week = {days_text(days): list(hours) for days, hours in self.hours.items()}
        return Shifts(week, holidays=sorted(self.holidays.union(holidays)))


def read_shifts(book: Book, places: Places) -> dict[Place, Week]:
    context = book.context
    weeks: dict[Place, Week] = {}
    for table in book.tables(SHIFTS):
        if context.start is None and not context.has_bad_start:
            context.lacks_start = True
            table.sheet_mistake(
                "shifts need to know when the plan begins; give a start in Settings, "
                f"such as 2027-03-01 06:00, or with {option('start')}"
            )
        rows = zip(
            places.of_rows(table),
            table.read("days", Weekdays(table.columns["days"].cells).read),
            table.read("from", _clock),
            table.read("to", _clock),
            table.read("holidays", partial(_holidays, context)),
            strict=True,
        )
        for row, (own, days, begin, end, holidays) in enumerate(rows):
            if days is None or row in table.bad_rows:
                continue
            for place in own:
                week = weeks.setdefault(place, Week(table))
                week.hours.setdefault(days, {})[f"{begin}-{end}"] = None
                week.holidays.update(holidays or ())
    for place, week in weeks.items():
        # Such rows look like overtime, which was meant to add to the usual shifts.
        usual = next((weeks[wider] for wider in places.wider(place) if wider in weeks), None)
        if usual and usual.days.isdisjoint(week.days):
            week.table.doubt(
                f"{place} works only on {days_text(week.days)}, as its rows take the place of "
                f"the others; if it works on {days_text(usual.days)} too, add rows for it"
            )
    return weeks


def minutes_of_day(cell: Cell) -> int | None:
    """The minutes since midnight in a typed time of day, or in a stored fraction of a day."""
    text = tidy(str(cell)).lower()
    if re.fullmatch(r"0[.,]\d+", text):
        minutes = float(text.replace(",", ".")) * _DAY
        return round(minutes) if abs(minutes - 5 * round(minutes / 5)) < 0.1 else None
    if found := next(filter(None, (re.fullmatch(form, text) for form in _WITHOUT_COLON)), None):
        text = f"{found[1]}:{found[2] or '00'}{found[3]}"
    if (passed := time_of_day(_WORDS.get(text, text))) is None:
        return None
    # 23:59:59 is how people write the end of the day where 24:00 is refused.
    whole, seconds = divmod(int(passed.total_seconds()) + 1, 60)
    return whole if seconds <= 1 else None


def _clock(cell: Cell) -> str:
    if (minutes := minutes_of_day(cell)) is None:
        raise InputError(
            f"{shown(cell)} is no time of day; give hours and minutes, such as 06:00 or 14:30"
        )
    return f"{minutes // 60:02}:{minutes % 60:02}"


def _holidays(context: Context, cell: Cell) -> list[date]:
    days = []
    for part in [cell] if context.dates.read(cell) else re.split(r"[,;\n]", str(cell)):
        day = context.dates.read(str(part).strip())
        if day is None or (isinstance(day, datetime) and day.time() != time()):
            raise InputError(
                f"{shown(part)} is no whole day; give a date such as 2027-03-26, "
                "and part of a day in Downtime"
            )
        days.append(date(day.year, day.month, day.day))
    return days
