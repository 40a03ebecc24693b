"""The clock by which a shop's plans are read and written."""

from datetime import date

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop.errors import InputError


def clock_of(shop: Instance, start: date | str | None = None, unit: str | None = None) -> Clock:
    """Return the shop's clock. `start` and `unit` serve a shop that states none."""
    own = Clock(shop.start, shop.unit)
    clock = Clock(own.start if start is None else start, own.unit if unit is None else unit)
    if own.unit not in (None, clock.unit):
        raise InputError(
            f"unit is {clock.unit}, but the shop's times are in {own.unit}; leave it out"
        )
    if own.start not in (None, clock.start):
        raise InputError(f"start is {clock.start}, but the shop starts {own.start}; leave it out")
    return clock
