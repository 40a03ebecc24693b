"""From a shop's downtime and shifts to each machine's calendar."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from flowshop._common.checks import shown
from flowshop._common.documents import located
from flowshop._model import shifts
from flowshop._model.amounts import Amounts
from flowshop._model.calendar import ALWAYS, Calendar
from flowshop._model.machine import Machine
from flowshop._model.moments import counted_stops, in_unit
from flowshop._model.record import stated
from flowshop._model.shop_clock import clock_of
from flowshop._model.stage import Stage, named_machines
from flowshop._model.wall_clock import DAY
from flowshop.errors import InputError

MAX_DAYS = 3_653
"""Shifts are laid out for ten years."""
MAX_STOPS = 2_000_000
"""The horizon is shorter where the shifts of all machines together would have more stops."""
_LEAST_DAYS = 28


class ShopStops:
    """All that stops a shop's machines, with dates counted from its start and shifts laid out.

    Attributes
    ----------
    groups
        The times by place, for the time base.
    """

    def __init__(self, shop: Any, stages: Mapping[int, Stage]) -> None:
        self._clock = clock_of(shop)
        self.groups: dict[str, Amounts] = {}
        # By stage, and by machine where they have names: the places in `groups` that apply.
        self._places: dict[tuple[int, str | None], list[str]] = {}
        users: dict[shifts.Shifts, list[tuple[int, str | None]]] = {}
        for index in range(shop.num_stages):
            stage = stages.get(index)
            shared = self._downtime("stage", stage)
            for machine in named_machines(stage) or [None]:
                key = index, machine.name if machine else None
                self._places[key] = shared + self._downtime("machine", machine)
                hours = next((r.shifts for r in (machine, stage, shop) if r and r.shifts), None)
                if hours and not shifts.never_stop(hours):
                    users.setdefault(hours, []).append(key)
        if users:
            self._lay_out(users, shop)

    def until(self, scale: int) -> int | None:
        """Return the tick by which every job must end, or None without shifts."""
        horizon = self.groups.get("horizon")
        return None if horizon is None else int(horizon.rescaled(scale)[0])

    def calendar(self, stage: int, machine: str | None, scale: int) -> Calendar:
        """Return the calendar of a stage's machine: by its name, or None where it has none."""
        stops = [self.groups[place].rescaled(scale) for place in self._places[stage, machine]]
        return Calendar(np.concatenate(stops)) if stops else ALWAYS

    def _downtime(self, kind: str, owner: Stage | Machine | None) -> list[str]:
        if owner is None or (downtime := stated(owner, "downtime")) is None:
            return []
        with located(f"{kind} {shown(owner.name)}"):
            place = f"the stops of {kind} {owner.name!r}"
            self.groups[place] = counted_stops(downtime, self._clock)
        return [place]

    def _lay_out(
        self, users: Mapping[shifts.Shifts, Sequence[tuple[int, str | None]]], shop: Any
    ) -> None:
        start = self._clock.start
        if start is None:
            raise InputError(
                "shifts need to know the day and hour of time 0; "
                "give the shop a start, such as '2027-03-01 06:00'"
            )
        labels = {stage: len(set(map(str, each))) for stage, each in shop.dedicated.items()}
        weekly = sum(
            shifts.stops_per_week(hours) * (1 if name else shop.machines[k] * labels.get(k, 1))
            for hours, keys in users.items()
            for k, name in keys
        )
        days = min(MAX_DAYS, 7 * MAX_STOPS // max(weekly, 1))
        if days < _LEAST_DAYS:
            raise InputError(
                f"shifts stop the machines {weekly:,} times a week in all, more than "
                f"{7 * MAX_STOPS // _LEAST_DAYS:,}; give fewer breaks or fewer machines"
            )
        self.groups["horizon"] = in_unit(np.array([days * DAY]), self._clock)
        for number, (hours, keys) in enumerate(users.items()):
            place = f"the stops of shifts {number + 1}"
            self.groups[place] = in_unit(shifts.stops_of(hours, start, days), self._clock)
            for key in keys:
                self._places[key].append(place)
