"""What a table was found to hold, and the shop that is made of it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._layouts import titles as _words
from flowshop.io._names import find, option
from flowshop.io._options import Options
from flowshop.io._tables import _rows
from flowshop.io._tables._numbers import Flags, Floats
from flowshop.io._tables._table import Column, Table

_BRACKETED = re.compile(r"(.+?) ?\((.+)\)")
_GAP = re.compile(r"[\s_:/-]+")
_MOST_TYPES = 9


@dataclass
class Draft:
    times: Floats
    jobs: list[str] | None
    stages: list[str]
    dedicated: dict[int, list[str]] = field(default_factory=dict)

    def dedicated_stage(self, options: Options) -> int:
        if options.dedicated_stage is None:
            return len(self.stages) - 1
        return find(options.dedicated_stage, self.stages, "stage", "dedicated_stage")

    def instance(self, name: str | None, options: Options) -> Instance:
        # Counts given for each column show that the columns are meant as stages.
        if not (isinstance(options.machines, list) and len(options.machines) == len(self.stages)):
            self._join_machines(options)
        if options.dedicated_stage and self.dedicated_stage(options) not in self.dedicated:
            raise InputError(
                f"has no column of types for {option('dedicated_stage')}; "
                f"name one with {option('type_column')}"
            )
        blank = np.isnan(self.times)
        times = np.where(blank, 0, self.times)
        return Instance(
            np.ma.masked_array(times if (times % 1).any() else times.astype(np.int64), blank),
            dedicated={
                stage: [label or None for label in labels] if "" in labels else labels
                for stage, labels in self.dedicated.items()
            },
            machines=options.machine_counts(self.stages),
            jobs=self.jobs,
            stages=self.stages,
            zero_skips=options.zero_skips is not False,
            name=name,
        )

    def _join_machines(self, options: Options) -> None:
        """Make one stage of adjacent columns like "label local" and "label export".

        No job may visit two of them. The line is the same either way; only the names differ.
        """
        for split in (_by_brackets, _by_first_word, _by_last_word):
            parts = [split(stage) for stage in self.stages]
            counts = Counter(_words.key(stem) for stem, _ in parts)
            for start in reversed(range(len(parts))):
                stem = _words.key(parts[start][0])
                end = start + counts[stem]
                if (
                    counts[stem] > 1
                    and not _words.is_station_word(stem)
                    and [_words.key(s) for s, _ in parts[start:end]] == [stem] * counts[stem]
                    and stem not in map(_words.key, self.stages)
                    and not any(start <= stage < end for stage in self.dedicated)
                ):
                    self._join(
                        start, end, parts[start][0], [p[1] for p in parts[start:end]], options
                    )

    def _join(self, start: int, end: int, stem: str, labels: list[str], options: Options) -> None:
        block = self.times[:, start:end]
        visits = visited(block, options)
        if visits.sum(axis=1).max() > 1 or len(set(labels)) < len(labels):
            return
        choice = visits.argmax(axis=1)
        joined = block[np.arange(len(block)), choice]
        self.times = np.column_stack([self.times[:, :start], joined, self.times[:, end:]])
        self.stages[start:end] = [stem]
        self.dedicated = {
            stage - (end - start - 1) * (stage > start): found
            for stage, found in self.dedicated.items()
        }
        names = np.array([*labels, ""], object)
        self.dedicated[start] = list(names[np.where(visits.any(axis=1), choice, -1)])


def _by_brackets(title: str) -> tuple[str, str]:
    found = _BRACKETED.fullmatch(title[:200])
    return (found[1], found[2]) if found and not _words.unit_of(title) else ("", "")


def _by_first_word(title: str) -> tuple[str, str]:
    stem, *rest = _GAP.split(title, maxsplit=1)
    return (stem, rest[0]) if rest and rest[0] else ("", "")


def _by_last_word(title: str) -> tuple[str, str]:
    stem, label = _by_first_word(title[::-1])
    return stem[::-1], label[::-1]


def visited(times: Floats, options: Options) -> Flags:
    return times >= 0 if options.zero_skips is False else times > 0


def note_left_out(table: Table, columns: Sequence[Column], lacks_types: bool) -> None:
    """Also point at a column of a few repeated words, such as a market, under an unknown title."""
    if not columns:
        return
    names = [
        (table.name(c) if table.flipped else c.label) + ("" if c.sample else " (empty)")
        for c in columns
    ]
    table.notes.append(f"Left out: column{'s' * (len(names) > 1)} {', '.join(names)}")
    for column in columns if lacks_types else ():
        words = column.role is _words.Role.UNKNOWN and not column.is_numeric
        if words and 1 < len(set(_rows.unified(column))) < min(_MOST_TYPES + 1, len(column.sample)):
            table.notes.append(
                f"If {table.name(column)} picks each job's machine, "
                f"name it with {option('type_column')}"
            )
