"""A stage with its rules, and the fields in which a shop keeps its stages."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from flowshop._common.checks import listed, shown
from flowshop._common.documents import located, required
from flowshop._model import fields, rule_fields
from flowshop._model.changeovers import Changeovers
from flowshop._model.machine import Machine, Machines, checked_name, described
from flowshop._model.moment_fields import Downtime, Stops
from flowshop._model.record import Record, from_json, replaced, to_json, version
from flowshop._model.shifts import Shifts, ShiftsField
from flowshop._model.times import Times
from flowshop.errors import InputError

_MAX_BUFFER = 1_000_000_000


class Stage(Record):
    """One step of the work, with its rules. It copies its arguments and never changes.

    [Aims and rules](rules.md#stages) says exactly what each rule means.

    Parameters
    ----------
    name
        The stage's name.
    machines
        The number of identical machines, or a `Machine` for each. The default is the shop's
        ``machines``, or one. A dedicated stage takes only a number.
    changeovers
        Working time between two successive jobs, in one of four forms:

        - one number, for any change of family;
        - a dict by ``(from, to)`` family, where a pair that is not listed takes no time;
        - a pandas or Polars frame, with *from* in the index or first column and *to* in the titles;
        - an array or nested lists of jobs x jobs, with a row for each earlier job.
    setups
        Working time before a job, whatever came before: one number, or one per job.
    setup_needs_job
        Whether changeovers and setups wait until the job has arrived.
    min_wait, max_wait
        Limits on a job's wait after this stage: one number, or one per job.
    buffer
        The number of places for jobs that wait after this stage. The default is no limit.
    pauses
        Whether an operation may pause while its machine stops.
    downtime
        When its machines do not work: pairs of from (included) and to (excluded). With the shop's
        ``start`` these may be [dates and times](rules.md#dates).
    shifts
        Its machines' `Shifts`, in place of the shop's.

    Examples
    --------
    >>> Stage("mixing", changeovers={("bleach", "lemon"): 45}, max_wait=60)
    Stage('mixing', changeovers={('bleach', 'lemon'): 45}, max_wait=60)
    """

    name = fields.Text()
    """The stage's name."""
    machines = Machines()
    """A number of identical machines, a tuple of `Machine`, or None to leave it to the shop."""
    changeovers = Changeovers(since=2)
    """A number, a read-only dict by pair of families, a read-only array, or None."""
    setups = rule_fields.Numbers("no setup", since=2)
    """A number, one per job, or None."""
    setup_needs_job = fields.Flag(default=False, since=2)
    """Whether changeovers and setups wait until the job has arrived."""
    min_wait = rule_fields.Numbers("no wait", since=2)
    """A number, one per job, or None."""
    max_wait = rule_fields.Numbers("no limit", blank=None, since=2)
    """A number, one per job, or None."""
    buffer = rule_fields.Count(0, _MAX_BUFFER, since=2)
    """The number of places after the stage, or None for no limit."""
    pauses = fields.Flag(default=True, since=2)
    """Whether an operation may pause while its machine stops."""
    downtime = Downtime(since=2)
    """Pairs of from and to, or None."""
    shifts = ShiftsField(since=2)
    """Its own shifts, or None."""

    def __init__(
        self,
        name: object,
        *,
        machines: int | Iterable[Machine] | None = None,
        changeovers: Mapping[tuple[Any, Any], float] | ArrayLike | None = None,
        setups: ArrayLike | None = None,
        setup_needs_job: bool = False,
        min_wait: ArrayLike | None = None,
        max_wait: ArrayLike | Sequence[float | None] | None = None,
        buffer: int | None = None,
        pauses: bool = True,
        downtime: Stops | None = None,
        shifts: Shifts | None = None,
    ) -> None:
        name = checked_name("stage", name)
        with located(f"stage {shown(name)}"):
            self._fill(locals())

    def __repr__(self) -> str:
        return described(self)


class Stages(fields.Names):
    """A name or a `Stage` for each stage. The attribute gives names.

    JSON has the names too, and the stated rules under a key of their own, by stage.
    """

    extra_keys = ("rules",)

    def check(self, value: Any, record: Any) -> tuple[Any, ...]:
        items = listed(self.name, value)
        names = super().check([s.name if isinstance(s, Stage) else s for s in items], record)
        return tuple([s if isinstance(s, Stage) else n for s, n in zip(items, names, strict=True)])

    def public(self, record: Any) -> tuple[str, ...]:
        return tuple(getattr(stage, "name", stage) for stage in super().public(record))

    def _with_rules(self, record: Any) -> dict[int, Stage]:
        """Return the stages that state a rule, without their counts, which are the shop's."""
        stages = records_in(self.stored(record)).items()
        return {k: without_count(stage) for k, stage in stages if version(stage) > 1}

    def same(self, record: Any, other: Any) -> bool:
        return super().same(record, other) and self._with_rules(record) == self._with_rules(other)

    def parts(self, record: Any) -> Iterable[tuple[str, Record | Times]]:
        return [(f"stages[{k}]", stage) for k, stage in records_in(self.stored(record)).items()]

    def to_json(self, record: Any) -> dict[str, Any]:
        rules = {s.name: to_json(s, later_only=True) for s in self._with_rules(record).values()}
        return super().to_json(record) | ({"rules": rules} if rules else {})

    def from_json(self, document: Mapping[str, Any]) -> list[Any] | None:
        names = super().from_json(document)
        if "rules" not in document:
            return names
        rules, stages = required(document, "rules", dict), {}
        for name in rules:
            if name not in (names or ()):
                raise InputError(f'rules names {shown(name)}; give a name that is in "stages"')
            with located("rules"):
                stages[name] = from_json(Stage, required(rules, name, dict) | {"name": name})
        return names and [stages.get(name, name) for name in names]


class MachineCounts(fields.MachineCounts):
    """A number of machines per stage, which the stages may state instead."""

    def check(self, value: Any, record: Any) -> tuple[int, ...]:
        counts = super().check(value, record)
        for index, stage in records_in(record._values["stages"]).items():
            if count_of(stage) not in (None, counts[index]):
                raise InputError(
                    f"machines[{index}] is {counts[index]}, but stage {shown(stage.name)} has "
                    f"{count_of(stage)}; give the number in one place"
                )
        return counts

    def public(self, record: Any) -> tuple[int, ...]:
        return with_counts_of(record._values["stages"], super().public(record))


def records_in(stages: Iterable[object] | None) -> dict[int, Stage]:
    """Return those of the stages that are more than a name, by index."""
    return {index: stage for index, stage in enumerate(stages or ()) if isinstance(stage, Stage)}


def named_machines(stage: Stage | None) -> tuple[Machine, ...]:
    """Return a stage's `Machine` records, or none where it has only a count."""
    return stage.machines if stage and isinstance(stage.machines, tuple) else ()


def count_of(stage: Stage) -> int | None:
    """Return the number of machines that a stage states."""
    return len(stage.machines) if isinstance(stage.machines, tuple) else stage.machines


def without_count(stage: Stage) -> Stage:
    """Return the stage without a bare number of machines. Named machines stay."""
    return replaced(stage, machines=None) if isinstance(stage.machines, int) else stage


def with_counts_of(stages: Iterable[object] | None, counts: Sequence[int]) -> tuple[int, ...]:
    """Return the numbers of machines, with those that the stages state in their places."""
    own = {index: count_of(stage) for index, stage in records_in(stages).items()}
    return tuple([own.get(index) or count for index, count in enumerate(counts)])
