"""Write rows as XLSX, XLS and ODS, with libraries that the reader does not use."""

import datetime as dt
import io
import zipfile

import pytest

ERROR = object()
# In XLSX and XLS, a cell may also be a pair of a number and its format.


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(sheets, merge=None, clock="[h]:mm", epoch=None):
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if isinstance(value, dt.timedelta):
                    sheet.cell(r, c, value / dt.timedelta(1)).number_format = clock
                elif isinstance(value, tuple):
                    sheet.cell(r, c, value[0]).number_format = value[1]
                elif value is not None:
                    sheet.cell(r, c, "#N/A" if value is ERROR else value)
        if merge:
            sheet.merge_cells(None, merge[0] + 1, merge[1] + 1, merge[0] + 2, merge[1] + 1)
    return saved(book)


def xls(sheets, merge=None, clock="[h]:mm"):
    xlwt = pytest.importorskip("xlwt")
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        if merge:
            sheet.merge(merge[0], merge[0] + 1, merge[1], merge[1])
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is ERROR:
                    sheet.row(r).set_cell_error(c, "#N/A!")
                elif isinstance(value, dt.timedelta):
                    sheet.write(r, c, value / dt.timedelta(1), xlwt.easyxf(num_format_str=clock))
                elif isinstance(value, tuple):
                    sheet.write(r, c, value[0], xlwt.easyxf(num_format_str=value[1]))
                elif value is not None:
                    sheet.write(r, c, value)
    return saved(book)


def ods(sheets, merge=None, clock=None):
    pytest.importorskip("odf")
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for r, row in enumerate(rows):
            line = table.TableRow()
            for c, value in enumerate(row or [None]):
                about = {"numberrowsspanned": 2} if (r, c) == merge else {}
                if value is ERROR:
                    about |= {"valuetype": "string", "stringvalue": "", "formula": "of:=NA()"}
                elif isinstance(value, dt.timedelta):
                    hours, minutes = divmod(value // dt.timedelta(minutes=1), 60)
                    about |= {"valuetype": "time", "timevalue": f"PT{hours:02}H{minutes:02}M00S"}
                elif isinstance(value, int | float):
                    about |= {"valuetype": "float", "value": value}
                elif value is not None:
                    about["valuetype"] = "string"
                cell = table.TableCell(**about)
                if value is not None:
                    cell.addElement(text.P(text="#N/A" if value is ERROR else str(value)))
                line.addElement(cell)
            sheet.addElement(line)
        # Spreadsheet programs pad a sheet to its full size.
        padding = table.TableRow(numberrowsrepeated=1_000_000)
        padding.addElement(table.TableCell(numbercolumnsrepeated=1024))
        sheet.addElement(padding)
        book.spreadsheet.addElement(sheet)
    return saved(book)


def edited(content, edit):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(name, old.read(name)))
    return result.getvalue()
