"""A result in plain words, for a terminal."""

from flowshop._common.wording import paragraph
from flowshop._model.clock import Clock
from flowshop._model.instance import doubts_of, tables_of
from flowshop._solver.result import Result
from flowshop.report._aims import headline_aims
from flowshop.report._summary import (
    aligned,
    bottleneck,
    check_lines,
    hints,
    percent,
    runtime,
    saving_in_words,
    verdict,
)


def to_text(result: Result, clock: Clock) -> str:
    kernel = tables_of(result.instance).core.kernel
    first, *others = headline_aims(result.instance)
    facts = {
        first.title: first.amount(result.value, clock),
        "Lower bound": first.amount(result.lower_bound, clock),
        "Gap": percent(result.gap),
        **{aim.title: aim.amount(result.measures[aim.name], clock) for aim in others},
    }
    if clock.start is not None:
        facts |= {"Starts": clock.label(0), "Ends": clock.label(result.makespan)}
    facts["Method"] = f"{result.method._name}, {runtime(result)}, {kernel} kernel"
    lines = ["Order:", *_order(result, clock), "", *aligned(facts), "", verdict(result, clock)]
    lines += check_lines(doubts_of(result.instance))
    if result.makespan:
        lines += [bottleneck(result, clock), saving_in_words(result, clock), *hints(result)]
    return paragraph(lines)


def _order(result: Result, clock: Clock) -> list[str]:
    """A line for each job; with a start, it says when the job enters the line."""
    entered: dict[int, str] = {}
    if clock.start is not None:
        for operation in result.schedule:
            if operation.job not in entered:
                entered[operation.job] = f"{clock.label(operation.start)}  "
    names = result.instance.jobs
    digits, width = len(str(len(names))), max(map(len, entered.values()), default=0)
    return [
        f"  {place:>{digits}}. {entered.get(job, ''):{width}}{names[job]}"
        for place, job in enumerate(result.sequence.tolist(), 1)
    ]
