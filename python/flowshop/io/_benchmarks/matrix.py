"""Bare numbers: jobs and stages, perhaps the machines per stage, and then the times."""

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._benchmarks import pairs
from flowshop.io._benchmarks.lines import Line, confirm_rows, split_header, table, transposed

_FEW_MACHINES = 10
# How rarely a row of times is as small as the first row. Refusing a file takes less evidence than
# accepting many machines, since a refusal cannot mislead.
_SUSPICIOUS, _CONVINCING = 1e-2, 1e-3


def blocks(lines: list[Line]) -> list[list[Line]]:
    return [lines] if lines[0].is_numeric else []


def shop(lines: list[Line], name: str, rows: str | None) -> Instance:
    above, body, jobs, stages = split_header(lines)
    if _is_paired(body[0], jobs, stages, rows):
        confirm_rows(rows, "jobs")
        return Instance(pairs.times(above, body, jobs, stages), zero_skips=False, name=name)

    # The first row may be machine counts, so the second is asked too.
    by_machine = jobs != stages and any(line.width == jobs for line in body[:2])
    machines = None
    if _starts_with_counts(body, jobs, stages, by_machine):
        above, *body = body
        machines = above.integers()
        if 0 in machines:
            raise InputError(f"line {above.number} gives a stage 0 machines; give at least 1")

    turned = by_machine or (jobs == stages and rows == "machines")
    times = table(above, body, jobs, stages, "stage" if turned else "job")
    if jobs != stages:
        confirm_rows(rows, "machines" if by_machine else "jobs")
    elif rows is None and times != transposed(times):
        raise InputError(
            f"has {jobs} jobs and {stages} stages, so its rows could be jobs or machines; "
            'say which with rows="jobs" or rows="machines" (--rows jobs, --rows machines)'
        )
    return Instance(times, machines=machines, zero_skips=False, name=name)


def are_few_machines(values: list[int]) -> bool:
    """Whether a row holds the usual numbers of machines per stage."""
    return min(values) > 0 and max(values) <= _FEW_MACHINES


def _is_paired(first: Line, jobs: int, stages: int, rows: str | None) -> bool:
    if first.width != 2 * stages:
        return False
    # With twice as many jobs as stages, a machine's row is as wide as a job's pairs.
    return first.width != jobs or (rows != "machines" and pairs.looks_paired(first, stages))


def _starts_with_counts(body: list[Line], jobs: int, stages: int, by_machine: bool) -> bool:
    """Whether the first row gives machines per stage.

    Where it is as wide as the others, only the number of rows says so, and one row lost or added
    would turn one layout into the other. The row must then look the part as well.
    """
    first = body[0]
    if first.width != stages or by_machine:
        return first.width == stages
    values = first.integers()
    rest = [time for line in body[1:] for time in line.integers()]
    largest = max(values)
    share_as_small = (sum(time <= largest for time in rest) + 1) / (len(rest) + 1)
    chance = share_as_small**stages
    few = are_few_machines(values)
    suspicious = few and chance < _SUSPICIOUS

    if len(body) == jobs and suspicious:
        raise InputError(
            f"line {first.number} looks like machines per stage, but then the times end at line "
            f"{body[-1].number}, one row short; restore that row or, if line {first.number} holds "
            "times, put a line above it with a 1 for each stage"
        )
    if len(body) == jobs + 1 and not (few or chance < _CONVINCING):
        raise InputError(
            f"line {body[-1].number} is one row too many, as line {first.number} looks like times; "
            f"remove it or, if line {first.number} gives machines per stage or due times, pass "
            "them to Instance(times, machines=..., due=...)"
        )
    return len(body) == jobs + 1 or (len(body) != jobs and suspicious)
