"""Downtime, shifts and dates, against a clock that is read minute by minute."""

import random
from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pytest

import flowshop as fs
from flowshop._model import stops
from flowshop._model.calendar import Calendar
from flowshop._model.instance import tables_of

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
OFFICE = fs.Shifts({"Mon-Fri": "08:00-16:00"})
MONDAY = "2027-03-01 08:00"


def spans(shop):
    return [(op.start, op.end) for op in fs.solve(shop, "neh").schedule]


def stops_of(shop, machine=0):
    return tables_of(shop).machine_rules[machine].calendar.stops


def test_a_calendar_agrees_with_counting_tick_by_tick():
    draw = random.Random(1)
    for _ in range(100):
        given = [(a := draw.randrange(-3, 40), a + draw.randrange(6)) for _ in range(8)]
        given = given[: draw.randrange(9)]
        calendar = Calendar(np.array(given, np.int64).reshape(-1, 2))
        works = [tick for tick in range(99) if not any(a <= tick < b for a, b in given)]
        for moment in range(50):
            done, work = sum(tick < moment for tick in works), draw.randrange(1, 9)
            assert calendar.worked(moment) == done
            assert calendar.end(moment, work) == works[done + work - 1] + 1
            assert work > done or calendar.latest_start(moment, work) == works[done - work]


