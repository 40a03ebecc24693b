"""The layouts of published benchmark files. In all of them a zero is a visit of no length.

A layout is a module in `_LAYOUTS` with two functions. ``blocks(lines)`` gives the lines of each
shop in a file, or none if the file has another layout. ``shop(block, name, rows)`` reads one.
"""

import re

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks import changeovers, due_times, json_lines, matrix, orlib, taillard
from flowshop.io._benchmarks.lines import lines_of
from flowshop.io._notes import Note

_LAYOUTS = (json_lines, orlib, taillard, changeovers, due_times, matrix)


def parse(content: bytes, name: str, rows: str | None) -> tuple[list[Instance], list[Note]] | None:
    """Read a benchmark file. ``None`` leaves the content to the reader of tables."""
    if _is_plainly_a_table(content) or not (lines := lines_of(content)):
        return None
    for layout in _LAYOUTS:
        if blocks := layout.blocks(lines):
            shops = [
                layout.shop(block, f"{name}-{k}" if len(blocks) > 1 else name, rows)
                for k, block in enumerate(blocks, 1)
            ]
            return shops, [due_times.NOTE] if layout is due_times else []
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
