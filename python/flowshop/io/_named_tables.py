"""What the layouts hand to the builder: a plant's tables, free of how they were laid out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

import numpy as np
from numpy.typing import NDArray

from flowshop._common.checks import Ints

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Texts = NDArray[np.object_]


@dataclass(frozen=True)
class Labels:
    """A column of names that repeat. Row ``k`` holds ``names[codes[k]]``, and "" is a blank."""

    names: Sequence[str]
    codes: Ints


@dataclass(frozen=True)
class Orders:
    """A row per job."""

    count: int
    order: Sequence[str] | None
    """The jobs' names, if they have any."""
    release: Sequence[float | date | None] | Floats | None = None
    due: Sequence[float | date | None] | Floats | None = None
    weight: Sequence[float | None] | Floats | None = None
    family: Sequence[str] | None = None


@dataclass(frozen=True)
class Routings:
    """A row for each job and stage, or each machine there. With none, the job skips the stage."""

    order: Ints
    """The job's row in `Orders`."""
    stage: Labels
    """Its names are in the line's order."""
    machine: Texts
    """None where the row names none."""
    time: Floats
    """NaN skips the stage."""
    dedicated: frozenset[str]
    """The stages at which ``machine`` holds, even if no job visits them."""
    row: Ints
    """The place of each row among those of the table that it came from."""
    alternatives: frozenset[str] = frozenset()
    """The stages at which a job has a row for each machine that can run it."""
    setup: Floats | None = None

    def only(self, rows: Flags | Ints) -> "Routings":
        """Return these rows."""
        return replace(
            self,
            order=self.order[rows],
            stage=Labels(self.stage.names, self.stage.codes[rows]),
            machine=self.machine[rows],
            time=self.time[rows],
            row=self.row[rows],
            setup=None if self.setup is None else self.setup[rows],
        )


@dataclass(frozen=True)
class Tables:
    orders: Orders
    routings: Routings
    unit: str | None = None
    """What the times count, if the table or an option says so."""
    start: datetime | None = None
    """What the dates count from, if there are any."""
