"""The shop to be scheduled."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop import _core
from flowshop._common.checks import Ints, flag, listed, shown
from flowshop._model import stations
from flowshop._model.times import to_ticks
from flowshop.errors import InputError


class Instance:
    """A production line and its jobs. It copies its arguments and never changes.

    Parameters
    ----------
    times
        A row per job and a column per stage. ``None`` means that the job skips the stage.
        Decimals of up to six places are exact; longer ones are rounded with a warning.
    dedicated
        For each stage of dedicated machines, by index, the label of each job's machine.
    machines
        The number of identical machines at each stage; at a dedicated stage, for each label.
    jobs, stages
        Distinct names. The defaults are J1, J2, ... and M1, M2, ...
    zero_skips
        Whether a time of zero skips the stage. Otherwise it is a visit of no length.
    name
        A name for the shop.

    Examples
    --------
    >>> shop = Instance([[3, 2, 4], [1, 4, 2]], dedicated={2: ["local", "export"]})
    >>> shop.machine_names
    ('M1', 'M2', 'M3 (local)', 'M3 (export)')
    """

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
    ) -> None:
        if name is not None and not isinstance(name, str):
            raise InputError(f"name is {shown(name)}; give a string")
        self._name = name
        self._zero_skips = flag("zero_skips", zero_skips)
        stages = None if stages is None else listed("stages", stages)
        machines = None if machines is None else listed("machines", machines)

        ticks, self._scale = to_ticks(times, self._zero_skips, len(stages or machines or [1]))
        num_jobs, num_stages = ticks.shape
        self._job_names = _names("jobs", jobs, num_jobs, "job")
        self._stage_names = _names("stages", stages, num_stages, "stage")
        self._stage_machines = stations.machine_counts(machines, num_stages)
        self._labels = stations.labels_by_stage(dedicated, num_jobs, num_stages)
        self._ticks, self._stations = stations.lay_out(ticks, self._stage_machines, self._labels)
        self._machines = [station.machines for station in self._stations]
        self._build()

    @staticmethod
    def from_table(
        table: object,
        *,
        job_column: str | int | None = None,
        stage_columns: Iterable[str | int] | None = None,
        type_column: str | int | None = None,
        dedicated_stage: str | int | None = None,
        machines: Iterable[int] | Mapping[str, int] | None = None,
        unit: str | None = None,
        decimal: str | None = None,
        zero_skips: bool | None = None,
        rows: str | None = None,
        name: str | None = None,
    ) -> "Instance":
        """Make a shop of a pandas or Polars DataFrame, or of a dict of columns.

        The table is read as `flowshop.read` reads a sheet, with the same options. A missing value
        skips the stage. A pandas index counts as a column if it has a name or holds text.
        Messages count rows from 1.

        Examples
        --------
        >>> columns = {"job": ["A", "B"], "cut": [3, 1], "sew": [2, 4], "quantity": [50, 20]}
        >>> Instance.from_table(columns).stages
        ('cut', 'sew')
        """
        from flowshop.io import _options
        from flowshop.io._tables import _frames

        options = _options.Options.checked(
            job_column=job_column,
            stage_columns=stage_columns,
            type_column=type_column,
            dedicated_stage=dedicated_stage,
            machines=machines,
            unit=unit,
            decimal=decimal,
            zero_skips=zero_skips,
            rows=rows,
        )
        return _frames.shop(table, name, options)

    def _build(self) -> None:
        self._ticks.flags.writeable = False
        self._shop = _core.Shop(self._ticks, self._machines)

    @property
    def name(self) -> str | None:
        """The shop's name."""
        return self._name

    @property
    def num_jobs(self) -> int:
        """The number of jobs."""
        return len(self._ticks)

    @property
    def num_stages(self) -> int:
        """The number of stages."""
        return len(self._stage_machines)

    @property
    def jobs(self) -> tuple[str, ...]:
        """The jobs' names."""
        if self._job_names is None:
            self._job_names = tuple(f"J{job}" for job in range(1, self.num_jobs + 1))
        return self._job_names

    @property
    def stages(self) -> tuple[str, ...]:
        """The stages' names."""
        if self._stage_names is None:
            self._stage_names = tuple(f"M{stage}" for stage in range(1, self.num_stages + 1))
        return self._stage_names

    @property
    def machines(self) -> tuple[int, ...]:
        """The number of identical machines at each stage; at a dedicated stage, for each label."""
        return self._stage_machines

    @property
    def machine_names(self) -> tuple[str, ...]:
        """Every machine's name, in line order. No two are alike."""
        return self._machine_names

    @property
    def dedicated(self) -> dict[int, tuple[Hashable, ...]]:
        """For each dedicated stage, a label per job."""
        return dict(self._labels)

    @property
    def zero_skips(self) -> bool:
        """Whether a time of zero skips the stage."""
        return self._zero_skips

    @property
    def times(self) -> NDArray[Any]:
        """The times, jobs x stages, with 0 for a skipped stage. Read-only."""
        return self._times

    @cached_property
    def _times(self) -> NDArray[Any]:
        firsts = np.searchsorted([s.stage for s in self._stations], range(self.num_stages))
        times = self._in_units(np.maximum.reduceat(self._ticks, firsts, axis=1).clip(min=0))
        times.flags.writeable = False
        return times

    @cached_property
    def _machine_names(self) -> tuple[str, ...]:
        by_station = stations.machine_names(self._stations, self.stages)
        return tuple(name for names in by_station for name in names)

    def _time(self, ticks: int) -> float:
        """Convert ticks to the user's unit: an int in a shop of whole numbers."""
        return ticks if self._scale == 1 else ticks / self._scale

    def _in_units(self, ticks: Ints) -> NDArray[Any]:
        return ticks if self._scale == 1 else ticks / self._scale

    def _same_line(self, other: "Instance") -> bool:
        """Whether the core sees the two shops as one, whatever their names."""
        return self is other or (
            self._scale == other._scale
            and self._machines == other._machines
            and np.array_equal(self._ticks, other._ticks)
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        fields = ("name", "zero_skips", "_stations", "stages", "jobs")
        return self._same_line(other) and all(getattr(self, f) == getattr(other, f) for f in fields)

    def __hash__(self) -> int:
        return hash((self._name, self._ticks.shape, self._ticks[:16].tobytes()))

    def __getstate__(self) -> dict[str, Any]:
        derived = ("_shop", "_times", "_machine_names")
        return {key: value for key, value in vars(self).items() if key not in derived}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # Dask unpickles arrays in place, at any offset of a message; the core needs them aligned.
        self._ticks = self._ticks.copy()
        self._build()

    def __repr__(self) -> str:
        name = "" if self._name is None else f"{shown(self._name)}, "
        return (
            f"Instance({name}jobs={self.num_jobs}, stages={self.num_stages}, "
            f"machines={sum(self._machines)})"
        )


def replaced(shop: Instance, **changes: Any) -> Instance:
    """Return a shop like this one, but for the arguments of `Instance` that are given.

    Skips and visits of no length are kept, except that turning ``zero_skips`` on makes skips of
    those visits.
    """
    firsts = np.searchsorted([s.stage for s in shop._stations], range(shop.num_stages))
    skipped = np.maximum.reduceat(shop._ticks, firsts, axis=1) < 0
    names = ("dedicated", "machines", "jobs", "stages", "zero_skips", "name")
    arguments = {name: getattr(shop, name) for name in names} | changes
    if "times" in changes:
        return Instance(**arguments)
    zero_skips = flag("zero_skips", arguments["zero_skips"])
    arguments["zero_skips"] = zero_skips and not shop.zero_skips
    new = Instance(np.ma.masked_array(shop.times, skipped), **arguments)
    new._zero_skips = zero_skips
    return new


def checked(instance: object) -> Instance:
    """Refuse anything but an instance, such as a bare table of times."""
    if isinstance(instance, Instance):
        return instance
    raise InputError(
        f"the shop is {shown(instance)}; make one with flowshop.Instance(times) or flowshop.read"
    )


def _names(place: str, values: object, count: int, per: str) -> tuple[str, ...] | None:
    if values is None:
        return None
    names = tuple(map(str, listed(place, values, count, per)))
    if len(set(names)) < count:
        first: dict[str, int] = {}
        for index, name in enumerate(names):
            if first.setdefault(name, index) != index:
                raise InputError(
                    f"{place}[{first[name]}] and {place}[{index}] are both {shown(name)}; "
                    f"give each {per} a name of its own"
                )
    return names
