"""A three-stage shop on each line, as a JSON object with p1, p2, p3 and type."""

from flowshop._common.checks import listed
from flowshop._common.documents import located
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks.lines import Line, confirm_rows
from flowshop.io._limits import parse_json

_COLUMNS = ("p1", "p2", "p3", "type")
_REMEDY = "give one object a line, with the lists p1, p2, p3 and type"


def blocks(lines: list[Line]) -> list[list[Line]]:
    return [[line] for line in lines] if lines[0].text.startswith("{") else []


def shop(block: list[Line], name: str, rows: str | None) -> Instance:
    confirm_rows(rows, "instances")
    with located(f"line {block[0].number}"):
        return _from_json(block[0].text, name)


def _from_json(text: str, name: str) -> Instance:
    record = parse_json(text.encode(), "")
    for key in _COLUMNS:
        if not isinstance(record, dict) or key not in record:
            raise InputError(f"{key} is missing; {_REMEDY}")
    if "p4" in record:
        raise InputError(f"p4 is a fourth stage, but this layout has three; {_REMEDY}")
    jobs = len(listed("p1", record["p1"]))
    *times, types = (listed(key, record[key], jobs, "job") for key in _COLUMNS)
    if any(None in column for column in times):
        raise InputError("a time is null; give every job a number at each stage")
    return Instance(
        list(zip(*times, strict=True)),
        dedicated={2: types},
        machines=[1, 1, 1],
        zero_skips=False,
        name=record.get("name", name),
    )
