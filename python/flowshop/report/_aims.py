"""How reports name an aim and write its values."""

from typing import NamedTuple

from flowshop._model.clock import Clock, number
from flowshop._model.instance import Instance
from flowshop._model.record import stated
from flowshop.report._durations import spoken

# The words for each aim, without weights and with them.
_NOUNS = {
    "makespan": ("makespan", "makespan"),
    "flow-time": ("flow time", "weighted flow time"),
    "tardiness": ("tardiness", "weighted tardiness"),
    "max-tardiness": ("maximum tardiness", "maximum weighted tardiness"),
    "late-jobs": ("number of late jobs", "weight of late jobs"),
    "changeover": ("changeover time", "changeover time"),
}


class Aim(NamedTuple):
    """An aim of one shop. `is_time` says whether its values count the shop's unit."""

    name: str
    noun: str
    is_time: bool

    @property
    def title(self) -> str:
        return self.noun.capitalize()

    def amount(self, value: float, clock: Clock) -> str:
        """Write a value, with its unit if it has one."""
        return clock.duration(value) if self.is_time else number(value)

    def said(self, value: float, clock: Clock) -> str:
        """Write a value for a sentence, where a time reads as people say it."""
        if not self.is_time:
            return number(value)
        return spoken(value, clock, working=self.name == "changeover")


def aims(shop: Instance) -> list[Aim]:
    """Return the shop's aims, the most important first."""
    return [_aim(shop, name) for name in shop.objective]


def headline_aims(shop: Instance) -> list[Aim]:
    """Return the aims whose values a report opens with: the shop's own, and the makespan."""
    return [_aim(shop, name) for name in dict.fromkeys([*shop.objective, "makespan"])]


def proof(shop: Instance, rival: str = "no schedule") -> str:
    """Say what a met bound proves. It says nothing of the aims after the first."""
    first, *others = aims(shop)
    beats = "finishes sooner" if first.name == "makespan" else f"has a lower {first.noun}"
    return f"proven best{' for its first aim' * bool(others)}: {rival} {beats}"


def _aim(shop: Instance, name: str) -> Aim:
    plain, weighted = _NOUNS[name]
    noun = weighted if stated(shop, "weights") else plain
    return Aim(name, noun, is_time=noun == plain and name != "late-jobs")
