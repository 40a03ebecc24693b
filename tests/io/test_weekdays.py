"""Days of the week and times of day, as people type them."""

import pytest

import flowshop as fs
from flowshop.io._plant.rules.shifts import minutes_of_day
from flowshop.io._values.weekdays import Weekdays, days_text

TYPED = {
    "Mon-Fri": "Mon-Fri|MON \u2013 FRI|Monday to Friday|weekdays|Mo.-Fr.|Montag bis Freitag"
    "|du lundi au vendredi|lun-ven|de lunes a viernes|segunda-feira a sexta-feira|ma t/m vr"
    "|mån-fre|pn-pt|Mon Tue Wed Thu Fri|Mo..Fr",
    "Mon, Wed": "Mon, Wed|Mondays and Wednesdays|Mo/Mi|lunedì e mercoledì|mon;weds",
    "Mon-Thu, Sun": "Sun-Thu|So-Do|dim-jeu",
    "Mon-Wed, Sat": "Mon-Wed, Sat|Mon-Wed Sat|Sat + Mon through Wed",
    "Sat-Sun": "weekend|week-end|Sat & Sun|Wochenende",
    "Mon-Sun": "daily|every day|täglich|tous les jours|weekdays, weekends",
}


@pytest.mark.parametrize("days", TYPED)
def test_days(days):
    cells = TYPED[days].split("|")
    assert {c: days_text(Weekdays([c]).read(c)) for c in cells} == dict.fromkeys(cells, days)


@pytest.mark.parametrize("cell", ["T", "1-5", "Mon-", "Mon-Wed-Fri", "werktags", "not Sun", ","])
def test_what_is_no_day(cell):
    with pytest.raises(fs.InputError, match="no day of the week"):
        Weekdays([cell]).read(cell)


def test_other_cells_settle_the_language():
    assert days_text(Weekdays(["Ma-Do", "vr"]).read("Ma-Do")) == "Mon-Thu"
    assert days_text(Weekdays(["Ma-Do", "lunes"]).read("Ma-Do")) == "Tue-Sun"
    with pytest.raises(fs.InputError, match="could be Mon-Thu or Tue-Sun"):
        Weekdays(["Ma-Do"]).read("Ma-Do")


def test_times_of_day():
    cells = {"6": 360, "6.0": 360, "0630": 390, "06.30": 390, "6.30 pm": 1110, "14.30 Uhr": 870}
    cells |= {0.25: 360, "0,6041666667": 870, "24": 1440, "noon": 720, "12 am": 0, "6:00:00": 360}
    cells |= dict.fromkeys(["6.30", 6.5, "0.30", "25", "6:00:30", "0675", "early"])
    assert {cell: minutes_of_day(cell) for cell in cells} == cells
