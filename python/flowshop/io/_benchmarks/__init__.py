"""The layouts of published benchmark files. In all of them a zero is a visit of no length."""

import re

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks import _json_lines, _matrix, _orlib, _taillard
from flowshop.io._benchmarks._lines import split

_LAYOUTS = (_json_lines, _orlib, _taillard, _matrix)


def parse(content: bytes, name: str, rows: str | None) -> list[Instance] | None:
    """Read a benchmark file. ``None`` leaves the content to the reader of tables."""
    if _is_plainly_a_table(content):
        return None
    lines = split(content)
    if not lines:
        return None
    for layout in _LAYOUTS:
        if layout.recognises(lines):
            shops: list[Instance] = layout.parse(lines, name, rows)
            return shops
    if any(separator in line.text for line in lines[:10] for separator in ",;|\t\0"):
        return None
    raise InputError(
        f"line {lines[0].number}: {shown(lines[0].text)} starts no known layout; start with the "
        "numbers of jobs and machines, or with a table's header such as job,cutting,sewing"
    )


def _is_plainly_a_table(content: bytes) -> bool:
    """Spare a large CSV file the splitting into lines."""
    separated = re.match(rb"[^\r\n#{\0,;]*[,;]", content)
    return bool(separated) and not re.search(rb"instance\s|number\s+of\s+jobs|\0", content.lower())
