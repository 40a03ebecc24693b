"""Release, due, weight, family, setup, quantity and rate columns. All tables are made up."""

import io
import json
import random
from datetime import date, datetime
from fractions import Fraction

import numpy as np
import pytest

import flowshop as fs
from flowshop._model import record
from flowshop.io._values.pieces import operation_times, rounded_up
from tests.support.commands import run
from tests.support.small_table import described
from tests.support.workbooks import xlsx

START = "2027-03-01 06:00"
TIMES = [[3, 2], [1, 4], [2, 2]]


def table(head, *columns):
    """Jobs A, B and C with their `TIMES`, and more columns."""
    rows = zip("ABC", *zip(*TIMES, strict=True), *columns, strict=True)
    return "\n".join([head, *(",".join(map(str, row)) for row in rows)])


def sure(text, **options):
    shop, said = described(text, **options)
    assert "Check" not in said
    return shop


def doubted(text, words, **options):
    shop, said = described(text, **options)
    assert any(line.startswith("Check") and words in line for line in said.splitlines()), said
    return shop


def setups(shop):
    return [stage.setups and list(stage.setups) for stage in shop.line]


@pytest.mark.parametrize(
    "head",
    [
        "p1,p2,rj,dj,wj",
        "p1,p2,r_j,d_j,w_j",
        "M1,M2,r,d,w",
        "pt1,pt2,rel,dd,w",
        "cut,sew,R,D,W",
        "a,b,r(j),d(j),w(j)",
        "p_j,q_j,r_j,d_j,w_j",
        "cut,sew,Release,Due date,Weight",
        "cut,sew,release_time,dueDate,job weight",
        "cut,sew,Ready time (r_j),Deadline (d_j),Importance (w)",
        "Sägen,Bohren,Freigabe,Liefertermin,Gewichtung",
        "Corte,Costura,Fecha de llegada,Fecha de entrega,Peso",
        "Découpe,Pliage,Date de disponibilité,Échéance,Poids",
        "切割,钻孔,到达时间,交货期,权重",
    ],
)
def test_release_due_and_weight(head):
    shop, said = described(table(f"job,{head}", [6, 0, ""], [12, "", -1.5], [2, "", 3]))
    assert shop.times.tolist() == TIMES
    assert (shop.release, shop.due, shop.weights) == ((6, 0, 0), (12, None, -1.5), (2, 1, 3))
    assert f"Due times: column {head.split(',')[3]!r} (E)" in said
    assert "Check" not in said


def test_full_columns_of_plain_numbers_give_the_same_as_columns_with_a_blank():
    rng = random.Random(2)
    for _ in range(20):
        columns = [[rng.choice([0, 7, 2.5, 1234, 0.125]) for _ in "ABC"] for _ in "rdw"]
        text = table("job,cut (h),sew (h),release (min),due,weight", *columns)
        full, gapped = sure(text), sure(text + "\nD,1,1,,,")
        for name in ("release", "due", "weights"):
            assert getattr(full, name) == (getattr(gapped, name) and getattr(gapped, name)[:3])


def test_letters_that_name_stages():
    more = [5, 3, 4], [2, 6, 1]
    for head in ("a,b,c,d", "p,q,r,s", "A,B,C,D", "u,v,w,x", "aj,bj,cj,dj", "AA,BB,CC,DD"):
        assert sure(table(f"job,{head}", *more)).num_stages == 4
    assert sure(table("job,w,d")).num_stages == 2
    assert doubted(table("job,a,b,r,d", *more), "could hold due times").num_stages == 4
    assert doubted(table("job,cut,sew,d", more[0]), "title it 'due'").num_stages == 3
    assert sure(table("job,p1,p2,d", more[0])).due == (5, 3, 4)
    assert sure(table("job,p1,p2,d", more[0]), stage_columns="p1,p2,d").due is None


