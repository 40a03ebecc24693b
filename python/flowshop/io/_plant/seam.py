"""What passes between the plant's main tables and the sheets of `rules`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from flowshop.io._plant.names import Names

Value = str | float | date | None
"""A cell to write. A name has passed through `names.spelled`. A ``datetime`` is a ``date`` too."""
Sheets = dict[str, list[list[Value]]]
"""Each sheet's rows, by its name. The first row holds the titles."""


@dataclass(frozen=True)
class Plant:
    """What the main tables say. After a mistake in them, it is what could still be read."""

    stages: Names
    """In the line's order."""
    machines: Names
    """Those with a name, and so with a `Machine`. Stages that have only a count add none."""
    stage_of: Mapping[str, str]
    """Each named machine's stage."""
    orders: Names
    """In the shop's order of jobs."""
    families: Names
    """Those of all orders, and of products that nobody ordered."""
    job_families: Sequence[str]
    """Each order's family. One without a family or a product is its own, by name."""
    last_run: Sequence[str] = ()
    """The families that machines are set up for."""


@dataclass
class Rules:
    """Keyword arguments: for each `Stage` and each `Machine` by name, and for the `Instance`."""

    stages: dict[str, dict[str, Any]] = field(default_factory=dict)
    machines: dict[str, dict[str, Any]] = field(default_factory=dict)
    shop: dict[str, Any] = field(default_factory=dict)