@pytest.mark.parametrize(
    ("zone", "day"),
    [
        (None, "2027-03-01"),
        ("Europe/Berlin", "2027-03-25"),
        ("Europe/Berlin", "2027-10-28"),
        ("America/Santiago", "2027-04-01"),
        ("America/Santiago", "2027-09-02"),
        ("Australia/Lord_Howe", "2027-10-01"),
    ],
)
def test_shifts_agree_with_the_clock_on_the_wall(zone, day):
    draw = random.Random(f"{zone}{day}")
    start = datetime.fromisoformat(f"{day} 05:00").replace(tzinfo=zone and ZoneInfo(zone))
    first = start.astimezone(timezone.utc) if zone else start
    moments = [first + timedelta(minutes=15 * step) for step in range(4 * 24 * 9)]
    walls = [(m.astimezone(start.tzinfo) if zone else m).replace(tzinfo=None) for m in moments]
    # While the clocks repeat an hour, no shift begins or ends a second time.
    walls = np.maximum.accumulate(np.array(walls))
    for _ in range(12):
        week = {
            name: (draw.choice([0, 2, 4, 5, 6, 12, 28, 44, 47]), draw.randrange(1, 49))
            for name in draw.sample(DAYS, 5)
        }
        holiday = start.date() + timedelta(draw.randrange(9))
        text = {
            name: "-".join(f"{t % 48 // 2}:{t % 2 * 30:02}" for t in (begin, begin + length))
            for name, (begin, length) in week.items()
        }
        shop = fs.Instance([[1]], start=start, shifts=fs.Shifts(text, holidays=[holiday]))
        calendar, minutes = tables_of(shop).machine_rules[0].calendar, np.arange(len(walls)) * 15
        expected = [
            wall.date() != holiday
            and any(
                (wall.weekday() * 48 + wall.hour * 2 + wall.minute // 30 - DAYS.index(d) * 48 - a)
                % (7 * 48)
                < length
                for d, (a, length) in week.items()
            )
            for wall in walls
        ]
        assert (calendar.worked(minutes + 1) > calendar.worked(minutes)).tolist() == expected


@pytest.mark.parametrize(("saturday", "hours"), [("03-20", 8), ("03-27", 7), ("10-30", 9)])
def test_a_night_shift_follows_summer_time(saturday, hours):
    start, shifts = f"2027-{saturday} 22:00 Europe/Berlin", fs.Shifts({"Sat": "22:00-06:00"})
    shop = fs.Instance([[1]], start=start, shifts=shifts, unit="hours")
    assert stops_of(shop)[0, 0] == hours
    assert stops_of(shop.replace(start=f"2027-{saturday} 22:00+01:00"))[0, 0] == 8


def test_an_operation_pauses_or_waits_for_a_stretch_that_is_long_enough():
    shop = fs.Instance([[300], [300]], start=MONDAY, shifts=OFFICE)
    assert spans(shop) == [(0, 300), (300, 1440 + 120)]
    assert spans(shop.replace(stages=[fs.Stage("a", pauses=False)])) == [(0, 300), (1440, 1740)]


def test_decimal_times_and_hours_that_are_no_decimals():
    shifts = fs.Shifts({"Mon-Fri": "08:20-16:20"})
    stage = fs.Stage("a", pauses=False)
    shop = fs.Instance([[8]], start=MONDAY, shifts=shifts, unit="hours", stages=[stage])
    assert spans(shop) == [(0.333333, 8.333333)]
    down = fs.Stage("a", downtime=[(0.25, 0.5), ("2027-03-01 09:00", "2027-03-01 09:06")])
    assert spans(fs.Instance([[1.1]], start=MONDAY, unit="hours", stages=[down])) == [(0, 1.45)]


def test_shifts_are_inherited_and_downtime_adds_up():
    always = fs.Shifts({"Mon-Sun": "00:00-24:00"})
    machines = [fs.Machine("a", downtime=[(5, 9)]), fs.Machine("b", shifts=always)]
    short = fs.Shifts({"Mon": "08:00-09:00"})
    stages = [fs.Stage("s", machines=machines, downtime=[(1, 2)], shifts=short), "t"]
    shop = fs.Instance([[1, 1]], stages=stages, start=MONDAY, shifts=OFFICE)
    assert stops_of(shop, 0)[:3].tolist() == [[1, 2], [5, 9], [60, 7 * 1440]]
    assert stops_of(shop, 1).tolist() == [[1, 2]]
    assert stops_of(shop, 2)[0].tolist() == [480, 1440]
    assert fs.Instance([[1]], start=MONDAY, shifts=always) == fs.Instance([[1]], start=MONDAY)


def test_a_date_alone_is_a_whole_day():
    days = ["2027-03-02", (date(2027, 3, 4), "2027-03-05"), ("2027-02-01", 10)]
    shop = fs.Instance(
        [[1]] * 3,
        start="2027-03-01",
        unit="hours",
        stages=[fs.Stage("a", downtime=days)],
        release=["2027-03-02", "2027-02-02", 1.5],
        due=["2027-03-02", "2027-02-27", None],
    )
    assert (shop.release, shop.due) == ((24, 0, 1.5), (48, -24, None))
    assert stops_of(shop).tolist() == [[0, 100], [240, 480], [720, 1200]]
    assert shop == shop.replace(release=shop.release, due=shop.due)
    assert shop.replace(start="2027-03-02").due == (24, -48, None)


@pytest.mark.parametrize(
    "due",
    [
        ["2027-03-28 12:00", None],
        ["2027-03-28T10:00Z", None],
        ["2027-03-28 11:00 Europe/London", None],
        np.array(["2027-03-28T12:00", "NaT"], "M8[ns]"),
        pd.Series(pd.to_datetime(["2027-03-28 12:00", None])),
        pl.Series([datetime(2027, 3, 28, 12), None]),
    ],
)
def test_dates_come_in_any_form_and_count_the_time_that_passes(due):
    start = pd.Timestamp("2027-03-27 12:00", tz="Europe/Berlin")
    assert fs.Instance([[1], [1]], start=start, due=due, unit="hours").due == (23, None)


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("2027-03-01 06.30", 390),
        ("2027-03-01 6.30.30", 390.5),
        ("2027-03-01 6:30", 390),
        ("2027-03-01T06", 360),
        ("20270301T063000", 390),
        ("20270301", 1440),
        ("2027-03-01 06:30:01,5", 390.025),
        ("2027-03-01 06:30:01.500000001", 390.025),
        ("2027-03-01 06:30+0130", 300),
        ("2027-03-01 06:30 -01", 450),
        ("2027-03-01T06:30Z[Europe/Rome]", 390),
        ("2027-03-01 06:30.5", None),
        ("2027-03-01 06.5", None),
        ("2027-03-01+01:00", None),
    ],
)
def test_a_date_in_text_is_read_alike_by_every_python(text, minutes):
    shop = fs.Instance([[1]], start="2027-03-01 00:00Z")
    if minutes is None:
        with pytest.raises(fs.InputError, match="year first"):
            shop.replace(due=[text])
    else:
        assert shop.replace(due=[text]).due == (minutes,)


