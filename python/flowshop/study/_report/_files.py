"""Save a report: one page that needs no other file, and each table and figure by itself."""

import base64
import csv
import io
import math
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path

from jinja2 import Template

from flowshop._common.wording import printable
from flowshop.io._atomic import write_atomically
from flowshop.io._formulas import guarded
from flowshop.report._html import SHADES, escaping_environment, template
from flowshop.report._palette import COLOURS
from flowshop.study._report._blocks import Cell, Section, Table

FORMAT_VERSION = 1
# A browser takes seconds to lay out a much longer table.
_LISTED_ROWS = 500


def save(out: Path, title: str, subtitle: str, sections: Sequence[Section]) -> Path:
    for folder in ("tables", "figures"):
        (out / folder).mkdir(exist_ok=True)
    # A resumed study may have no failures left to list.
    (out / "tables" / "failures.csv").unlink(missing_ok=True)
    for section in sections:
        for table in section.tables:
            write_atomically(out / "tables" / f"{table.name}.csv", _csv(table))
        for chart in section.charts:
            write_atomically(out / "figures" / f"{chart.name}.svg", chart.svg)
    page = out / "report.html"
    write_atomically(page, _page(title, subtitle, sections).encode())
    return page


def _csv(table: Table) -> bytes:
    header = [f"{c.group}: {c.label}" if c.group else c.label for c in table.columns]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        map(_field, row) for row in (header, *table.rows)
    )
    return text.getvalue().encode()


def _field(value: Cell) -> str:
    if isinstance(value, str):
        return guarded(printable(value))
    return "" if math.isnan(value) else f"{value:.12g}"


def _page(title: str, subtitle: str, sections: Sequence[Section]) -> str:
    return _template().render(
        version=FORMAT_VERSION,
        title=title,
        subtitle=subtitle,
        sections=sections,
        listed=_LISTED_ROWS,
        shades={**SHADES, "accent": COLOURS[0].fill},
        style=template("page.css") + _beside("report.css"),
    )


@cache
def _template() -> Template:
    environment = escaping_environment()
    environment.filters.update(
        printable=printable, base64=lambda data: base64.b64encode(data).decode()
    )
    return environment.from_string(_beside("report.html"))


def _beside(name: str) -> str:
    return (files("flowshop.study._report") / name).read_text("utf-8")
