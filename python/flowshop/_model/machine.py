"""A machine with a name and rules of its own, and the field in which a stage keeps its machines."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from flowshop._common.checks import integer, is_missing, listed, shown
from flowshop._common.documents import located
from flowshop._model import fields, rule_fields
from flowshop._model.changeovers import Changeovers, family_name
from flowshop._model.moment_fields import Downtime, Stops
from flowshop._model.record import Field, Record, from_json, stated, to_json
from flowshop._model.shifts import Shifts, ShiftsField
from flowshop._model.times import Times
from flowshop.errors import InputError


class _OwnNumbers(rule_fields.Numbers):
    """Even zeros say something, as they take the place of the stage's numbers."""

    def is_idle(self, value: Any) -> bool:
        return False


class _OwnChangeovers(Changeovers):
    """Even zeros say something, as they take the place of the stage's changeovers."""

    def is_idle(self, value: Any) -> bool:
        return False


class _Family(Field[str | None]):
    """A family's name, or None."""

    def check(self, value: Any, record: Any) -> str:
        return family_name(self.name, value)


class Machine(Record):
    """One of a stage's machines. It copies its arguments and never changes.

    It takes what it does not state from its stage, and shifts then from the shop.

    Parameters
    ----------
    name
        Its name in the schedule. No two machines of a shop share one.
    times
        A time per job on this machine, or ``None`` where it cannot run the job. The shop's
        ``times`` are the default, and say whether a job visits the stage; so a 0 here is a
        visit of no length.
    changeovers, setups
        As for `Stage`, and in place of the stage's. ``0`` means none.
    set_up_for
        The family that it last ran, from which its first job changes over.
    downtime
        As for `Stage`, and in addition to the stage's.
    shifts
        Its `Shifts`, in place of the stage's or the shop's, and of their holidays.

    Examples
    --------
    >>> Machine("new filler", times=[5, None, 12], downtime=[(240, 300)])
    Machine('new filler', times=(5, None, 12), downtime=((240, 300),))
    """

    name = fields.Text()
    """The machine's name."""
    times = _OwnNumbers("a job that it cannot run", blank=None, since=2)
    """A time or None for each job; or None for the shop's times."""
    changeovers = _OwnChangeovers(since=2)
    """As `Stage.changeovers`, or None for the stage's."""
    setups = _OwnNumbers("no setup", since=2)
    """A number, one per job, or None for the stage's."""
    set_up_for = _Family(since=2)
    """The family that it last ran, as text, or None."""
    downtime = Downtime(since=2)
    """Pairs of from and to, or None."""
    shifts = ShiftsField(since=2)
    """Its own shifts, or None."""

    def __init__(
        self,
        name: object,
        *,
        times: ArrayLike | Sequence[float | None] | None = None,
        changeovers: Mapping[tuple[Any, Any], float] | ArrayLike | None = None,
        setups: ArrayLike | None = None,
        set_up_for: Hashable = None,
        downtime: Stops | None = None,
        shifts: Shifts | None = None,
    ) -> None:
        name = checked_name("machine", name)
        if is_missing(name):
            raise InputError("a machine's name is blank; give the name that the plan is to show")
        with located(f"machine {shown(name)}"):
            self._fill(locals())

    def __repr__(self) -> str:
        return described(self)


class Machines(Field[int | tuple[Machine, ...] | None]):
    """A number of identical machines, or a `Machine` for each."""

    def check(self, value: Any, record: Any) -> int | tuple[Machine, ...]:
        if not isinstance(value, Iterable | Machine) or isinstance(value, str):
            return integer(self.name, value, 1, fields.MAX_MACHINES)
        machines = listed(self.name, value)
        integer(f"the number of {self.name}", len(machines), 1, fields.MAX_MACHINES)
        for index, machine in enumerate(machines):
            if not isinstance(machine, Machine):
                raise InputError(
                    f"{self.name}[{index}] is {shown(machine)}; give a flowshop.Machine"
                )
        return tuple(machines)

    def parts(self, record: Any) -> Iterable[tuple[str, Record | Times]]:
        return [(f"{self.name}[{k}]", machine) for k, machine in enumerate(self.named(record))]

    def named(self, record: Record) -> tuple[Machine, ...]:
        """Return the machines, or none where there is only a count."""
        value = self.stored(record)
        return value if isinstance(value, tuple) else ()

    def version(self, record: Record) -> int:
        return 2 if self.named(record) else 1

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: list(map(to_json, self.named(record))) or self.stored(record)}

    def from_json(self, document: Mapping[str, Any]) -> object:
        value = document.get(self.name)
        if not isinstance(value, list):
            return value
        return [from_json(Machine, item) if isinstance(item, dict) else item for item in value]


def checked_name(kind: str, name: object) -> str:
    """Return a stage's or a machine's name as text."""
    if not isinstance(name, Hashable) or (not isinstance(name, str) and is_missing(name)):
        raise InputError(f"a {kind}'s name is {shown(name)}; give a string")
    return str(name)


def described(record: Any) -> str:
    """Return the ``repr`` of a stage or a machine: its name, and briefly what it states."""
    parts = [repr(record.name)]
    for key in list(record._fields)[1:]:
        if stated(record, key) is not None:
            value = getattr(record, key)
            nested = key in ("machines", "shifts")
            plain = dict(value) if isinstance(value, Mapping) else value
            parts.append(f"{key}={repr(value) if nested else shown(plain)}")
    return f"{type(record).__name__}({', '.join(parts)})"
