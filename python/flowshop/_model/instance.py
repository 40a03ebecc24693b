"""The shop to be scheduled."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from flowshop._common.checks import flag, listed, shown
from flowshop._model import aim_fields, fields, moment_fields, rule_fields
from flowshop._model.aims import Limits, Objective
from flowshop._model.clock import UNITS
from flowshop._model.conditions import with_conditions
from flowshop._model.job_times import job_times
from flowshop._model.moment_fields import Moment
from flowshop._model.record import Record, named_times, replaced
from flowshop._model.rule_checks import warn_of_unnamed_families
from flowshop._model.shifts import Shifts, ShopShifts
from flowshop._model.stage import (
    MachineCounts,
    Stage,
    Stages,
    named_machines,
    records_in,
    with_counts_of,
    without_count,
)
from flowshop._model.stations import machine_names
from flowshop._model.stops import ShopStops
from flowshop._model.tables import Tables, build_tables
from flowshop._model.time_base import TimeBase
from flowshop._model.times import Times
from flowshop.errors import InputError


class Instance(Record):
    """A production line, its jobs, its rules and its aim. It never changes.

    Each argument is also a read-only attribute. A shop of whole numbers reports times as ints, any
    other as floats. A shop can be pickled; to keep one across releases, write it as JSON.
    A notebook shows it as a table of its jobs.

    Parameters
    ----------
    times
        A row per job and a column per stage, as lists or any numeric array; it is copied. ``None``
        or a masked cell means that the job skips the stage, and NaN is an error. Decimals of up to
        six places are exact. Longer ones are rounded with a warning, except for floating-point
        noise such as ``0.1 + 0.2``. Times too large to be added exactly are refused.
    dedicated
        For each stage of dedicated machines, by index, the label of each job's machine. A job that
        skips the stage may have ``None``.
    machines
        The number of identical machines at each stage, up to 10,000; at a dedicated stage, for each
        label. The default is 1.
    jobs, stages
        Distinct names. The defaults are J1, J2, ... and M1, M2, ... A `Stage` in place of a name
        gives that stage rules, and a `Machine` in a stage gives one machine its own.
    zero_skips
        Whether a time of zero skips the stage. Otherwise it is a visit of no length, which waits
        its turn.
    name
        A name for the shop.
    families
        Each job's family, which changeovers go by. By default each job is its own, by name.
    release
        Each job's earliest start. One in the past counts as 0, and a date is that day's beginning.
    due
        Each job's due time, or ``None``. It may be negative, and a date is that day's end.
    weights
        How much each job counts in the aims. The default is 1.
    objective
        What to minimise: "makespan", "flow-time", "tardiness", "max-tardiness", "late-jobs" or
        "changeover"; or a weighted sum of them, such as ``{"tardiness": 1, "flow-time": 0.2}``.
        In a list, each only breaks ties in those before it. Text may say it all:
        ``"late-jobs, changeover + 0.01*flow-time"``.
    at_most
        Limits on aims that every plan must keep, such as ``{"makespan": 3100}``. With a start, the
        makespan's may be a date.
    unit
        What the times count: "seconds", "minutes", "hours" or "days".
    overtaking
        Whether, on a line of single machines, each may have its own order of jobs. With parallel
        machines jobs may always overtake.
    start
        The date and time of time 0, such as "2027-03-01 06:00" or "2027-03-01 06:00 Europe/Rome".
        Release and due times and downtime may then be dates, and the default unit is minutes.
    shifts
        The `Shifts` of every machine that has none of its own or of its stage.

    Raises
    ------
    InputError
        If an argument is not valid. The message names the place and the remedy.

    Examples
    --------
    >>> Instance([[12, 7, 15], [4, 18, 23]], machines=[2, 1, 3])
    Instance(jobs=2, stages=3, machines=6)
    >>> shop = Instance([[3, 2, 4], [1, 4, 2]], dedicated={2: ["local", "export"]})
    >>> shop.machine_names
    ('M1', 'M2', 'M3 (local)', 'M3 (export)')
    """

    # JSON has the fields in this order.
    name = fields.Text()
    """The shop's name."""
    stages = Stages(per="stage", prefix="M")
    """The stages' names, even where `Stage` records were given. `line` gives those."""
    machines = MachineCounts()
    """The number of identical machines at each stage; at a dedicated stage, for each label."""
    jobs = fields.Names(per="job", prefix="J")
    """The jobs' names."""
    dedicated = fields.DedicatedLabels()
    """For each dedicated stage, a label per job."""
    zero_skips = fields.Flag(default=True)
    """Whether a time of zero skips the stage."""
    unit = rule_fields.Choice(UNITS, since=2)
    """What the times count, or None."""
    start = moment_fields.Start(since=2)
    """The date and time of time 0, or None."""
    shifts = ShopShifts(since=2)
    """The shop's shifts, or None."""
    overtaking = fields.Flag(default=False, since=2)
    """Whether each single machine may have its own order of jobs."""
    objective = aim_fields.Objective(default="makespan", since=2)
    """The aims, the most important first: a tuple, even of one. A weighted sum is its text."""
    at_most = aim_fields.Limits(since=3)
    """The limit on each aim that has one, as a number."""
    families = rule_fields.Families(since=2)
    """Each job's family as text, or None if none were given."""
    release = moment_fields.JobMoments("a job that is ready", day_ends=False, negative="zero")
    """Each job's earliest start as a number, or None if none were given."""
    due = moment_fields.JobMoments("no due time", day_ends=True, blank=None, negative="keep")
    """Each job's due time as a number, or None; or None if none were given."""
    weights = rule_fields.Weights("a weight of 1", blank=1, since=2)
    """Each job's weight, or None if none were given."""
    times = fields.JobTimes()
    """The times, jobs x stages, with 0 for a skipped stage. Read-only."""

    _doubts: tuple[str, ...] = ()
    """What the reader of the shop's file was unsure of. It is no part of the problem."""
    _carried = ("_doubts",)

    def __init__(
        self,
        times: ArrayLike | Sequence[Sequence[float | None]],
        *,
        dedicated: Mapping[int, Iterable[Hashable]] | None = None,
        machines: Iterable[int] | None = None,
        jobs: Iterable[object] | None = None,
        stages: Iterable[object] | None = None,
        zero_skips: bool = True,
        name: str | None = None,
        families: Iterable[Hashable] | None = None,
        release: Iterable[Moment | None] | None = None,
        due: Iterable[Moment | None] | None = None,
        weights: Iterable[float | None] | None = None,
        objective: Objective = "makespan",
        at_most: Limits | None = None,
        unit: str | None = None,
        overtaking: bool = False,
        start: date | str | None = None,
        shifts: Shifts | None = None,
    ) -> None:
        stages = None if stages is None else listed("stages", stages)
        machines = None if machines is None else listed("machines", machines)
        # The times come first, since they give the size that the other fields must have.
        exact = job_times(times, flag("zero_skips", zero_skips), len(stages or machines or [1]))
        self._size: tuple[int, ...] = exact.ticks.shape
        self._fill(dict(locals(), times=exact))
        if self._tables._rules:
            warn_of_unnamed_families(self)

    def _derive(self) -> None:
        values = self._values
        self._size = values["times"].ticks.shape
        stages = records_in(values["stages"]) if values["stages"] else {}
        machines = self.machines if stages else values["machines"] or (1,) * self._size[1]
        terms = values["release"] or values["due"] or values["weights"]
        rules = stages or values["shifts"] or values["overtaking"] or values["at_most"]
        is_plain = not (rules or terms) and values["objective"] == "makespan"
        stops = None if is_plain else ShopStops(self, stages)
        base = TimeBase(dict(named_times(self), **(stops.groups if stops else {})))
        self._tables = build_tables(base, machines, values["dedicated"] or {})
        if stops:
            self._tables = with_conditions(self._tables, self, stages, stops)

    @staticmethod
    def from_table(
        table: object,
        *,
        job_column: str | int | None = None,
        stage_columns: Iterable[str | int] | None = None,
        type_column: str | int | None = None,
        weight_column: str | int | None = None,
        dedicated_stage: str | int | None = None,
        machines: Iterable[int] | Mapping[str, int] | None = None,
        unit: str | None = None,
        decimal: str | None = None,
        zero_skips: bool | None = None,
        rows: str | None = None,
        name: str | None = None,
        objective: Objective | None = None,
        at_most: Limits | None = None,
        start: date | str | None = None,
        overtaking: bool | None = None,
    ) -> "Instance":
        """Make a shop of a pandas or Polars DataFrame, an Arrow table, or a dict of columns.

        The table is read as `flowshop.read` reads a sheet, and the options that are not listed here
        mean what they do there.

        Parameters
        ----------
        table
            A row per job or per operation. A missing value skips the stage. A pandas index counts
            as a column if it has a name or holds text. A dict of tables, with keys such as
            `"Orders"` and `"Routings"`, is read as a plant.
        name
            The shop's name.

        Returns
        -------
        Instance
            The shop.

        Raises
        ------
        InputError
            If the table has a mistake, or could be read in more than one way. Messages count rows
            from 1.

        Warns
        -----
        UserWarning
            If a reading is doubtful.

        Examples
        --------
        >>> columns = {"job": ["A", "B"], "cut": [3, 1], "sew": [2, 4], "quantity": [50, 20]}
        >>> Instance.from_table(columns).stages
        ('cut', 'sew')
        """
        from flowshop.io._options import Options
        from flowshop.io._read import read_frame

        options = Options.checked(
            job_column=job_column,
            stage_columns=stage_columns,
            type_column=type_column,
            weight_column=weight_column,
            dedicated_stage=dedicated_stage,
            machines=machines,
            unit=unit,
            decimal=decimal,
            zero_skips=zero_skips,
            rows=rows,
            objective=objective,
            at_most=at_most,
            start=start,
            overtaking=overtaking,
        )
        return read_frame(table, name, options)

    def replace(self, **changes: Any) -> "Instance":
        """Return a shop like this one, but for the given arguments of `Instance`.

        Examples
        --------
        >>> shop = Instance([[3, 2], [1, 4]], due=[5, 9])
        >>> shop.replace(objective=["late-jobs", "makespan"]).objective
        ('late-jobs', 'makespan')
        """
        return replaced(self, **changes)

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Keep skips and visits of no length; turning ``zero_skips`` on makes skips of those."""
        arguments = super()._arguments(changes)
        turned_on = flag("zero_skips", arguments["zero_skips"]) and not self.zero_skips
        if turned_on and "times" not in changes:
            arguments["times"] = arguments["times"].without_zeros()
        # Stages and ``machines`` both give counts. Those that are new take the place of the old.
        if "machines" in changes and "stages" not in changes and arguments["stages"]:
            arguments["stages"] = [
                without_count(stage) if isinstance(stage, Stage) else stage
                for stage in arguments["stages"]
            ]
        elif (
            "machines" not in changes and arguments["machines"] and arguments["stages"] is not None
        ):
            arguments["stages"] = listed("stages", arguments["stages"])
            arguments["machines"] = with_counts_of(arguments["stages"], arguments["machines"])
        return arguments

    @property
    def num_jobs(self) -> int:
        """The number of jobs."""
        return self._size[0]

    @property
    def num_stages(self) -> int:
        """The number of stages."""
        return self._size[1]

    @property
    def line(self) -> tuple[Stage, ...]:
        """A `Stage` for each stage, with its rules, and its count if it has several machines."""
        given = records_in(self._values["stages"])
        stages = (given.get(index) or Stage(name) for index, name in enumerate(self.stages))
        return tuple(
            stage if count == 1 or named_machines(stage) else replaced(stage, machines=count)
            for stage, count in zip(stages, self.machines, strict=True)
        )

    @property
    def machine_names(self) -> tuple[str, ...]:
        """Every machine's name, in line order. No two are alike.

        A machine without a name is named after its stage: ``M1``, ``M3 (local)``, ``M3 #2``.
        """
        return self._machine_names

    @cached_property
    def _machine_names(self) -> tuple[str, ...]:
        stages = records_in(self._values["stages"]).items()
        given = {k: [str(machine.name) for machine in named_machines(s)] for k, s in stages}
        by_station = machine_names(self._tables.stations, self.stages, given)
        return tuple(name for names in by_station for name in names)

    def _repr_html_(self) -> str:
        from flowshop.report._notebook import never_failing, shop_html

        return never_failing(shop_html, self)

    def __repr__(self) -> str:
        name = "" if self.name is None else f"{shown(self.name)}, "
        aims = self.objective[0] if len(self.objective) == 1 else list(self.objective)
        objective = "" if aims == "makespan" else f", objective={aims!r}"
        objective += f", at_most={self.at_most}" if self.at_most else ""
        return (
            f"Instance({name}jobs={self.num_jobs}, stages={self.num_stages}, "
            f"machines={sum(self._tables.machines)}{objective})"
        )


def tables_of(shop: Instance) -> Tables:
    """Return the shop in ticks and by station, as the core takes it."""
    return shop._tables


def times_of(shop: Instance) -> Times:
    """Return the processing times, jobs x stages, in a form that tells a skip from a zero."""
    times: Times = shop._values["times"]
    return times


def limits_of(shop: Instance) -> dict[str, float | str]:
    """Return the limits as they were given: a date stays one, as text."""
    limits: dict[str, float | str] = shop._fields["at_most"].to_json(shop)["at_most"]
    return limits


def doubts_of(shop: Instance) -> tuple[str, ...]:
    """Return what the reader of the shop's file was unsure of. It holds users' text."""
    return shop._doubts


def add_doubts(shop: Instance, doubts: Iterable[str]) -> None:
    """Leave doubts with a shop that was just read and that nobody else holds yet."""
    shop._doubts = tuple(dict.fromkeys([*shop._doubts, *doubts]))


def checked(instance: object) -> Instance:
    """Refuse anything but an instance, such as a bare table of times."""
    if isinstance(instance, Instance):
        return instance
    raise InputError(
        f"the shop is {shown(instance)}; make one with flowshop.Instance(times) or flowshop.read"
    )