@pytest.mark.parametrize("title", ["weight (kg)", "Gewicht kg", "priority", "qty", "due week"])
def test_what_is_no_term_is_left_out(title):
    shop, said = described(table(f"job,cut,sew,{title}", [2, 1, 3]))
    assert record.version(shop) == 1
    assert shop.times.tolist() == TIMES
    assert f"Left out: column {title!r}" in said


def test_weights_and_families():
    text = table("job,cut,sew,priority,weight,family", [2, 1, 3], [9, 9, 8], ["oak", "", "Oak"])
    shop = sure(text, weight_column="priority")
    assert (shop.weights, shop.families) == ((2, 1, 3), ("oak", "B", "oak"))
    assert sure(table("job,cut,sew,weight", ["2 kg", "1 kg", "3 kg"])).weights is None
    assert sure(table("family,cut,sew")).jobs == ("A", "B", "C")
    with pytest.raises(fs.InputError, match=r"row 2, column 'family'.*no weight"):
        described(text, weight_column="family")


def test_a_fault_stops_the_plan_only_if_the_aim_needs_the_column():
    text = table("job,cut,sew,due", [5, "ASAP", 9])
    assert doubted(text, "row 3, column 'due'").due is None
    with pytest.raises(fs.InputError, match=r"row 3, column 'due'"):
        described(text, objective="tardiness")


@pytest.mark.parametrize(
    "dates",
    [
        ("2027-03-01", "2027-03-13", ""),
        ("1.3.2027", "13.3.2027", "-"),
        ("03/01/2027", "03/13/2027", ""),
        ("01/03/27", "13/03/27", ""),
        (46447, 46459, ""),
        (20270301, 20270313, ""),
    ],
)
def test_dates_count_from_the_start(dates):
    text = table("job,cut (h),sew (h),release,due", dates, dates)
    shop = sure(text, start=START)
    assert (shop.release, shop.due, shop.unit) == ((0, 282, 0), (18, 306, None), "hours")
    shop, said = described(text)
    assert shop.due is shop.release is shop.start is None
    assert "Left out: column 'due' (E) has dates" in said
    assert "--start" in said


def test_an_unclear_date_is_an_error_only_if_it_would_be_used():
    due = ["03/01/2027"] * 3
    assert sure(table("job,cut,sew,due", due)).due is None
    with pytest.raises(fs.InputError, match=r"row 2, column 'due'.*year first"):
        described(table("job,cut,sew,due", due), start=START)
    text = table("job,cut,sew,due,order date", due, ["02/20/2027"] * 3)
    assert sure(text, start=START).due == (1080,) * 3


def test_times_of_day_and_units():
    due = ["14:00", "6:30", ""]
    assert sure(table("job,cut,sew,due", due), start=START).due == (480, 30, None)
    assert sure(table("job,cut (min),sew (min),due (h)", due)).due == (840, 390, None)
    assert doubted(table("job,cut,sew,due (days)", [1, 2, 3]), "--unit").due == (1440, 2880, 4320)
    assert sure(table("job,cut,sew"), unit="hours").unit == "hours"
    assert sure("job,cut,sew\nA,1:30,5 min").unit == "minutes"


def test_stored_dates_in_workbooks_and_frames():
    columns = {"job": ["A", "B"], "cut": [3, 1], "due": [date(2027, 3, 1), date(2027, 3, 2)]}
    columns |= {"release": [datetime(2027, 3, 1, 7), None], "prio": [1, 5]}
    options = {"start": START, "objective": "tardiness", "weight_column": "prio"}
    rows = [
        list(columns),
        *(["" if c is None else c for c in r] for r in zip(*columns.values(), strict=True)),
    ]
    shops = [fs.read(io.BytesIO(xlsx({"Jobs": rows})), **options)]
    for make in (dict, *(pytest.importorskip(name).DataFrame for name in ("pandas", "polars"))):
        shops.append(fs.Instance.from_table(make(columns), **options))
    for shop in shops:
        assert (shop.due, shop.release, shop.weights) == ((1080, 2520), (60, 0), (1, 5))
        assert shop.objective == ("tardiness",)


