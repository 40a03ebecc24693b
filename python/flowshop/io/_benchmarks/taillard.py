"""Taillard's files: a caption, the sizes with a seed and bounds, a caption, a row per machine."""

import re

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks.lines import Line, confirm_rows, require, sizes, split_at, table

_CAPTION = re.compile(r"number\s+of\s+jobs,?(\s|$)", re.IGNORECASE)


def blocks(lines: list[Line]) -> list[list[Line]]:
    return split_at(lines, _CAPTION.match) if _CAPTION.match(lines[0].text) else []


def shop(block: list[Line], name: str, rows: str | None) -> Instance:
    confirm_rows(rows, "machines")
    require(block, 3)
    _, header, caption, *body = block
    jobs, machines = sizes(header, header.integers()[:2])
    if not caption.text.lower().startswith("processing"):
        raise InputError(f"line {caption.number} should read 'processing times :'; restore it")
    return Instance(table(caption, body, jobs, machines, "machine"), zero_skips=False, name=name)
