"""The exceptions of flowshop. The compiled core imports this module by name."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flowshop._solver.result import Result

__all__ = ["InputError", "Interrupted"]


class InputError(ValueError):
    """Bad input. The message says where, what is wrong and how to mend it.

    It is a ``ValueError``.
    """


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a solve. It is a ``KeyboardInterrupt``, so it ends a program unless caught.

    Attributes
    ----------
    result : Result
        The best plan found until then. After `solve_many`, that of the last shop that has one.
    results : list
        Each shop's best plan, or ``None`` where it has none.
    """

    def __init__(self, result: Result, results: list[Result | None] | None = None) -> None:
        super().__init__(result)
        self.result = result
        self.results: list[Result | None] = [result] if results is None else results

    def __str__(self) -> str:
        return f"interrupted; the best plan so far (makespan {self.result.makespan}) is in .result"
