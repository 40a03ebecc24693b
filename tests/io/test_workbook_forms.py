"""Stored times, and valid workbooks of unusual form. The data is made up."""

import datetime as dt
import io
import re
import zipfile

import pytest

import flowshop as fs
from flowshop.io import _sources
from flowshop.io._sources import workbook
from tests.support.small_table import read
from tests.support.workbooks import edited, ods, xls, xlsx

ROWS = [["job", "cut", "sew"], ["A", 3, None], ["B", 1, 4]]
SHOP = fs.Instance([[3, None], [1, 4]], jobs=["A", "B"], stages=["cut", "sew"], name="input")
FORMATS = ["h:mm", "mm:ss.0", "[h]:mm", "[mm]", "[h]", "[ss].00", '[m] "min"', "[$-F400]h:mm AM/PM"]
each_format = pytest.mark.parametrize("book", [xlsx, xls])


def formatted(book, days, code, **options):
    """A job for each number of days, which is stored to the last digit."""
    rows = [["job", "cut"], *([f"J{k}", (day, code)] for k, day in enumerate(days))]
    return book({"S": rows}, **options)


def minutes(content):
    return read(content).times.ravel().tolist()


@each_format
@pytest.mark.parametrize("code", FORMATS)
def test_stored_times_in_any_format(book, code):
    days = [0.0625, 0.9999999999999999, 1, 1.9999999999999998, 59.5, 60.5, 61.5, -1e-17]
    expected = [90, 1440, 1440, 2880, 85_680, 87_120, 88_560, 0]
    assert minutes(formatted(book, days, code)) == expected


@each_format
@pytest.mark.parametrize("code", FORMATS)
@pytest.mark.parametrize(("days", "written"), [(-1 / 48, "-0:30:00"), (-1.5, "-36:00:00")])
def test_a_negative_time_is_refused(book, code, days, written):
    with pytest.raises(fs.InputError, match=rf"row 3, column 'cut'.*{written}"):
        read(formatted(book, [0.25, days], code))


def test_the_1904_epoch_changes_no_time():
    epoch = dt.datetime(1904, 1, 1)
    assert minutes(formatted(xlsx, [0.9999999999999999], "h:mm", epoch=epoch)) == [1440]
    with pytest.raises(fs.InputError, match="-0:30:00"):
        read(formatted(xlsx, [0.25, -1 / 48], "h:mm", epoch=epoch))


@each_format
@pytest.mark.parametrize("code", ['0.0 "h"', "0.0\\h", "[Red]0.0", "0.0 hrs", "General", "0E+00"])
def test_a_label_in_a_format_makes_no_time(book, code):
    assert minutes(formatted(book, [0.5, 90], code)) == [0.5, 90]


@each_format
@pytest.mark.parametrize("code", ["h:mm", "yyyy\\-mm\\-dd hh:mm:ss\\.000"])
def test_a_date_stays_a_date(book, code):
    [sheet] = _sources.load(formatted(book, [46447.25], code), is_title=bool)
    assert sheet.rows[1][1] == dt.datetime(2027, 3, 1, 6)


@pytest.mark.parametrize("number", [20, 32, 33, 46, 55, 79])
def test_built_in_formats(number):
    def renumbered(_, xml):
        return xml.replace(b'numFmtId="20"', b'numFmtId="%d"' % number)

    assert minutes(edited(formatted(xlsx, [0.0625, 1.5], "h:mm"), renumbered)) == [90, 2160]


@pytest.mark.parametrize("number", [14, 31, 55, 71, 81])
@pytest.mark.parametrize(("from_1904", "day"), [(False, 46447), (True, 44985)])
def test_dates_in_the_built_in_formats_of_any_edition(number, from_1904, day):
    def renumbered(_, xml):
        xml = xml.replace(b"<workbookPr ", b'<workbookPr date1904="%d" ' % from_1904)
        return xml.replace(b'numFmtId="20"', b'numFmtId="%d"' % number)

    content = edited(formatted(xlsx, [day, day + 7 / 24], "h:mm"), renumbered)
    (sheet,) = workbook.load(content, list)
    expected = [dt.date(2027, 3, 1), dt.datetime(2027, 3, 1, 7)]
    assert [row[1] for row in sheet.rows[1:]] == expected


def ods_with(old, new, rows=ROWS):
    def edit(name, xml):
        if name != "content.xml":
            return xml
        assert old.encode() in xml
        return xml.replace(old.encode(), new.encode(), 1)

    return edited(ods({"S": rows}), edit)


