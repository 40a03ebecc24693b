"""Jobs and machines, a row of due times, then a row per job."""

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks.lines import Line, confirm_rows, split_header, table
from flowshop.io._benchmarks.matrix import are_few_machines
from flowshop.io._notes import Note

NOTE = Note(
    "The file gives due times, but the default aim is the makespan; "
    "published values for this layout are for --objective tardiness"
)


def blocks(lines: list[Line]) -> list[list[Line]]:
    """Tell the layout by its rows' widths or, with as many jobs as machines, by its numbers."""
    if not lines[0].is_numeric:
        return []
    _, body, jobs, stages = split_header(lines)
    if [line.width for line in body[:2]] != [jobs, stages]:
        return []
    return [lines] if jobs != stages or _starts_with_due_times(body, jobs) else []


def shop(lines: list[Line], name: str, rows: str | None) -> Instance:
    _, (first, *body), jobs, stages = split_header(lines)
    due, times = first.integers(), table(first, body, jobs, stages, "job")
    confirm_rows(rows, "jobs")
    # A hybrid file with a row per stage has this shape too, if its header is the wrong way round.
    if are_few_machines(due) and max(due) < min(map(sum, times)):
        raise InputError(
            f"line {first.number} stands where due times do, but looks like machines per stage; "
            "give the number of jobs first in the header or, if these are due times, pass them to "
            "Instance(times, due=...)"
        )
    return Instance(times, due=due, zero_skips=False, name=name)


def _starts_with_due_times(body: list[Line], jobs: int) -> bool:
    """Whether the first row is far too large for machines per stage, or for a row of times."""
    if len(body) != jobs + 1:
        return False
    first = body[0].integers()
    longest = max(max(line.integers()) for line in body[1:])
    return not are_few_machines(first) and 2 * sum(due > 2 * longest for due in first) > jobs
