"""Taillard's files: a caption, the sizes with a seed and bounds, a caption, a row per machine."""

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks._lines import Line, confirm_rows, sizes, table, transposed


def _starts_instance(line: Line) -> bool:
    return line.text.lower().split()[:3] in (["number", "of", "jobs,"], ["number", "of", "jobs"])


def recognises(lines: list[Line]) -> bool:
    return _starts_instance(lines[0])


def parse(lines: list[Line], name: str, rows: str | None) -> list[Instance]:
    confirm_rows(rows, "machines")
    starts = [k for k, line in enumerate(lines) if _starts_instance(line)]
    blocks = [lines[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
    return [
        Instance(_times(block), zero_skips=False, name=f"{name}-{k}" if len(blocks) > 1 else name)
        for k, block in enumerate(blocks, 1)
    ]


def _times(block: list[Line]) -> list[list[int]]:
    if len(block) < 3:
        raise InputError(
            f"an instance ends at line {block[-1].number}, before its times; restore the rest"
        )
    _, header, caption, *body = block
    jobs, machines = sizes(header, header.integers()[:2])
    if not caption.text.lower().startswith("processing"):
        raise InputError(f"line {caption.number} should read 'processing times :'; restore it")
    return transposed(table(caption, body, machines, jobs, "machine"))