def test_computed_and_negative_times_in_ods():
    rows = [["job", "cut"], ["A", dt.timedelta(hours=1)], ["B", dt.timedelta(hours=2)]]
    for day in ("PT23H59M59.999999999S", "PT24H00M00S", "P1DT0H0M0S"):
        assert minutes(ods_with("PT01H00M00S", day, rows)) == [1440, 120]
    with pytest.raises(fs.InputError, match="row 2, column 'cut'"):
        read(ods_with("PT01H00M00S", "-PT00H30M00S", rows))


TABLE = (
    '<table:table><table:table-row><table:table-cell office:value-type="float" office:value="9"/>'
    "</table:table-row></table:table>"
)


@pytest.mark.parametrize(
    "aside",
    [
        "<office:annotation><text:p>45</text:p></office:annotation>",
        '<draw:custom-shape draw:name="a/>b"><text:p>45</text:p><draw:x/></draw:custom-shape>',
        "<draw:g><draw:g><draw:line /></draw:g><draw:rect><text:p>45</text:p></draw:rect></draw:g>",
        f"<draw:frame>{TABLE}</draw:frame>",
    ],
)
def test_comments_and_shapes_are_no_values(aside):
    blank, name = "<table:table-cell/>", "<text:p>A</text:p>"
    assert read(ods_with(blank, f"<table:table-cell>{aside}</table:table-cell>")) == SHOP
    assert read(ods_with(name, aside + name)) == read(ods_with(name, name + aside)) == SHOP


def test_a_dde_link_is_no_sheet():
    end = "</office:spreadsheet>"
    link = f"<table:dde-links><table:dde-link>{TABLE}</table:dde-link></table:dde-links>"
    assert read(ods_with(end, link + end)) == SHOP


def test_indented_ods():
    def indented(_, xml):
        return re.sub(rb"(?<=>)(?=</?table:|<text:p)", b"\n  ", xml)

    assert read(edited(ods({"S": ROWS}), indented)) == SHOP


def test_empty_cells_keep_their_place_in_ods():
    rows = [[None, None, *row] for row in ROWS]
    content = ods({"S": [[], rows[0], [], *rows[1:]]})
    [sheet] = _sources.load(content, is_title=bool)
    assert [row[2:] for row in sheet.rows[3:]] == [["A", 3, ""], ["B", 1, 4]]


def moved(content, book, **places):
    """Move the workbook part, and those that it links to, and mend the links."""
    folder, _, name = book.rpartition("/")
    names = {
        "xl/workbook.xml": book,
        "xl/_rels/workbook.xml.rels": f"{folder}/_rels/{name}.rels".lstrip("/"),
        "xl/worksheets/sheet1.xml": places.get("sheet", "xl/worksheets/sheet1.xml"),
        "xl/styles.xml": places.get("styles", "xl/styles.xml"),
        "xl/sharedStrings.xml": places.get("texts", "xl/sharedStrings.xml"),
    }

    def target(found):
        old = "xl/" + found[1].lstrip("/").removeprefix("xl/")
        return f'Target="/{names[old]}"'.replace(" ", "%20") if old in names else found[0]

    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for part in old.namelist():
            xml = old.read(part).decode()
            new.writestr(names.get(part, part), re.sub('Target="([^"]*)"', target, xml))
    return result.getvalue()


@pytest.mark.parametrize(
    ("book", "places"),
    [
        ("xl/workbook2.xml", {}),
        ("workbook.xml", {"sheet": "sheet1.xml", "styles": "styles.xml", "texts": "texts.xml"}),
        ("data/book.xml", {"sheet": "data/my sheet.xml"}),
        ("xl/workbook.xml", {"styles": "xl/styles2.xml", "texts": "xl/sharedStrings2.xml"}),
    ],
)
def test_parts_are_found_by_their_links(book, places):
    content = formatted(xlsx, [0.0625, 0.5], "h:mm")
    shop = read(moved(content, book, **places))
    assert (shop.jobs, shop.times.tolist()) == (("J0", "J1"), [[90], [720]])
    with pytest.raises(fs.InputError, match="#N/A"):
        read(moved(xlsx({"S": [*ROWS, ["C", "#N/A", 2]]}), book, **places))


def test_a_document_is_no_workbook():
    document = edited(xlsx({"S": ROWS}), lambda _, xml: xml.replace(b"<sheet ", b"<page "))
    with pytest.raises(fs.InputError, match="not an XLSX or ODS workbook"):
        read(document)


def test_print_titles_quote_a_sheet_named_like_a_cell():
    file = io.BytesIO()
    with pytest.importorskip("xlsxwriter").Workbook(file) as book:
        book.add_worksheet("M1").repeat_rows(0)
    assert b"'M1'!$1:$1" in zipfile.ZipFile(file).read("xl/workbook.xml")
