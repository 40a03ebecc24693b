"""A made-up shop whose plan is worked out by hand, and the means to edit its workbook."""

import io
from datetime import datetime, timedelta

import xlsxwriter
from python_calamine import CalamineWorkbook

import flowshop as fs

START = datetime(2027, 3, 1, 6)


def at(minutes):
    return START + timedelta(minutes=minutes)


def small_plant(jobs="AB", downtime=(), **changes):
    """Its best plan mixes A from 0 to 10 and B from 15 to 35, and fills them by 40 and 45."""
    times = {"A": [10, 30], "B": [20, 10], "C": [5, 5]}
    families = {"A": "lemon", "B": "pine", "C": "pine"}
    fillers = [fs.Machine("old", downtime=list(downtime)), fs.Machine("new")]
    mixing = fs.Stage("mix", changeovers={("lemon", "pine"): 5, ("pine", "lemon"): 50})
    arguments = {"start": START, "unit": "minutes"} | changes
    return fs.Instance(
        [times[job] for job in jobs],
        jobs=list(jobs),
        families=[families[job] for job in jobs],
        stages=[mixing, fs.Stage("fill", machines=fillers)],
        **arguments,
    )


class Book(dict):
    """A workbook's rows by sheet."""

    def __init__(self, path):
        book = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
        super().__init__({n: book.get_sheet_by_name(n).to_python() for n in book.sheet_names})

    def row(self, sheet, *names):
        [row] = [row for row in self[sheet] if all(name in row for name in names)]
        return row

    def edit(self, sheet, *names, **cells):
        """Change cells by title, in the one row that holds all these names."""
        header = self.row(sheet, "job")
        for title, value in cells.items():
            self.row(sheet, *names)[header.index(title)] = value

    def save(self, path):
        options = {"default_date_format": "yyyy-mm-dd hh:mm", "in_memory": True}
        with xlsxwriter.Workbook(path, options) as book:
            for name, rows in self.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return path
