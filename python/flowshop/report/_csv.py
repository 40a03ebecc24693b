"""A table as a CSV file."""

import csv
import io
from datetime import datetime

from flowshop._model.clock import number, precision
from flowshop.errors import InputError
from flowshop.io._formulas import guarded
from flowshop.report._tables import Cell, Table


def csv_file(table: Table) -> bytes:
    timespec = precision(*(c for row in table.rows for c in row if isinstance(c, datetime)))

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return guarded(cell)
        if isinstance(cell, datetime):
            return cell.isoformat(" ", timespec)
        return "" if cell is None else number(cell)

    lines = io.StringIO()
    try:
        csv.writer(lines).writerows(map(text, row) for row in table.rows)
    except csv.Error:
        raise InputError("a name holds a null character; rename it, or write .json") from None
    content = lines.getvalue()
    # Excel needs the byte-order mark to see UTF-8. Programs are happier without it.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")
