"""Dates as people type them."""

from datetime import date, datetime, timedelta, timezone

import pytest

import flowshop as fs
from flowshop.io._values.typed_dates import Dates, stored_date

FORMS = "%Y-%m-%d|%Y/%m/%d|%d.%m.%Y|%d.%m.%y|%d %b %Y|%d-%b-%y|%B %d, %Y|%a, %d %B %Y|%Y年%m月%d日"


@pytest.mark.parametrize("form", FORMS.split("|"))
def test_what_strftime_writes_is_read_back(form):
    for step in range(0, 400, 7):
        moment = datetime(2027, 1, 1) + timedelta(days=step, minutes=step * 97 % 1440)
        assert Dates([]).read(moment.strftime(form)) == moment.date()
        for clock in ("%H:%M", "%H:%M:%S", "%I:%M %p"):
            assert Dates([]).read(moment.strftime(f"{form} {clock}")) == moment


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("1.3.2027", date(2027, 3, 1)),
        ("Mo 1. März 2027", date(2027, 3, 1)),
        ("1 de marzo de 2027", date(2027, 3, 1)),
        ("1er août 2027 14h30", datetime(2027, 8, 1, 14, 30)),
        ("Mar 1st 2027 2pm", datetime(2027, 3, 1, 14)),
        ("3/3/2027 12:05 a.m.", datetime(2027, 3, 3, 0, 5)),
        ("1.3.2027 24:00", datetime(2027, 3, 2)),
        ("2027-03-01T06:00Z", datetime(2027, 3, 1, 6, tzinfo=timezone.utc)),
        *((cell, None) for cell in ("30.2.2027", "1.3.2027 25:00", "1 Xyz 2027", "12", 1.5, "")),
    ],
)
def test_other_forms(cell, meant):
    assert Dates([]).read(cell) == meant


def test_another_date_settles_the_order():
    assert Dates(["x", "13/01/2027"]).read("03/01/2027") == date(2027, 1, 3)
    assert Dates([2.5, "1/13/27 6:00"]).read("03/01/2027") == date(2027, 3, 1)
    for others in ([], ["2027-01-13", "4/5/2027"], ["13/01/2027", "01/13/2027"]):
        with pytest.raises(fs.InputError, match=r"3 January or 1 March; .*year first"):
            Dates(others).read("03/01/2027")


def test_stored_numbers():
    assert stored_date(46447) == stored_date(20270301) == date(2027, 3, 1)
    assert stored_date(46447.25) == datetime(2027, 3, 1, 6)
    assert stored_date(480) is stored_date(20271301) is None
