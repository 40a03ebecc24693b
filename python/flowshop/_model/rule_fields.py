"""The kinds of field that state a shop's rules."""

from collections.abc import Collection, Iterable
from typing import Any

from flowshop._common.checks import choice, integer, listed, shape_of
from flowshop._model.amounts import Amounts, exact_amounts
from flowshop._model.changeovers import family_name
from flowshop._model.record import Field, Record
from flowshop._model.ticks import Place
from flowshop._model.times import Times
from flowshop.errors import InputError


class Choice(Field[str | None]):
    """One of some words, or None."""

    def __init__(self, words: Collection[str], *, since: int) -> None:
        super().__init__(since=since)
        self.words = words

    def check(self, value: Any, record: Any) -> str:
        return choice(self.name, value, self.words)


class Count(Field[int | None]):
    """A whole number from `low` to `high`, or None."""

    def __init__(self, low: int, high: int, *, since: int = 1) -> None:
        super().__init__(since=since)
        self.low, self.high = low, high

    def check(self, value: Any, record: Any) -> int:
        return integer(self.name, value, self.low, self.high)


class Families(Field[tuple[str, ...] | None]):
    """A family's name for each job."""

    def check(self, value: Any, record: Any) -> tuple[str, ...]:
        labels = enumerate(listed(self.name, value, record.num_jobs, "job"))
        return tuple(family_name(f"{self.name}[{job}]", label) for job, label in labels)

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: list(self.stored(record))}


class Numbers(Field[Any]):
    """One number for all jobs, or one for each. They are stored as `Amounts`.

    Parameters
    ----------
    none
        What a None among them means, for messages.
    blank, negative
        As for `exact_amounts`. Numbers that all equal `blank` state nothing.
    """

    noun = "time"

    def __init__(
        self, none: str, *, blank: int | None = 0, negative: str = "refuse", since: int
    ) -> None:
        super().__init__(since=since)
        self.none, self.blank, self.negative = none, blank, negative

    def check(self, value: Any, record: Any) -> Amounts:
        if isinstance(value, Iterable) and not hasattr(value, "shape"):
            value = value if isinstance(value, str) else listed(self.name, value)
        place = Place(self.name, none=self.none, noun=self.noun)
        numbers = exact_amounts(place, value, blank=self.blank, negative=self.negative)
        if numbers.ticks.ndim > 1:
            raise InputError(
                f"{self.name} is a table{shape_of(numbers.ticks)}; give one {self.noun} per job"
            )
        return numbers

    def public(self, record: Any) -> Any:
        numbers = self.stored(record) and self.stored(record).tolist()
        return tuple(numbers) if isinstance(numbers, list) else numbers

    def is_idle(self, value: Amounts) -> bool:
        return value.are_all(self.blank)

    def to_json(self, record: Any) -> dict[str, Any]:
        return {self.name: self.stored(record).tolist()}


class JobNumbers(Numbers):
    """A number for each job of a shop."""

    def check(self, value: Any, record: Any) -> Amounts:
        numbers = super().check(value, record)
        # The shop's size may have changed since these were stored.
        if numbers.ticks.shape != (record.num_jobs,):
            listed(self.name, numbers.tolist(), record.num_jobs, "job")
        return numbers


class Weights(JobNumbers):
    """A weight for each job. Weights are no times, so they keep a scale of their own."""

    noun = "weight"

    def parts(self, record: Any) -> Iterable[tuple[str, Record | Times]]:
        return ()
