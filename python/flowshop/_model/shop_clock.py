"""The clock by which a shop's plans are read and written."""

from datetime import date

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop.errors import InputError


def clock_of(shop: Instance, start: date | str | None = None, unit: str | None = None) -> Clock:
    """Return a clock in the shop's unit. `unit` serves a shop that states none."""
    clock = Clock(start, shop.unit if unit is None else unit)
    if shop.unit not in (None, clock.unit):
        raise InputError(
            f"unit is {clock.unit}, but the shop's times are in {shop.unit}; leave it out"
        )
    return clock
