"""The course of a solve: how its value and its bound improved."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

from flowshop._common.wording import counted


class Improvement(NamedTuple):
    """A gain in the first aim's value or in its bound.

    Attributes
    ----------
    elapsed
        Seconds since ``solve`` was called.
    makespan
        Another name for `value`, whatever the aim.
    lower_bound
        The best bound on the first aim at that moment.
    """

    elapsed: float
    makespan: float
    lower_bound: float

    @property
    def value(self) -> float:
        """The first aim's value."""
        return self.makespan


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """The course of a solve. It iterates as its improvements.

    Attributes
    ----------
    improvements
        An `Improvement` for each gain in the value or the bound, in order of time;
        thinned in a very long run.
    generations
        A genetic algorithm's best value after each generation, the first population first.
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
