"""OR-Library's file: prose, then instances with a name, a description, sizes and pairs."""

import re

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks import _pairs
from flowshop.io._benchmarks._lines import Line, confirm_rows, sizes

_TITLE = re.compile(r"instance\s+([^\s,;]+)", re.IGNORECASE)
_RULE = re.compile(r"\++(\s*END OF DATA\s*\+*)?")
_PROMISE = re.compile(r"contains a set of ([0-9]{1,9}) ")


def recognises(lines: list[Line]) -> bool:
    return any(_TITLE.fullmatch(line.text) for line in lines)


def parse(lines: list[Line], name: str, rows: str | None) -> list[Instance]:
    confirm_rows(rows, "jobs")
    starts = [k for k, line in enumerate(lines) if _TITLE.fullmatch(line.text)]
    ends = [*starts[1:], None]
    shops = [_instance(lines[start:end]) for start, end in zip(starts, ends, strict=True)]
    for line in lines[: starts[0]]:
        if line.is_numeric and line.width > 1:
            raise InputError(
                f"line {line.number} holds numbers before any instance's name; "
                "put a line such as 'instance first' above them"
            )
        if (promise := _PROMISE.search(line.text)) and int(promise[1]) != len(shops):
            raise InputError(
                f"line {line.number} promises {promise[1]} instances, but the file ends at line "
                f"{lines[-1].number} with {len(shops)}; restore the file or mend that line"
            )
    return shops


def _instance(block: list[Line]) -> Instance:
    title, *body = (line for line in block if not _RULE.fullmatch(line.text))
    if body and not body[0].is_numeric:
        del body[0]  # The description.
    if not body:
        raise InputError(
            f"the instance at line {title.number} ends before its times; restore the rest"
        )
    header, *rows = body
    times = _pairs.times(header, rows, *sizes(header, header.integers()))
    return Instance(times, zero_skips=False, name=title.text.split()[1])