def test_a_start_that_the_clocks_skip_survives_saving(tmp_path):
    shop = fs.Instance([[1]], start="2027-03-28 02:30 Europe/Rome", due=["2027-03-28 04:00"])
    fs.write(shop, tmp_path / "shop.json")
    assert fs.read(tmp_path / "shop.json") == shop
    assert (f"{shop.start:%H:%M}", shop.due) == ("03:30", (30,))


def test_the_horizon_is_ten_years_or_as_many_stops_as_fit(monkeypatch):
    shop = fs.Instance([[9]], start=MONDAY, shifts=OFFICE, unit="hours")
    assert spans(shop.replace(times=[[40 * 520]])) == [(0, 519 * 168 + 4 * 24 + 8)]
    with pytest.raises(fs.InputError, match=r"job 'J1' ends at stage 'M1' by 2037-03-01.*horizon"):
        fs.solve(shop.replace(times=[[40 * 523]]))
    monkeypatch.setattr(stops, "MAX_STOPS", 100)
    assert tables_of(shop.replace(machines=[4])).until == 5 * 168
    with pytest.raises(fs.InputError, match="30 times a week"):
        shop.replace(machines=[6])


def test_shifts_that_never_meet_leave_no_plan():
    late = fs.Stage("b", shifts=fs.Shifts({"Sun": "08:00-16:00"}))
    stages = [fs.Stage("a", max_wait=60), late]
    with pytest.raises(fs.InputError, match=r"job 'J\d' keeps the max_wait of stage 'a'; relax"):
        fs.solve(fs.Instance([[5, 5]] * 9, stages=stages, start=MONDAY, shifts=OFFICE))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fs.Shifts({}), "no hours of work"),
        (lambda: fs.Shifts("Mon"), "give a dict"),
        (lambda: fs.Shifts({"Mon-Fry": "6:00-7:00"}), "'Mon-Fry' is no day"),
        (lambda: fs.Shifts({"Mon": "6:00-24:30"}), "no span of hours"),
        (lambda: fs.Shifts({"Mon": "6:00-7:00"}, holidays=["26.3.2027"]), r"holidays\[0\]"),
        (lambda: fs.Instance([[1]], shifts=OFFICE), "give the shop a start"),
        (lambda: fs.Instance([[1]], shifts={"Mon": "6:00-7:00"}), "give flowshop.Shifts"),
        (lambda: fs.Instance([[1]], due=["2027-03-01"]), "due has the date.*give start"),
        (lambda: fs.Instance([[1]], start=MONDAY, due=["3/1/2027"]), r"due\[0\].*year first"),
        (lambda: fs.Instance([[1]], start=MONDAY, due=[MONDAY + "Z"]), "give start a zone"),
        (lambda: fs.Instance([[1]], start=MONDAY + " Europe/Nowhere"), "zone.*not known"),
        (lambda: fs.Stage("a", downtime=(1, 2)), r"'a'.*downtime\[0\] is 1; give a pair"),
        (lambda: fs.Stage("a", downtime=[(1, float("inf"))]), "give a pair"),
        (lambda: fs.Stage("a", downtime=[MONDAY]), "give a pair"),
        (lambda: fs.Machine("a", downtime=[(2, 1)]), "'a'.*from 2 to 1"),
        (
            lambda: fs.Instance(
                [[480], [481]], stages=[fs.Stage("a", pauses=False)], start=MONDAY, shifts=OFFICE
            ),
            "job 'J2' fits between two stops at stage 'a'.*pauses=False; let",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place_and_a_remedy(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()


@pytest.mark.parametrize("holiday", ["2020-01-01", "2031-01-01"])
def test_shifts_that_never_stop_during_the_plan_change_nothing(holiday):
    always = fs.Shifts({"Mon-Sun": ["00:00-24:00"]}, holidays=[holiday])
    result = fs.solve(fs.Instance([[1, 2], [3, 4]], unit="minutes", start=MONDAY, shifts=always))
    assert (result.makespan, result.optimal) == (8, True)
