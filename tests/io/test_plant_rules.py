"""A plant's sheets Changeovers, Shifts and Downtime, by the values that they must give."""

import csv
import io
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter

import flowshop as fs
from flowshop.io._read import read_described

PLANT = {
    "Orders": "order,family,mixing,filling\nA,lemon,5,6\nB,bleach,7,8\nC,mint,9,4\nD,lemon,3,2",
    "Machines": "machine,stage,set up for\nold,filling,\nnew,filling,",
    "Settings": "setting,value\nstart,2027-03-01 06:00",
}
LIST = "stage or machine,from,to,time\n"
WEEK = "stage or machine,days,from,to\n"
STOPS = "stage or machine,from,to\n"


@pytest.fixture
def read(tmp_path):
    """Read the plant with these sheets, each CSV text or rows. Return the shop and its doubts."""

    def read(**sheets):
        with xlsxwriter.Workbook(tmp_path / "plant.xlsx", {"in_memory": True}) as book:
            shown = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", time: "hh:mm"}
            shown[timedelta] = "[h]:mm"
            formats = {kind: book.add_format({"num_format": code}) for kind, code in shown.items()}
            for name, rows in (PLANT | sheets).items():
                if rows is None:
                    continue
                sheet = book.add_worksheet(name.replace("_", " "))
                cells = csv.reader(io.StringIO(rows)) if isinstance(rows, str) else rows
                for r, row in enumerate(cells):
                    for c, cell in enumerate(row):
                        sheet.write(r, c, cell, formats.get(type(cell)))
        shop, notes = read_described(tmp_path / "plant.xlsx")
        return shop, [note.text for note in notes if note.is_doubt]

    return read


def mistakes(read, **sheets):
    with pytest.raises(fs.InputError) as caught:
        read(**sheets)
    return str(caught.value)


def times(owner):
    return {f"{old[0]}{new[0]}": time for (old, new), time in owner.changeovers.items() if time}


def test_any_to_any_is_one_number(read):
    shop, doubts = read(Changeovers=LIST + ",any,any,10\nold,*,*,0")
    mixing, filling = shop.line
    assert (mixing.changeovers, filling.changeovers, doubts) == (10, 10, [])
    assert [machine.changeovers for machine in filling.machines] == [0, None]


def test_narrow_places_and_exact_pairs_come_first(read):
    rows = """,any,any,10
        MIXING,bleach,any,45
        mixing,any,lemon,50
        mixing,Bleach,mint,5
        mixing,lemon,lemon,1
        filling,mint,lemon,20
        new,lemon,mint,0"""
    mixing, filling = read(Changeovers=LIST + rows)[0].line
    assert times(mixing) == {"ll": 1, "lb": 10, "lm": 10, "bl": 50, "bm": 5, "ml": 50, "mb": 10}
    assert times(filling) == {"lb": 10, "lm": 10, "bl": 10, "bm": 10, "ml": 20, "mb": 10}
    assert times(filling.machines[1]) == {"lb": 10, "bl": 10, "bm": 10, "ml": 20, "mb": 10}


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Changeovers_mixing", ",lemon,bleach,mint\nlemon,-,30,\nbleach,90,x,6\nmint,,,0"),
        ("Changeovers mixing (h)", "from/to,bleach,lemon,mint\nlemon,0.5\nbleach,,1.5,0.1"),
        ("Changeovers (mixing)", "Times (h)\n\n,lemon,bleach,mint\nlemon,,0:30\nbleach,1.5,,6 min"),
        ("Changeovers_mixing", ",lemon,bleach,mint,remarks\nlemon,,30,,rinse\nbleach,90,,6"),
        ("Changeovers", "mixing,lemon,bleach,mint\nlemon,,30\nbleach,90,,6"),
        ("Changeovers", "stage,from,lemon,bleach,mint\nmixing,lemon,,30\nmixing,bleach,90,,6"),
        ("Changeovers_mixing", "From,To,Hours\nlemon,bleach,.5\nbleach,lemon,1.5\nbleach,mint,.1"),
    ],
)
def test_the_forms_of_one_stages_changeovers(read, name, rows):
    shop, doubts = read(**{name: rows})
    assert times(shop.line[0]) == {"lb": 30, "bl": 90, "bm": 6}
    assert (shop.line[1].changeovers, doubts) == (None, [])


def test_a_matrix_with_other_names_along_its_edges_is_doubted(read):
    _, doubts = read(Changeovers=",lemon,bleach,mint\ncitrus,0,1,2\nbleach,3,0,4\nmint,5,6,0")
    assert "no row for 'lemon' and no column for 'citrus'" in doubts[0]


