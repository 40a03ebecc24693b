"""The compiled core. Private: times here are whole ticks, and stations replace stages.

Bad input raises ``flowshop.InputError``. Sequences are one-dimensional arrays of native
int64, int32, uint32 or uint16 with any strides; any other object raises ``TypeError``, which
tells the caller to convert it.
"""

from collections.abc import Callable
from typing import Any, Self, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "ANY_WAIT",
    "INFEASIBLE",
    "MAX_TOTAL_TIME",
    "NEVER_DUE",
    "NoPlan",
    "Outcome",
    "Shop",
    "crossover",
    "kernels",
    "mutate",
    "solve",
    "uniform_integers",
]

_Ints = NDArray[np.int64]

MAX_TOTAL_TIME: int
"""The most that all times of a shop may add up to."""

INFEASIBLE: int
"""Stands in place of the makespan or value of a sequence that cannot keep every rule.

Limits count for values, and not for makespans or schedules.
"""
NEVER_DUE: int
"""The due time of a job that has none."""
ANY_WAIT: int
"""The longest wait of a job that has no limit."""

class NoPlan(Exception):
    """A job cannot keep a rule. The arguments are the job, the station and the rule's name."""

def kernels() -> list[str]:
    """Name the kernels this CPU runs: "scalar", "portable", then faster ones, the default last."""

@final
class Shop:
    """A line. ``times`` is jobs x stations, with -1 where a job skips a station.

    ``kernel`` and ``lane_bits`` (16, 32 or 64; the least width to use) serve tests and benchmarks.
    """

    def __new__(
        cls, times: _Ints, machines: list[int], kernel: str | None = None, lane_bits: int = 16
    ) -> Self: ...
    def with_conditions(
        self,
        aims: list[list[tuple[str, int]]],
        jobs: _Ints | None,
        stations: list[dict[str, Any]],
        overtaking: bool = False,
        until: int | None = None,
        limits: list[tuple[str, int]] | None = None,
    ) -> Shop:
        """Return this line under aims and rules.

        ``aims`` has up to eight tiers, the most important first. Each is a sum of aims, given by
        name and a whole weight from 1 up. ``limits`` has the most that an aim's figure may be.

        ``jobs`` has a row of release, due time and weight for each job. ``stations`` is empty or
        has a dict for each, with any of: "setups", "min_wait" and "max_wait" (an int64 array with
        a time for each job), "setup_needs_job", "buffer", and "changeovers". That is a pair: each
        job's family from 0, and either one time for any change of family or a square table.

        A station may also have "pauses", and "machines": a dict for each, with any of "times" (-1
        where it cannot run a job), "changeovers", "setups", "first_changeovers" (before each job,
        should it be the first) and "stops" (rows of from and to). Every job must end by ``until``.
        """

    def after(
        self,
        plan: tuple[_Ints, _Ints, _Ints],
        turns: _Ints,
        now: int,
        frozen_until: int,
        preparation: int,
        preparing: list[tuple[int, int, int]],
    ) -> tuple[Shop, _Ints, tuple[_Ints, _Ints]]:
        """Return this shop held to an earlier plan, and the warm start of carrying on with it.

        ``plan`` has the starts, machines and ends, as the core's ``History`` describes them.
        """

    def ends(self, starts: _Ints, machines: _Ints) -> _Ints:
        """Return when each operation ends, on its machine and with its pauses."""

    @property
    def may_overtake(self) -> bool:
        """Whether plans may have another order on each machine."""

    def with_kernel(self, kernel: str, lane_bits: int = 16) -> Shop: ...
    @property
    def plain(self) -> bool:
        """Whether no rule changes anything, there is no limit, and the makespan is the only aim."""

    @property
    def kernel(self) -> str: ...
    @property
    def lane_bits(self) -> int: ...
    @property
    def three_stage(self) -> bool:
        """Whether the line is two shared machines, then one or two dedicated ones."""

    @property
    def one_order_suffices(self) -> bool:
        """Whether some optimal schedule is known to use one job order on all machines."""

    def lower_bound(self) -> int:
        """Return the bound that every solve starts from."""

    def makespan(self, sequence: object) -> int: ...
    def makespans(self, sequences: object) -> _Ints: ...
    def value(self, sequence: object) -> int:
        """Return the first tier's sum. Bounds, ``two_opt`` and ``best_insertion`` speak of it."""

    def values(self, sequences: object) -> _Ints: ...
    def two_opt(self, sequence: object) -> tuple[_Ints, int]: ...
    def best_insertion(self, sequence: object, job: int) -> tuple[int, int]:
        """Return the first best position for ``job`` in a partial sequence, and the value."""

    def schedule(self, sequence: object) -> tuple[_Ints, _Ints]:
        """Return starts and machines (from 0 in each station), jobs x stations, -1 if skipped."""

    def _time_kernel(self, sequences: _Ints, repeats: int, work: str = "makespans") -> float:
        """Return the seconds that "makespans", "moves" or "insertion" takes, for benchmarks."""

