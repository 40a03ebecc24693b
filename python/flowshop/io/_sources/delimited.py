"""Split CSV, TSV and the like into cells."""

import csv
import io
import re
from collections.abc import Callable
from itertools import islice

from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._sources import spaces
from flowshop.io._sources.encoding import decode
from flowshop.io._sources.sheet import Sheet
from flowshop.io._values import looks_like_time

# The comma is last, so that it loses a tie: in "A;1,5" it is a decimal mark.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|%PDF)", re.IGNORECASE)


def load(
    content: bytes, encoding: str | None, is_title: Callable[[str], bool], by_spaces: bool
) -> Sheet:
    text, notes = decode(content, encoding, is_title)
    if _MARKUP.match(text):
        raise InputError("is a web page or a document, not a table; save it as XLSX or CSV")
    _limits.check(max(text.count("\n"), text.count("\r") // 2), _limits.MAX_ROWS, "rows")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    elif by_spaces and spaces.fits(text[: 1 << 16]):
        return spaces.load(text, notes)
    else:
        separator = max(_SEPARATORS, key=lambda mark: _fit(text[: 1 << 16], mark))
    _limits.check(text.count(separator), _limits.MAX_CELLS, "cells")
    return Sheet("", _rows(text, separator), separator, notes=notes)


def _rows(text: str, separator: str) -> list[list[str]]:
    # A strict reader notices a quote left open, but also objects to a space after a closed one.
    if '" ' in text:
        quoted = rf'("[^"]*") +(?=[{re.escape(separator)}\r\n]|\Z)|("[^"]*")'
        text = re.sub(quoted, r"\1\2", text)
    lines = io.StringIO(text.replace("\r\r\n", "\n"), newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend(islice(reader, _limits.MAX_ROWS + 1))
    except csv.Error as error:
        raise InputError(
            f"row {len(rows) + 1} cannot be split into cells ({error}); "
            "close its quotes, and double any quote within a name"
        ) from None
    _limits.check(len(rows), _limits.MAX_ROWS, "rows")
    return rows


def _fit(sample: str, separator: str) -> tuple[int, int, bool]:
    """Rate a separator by the times that it sets free, then by the rows that it splits."""
    lines = islice(filter(str.strip, io.StringIO(sample, newline="")), 100)
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        rows = [row for row in reader if len(row) > 1]
    except csv.Error:
        rows = []
    times = sum(looks_like_time(cell.strip()) for row in rows for cell in row[:50])
    return times, len(rows), not rows and separator == ","
