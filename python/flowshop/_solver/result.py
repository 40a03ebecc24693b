"""What a solve reports, while it runs and when it ends."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from numpy.typing import NDArray

from flowshop._common.checks import Ints
from flowshop._common.wording import counted
from flowshop._model.instance import Instance, tables_of
from flowshop._solver.methods import Method
from flowshop._solver.schedule import Schedule


@dataclass(frozen=True)
class Progress:
    """The state of a running solve.

    Attributes
    ----------
    elapsed
        Seconds since ``solve`` was called.
    makespan, lower_bound
        The best of each so far.
    iterations
        The work done, in the method's own steps: generations, iterations or nodes.
    improved
        Whether this report brings a better makespan.
    """

    elapsed: float
    makespan: float
    lower_bound: float
    iterations: int
    improved: bool


class Improvement(NamedTuple):
    """The best makespan and bound when either improved, ``elapsed`` seconds into a solve."""

    elapsed: float
    makespan: float
    lower_bound: float


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """The course of a solve. It iterates as its improvements.

    Attributes
    ----------
    improvements
        In order of time; thinned in a very long run.
    generations
        A genetic algorithm's best makespan after each generation, the first population first.
    """

    improvements: tuple[Improvement, ...]
    generations: NDArray[Any]

    def __iter__(self) -> Iterator[Improvement]:
        return iter(self.improvements)

    def __len__(self) -> int:
        return len(self.improvements)

    def __getitem__(self, index: int) -> Improvement:
        return self.improvements[index]

    def __repr__(self) -> str:
        generations = max(len(self.generations) - 1, 0)
        return f"History({counted(len(self), 'improvement')}, {counted(generations, 'generation')})"


class ResultTicks(NamedTuple):
    """A result's exact figures, in ticks, as the core gave them. ``ticks_of(result)`` gives them.

    Attributes
    ----------
    timetable
        Starts and machines, each jobs x stations; None where the sequence implies them.
    improvements
        Seconds, makespan and bound at each improvement.
    generations
        A genetic algorithm's best makespan after each generation.
    """

    makespan: int
    lower_bound: int
    timetable: tuple[Ints, Ints] | None
    improvements: list[tuple[float, int, int]]
    generations: Ints


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The best plan of a solve, and what is known about it. ``solve`` makes it.

    Attributes
    ----------
    instance, method, seed
        What was solved, and how.
    sequence
        Job indices, from 0, in the order in which jobs enter the line. Read-only.
    bound_scope
        What ``lower_bound`` and ``optimal`` hold for: "any_order" is every feasible schedule,
        "same_order" the schedules with one job order on all machines.
    stop_reason
        "optimal", "time_limit", "iterations", "stalled", "finished", "callback" or "interrupted".
    runtime
        Seconds spent in ``solve``.

    Examples
    --------
    >>> import flowshop as fs
    >>> result = fs.solve(fs.Instance([[3, 2], [1, 4]]))
    >>> result.sequence.tolist(), result.makespan, result.optimal
    ([1, 0], 7, True)
    """

    instance: Instance
    method: Method
    seed: int
    sequence: Ints
    bound_scope: Literal["any_order", "same_order"]
    stop_reason: str
    runtime: float
    _ticks: ResultTicks

    def __post_init__(self) -> None:
        # The schedule is derived from the sequence later, so the sequence must not change.
        self.sequence.flags.writeable = False

    @property
    def makespan(self) -> float:
        """The time at which the last job ends: an int where all times are whole numbers."""
        return tables_of(self.instance).time(self._ticks.makespan)

    @property
    def lower_bound(self) -> float:
        """A makespan that no schedule within ``bound_scope`` can beat."""
        return tables_of(self.instance).time(self._ticks.lower_bound)

    @property
    def gap(self) -> float:
        """``(makespan - lower_bound) / lower_bound``, or 0 where the two are equal."""
        makespan, bound = self._ticks.makespan, self._ticks.lower_bound
        return 0.0 if self.optimal else (makespan - bound) / bound

    @property
    def optimal(self) -> bool:
        """Whether the makespan equals the bound, which proves it best within ``bound_scope``."""
        return self._ticks.makespan == self._ticks.lower_bound

    @cached_property
    def schedule(self) -> Schedule:
        """Every operation of the plan."""
        timetable = self._ticks.timetable or tables_of(self.instance).core.schedule(self.sequence)
        return Schedule(self.instance, self.sequence, *timetable)

    @cached_property
    def history(self) -> History:
        """The improvements over time, and a genetic algorithm's generations."""
        tables, ticks = tables_of(self.instance), self._ticks
        time = tables.time
        return History(
            tuple(Improvement(at, time(best), time(low)) for at, best, low in ticks.improvements),
            tables.times(ticks.generations.copy()),
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Copies, since an array unpickled in place may be misaligned, which the core refuses.
        ticks = state["_ticks"]
        if ticks.timetable:
            ticks = ticks._replace(timetable=tuple(table.copy() for table in ticks.timetable))
        vars(self).update(state, sequence=state["sequence"].copy(), _ticks=ticks)
        self.__post_init__()

    def __repr__(self) -> str:
        return (
            f"Result(makespan={self.makespan}, lower_bound={self.lower_bound}, "
            f"optimal={self.optimal}, stop_reason={self.stop_reason!r})"
        )


def ticks_of(result: Result) -> ResultTicks:
    """Return the result's figures in whole ticks, for arithmetic that must be exact."""
    return result._ticks
