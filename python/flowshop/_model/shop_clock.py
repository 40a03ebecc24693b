"""The clock by which a shop's plans are read and written."""

from datetime import date
from typing import Protocol

from flowshop._model.clock import Clock
from flowshop.errors import InputError


class _Shop(Protocol):
    """What is needed of an `Instance`, which itself counts its dates by this clock."""

    @property
    def start(self) -> date | None: ...
    @property
    def unit(self) -> str | None: ...


def clock_of(shop: _Shop, start: date | str | None = None, unit: str | None = None) -> Clock:
    """Return the shop's clock. `start` and `unit` serve a shop that states none."""
    own = Clock(shop.start, shop.unit)
    if start is None and unit is None:
        return own
    clock = Clock(own.start if start is None else start, own.unit if unit is None else unit)
    if own.unit not in (None, clock.unit):
        raise InputError(
            f"unit is {clock.unit}, but the shop's times are in {own.unit}; leave it out"
        )
    if own.start not in (None, clock.start):
        raise InputError(f"start is {clock.start}, but the shop starts {own.start}; leave it out")
    return clock
