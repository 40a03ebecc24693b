"""The layouts of published benchmark files. In all of them a zero is a visit of no length."""

from flowshop._checks import shown
from flowshop._instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks import _json_lines, _matrix, _orlib, _taillard
from flowshop.io._benchmarks._lines import split

_LAYOUTS = (_json_lines, _orlib, _taillard, _matrix)


def parse(content: bytes, name: str, rows: str | None) -> list[Instance] | None:
    """Read a benchmark file. ``None`` leaves the content to the reader of tables."""
    lines = split(content)
    if not lines:
        return None
    for layout in _LAYOUTS:
        if layout.recognises(lines):
            shops: list[Instance] = layout.parse(lines, name, rows)
            return shops
    if any(separator in lines[0].text for separator in ",;\t\0"):
        return None
    raise InputError(
        f"line {lines[0].number}: {shown(lines[0].text)} starts no known layout; start with the "
        "numbers of jobs and machines, or with a table's header such as job,cutting,sewing"
    )