def test_a_row_per_operation():
    head = "job,stage,time,setup,due,weight\n"
    rows = "A,saw,3,10,9,2\nA,drill,2,8,{},{}\nB,saw,1,,,\nB,drill,4,5,7,3\n"
    for again in ((9, 2), ("", "")):
        shop = sure(head + rows.format(*again))
        assert (shop.due, shop.weights, setups(shop)) == ((9, 7), (2, 3), [[10, 0], [8, 5]])
    assert doubted(head + rows.format(11, 2), "'9' in row 2").due == (11, 7)
    assert doubted(head + rows.format(9, 4), "weights are left out").weights is None


def test_a_column_per_job():
    shop = sure(",J1,J2,J3\nM1,3,1,2\nM2,2,4,2\nM1 setup,1,2,3\ndue,5,6,7\nweight,1,2,1")
    assert (shop.times.tolist(), shop.due, shop.weights) == (TIMES, (5, 6, 7), (1, 2, 1))
    assert setups(shop) == [[1, 2, 3], None]
    shop = sure("stage,a,d\nqty,10,20\nsaw (s/pc),1,2\ndrill (s/pc),3,4", rows="machines")
    assert (shop.jobs, shop.times.tolist()) == (("a", "d"), [[10, 30], [40, 80]])


@pytest.mark.parametrize(
    "head",
    [
        "saw,drill,saw setup,drill setup",
        "Saw run time,Drill run time,Saw set-up time,Setup drill",
        "saw (min),drill (min),setup_saw,drill changeover (min)",
        "M1,M2,Setup M1,Setup M2",
        "p1,p2,s1,s2",
        "Run 1,Run 2,Setup 1,Setup 2",
        "M1,M2,setup1,setup2",
        "Sägen,Bohren,Rüstzeit Sägen,Rüstzeit Bohren",
        "切割,钻孔,切割准备时间,钻孔准备时间",
    ],
)
def test_a_setup_column_for_each_stage(head):
    shop = sure(table(f"job,{head}", [10, 5, ""], [1, 2, 3]))
    assert (shop.times.tolist(), setups(shop)) == (TIMES, [[10, 5, 0], [1, 2, 3]])


def test_setups_in_other_units_and_places():
    shop = sure(table("job,saw (h),drill (h),saw setup (min)", [30, 15, 10]))
    assert setups(shop) == [[0.5, 0.25, 0.16667], None]
    text = table("job,saw,drill,setup", [3, 1, 2])
    with pytest.raises(fs.InputError, match="'saw setup'"):
        described(text)
    doubted(text, "'saw setup'", stage_columns="saw,drill")
    shop = sure("job,cut,label a,label b,label a setup\nA,1,2,,7\nB,3,,4,\nTotal,4,2,4,7")
    assert setups(shop) == [None, [7, 0]]


@pytest.mark.parametrize(
    ("head", "cells", "time", "unit"),
    [
        ("qty,saw (sec/pc)", "60,30", 1800, "seconds"),
        ("数量,切割(秒/片)", "60,30", 1800, "seconds"),
        ("Menge,Sägen [min/Stk]", "60 Stk,0.5", 30, "minutes"),
        ("Order quantity,saw_min_per_unit", '"1,200",2', 2400, "minutes"),
        ("pcs,Sawing time per piece (s)", "60,3", 180, "seconds"),
        ("qty,saw per piece", "60,3", 180, None),
        ("qty,saw (min/100 pcs)", "250,4", 10, "minutes"),
        ("qty,saw (h per 1000)", "250,4", 1, "hours"),
        ("qty,saw (pcs/h)", "60,40", 1.5, "hours"),
        ("qty,saw speed (pcs/min)", "100,30", 3.3334, "minutes"),
        ("qty,saw units per hour", "60,40", 1.5, "hours"),
        ("qty,Cut to length (s/pc)", "60,3", 180, "seconds"),
        ("qty,rate (pcs/h)", "60,40", 1.5, "hours"),
        ("数量,切割(件/小时)", "60,40", 1.5, "hours"),
        ("qty,filler (bottles/min)", "600,40", 15, "minutes"),
        ("qty,weight (kg),mixer (kg/h)", "7,600,400", 1.5, "hours"),
        ("batches,oven (min/batch)", "3,20", 60, "minutes"),
        ("No. of batches,qty,oven (min/batch)", "3,500,20", 60, "minutes"),
        ("qty,batch size,oven (min/batch)", "250,100,20", 60, "minutes"),
        ("oven (min/batch)", "20", 20, "minutes"),
        ("qty,saw (min),saw (s/pc)", "60,5,30", 35, "minutes"),
        ("qty,saw (min),saw (s/pc)", "60,30,30", 30, "minutes"),
        ("qty,saw,price per piece,cost (€/h),weight (g/pc)", "60,5,3,4,2", 5, None),
    ],
)
def test_an_operation_on_many_pieces(head, cells, time, unit):
    shop = sure(f"job,{head}\nA,{cells}\n")
    assert (shop.times.tolist(), shop.unit) == ([[time]], unit)


