"""Tell the user what was read, so that a misreading is seen at once."""

import warnings
from collections.abc import Iterable

from flowshop._common.checks import shown
from flowshop._common.wording import counted
from flowshop._model.aim_text import limits_text
from flowshop._model.instance import Instance, add_doubts, limits_of, tables_of
from flowshop._model.record import stated, version
from flowshop._model.stage import Stage, named_machines
from flowshop.io._names import listing
from flowshop.io._notes import Note
from flowshop.io._rule_account import few, rule_lines

_AIMS = {
    "makespan": "the earliest end of all work",
    "flow-time": "the least time from release to end",
    "tardiness": "the least lateness in total",
    "max-tardiness": "the least lateness of the worst job",
    "late-jobs": "the fewest late jobs",
    "changeover": "the least time for changeovers and setups",
}


class DoubtfulReading(UserWarning):
    """A file was read, but perhaps not as it was meant."""


def warn_of_doubts(notes: Iterable[Note], place: str, stacklevel: int) -> None:
    """The command prints every note. A caller in Python hears only those that need a look."""
    for note in notes:
        if note.is_doubt:
            warnings.warn(f"{place}: {note.text}", DoubtfulReading, stacklevel=stacklevel + 1)


def keep_doubts(shop: Instance, notes: Iterable[Note]) -> None:
    """Leave the doubts with a shop that was just read, so that its reports can repeat them."""
    add_doubts(shop, (note.text for note in notes if note.is_doubt))


def describe(shop: Instance) -> list[Note]:
    """Give the shop's size and stages and, unless it is a bare line, its rules and its aim."""
    counts = {"job": shop.num_jobs, "stage": shop.num_stages, "machine": len(shop.machine_names)}
    jobs, stages, machines = (counted(n, word) for word, n in counts.items())
    labels: dict[int, list[object]] = {}
    for station in tables_of(shop).stations:
        if station.label is not None:
            labels.setdefault(station.stage, []).append(station.label)
    line = zip(shop.line, shop.machines, strict=True)
    parts = [_stage(stage, count, labels.get(k, [])) for k, (stage, count) in enumerate(line)]
    lines = [f"Read {jobs}, {stages} and {machines}", f"Stages: {', '.join(parts)}"]
    if terms := _terms(shop):
        lines.append(f"With: {', '.join(terms)}")
    if shop.start is not None:
        lines.append(f"Start: {shop.start:%a %Y-%m-%d %H:%M} {shop.start.tzinfo or ''}".strip())
    if version(shop) > 1:
        lines += rule_lines(shop)
        tiers = (f"{_AIMS.get(tier, 'the least weighted sum')} ({tier})" for tier in shop.objective)
        lines.append(f"Aim: {', then '.join(tiers)}")
    if shop.at_most:
        lines.append(f"At most: {limits_text(limits_of(shop))}")
    return list(map(Note, lines))


def _stage(stage: Stage, count: int, labels: list[object]) -> str:
    details = [f"dedicated: {listing(labels)}"] if labels else []
    if named := named_machines(stage):
        details.append(f"machine{'s' * (count > 1)} {few([shown(one.name) for one in named])}")
    elif count > 1:
        details.append(f"{count} machines{' each' * bool(labels)}")
    return repr(stage.name) + (f" ({'; '.join(details)})" if details else "")


def _terms(shop: Instance) -> list[str]:
    """Name what the shop states of its jobs and of the whole line."""
    terms = []
    for field, idle in (("release", 0), ("due", None)):
        if stated(shop, field):
            count = sum(time != idle for time in getattr(shop, field))
            terms.append(
                f"{field} times" + f" for {counted(count, 'job')}" * (count < shop.num_jobs)
            )
    if stated(shop, "weights"):
        terms.append("weights")
    if families := len(set(shop.families or ())):
        terms.append(f"{families:,} families" if families > 1 else "1 family")
    return terms + ["overtaking"] * shop.overtaking + [f"times in {shop.unit}"] * bool(shop.unit)
