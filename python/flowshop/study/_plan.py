"""The plain description of a study, and the numbering of its runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from flowshop._solver.methods import Method
from flowshop.study._sources import MAKESPAN, Source, aims_of


@dataclass(frozen=True)
class Experiment:
    """Every labelled method on every instance with every seed. Instances have distinct names."""

    name: str
    instances: Sequence[Source]
    methods: Mapping[str, Method]
    seeds: Sequence[int] = (0,)
    time_limit: float | None = None
    keep_curve: bool = False
    time_limits: Mapping[str, float] = field(default_factory=dict)
    """By label, for the methods whose limit is not ``time_limit``."""

    def __len__(self) -> int:
        return len(self.instances) * len(self.methods) * len(self.seeds)

    @cached_property
    def objectives(self) -> list[tuple[str, ...]]:
        """The instances' aims, without repeats."""
        return list(dict.fromkeys(map(aims_of, self.instances)))

    def limit_of(self, label: str) -> float | None:
        return self.time_limits.get(label, self.time_limit)


class Run(NamedTuple):
    """One solve, with all that a worker needs for it."""

    number: int
    experiment: str
    source: Source
    label: str
    method: Method
    seed: int
    time_limit: float | None
    keep_curve: bool
    names_aims: bool
    """Whether its row has the columns ``objective``, ``value`` and ``measures``."""


@dataclass(frozen=True)
class Plan:
    """A study. ``paper`` marks the paper's own, and ``quick`` its reduced form."""

    name: str
    experiments: Sequence[Experiment]
    paper: bool = False
    quick: bool = False

    def __len__(self) -> int:
        return sum(map(len, self.experiments))

    @cached_property
    def names_aims(self) -> bool:
        """Whether any shop has other aims than the makespan alone."""
        return any(experiment.objectives != [MAKESPAN] for experiment in self.experiments)

    def run(self, number: int) -> Run:
        """Return the run of this number, without enumerating those before it."""
        within = number
        for experiment in self.experiments:
            if 0 <= within < len(experiment):
                pair, seed = divmod(within, len(experiment.seeds))
                instance, method = divmod(pair, len(experiment.methods))
                label = list(experiment.methods)[method]
                return Run(
                    number,
                    experiment.name,
                    experiment.instances[instance],
                    label,
                    experiment.methods[label],
                    experiment.seeds[seed],
                    experiment.limit_of(label),
                    experiment.keep_curve,
                    self.names_aims,
                )
            within -= len(experiment)
        raise IndexError(number)

    def runs(self) -> Iterator[Run]:
        """Yield the runs, numbered from 0 by experiment, then instance, method and seed."""
        number, aims = 0, self.names_aims
        for experiment in self.experiments:
            name, curve = experiment.name, experiment.keep_curve
            for source in experiment.instances:
                for label, method in experiment.methods.items():
                    limit = experiment.limit_of(label)
                    for seed in experiment.seeds:
                        yield Run(number, name, source, label, method, seed, limit, curve, aims)
                        number += 1