def test_quantities_with_a_row_per_operation():
    shop = sure(
        "order,stage,qty,time (min),time per piece (s),rate (pcs/h),setup (min)\n"
        "A,saw,60,5,30,,10\nA,drill,,,,120,\nB,saw,30,2,,,\nB,drill,30,1,10,60,4\n"
    )
    assert (shop.times.tolist(), setups(shop)) == ([[35, 30], [2, 36]], [[10, 0], [0, 4]])


def test_what_cannot_be_multiplied_is_named():
    doubted("job,qty,saw (min/pc)\nA,5,2\nB,,3", "row 3, column 'qty'")
    doubted("job,qty,oven (min/batch)\nA,5,2", "'batches'")
    doubted("job,qty,mixer (min/kg)\nA,5,2", "'quantity (kg)'")
    doubted("job,qty,cut,mixer (kg/h)\nA,5,2,7", "could be a stage")
    doubted("job,qty,saw cycle time (s)\nA,5,2", "per piece")
    doubted("Seconds per piece\njob,qty,saw\nA,5,2", "speaks of pieces")
    doubted("job,qty,saw,unit\nA,5,2,s/pc", "speaks of pieces")
    with pytest.raises(fs.InputError, match=r"holds rates.*'quantity'"):
        described("job,saw (pcs/h)\nA,5")


def test_rounding_is_never_down_and_hardly_up():
    rng = random.Random(1)
    rows = [[rng.randint(1, 999) for _ in range(4)] for _ in range(300)]
    time, quantity, per_piece, rate = np.array(rows).T
    found = rounded_up(operation_times(time, quantity, per_piece / 10, rate))
    for (t, q, p, r), value in zip(rows, found.tolist(), strict=True):
        exact = t + Fraction(q * p, 10) + Fraction(q, r)
        assert exact <= Fraction(repr(value)) <= exact * Fraction(10001, 10000)
        assert Fraction(repr(value)) == exact or 10**6 % exact.denominator


def test_the_command_keeps_hours_and_counts_dates():
    def solved(text, *options):
        return run("solve", "-", "--start", *options, stdin=text).stdout

    text = solved(table("job,saw (h),drill (h)"), START)
    assert "9 hours" in text
    assert "2027-03-01 15:00" in text
    assert json.loads(solved(table("job,saw,drill"), "06:00", "--json"))["format_version"] == 1
    # The clocks go forward that night, so five hours pass before 06:00.
    late = "job,saw (h),due\nA,8,28.3.2027 06:00"
    options = "--time-zone", "Europe/Berlin", "--objective", "tardiness", "--json"
    assert json.loads(solved(late, "2027-03-28 00:00", *options))["value"] == 3


def test_a_count_of_days_keeps_its_time_of_day():
    columns = {"job": ["A", "B"], "cut": [3, 4], "release": [46447.2916666667, "46447.3333333333"]}
    assert fs.Instance.from_table(columns, start="2027-03-01 06:00").release == (60, 120)
