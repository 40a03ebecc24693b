"""The layouts of published benchmark files. In all of them a zero is a visit of no length.

A layout is a module in `_LAYOUTS` with two functions. ``blocks(lines)`` gives the lines of each
shop in a file, or none if the file has another layout. ``shop(block, name, rows)`` reads one.
"""

import re

from flowshop._common.checks import shown
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks import changeovers, due_times, json_lines, matrix, orlib, taillard
from flowshop.io._benchmarks.lines import Line, lines_of
from flowshop.io._notes import Note
from flowshop.io._sources import spaces

_LAYOUTS = (json_lines, orlib, taillard, changeovers, due_times, matrix)


def parse(content: bytes, name: str, rows: str | None) -> tuple[list[Instance], list[Note]] | None:
    """Read a benchmark file. ``None`` leaves the content to the reader of tables."""
    if _is_plainly_a_table(content) or not (lines := lines_of(content)):
        return None
    if _is_bare_times(lines):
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
    if spaces.fits("\n".join(line.text for line in lines[:100])):
        return None
    raise InputError(
        f"line {lines[0].number}: {shown(lines[0].text)} starts no known layout; start with the "
        "numbers of jobs and machines, or with a table's header such as job,cutting,sewing"
    )


def _is_bare_times(lines: list[Line]) -> bool:
    """Whether all lines are equally wide, and the first cannot be the sizes of the rest."""
    first = lines[0].text.split()
    if len(lines) < 2 or len(first) < 2 or not lines[0].is_numeric:
        return False
    # A file that is cut short within its first row of times may have two numbers there too.
    may_be_sizes = len(first) == 2 and ("2" in first or first[1] == "1" or len(lines) == 2)
    return not may_be_sizes and all(line.width == len(first) for line in lines)


def _is_plainly_a_table(content: bytes) -> bool:
    """Spare a large CSV file the splitting into lines."""
    separated = re.match(rb"[^\r\n#{\0,;]*[,;]", content)
    return bool(separated) and not re.search(rb"instance\s|number\s+of\s+jobs|\0", content.lower())
