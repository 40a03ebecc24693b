"""A result in plain words, for a terminal."""

import unicodedata

from flowshop._result import Result


def to_text(result: Result) -> str:
    shop = result.instance
    width = len(str(shop.num_jobs))
    order = enumerate(result.sequence.tolist(), 1)
    lines = [
        f"Jobs:        {shop.num_jobs}",
        f"Stages:      {', '.join(shop.stages)}",
        f"Machines:    {', '.join(shop.machine_names)}",
        "",
        "Order:",
        *(f"  {place:>{width}}. {shop.jobs[job]}" for place, job in order),
        "",
        f"Makespan:    {result.makespan}",
        f"Lower bound: {result.lower_bound}",
        f"Gap:         {_percent(result.gap)}",
        f"Method:      {result.method._name}, {result.runtime:.3f} s, {shop._shop.kernel} kernel",
        "",
        verdict(result),
    ]
    if result.makespan:
        lines.append(bottleneck(result))
    return "\n".join(map(printable, lines))


def verdict(result: Result) -> str:
    """Say whether the plan is proven best, or how much at most is left to gain."""
    rival = "no schedule"
    if result.bound_scope == "same_order":
        rival += " that keeps one job order on all machines"
    if result.optimal:
        return f"This plan is proven best: {rival} finishes sooner."
    slack = result._makespan - result._lower_bound
    return (
        f"This plan is not proven best. At most {result.instance._time(slack)} is left to gain: "
        f"{rival} finishes before {result.lower_bound}."
    )


def bottleneck(result: Result) -> str:
    """Name the machine that works longest."""
    machine, busy = max(result.schedule._busy.items(), key=lambda item: item[1])
    return (
        f"The bottleneck is {machine}: it works for {busy} of {result.makespan} "
        f"({busy / result.makespan:.1%})."
    )


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer the terminal or forge a line."""
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") else char
        for char in text
    )


def _percent(share: float) -> str:
    # A gap must not be rounded to zero, which would read as a proof.
    return "under 0.01%" if 0 < share < 0.0001 else f"{share:.2%}"
