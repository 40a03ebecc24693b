"""What a solve reports, while it runs and when it ends."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from flowshop._common.checks import Ints
from flowshop._common.extras import require
from flowshop._model.instance import Instance, tables_of
from flowshop._solver.history import History, Improvement
from flowshop._solver.methods import Method
from flowshop._solver.schedule import (
    Changeover,
    Operation,
    Schedule,
    changeovers_of,
    columns_of,
    figures_of,
    moves_of,
)
from flowshop._verify.judge import judge_visits
from flowshop._verify.plan import Visit
from flowshop._verify.terms import tick_length
from flowshop._verify.verdict import Fault, verdict_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, as ``on_progress`` is given it.

    Attributes
    ----------
    elapsed
        Seconds since ``solve`` was called.
    makespan
        The makespan of the best plan so far.
    lower_bound
        The best bound on the first aim so far.
    iterations
        The work done, in the method's own steps: generations, iterations or nodes.
    improved
        Whether this report brings a better plan.
    value
        The first aim's value for the best plan so far.
    """

    elapsed: float
    makespan: float
    lower_bound: float
    iterations: int
    improved: bool
    value: float = math.nan


class ResultTicks(NamedTuple):
    """A result's exact figures, as the core gave them. ``ticks_of(result)`` gives them.

    All but ``makespan``, ``timetable`` and ``turns`` are figures of the first aim.

    Attributes
    ----------
    timetable
        Starts and machines, each jobs x stations; None where the sequence implies them.
    improvements
        Seconds, value and bound at each improvement.
    generations
        A genetic algorithm's best value after each generation.
    value
        None leaves it to be worked out from the schedule. `value_figure` gives it either way.
    turns
        Jobs x stations, rising along each machine; None where ties follow the sequence.
    feasible
        False for the least bad plan of a `NoPlan`, whose value may be below the bound.
    """

    makespan: int
    lower_bound: int
    timetable: tuple[Ints, Ints] | None
    improvements: list[tuple[float, int, int]]
    generations: Ints
    value: int | None = None
    turns: Ints | None = None
    feasible: bool = True


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The best plan of a solve, and what is known about it.

    `solve`, `replan` and `read_result` make it. It never changes. It can be pickled; to keep one
    across releases, write it as JSON. A notebook shows it as its summary and Gantt chart.

    Attributes
    ----------
    instance
        The shop that was solved.
    method
        The `Method` that solved it, with its settings.
    seed
        The seed of the search.
    sequence
        A read-only array of job indices, from 0, in the order in which jobs enter the line.
    bound_scope
        What ``lower_bound`` and ``optimal`` hold for: "any_order" is every feasible schedule,
        "same_order" the schedules with one job order on all machines.
    stop_reason
        Why the search ended: "optimal", "time_limit", "iterations", "stalled", "finished",
        "callback" or "interrupted".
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
        """When the last job ends, whatever the aim: an int where all times are whole numbers."""
        return tables_of(self.instance).time(self._ticks.makespan)

    @property
    def value(self) -> float:
        """The value of the first aim or weighted sum: an int where times and weights are whole."""
        return self._first_aim(value_figure(self))

    @property
    def measures(self) -> dict[str, float]:
        """The value of each of the six aims, by name, whether or not the shop has that aim."""
        return {aim: value_in(self, aim) for aim in self._figures}

    @property
    def lower_bound(self) -> float:
        """A value of the first aim that no schedule within ``bound_scope`` can beat."""
        return self._first_aim(self._ticks.lower_bound)

    @property
    def gap(self) -> float:
        """``(value - lower_bound) / lower_bound``; infinite if only the bound is 0.

        It is infinite too for the plan of a `NoPlan`.
        """
        if not self._ticks.feasible:
            return math.inf
        value, bound = value_figure(self), self._ticks.lower_bound
        if value == bound:
            return 0.0
        return (value - bound) / bound if bound else math.inf

    @property
    def optimal(self) -> bool:
        """Whether the value equals the bound, which proves it best within ``bound_scope``."""
        return self._ticks.feasible and value_figure(self) == self._ticks.lower_bound

    @cached_property
    def schedule(self) -> Schedule:
        """Every operation of the plan, by start time. Changeovers are in `changeovers`."""
        timetable = self._ticks.timetable or tables_of(self.instance).core.schedule(self.sequence)
        return Schedule(self.instance, self.sequence, *timetable, turns=self._ticks.turns)

    @cached_property
    def changeovers(self) -> tuple[Changeover, ...]:
        """A `Changeover` for each operation that needs a changeover or a setup, by start time."""
        return changeovers_of(self.schedule)

    @cached_property
    def moved(self) -> tuple[tuple[Operation, Operation], ...]:
        """After `replan`, each operation with a new machine or times: as it was, and as it is.

        It is empty for any other result.
        """
        return moves_of(self.schedule)

    @cached_property
    def _figures(self) -> dict[str, int]:
        return figures_of(self.schedule)

    @cached_property
    def _faults(self) -> tuple[Fault, ...]:
        if self._ticks.feasible:
            return ()
        shop, tick = self.instance, tick_length(self.instance)
        visits = (
            Visit(start * tick, end * tick, job, stage, machine, "", f"schedule[{k}]")
            for k, (job, stage, machine, start, end) in enumerate(
                columns_of(self.schedule).T.tolist()
            )
        )
        return verdict_of(shop, judge_visits(shop, visits, self.sequence.tolist())).faults

    def _first_aim(self, figure: int) -> float:
        tables = tables_of(self.instance)
        return tables.value(tables.aims[0], figure)

    @cached_property
    def history(self) -> History:
        """The improvements over time, and a genetic algorithm's generations."""
        tables, ticks = tables_of(self.instance), self._ticks
        value = self._first_aim
        return History(
            tuple(Improvement(at, value(best), value(low)) for at, best, low in ticks.improvements),
            tables.values(tables.aims[0], ticks.generations.copy()),
        )

    def to_frame(self, library: Literal["pandas", "polars"] = "pandas") -> Any:
        """Return the plan as a data frame, with a row for each operation by start time.

        The columns are those of the plan's CSV file: the names ``job``, ``stage`` and ``machine``,
        the numbers ``start`` and ``end``, and those that the shop's rules add. If the shop has a
        start, ``start_clock`` and ``end_clock`` hold timestamps in its zone. A changeover has no
        row of its own: it is in ``changeover`` and ``changeover_start`` of the operation that it
        prepares. `check` and `replan` take the frame as a plan.

        Parameters
        ----------
        library
            "pandas" or "polars".

        Raises
        ------
        InputError
            If the library is another, or is not installed.

        Examples
        --------
        >>> import flowshop as fs
        >>> fs.solve(fs.Instance([[3, 2]])).to_frame()
          job stage machine  start  end
        0  J1    M1      M1      0    3
        1  J1    M2      M2      3    5
        """
        from flowshop.report._frame import frame

        return frame(self, library)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the Gantt chart in matplotlib axes, and return them. It needs the extra ``plot``.

        The x axis counts the shop's unit or, if the shop has a start, matplotlib's dates. Machine
        ``k`` of `Instance.machine_names` lies between ``y = k`` and ``k + 1``. The key is the axes'
        legend. Neither ``rcParams`` nor the rest of the figure changes.

        Parameters
        ----------
        ax
            Where to draw. The default is a new figure of pyplot's.

        Examples
        --------
        >>> import flowshop as fs
        >>> from matplotlib.figure import Figure
        >>> fs.solve(fs.Instance([[3, 2], [1, 4]])).plot(Figure().subplots()).get_xlabel()
        'Time'
        """
        require("plot", "plot()")
        from flowshop.report._gantt_plot import plot

        return plot(self, ax)

    def _repr_html_(self) -> str:
        from flowshop.report._notebook import never_failing, result_html

        return never_failing(result_html, self)

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Copies, since an array unpickled in place may be misaligned, which the core refuses.
        ticks = state["_ticks"]
        if ticks.timetable:
            ticks = ticks._replace(timetable=tuple(table.copy() for table in ticks.timetable))
        if ticks.turns is not None:
            ticks = ticks._replace(turns=ticks.turns.copy())
        vars(self).update(state, sequence=state["sequence"].copy(), _ticks=ticks)
        self.__post_init__()

    def __repr__(self) -> str:
        aim = self.instance.objective[0]
        first = "makespan" if aim == "makespan" else f"objective={aim!r}, value"
        state = f"optimal={self.optimal}" if self._ticks.feasible else "breaks rules"
        return (
            f"Result({first}={self.value}, lower_bound={self.lower_bound}, "
            f"{state}, stop_reason={self.stop_reason!r})"
        )


def ticks_of(result: Result) -> ResultTicks:
    """Return the result's figures in whole ticks, for arithmetic that must be exact."""
    return result._ticks


def value_figure(result: Result) -> int:
    """Return the exact figure of the result's first aim."""
    ticks, aim = result._ticks, result.instance.objective[0]
    if ticks.value is not None:
        return ticks.value
    if aim == "makespan":
        return ticks.makespan
    return tables_of(result.instance).figure_of(aim, result._figures)


def value_in(result: Result, tier: str) -> float:
    """Return the result's value in any aim or weighted sum."""
    tables = tables_of(result.instance)
    figure, scale = tables.figure_of(tier, result._figures), tables.scale_of(tier)
    return figure if scale == 1 else figure / scale


def faults_of(result: Result) -> tuple[Fault, ...]:
    """Return the rules that the result breaks. Only the plan of a `NoPlan` breaks any."""
    return result._faults
