"""Tell the user what was read, so that a misreading is seen at once."""

import warnings
from collections.abc import Iterable

from flowshop._common.wording import counted
from flowshop._model.instance import Instance, tables_of
from flowshop.io._names import listing
from flowshop.io._notes import Note


class DoubtfulReading(UserWarning):
    """A file was read, but perhaps not as it was meant."""


def warn_of_doubts(notes: Iterable[Note], place: str, stacklevel: int) -> None:
    """The command prints every note. A caller in Python hears only those that need a look."""
    for note in notes:
        if note.is_doubt:
            warnings.warn(f"{place}: {note.text}", DoubtfulReading, stacklevel=stacklevel + 1)


def keep_doubts(shop: Instance, notes: Iterable[Note]) -> None:
    """Leave the doubts with a shop that was just read, so that its reports can repeat them."""
    shop._doubts = tuple(note.text for note in notes if note.is_doubt)


def describe(shop: Instance) -> list[Note]:
    counts = {"job": shop.num_jobs, "stage": shop.num_stages, "machine": len(shop.machine_names)}
    jobs, stages, machines = (counted(n, word) for word, n in counts.items())
    labels: dict[int, list[object]] = {}
    for station in tables_of(shop).stations:
        if station.label is not None:
            labels.setdefault(station.stage, []).append(station.label)
    parts = []
    for stage, (name, count) in enumerate(zip(shop.stages, shop.machines, strict=True)):
        details = [f"dedicated: {listing(labels[stage])}"] if stage in labels else []
        if count > 1:
            details.append(f"{count} machines{' each' * (stage in labels)}")
        parts.append(repr(name) + (f" ({'; '.join(details)})" if details else ""))
    return [Note(f"Read {jobs}, {stages} and {machines}"), Note(f"Stages: {', '.join(parts)}")]
