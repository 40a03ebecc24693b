"""How reports name an aim and write its values."""

from typing import NamedTuple

from flowshop._model.aims import aims_in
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
    """An aim or a sum of one shop. `is_time` says whether its values count the shop's unit."""

    name: str
    noun: str
    is_time: bool

    @property
    def title(self) -> str:
        return self.noun.capitalize()

    @property
    def is_sum(self) -> bool:
        return self.name not in _NOUNS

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
    """Return the aims whose values a report opens with.

    They are the shop's tiers, the aims in its sums and limits, and the makespan.
    """
    names = [*shop.objective, *aims_in(shop.objective), *shop.at_most, "makespan"]
    return [_aim(shop, name) for name in dict.fromkeys(names)]


def sums_and_limits(shop: Instance, clock: Clock) -> list[str]:
    """Say what the shop's weighted sums and limits are, if it has any."""
    lines = [f"{aim.title}: {aim.name}." for aim in aims(shop) if aim.is_sum]
    limits = [(_aim(shop, name), most) for name, most in shop.at_most.items()]
    parts = [f"{aim.noun} at most {aim.amount(most, clock)}" for aim, most in limits]
    return lines + [f"Limit{'s' * (len(parts) > 1)}: {', '.join(parts)}."] * bool(parts)


def no_rival(shop: Instance, scope: str) -> str:
    """Name the schedules for which a bound holds, as the subject of a sentence."""
    one_order = " that keeps one job order on all machines" * (scope == "same_order")
    return f"no schedule{' within the limits' * bool(shop.at_most)}{one_order}"


def proof(shop: Instance, scope: str = "any_order") -> str:
    """Say what a met bound proves. It says nothing of the aims after the first."""
    first, *others = aims(shop)
    beats = "finishes sooner" if first.name == "makespan" else f"has a lower {first.noun}"
    return f"proven best{' for its first aim' * bool(others)}: {no_rival(shop, scope)} {beats}"


def _aim(shop: Instance, name: str) -> Aim:
    if name not in _NOUNS:
        sums = [tier for tier in shop.objective if tier not in _NOUNS]
        return Aim(name, "weighted sum" + f" {sums.index(name) + 1}" * (len(sums) > 1), False)
    plain, weighted = _NOUNS[name]
    noun = weighted if stated(shop, "weights") else plain
    return Aim(name, noun, is_time=noun == plain and name != "late-jobs")