def test_a_matrix_of_numbered_families(read):
    orders = "order,family,mixing,filling\nA,0,5,6\nB,1,7,8\nC,2,9,4"
    rows = [["", 0, 1, 2], [0, 0, 4, 5], [1, 6, 0, 7], [2, 8, 9, 0]]
    shop, _ = read(Orders=orders, Changeovers_old=rows)
    expected = {"01": 4, "02": 5, "10": 6, "12": 7, "20": 8, "21": 9}
    assert times(shop.line[1].machines[0]) == expected


def test_a_matrix_by_order_follows_the_orders(read):
    shop, doubts = read(Changeovers_by_order=",D,A,Z,B\nD,,1,9,2\nA,3,,9,4\nB,5,6,9,")
    expected = [[0, 4, 0, 3], [6, 0, 0, 5], [0, 0, 0, 0], [1, 2, 0, 0]]
    assert shop.line[0].changeovers.tolist() == expected
    assert "no times for 'C'" in doubts[0]


def test_families_that_nobody_ordered_are_fine(read):
    rows = ",lemon,bleach,5\n,wax,mint,9\n,lemon 2,mint,8\n,lemons,lemon,3\n,lemon,bleach,5"
    shop, doubts = read(Changeovers=LIST + rows)
    assert (shop.line[0].changeovers["lemons", "lemon"], doubts) == (3, [])


def test_a_family_without_a_row_is_doubted_once(read):
    _, doubts = read(Changeovers=LIST + ",lemon,bleach,5")
    assert len(doubts) == 1
    assert "no row names 'mint'" in doubts[0]


def test_every_mistake_comes_in_one_run_with_its_cell(read):
    said = mistakes(
        read,
        Changeovers="stage,machine,from,to,time\n,,lemon,bleach,5\n,,bleach,lemmon,6\n"
        ",,lemon,bleach,7\nmixng,,mint,lemon,1\nmixing,old,mint,lemon,1\n,,mint,bleach,soon",
        Changeovers_old=",lemon,bleech\nlemon,,5\nbleach,6,",
        Changeovers_filing=",lemon\nlemon,1",
        Shifts=WEEK + ",Mon-Fry,6:00,14:00\n,Sat,6.30,25:00\nmixing #2,Sun,6,",
        Downtime=STOPS + ",2027-03-03,2027-03-01\nold,2027-03-02 10:00,\nnew,10:00,12:00\n,9,5",
    ).splitlines()
    expected = [
        ("'Changeovers', cell D3", "did you mean 'lemon'?"),
        ("'Changeovers', cell E4", "takes 7 here, but 5 in sheet 'Changeovers', cell E2"),
        ("'Changeovers', cell A5", "did you mean 'mixing'?"),
        ("'Changeovers', cell B6", "machine 'old' is no part of stage 'mixing'"),
        ("'Changeovers', cell E7", "'soon' is no time"),
        ("'Changeovers old', cell C1", "its row is spelled 'bleach'"),
        ("name of sheet 'Changeovers filing'", "did you mean 'filling'?"),
        ("'Shifts', cell B2", "no day of the week"),
        ("'Shifts', cell C3", "no time of day"),
        ("'Shifts', cell D3", "no time of day"),
        ("'Shifts', cell A4", "name them in Machines"),
        ("'Shifts', cell D4", "is blank"),
        ("'Downtime', cell C2", "2027-03-01 is before 2027-03-03"),
        ("'Downtime', cell C3", "say when work goes on"),
        ("'Downtime', cell B4", "needs its date"),
        ("'Downtime', cell C5", "5 is before 9"),
    ]
    assert [e for e in expected if not any(e[0] in line and e[1] in line for line in said)] == []
    assert len(said) == 1 + len(expected)


def test_shifts_and_dates_need_a_start_but_numbers_do_not(read):
    no_start = {"Settings": "setting,value\nunit,minutes"}
    said = mistakes(read, **no_start, Shifts=WEEK + ",Sat,6,14", Downtime=STOPS + ",2027-03-26,")
    assert "sheet 'Shifts': shifts need to know when the plan begins" in said
    assert "cell B2 ('from'): a date needs a start" in said
    shop, _ = read(**no_start, Downtime="machine,from (h),to (h)\nold,4,5.5")
    assert shop.line[1].machines[0].downtime == ((240, 330),)