@final
class Outcome:
    @property
    def sequence(self) -> _Ints: ...
    @property
    def schedule(self) -> tuple[_Ints, _Ints] | None:
        """As ``Shop.schedule``; ``None`` when the plan is simply that of ``sequence``."""

    @property
    def turns(self) -> _Ints | None:
        """Jobs x stations, rising along each machine; ``None`` if ties may follow ``sequence``."""

    @property
    def makespan(self) -> int: ...
    @property
    def value(self) -> int: ...
    @property
    def lower_bound(self) -> int: ...
    @property
    def any_order(self) -> bool:
        """Whether the bound holds for every feasible schedule."""

    @property
    def fault(self) -> tuple[int, int, str] | tuple[None, str, str] | None:
        """What the plan breaks: as the arguments of ``NoPlan``, or ``(None, aim, "at_most")``.

        Such a plan is the least bad one found. It has its own ``schedule`` and its real makespan
        and value, and is not optimal even where the value equals the bound.
        """

    @property
    def stop_reason(self) -> str:
        """As ``Result.stop_reason``."""

    @property
    def improvements(self) -> list[tuple[float, int, int]]:
        """Seconds, value and bound at each improvement of either; thinned in a very long run."""

    @property
    def generations(self) -> _Ints:
        """A GA's best value at the start and after each generation; empty if it never ran."""

def solve(
    shop: Shop,
    method: str,
    settings: dict[str, Any],
    elapsed: float,
    time_limit: float | None,
    seed: int,
    threads: int,
    initial: object | None,
    initial_schedule: tuple[_Ints, _Ints] | None,
    on_progress: Callable[[float, int, int, int, bool, int], object] | None,
    relay: Callable[[], None] | None,
    initial_turns: _Ints | None = None,
    may_stall: bool = False,
) -> Outcome:
    """Run a method whose clock started ``elapsed`` seconds ago.

    With ``may_stall``, a search may give up on a small shop before the limit. If no plan is found
    that keeps every rule and limit, the outcome has a ``fault``.

    ``on_progress`` gets seconds, makespan, bound, iterations, whether the plan improved, and the
    value; a true return stops the run.
    Its exceptions propagate, but for ``KeyboardInterrupt``, which like
    Ctrl-C gives an outcome with the stop reason "interrupted". ``relay`` is called whenever signals
    are looked for, and may raise as a signal handler would.
    """

def crossover(
    name: str, first: object, second: object, cuts: list[int] | None, seed: int
) -> tuple[_Ints, _Ints]:
    """Cross two permutations of 0..n-1."""

def mutate(name: str, sequence: object, seed: int) -> _Ints:
    """Return a mutated copy of a permutation of 0..n-1."""

def uniform_integers(seed: int, low: int, high: int, count: int) -> _Ints:
    """Draw from low..high, both included. The stream of a seed never changes."""
