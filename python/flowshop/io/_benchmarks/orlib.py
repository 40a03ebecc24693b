"""OR-Library's file: prose, then instances with a name, a description, sizes and pairs."""

import re

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks import pairs
from flowshop.io._benchmarks.lines import Line, confirm_rows, require, sizes, split_at

_TITLE = re.compile(r"instance\s+([^\s,;]+)", re.IGNORECASE)
_RULE = re.compile(r"\++(\s*END OF DATA\s*\+*)?")
_PROMISE = re.compile(r"contains a set of ([0-9]{1,9}) ")


def blocks(lines: list[Line]) -> list[list[Line]]:
    found = split_at(lines, _TITLE.fullmatch)
    for line in lines[: lines.index(found[0][0])] if found else ():
        if line.is_numeric and line.width > 1:
            raise InputError(
                f"line {line.number} holds numbers before any instance's name; "
                "put a line such as 'instance first' above them"
            )
        if (promise := _PROMISE.search(line.text)) and int(promise[1]) != len(found):
            raise InputError(
                f"line {line.number} promises {promise[1]} instances, but the file ends at line "
                f"{lines[-1].number} with {len(found)}; restore the file or mend that line"
            )
    return found


def shop(block: list[Line], name: str, rows: str | None) -> Instance:
    confirm_rows(rows, "jobs")
    block = [line for line in block if not _RULE.fullmatch(line.text)]
    if len(block) > 1 and not block[1].is_numeric:
        del block[1]  # The description.
    require(block, 2)
    title, header, *body = block
    times = pairs.times(header, body, *sizes(header, header.integers()))
    return Instance(times, zero_skips=False, name=title.text.split()[1])
