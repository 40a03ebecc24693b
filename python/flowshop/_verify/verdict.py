"""The checker's findings as users get them, in the shop's unit."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flowshop._model.instance import Instance, tables_of
from flowshop._verify.judge import Judgement
from flowshop._verify.terms import MILLION


class Fault(NamedTuple):
    """One breach of a rule. What does not apply is None.

    Attributes
    ----------
    rule
        The [rule's name](command-line.md#plans), such as "release" or "overlap".
    job, machine
        Their names.
    time
        When the rule is broken, in the shop's unit.
    message
        All this in a sentence, with the place in the plan.
    """

    rule: str
    job: str | None
    machine: str | None
    time: float | None
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true if the plan is feasible.

    Attributes
    ----------
    faults
        Every `Fault`.
    measures
        Every aim's value, by name; empty if there are faults.
    """

    faults: tuple[Fault, ...]
    measures: Mapping[str, float]

    @property
    def feasible(self) -> bool:
        """Whether the plan keeps every rule."""
        return not self.faults

    def __bool__(self) -> bool:
        return self.feasible


def verdict_of(shop: Instance, judgement: Judgement) -> Verdict:
    """Convert a judgement's exact times and values."""
    scale = tables_of(shop).scale
    faults = tuple(
        Fault(rule, job, machine, time and _number(Fraction(time, MILLION), scale), message)
        for rule, job, machine, time, message, _ in judgement.faults
    )
    scale_of = tables_of(shop).scale_of
    measures = {aim: _number(value, scale_of(aim)) for aim, value in judgement.measures.items()}
    return Verdict(faults, measures)


def _number(value: Fraction, scale: int) -> float:
    """Return an int where a result would."""
    return value.numerator if value.denominator == scale == 1 else float(value)
