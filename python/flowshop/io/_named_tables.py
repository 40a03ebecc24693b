"""What the layouts hand to the builder: a plant's tables, free of how they were laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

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


@dataclass(frozen=True)
class Routings:
    """At most one row for each job and stage. With none, the job skips the stage."""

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


@dataclass(frozen=True)
class Tables:
    orders: Orders
    routings: Routings
