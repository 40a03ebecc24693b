"""A result in plain words, for a terminal."""

import re
from collections.abc import Iterable

from flowshop._result import Result
from flowshop.report._clock import Clock
from flowshop.report._summary import bottleneck, percent, saving_in_words, verdict

# Controls, line separators, lone surrogates, and the marks that turn the rest of a line around.
_STEERING = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def to_text(result: Result, clock: Clock) -> str:
    shop = result.instance
    lines = [
        "Order:",
        *_order(result, clock),
        "",
        f"Makespan:    {clock.duration(result.makespan)}",
        f"Lower bound: {clock.duration(result.lower_bound)}",
        f"Gap:         {percent(result.gap)}",
    ]
    if clock.start is not None:
        lines += [f"Starts:      {clock.label(0)}", f"Ends:        {clock.label(result.makespan)}"]
    lines += [
        f"Method:      {result.method._name}, {result.runtime:.3f} s, {shop._shop.kernel} kernel",
        "",
        verdict(result, clock),
    ]
    if result.makespan:
        lines += [bottleneck(result, clock), saving_in_words(result, clock)]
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


def paragraph(lines: Iterable[str]) -> str:
    """Join lines that may hold a user's text."""
    return "\n".join(map(printable, lines))


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer the terminal or forge a line."""
    return _STEERING.sub(lambda found: ascii(found[0])[1:-1], text)
