"""Workbooks written by independent libraries, limits, and damaged files. The data is made up."""

import csv
import datetime as dt
import io
import struct

import pytest

import flowshop as fs
from flowshop.io import _limits
from tests.support.public_data import DATA, needs_data
from tests.support.small_table import PLAIN, SHOP, described, read
from tests.support.workbooks import ERROR, edited, ods, xls, xlsx

ROWS = [[int(c) if c.isdigit() else c for c in row] for row in csv.reader(io.StringIO(PLAIN))]


def changed(*cells):
    rows = [list(row) for row in ROWS]
    for row, column, value in cells:
        rows[row][column] = value
    return rows


each_format = pytest.mark.parametrize("book", [xlsx, xls, ods])


@each_format
def test_the_sheet_of_jobs_is_found(book):
    placed = [[], [None, "March"], [], *([None, *row] for row in ROWS)]
    sheets = {"Notes": [["Made up"]], "Settings": [["Shift", 480]], "Plan": placed, "Empty": []}
    shop, said = described(book(sheets))
    assert shop == SHOP
    assert "Sheet: 'Plan'; not read: 'Notes', 'Settings'" in said


@each_format
def test_a_typing_error_does_not_choose_the_sheet(book):
    content = book({"Old": ROWS, "New": changed((1, 1, "1O"))})
    with pytest.raises(fs.InputError, match=r"'Old', 'New'.*--sheet"):
        read(content)
    assert read(content, sheet="old") == read(content, sheet=1) == SHOP


@each_format
def test_an_error_value_is_no_skipped_stage(book):
    with pytest.raises(fs.InputError, match=r"sheet 'S': row 5, column 'fill' \(C\): #N/A"):
        read(book({"S": [[], [], *changed((2, 2, ERROR))]}))


def test_a_formula_needs_its_value():
    content = xlsx({"S": changed((2, 2, "=9*2"))})
    with pytest.raises(fs.InputError, match=r"row 3, column 'fill'.*no saved value"):
        read(content)
    file = io.BytesIO()
    with pytest.importorskip("xlsxwriter").Workbook(file) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(ROWS):
            sheet.write_row(r, 0, row)
        sheet.write_formula(2, 2, "=9*2", None, 18)
    assert read(file.getvalue()) == SHOP


def test_a_formula_in_xls_needs_its_value():
    formula = pytest.importorskip("xlwt").Formula
    sheets = {"Notes": [["Made up"]], "S": changed((2, 2, formula("9*2")), (1, 1, formula("3*4")))}
    content, empty = xls(sheets), b"\x03\0\0\0\0\0\xff\xff"
    for lost in (content, content.replace(empty, bytes(8))):
        with pytest.raises(fs.InputError, match=r"row 2, column 'mould'.*no saved value"):
            read(lost)
    # Beside a formula with a value, empty text is what the other formula gave.
    calculated = content.replace(empty, struct.pack("<d", 12), 1)
    assert read(calculated).times[:2].tolist() == [[12, 7, 15], [4, 0, 23]]
    assert read(xls({"S": [*ROWS, ["Total", formula("SUM(B2:B4)")]]})) == SHOP


@each_format
@pytest.mark.parametrize("clock", ["[h]:mm", "h:mm"])
def test_stored_times_past_24_hours(book, clock):
    minutes = [7, 90, 1440, 1590, 4321, 100_000]
    rows = [["job", "cut"], *([f"J{m}", dt.timedelta(minutes=m)] for m in minutes)]
    assert read(book({"S": rows}, clock=clock)).times.ravel().tolist() == minutes


def test_the_1904_epoch_and_true_dates():
    rows = [["job", "cut"], ["A", dt.timedelta(hours=26)]]
    assert read(xlsx({"S": rows}, clock="h:mm", epoch=dt.datetime(1904, 1, 1))).times.item() == 1560
    with pytest.raises(fs.InputError, match="a date, not a time"):
        read(xlsx({"S": changed((1, 1, dt.date(2026, 5, 1)))}))


@each_format
def test_merged_cells(book):
    shared = read(book({"S": changed((2, 4, None))}, merge=(1, 4)))
    assert shared.dedicated == {2: ("local",) * 3}
    with pytest.raises(fs.InputError, match=r"row 2, column 'fill'.*merged"):
        read(book({"S": changed((2, 2, None))}, merge=(1, 2)))


@each_format
def test_stored_numbers_are_not_ambiguous(book):
    shop = read(book({"S": [["job", "cut"], [7, 1.234], [8, 2]]}))
    assert (shop.jobs, shop.times.tolist()) == (("7", "8"), [[1.234], [2]])


def test_a_far_corner_is_refused_before_it_is_laid_out():
    far = edited(xlsx({"S": ROWS}), lambda _, xml: xml.replace(b'r="E4"', b'r="XFD1048576"'))
    with pytest.raises(fs.InputError, match="XFD1048576"):
        read(far)
    value = b'office:value-type="float" office:value="1" table:number-columns-repeated'
    full = edited(ods({"S": ROWS}), lambda _, x: x.replace(b"table:number-columns-repeated", value))
    with pytest.raises(fs.InputError, match="limit"):
        read(full)


@pytest.mark.parametrize(
    "limit", ["FILE_BYTES", "UNPACKED_BYTES", "ROWS", "CELLS", "JOBS", "STAGES"]
)
def test_limits(monkeypatch, limit):
    monkeypatch.setattr(_limits, f"MAX_{limit}", 2)
    for content in [xlsx({"S": ROWS})] + [PLAIN] * (limit != "UNPACKED_BYTES"):
        with pytest.raises(fs.InputError, match="limit of 2 "):
            read(content)


def test_json_depth_ignores_strings():
    assert _limits.parse_json(b'["\\\\", "\\"' + b"[" * 99 + b'"]', "x") == ["\\", '"' + "[" * 99]
    assert _limits.parse_json(b"[" * 32 + b"]" * 32, "x")
    with pytest.raises(fs.InputError, match=r"^x: .*32 levels"):
        _limits.parse_json(b"[" * 33 + b"]" * 33, "x")


def test_our_own_json(tmp_path):
    fs.write(SHOP, tmp_path / "shop.json")
    assert fs.read(tmp_path / "shop.json") == read((tmp_path / "shop.json").read_bytes()) == SHOP
    (tmp_path / "shop.json").write_text("// mine\n" + (tmp_path / "shop.json").read_text())
    with pytest.raises(fs.InputError, match=r"not complete JSON \(line 1"):
        fs.read(tmp_path / "shop.json")


@needs_data
def test_public_tables():
    ta001 = fs.read(DATA / "taillard/layouts/ta001_pairs.txt")
    assert fs.read(DATA / "tables/20x5_flowshop.xlsx").times.tolist() == ta001.times.tolist()
    with pytest.warns(UserWarning, match="the plan ignores 'Pt_on_machine'"):
        hybrid = fs.read(DATA / "tables/10-3-3.xlsx")
    assert (hybrid.times.shape, hybrid.times[0].tolist()) == ((10, 3), [9, 8, 5])
    assert fs.read(DATA / "tables/Processing Time.csv").times.shape == (28, 8)
