"""Jobs and machines, a row per job, then each machine's changeovers with a row per previous job."""

import numpy as np

from flowshop._common.documents import located
from flowshop._model.instance import Instance
from flowshop._model.stage import Stage
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._benchmarks.lines import Line, confirm_rows, split_header, table


def blocks(lines: list[Line]) -> list[list[Line]]:
    """No other layout has a square of numbers below a row for each of several jobs."""
    if not lines[0].is_numeric:
        return []
    _, body, jobs, stages = split_header(lines)
    if jobs < 2 or len(body) < 2 * jobs:
        return []
    return [lines] if [body[k].width for k in (0, 1, jobs)] == [stages, stages, jobs] else []


def shop(lines: list[Line], name: str, rows: str | None) -> Instance:
    confirm_rows(rows, "jobs")
    above, body, jobs, stages = split_header(lines)
    with located(f"line {above.number}"):
        _limits.check(stages * jobs * jobs, _limits.MAX_CELLS, "changeovers")
    plain = Instance(table(above, body[:jobs], jobs, stages, "job"), zero_skips=False, name=name)
    line = []
    for number, stage in enumerate(plain.stages, 1):
        start = number * jobs
        square = body[start : start + jobs if number < stages else None]
        with located(f"the changeovers of machine {number}"):
            times = np.array(table(body[start - 1], square, jobs, jobs, "job"))
            _check_diagonal(times.diagonal().tolist(), square)
        line.append(Stage(stage, changeovers=times))
    return plain.replace(stages=line)


def _check_diagonal(diagonal: list[int], square: list[Line]) -> None:
    """Refuse a square whose rows have slipped, or that holds something else."""
    for job, (time, line) in enumerate(zip(diagonal, square, strict=True), 1):
        if time:
            raise InputError(
                f"line {line.number} gives {time} from job {job} to itself; give 0 there, "
                "with a row per previous job and a column per next job"
            )
