"""The fields that state a shop's aims, and the limits on them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from numbers import Integral
from typing import Any

import numpy as np

from flowshop._common import checks
from flowshop._common.checks import shown
from flowshop._common.documents import located
from flowshop._model import dates
from flowshop._model.aim_text import SEPARATOR, parse_limits, parse_tier, tier_text
from flowshop._model.aims import AIMS, weights_in
from flowshop._model.amounts import Amounts
from flowshop._model.moments import Moments
from flowshop._model.record import Field, Record
from flowshop._model.shop_clock import clock_of
from flowshop._model.warn import warn
from flowshop.errors import InputError

_MOST_WEIGHT = 10**12
_WEIGHT_PLACES = 6


class Objective(Field[tuple[str, ...]]):
    """Tiers in order of importance. Each is stored as text: an aim, or a weighted sum of aims."""

    def check(self, value: Any, record: Any) -> object:
        if isinstance(value, str) and SEPARATOR.search(value):
            value = SEPARATOR.split(value)
        if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
            places = {self.name: value}
        else:
            places = {f"{self.name}[{k}]": v for k, v in enumerate(checks.listed(self.name, value))}
        if not places:
            raise InputError(f"{self.name} is empty; give at least one of {', '.join(AIMS)}")
        tiers: list[str] = []
        for place, given in places.items():
            if tier := _tier(place, given):
                if weights_in(tier) in map(weights_in, tiers):
                    raise InputError(f"{place} is {shown(tier)} again; name each aim once")
                tiers.append(tier)
        return self.default if tiers in ([], [self.default]) else tuple(tiers)

    def is_idle(self, value: Any) -> bool:
        return bool(value == self.default)

    def public(self, record: Any) -> tuple[str, ...]:
        tiers = self.stored(record)
        return (tiers,) if isinstance(tiers, str) else tiers

    def same(self, record: Any, other: Any) -> bool:
        ours, theirs = ([*map(weights_in, self.__get__(each))] for each in (record, other))
        return ours == theirs

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: list(self.__get__(record))}

    def version(self, record: Record) -> int:
        return super().version(record) if set(self.__get__(record)) <= set(AIMS) else 3


class Limits(Field[dict[str, float]]):
    """The most that some aims may be. A date is kept for `replace`; the attribute has numbers."""

    def __get__(self, record: Any, owner: type | None = None) -> dict[str, float]:
        # A new dict each time, so that no caller can change the shop.
        return super().__get__(None) if record is None else dict(super().__get__(record))

    def check(self, value: Any, record: Any) -> dict[str, float | date]:
        if isinstance(value, str):
            with located(self.name):
                value = parse_limits(value)
        if not isinstance(value, Mapping):
            raise InputError(
                f"{self.name} is {shown(value)}; give a dict such as {{'makespan': 3100}}"
            )
        limits = {aim: _limit(place, aim, most) for place, aim, most in _items(self.name, value)}
        return {aim: limits[aim] for aim in AIMS if limits.get(aim, math.inf) != math.inf}

    def is_idle(self, value: Any) -> bool:
        return not value

    def public(self, record: Any) -> dict[str, float]:
        limits = dict(self.stored(record) or {})
        if isinstance(end := limits.get("makespan"), date):
            place, moment = f"{self.name}['makespan']", Amounts(np.zeros(1, np.int64), 1)
            counted = Moments(moment, {0: end}).counted(place, clock_of(record), True)
            [limits["makespan"]] = counted.tolist()
            if limits["makespan"] < 0:
                raise InputError(f"{place} is {end}, before the shop's start; give a later date")
        return limits

    def same(self, record: Any, other: Any) -> bool:
        return self.__get__(record) == self.__get__(other)

    def to_json(self, record: Any) -> dict[str, Any]:
        limits = (self.stored(record) or {}).items()
        return {self.name: {a: dates.as_text(x) if isinstance(x, date) else x for a, x in limits}}


def _tier(place: str, given: object) -> str:
    """Return a tier as text, without the aims of weight 0. An empty dict gives no text."""
    if isinstance(given, str):
        with located(place):
            weights = parse_tier(given)
        if weights != {given.strip(): 1}:
            given = weights
    if not isinstance(given, Mapping):
        return _aim(place, given)
    checked = {aim: _weight(at, weight) for at, aim, weight in _items(place, given)}
    if checked and not any(checked.values()):
        raise InputError(f"{place} has only weights of 0; give one of {', '.join(checked)} more")
    return tier_text({aim: weight for aim, weight in checked.items() if weight})


def _aim(place: str, name: object) -> str:
    spelled = "-".join(name.replace("_", " ").split()) if isinstance(name, str) else ""
    return checks.choice(place, spelled if spelled.lower() in AIMS else name, AIMS)


def _items(place: str, by_aim: Mapping[Any, object]) -> Iterator[tuple[str, str, object]]:
    """Yield each entry's place, aim and value."""
    seen = set()
    for name, value in by_aim.items():
        if (aim := _aim(f"an aim in {place}", name)) in seen:
            raise InputError(f"{place} has {shown(aim)} again; name each aim once")
        seen.add(aim)
        yield f"{place}[{aim!r}]", aim, value


def _number(place: str, value: Any, most: float, wanted: str) -> Decimal:
    """Check a number from 0. A float counts by 15 digits, which drops floating-point noise."""
    if isinstance(value, Decimal) and not value.is_nan():
        value = int(value) if abs(value) < 2**63 and value == int(value) else float(value)
    number = checks.number(place, value, most, wanted)
    if isinstance(value, Integral):
        return Decimal(int(value))
    return Decimal(f"{abs(float(str(value)) if isinstance(value, np.floating) else number):.15g}")


def _weight(place: str, value: object) -> Decimal:
    exact = _number(place, value, _MOST_WEIGHT, f"a weight from 0 to {_MOST_WEIGHT:,}")
    weight = round(exact, _WEIGHT_PLACES)
    if exact and not weight:
        raise InputError(f"{place} is {exact:g}, too small to count; scale all the weights up")
    if weight != exact:
        warn(f"{place} is rounded to {_WEIGHT_PLACES} decimal places: {weight}")
    return weight


def _limit(place: str, aim: str, value: object) -> float | date:
    wanted = "a plain number from 0"
    if aim == "makespan":
        if moment := dates.as_date(value):
            return dates.with_named_zone(moment) if isinstance(moment, datetime) else moment
        wanted += ", or a date such as '2027-03-05 18:00'"
    limit = _number(place, math.inf if value is None else value, math.inf, wanted)
    if limit >= 2**63:  # No value is as large.
        return math.inf
    return int(limit) if limit == limit.to_integral() else float(limit)
