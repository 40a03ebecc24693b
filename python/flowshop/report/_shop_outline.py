"""A shop at a glance: its line and rules in words, and its first and last jobs as rows of text."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from flowshop._common.wording import counted, printable
from flowshop._model.clock import Clock, number
from flowshop._model.instance import Instance, tables_of, times_of
from flowshop._model.record import Record, stated
from flowshop._model.shop_clock import clock_of
from flowshop._model.stage import Stage, named_machines
from flowshop._model.times import SKIP
from flowshop.errors import InputError
from flowshop.report._aims import aims, sums_and_limits

_GAP = "\N{HORIZONTAL ELLIPSIS}"
_SKIPPED = "\N{EN DASH}"
_MOST_JOBS = 20
_MOST_STAGES = 20
_LONGEST_NAME = 40


def lines(shop: Instance) -> list[str]:
    """The stages with the rules that they state, then the aims and the shop's own rules."""
    clock, line, past = clock_of(shop), shop.line, tables_of(shop).past
    stages = [
        _GAP if index is None else _stage(shop, index, line[index])
        for index in _ends(shop.num_stages, _MOST_STAGES)
    ]
    said = [f"Aim: least {', then '.join(aim.noun for aim in aims(shop))}."]
    said += sums_and_limits(shop, clock)
    if clock.unit:
        since = f", from {clock.label(0)}" if clock.start else ""
        said.append(f"Times are in {clock.unit}{since}.")
    said += ["Machines work in shifts."] * (shop.shifts is not None)
    said += ["Jobs may overtake."] * shop.overtaking
    if past:
        said.append(f"What began before {_moment(clock, tables_of(shop).time(past.now))} stays.")
    return [f"Line: {' → '.join(stages)}", " ".join(said)]


def jobs(shop: Instance) -> list[list[str]]:
    """The titles, then a row for each job that is shown. Only those rows are worked out."""
    clock, times = clock_of(shop), times_of(shop)

    def time_at(stage: int) -> Callable[[int], str]:
        def cell(job: int) -> str:
            if (ticks := int(times.ticks[job, stage])) == SKIP:
                return _SKIPPED
            time = number(ticks if times.scale == 1 else ticks / times.scale)
            return f"{time} ({shop.dedicated[stage][job]})" if stage in shop.dedicated else time

        return cell

    def each(values: Sequence[float | None], write: Callable[[float], str]) -> Callable[[int], str]:
        return lambda job: "" if (value := values[job]) is None else write(value)

    columns: list[tuple[str, Callable[[int], str]]] = [("job", shop.jobs.__getitem__)]
    for stage in _ends(shop.num_stages, _MOST_STAGES):
        columns += [
            (_GAP, lambda _: _GAP) if stage is None else (shop.stages[stage], time_at(stage))
        ]
    if shop.families:
        columns.append(("family", shop.families.__getitem__))
    for title, moments in (("release", shop.release), ("due", shop.due)):
        if moments:
            columns.append((title, each(moments, lambda time: _moment(clock, time))))
    if shop.weights:
        columns.append(("weight", each(shop.weights, number)))
    rows = [
        [_GAP if job is None else cell(job) for _, cell in columns]
        for job in _ends(shop.num_jobs, _MOST_JOBS)
    ]
    return [[short(cell) for cell in row] for row in ([title for title, _ in columns], *rows)]


def short(text: str, longest: int = _LONGEST_NAME) -> str:
    """`text` made printable, less its middle if it is long. Names often differ at their ends."""
    text = printable(text)
    return text if len(text) <= longest else text[: longest // 2] + _GAP + text[1 - longest // 2 :]


def _ends(count: int, most: int) -> list[int | None]:
    """All indices, or the first and the last with None between them."""
    if count <= most:
        return list(range(count))
    return [*range(most // 2), None, *range(count - most // 2, count)]


def _moment(clock: Clock, time: float) -> str:
    # A due time that stands for "never" may lie past the year 9999.
    with suppress(InputError):
        return clock.label(time)
    return number(time)


def _stage(shop: Instance, index: int, stage: Stage) -> str:
    count, dedicated = shop.machines[index], index in shop.dedicated
    notes = ["dedicated"] * dedicated
    notes += [counted(count, "machine") + " for each label" * dedicated] * (count > 1)
    rules = [rule for record in (stage, *named_machines(stage)) for rule in _rules(record)]
    notes += dict.fromkeys(rules)
    return short(shop.stages[index]) + f" ({', '.join(notes)})" * bool(notes)


def _rules(record: Record) -> list[str]:
    """Each stated argument of a stage or a machine, with its value if that is one number."""
    names = [name for name in record._fields if name not in ("name", "machines")]
    values = {name: getattr(record, name) for name in names if stated(record, name) is not None}
    return [f"{k}={v}" if isinstance(v, int | float) else k for k, v in values.items()]