def test_shifts_by_place_as_typed_and_as_stored(read):
    rows = [
        ["Stage or machine", "Days", "From", "To"],
        ["", "weekdays", time(6), time(14, 30)],
        ["all", "Sat", 0.25, "2 pm"],
        ["filling", "Sunday to Thursday", 22, "0600"],
        ["old, new", "Mon, Wed", "16h30", timedelta(hours=24)],
        ["new", "Fri", time(0), time(23, 59, 59)],
    ]
    shop, doubts = read(Shifts=rows, Holidays=[["Date"], [date(2027, 3, 26)]])

    def shifts(week):
        return fs.Shifts(week, holidays=["2027-03-26"])

    mixing, filling = shop.line
    assert shop.shifts == shifts({"Mon-Fri": "06:00-14:30", "Sat": "06:00-14:00"})
    assert (mixing.shifts, mixing.downtime, doubts) == (None, None, [])
    assert filling.shifts == shifts({"Sun-Thu": "22:00-06:00"})
    assert filling.machines[0].shifts == shifts({"Mon, Wed": "16:30-24:00"})
    assert filling.machines[1].shifts == shifts({"Mon, Wed": "16:30-24:00", "Fri": "0:00-24:00"})


def test_shifts_that_look_like_overtime_are_doubted(read):
    _, doubts = read(Shifts=WEEK + ",Mon-Fri,6,22\nfilling,Sat,6,14")
    assert "stage 'filling' works only on Sat" in doubts[0]


def test_the_forms_of_downtime(read):
    def at(day, hour):
        return datetime(2027, 3, day, hour)

    rows = [
        ["stage", "machine", "from", "to", "reason"],
        ["", "", "26.03.2027", "", "holiday"],
        ["mixing", "", date(2027, 3, 8), date(2027, 3, 9)],
        ["filling", "old", at(2, 10), "3 March 2027 8:00"],
        ["", "old", at(4, 22), time(2)],
        ["", "old", 240, "5 h"],
    ]
    by_day = "machine,date,from,to\nnew,2027-03-05,10:00,24:00\nnew,2027-03-10,,"
    shop, doubts = read(Downtime=rows, Maintenance=by_day)
    mixing, filling = shop.line
    holiday = (date(2027, 3, 26),) * 2
    assert mixing.downtime == (holiday, (date(2027, 3, 8), date(2027, 3, 9)))
    assert (filling.downtime, doubts) == ((holiday,), [])
    old, new = filling.machines
    assert old.downtime == ((at(2, 10), at(3, 8)), (at(4, 22), at(5, 2)), (240, 300))
    assert new.downtime == ((at(5, 10), at(6, 0)), (date(2027, 3, 10),) * 2)


def test_a_stored_midnight_that_ends_a_stop_is_doubted(read):
    _, doubts = read(Downtime=[["from", "to"], [datetime(2027, 3, 2, 18), datetime(2027, 3, 3)]])
    assert "lasts until the end of 2027-03-03" in doubts[0]


def test_any_covers_the_family_that_a_machine_last_ran(read):
    machines = "machine,stage,set up for\nold,filling,wax\nnew,filling,"
    shop, _ = read(Machines=machines, Changeovers=LIST + "filling,any,mint,7")
    assert times(shop.line[1]) == {"lm": 7, "bm": 7, "wm": 7}


def test_a_slip_in_a_stage_is_doubted_where_no_sheet_lists_the_stages(read):
    routings = "product,stage,time\na,mixing,1\na,filling,2\nb,{},3\nb,filling,4"
    orders = "order,product\nA,a\nB,b"
    assert read(Orders=orders, Routings=routings.format("Mixing"))[1] == []
    assert read(Orders=orders, Routings=routings.format("mixing B"))[1] == []
    [doubt] = read(Orders=orders, Routings=routings.format("mixng"))[1]
    assert "'mixing' and 'mixng' are read as two stages" in doubt


def test_a_file_with_another_separator_does_not_take_the_others_decimal_mark(tmp_path):
    (tmp_path / "Orders.csv").write_text("order;product;quantity\nA;a;1.200\nB;a;5\n")
    (tmp_path / "Routings.csv").write_text("product,stage,time per piece\na,mixing,0.5\n")
    with pytest.raises(fs.InputError, match=r"could be 1\.2 or 1200"):
        fs.read(tmp_path)


@pytest.mark.parametrize(
    "sheet", [{"Shifts": WEEK + ",Mon-Fri,06:00,14:00"}, {"Holidays": STOPS + ",2027-03-26,"}]
)
def test_a_table_of_jobs_still_solves_beside_dates_with_no_start(read, sheet):
    shop, doubts = read(Settings=None, Machines=None, **sheet)
    assert shop.shifts is None
    assert all(stage.downtime is None for stage in shop.line)
    assert any("--start" in doubt for doubt in doubts)
