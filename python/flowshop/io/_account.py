"""Tell the user what was read, so that a misreading is seen at once."""

import warnings
from collections.abc import Iterable

from flowshop._common.wording import counted
from flowshop._model.instance import Instance, add_doubts, tables_of
from flowshop._model.record import Record, stated
from flowshop._model.stage import Stage, named_machines
from flowshop.io._names import listing
from flowshop.io._notes import Note

# The words for what a shop, a stage or a machine may state, by field.
_TERMS = {
    "release": "release times",
    "due": "due times",
    "weights": "weights",
    "families": "families",
    "changeovers": "changeovers",
    "setups": "setups",
    "min_wait": "minimum waits",
    "max_wait": "maximum waits",
    "buffer": "a limited buffer",
    "pauses": "no pauses",
    "downtime": "downtime",
    "shifts": "shifts",
    "overtaking": "overtaking",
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
    """Give the shop's size, its stages with their rules, and whatever else it states."""
    counts = {"job": shop.num_jobs, "stage": shop.num_stages, "machine": len(shop.machine_names)}
    jobs, stages, machines = (counted(n, word) for word, n in counts.items())
    labels: dict[int, list[object]] = {}
    for station in tables_of(shop).stations:
        if station.label is not None:
            labels.setdefault(station.stage, []).append(station.label)
    line = zip(shop.line, shop.machines, strict=True)
    parts = [_stage(stage, count, labels.get(k, [])) for k, (stage, count) in enumerate(line)]
    notes = [Note(f"Read {jobs}, {stages} and {machines}"), Note(f"Stages: {', '.join(parts)}")]
    if terms := _terms(shop) + [f"times in {shop.unit}"] * bool(shop.unit):
        notes.append(Note(f"With: {', '.join(terms)}"))
    return notes


def _stage(stage: Stage, count: int, labels: list[object]) -> str:
    details = [f"dedicated: {listing(labels)}"] if labels else []
    if named := named_machines(stage):
        details.append(f"machine{'s' * (count > 1)} {listing([one.name for one in named])}")
    elif count > 1:
        details.append(f"{count} machines{' each' * bool(labels)}")
    details += _terms(stage, *named)
    return repr(stage.name) + (f" ({'; '.join(details)})" if details else "")


def _terms(*records: Record) -> list[str]:
    """Name what any of these records states."""
    return [
        words
        for field, words in _TERMS.items()
        if any(field in one._fields and stated(one, field) is not None for one in records)
    ]
