"""The exceptions of flowshop. The compiled core imports this module by name."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flowshop._solver.result import Result
    from flowshop._verify.verdict import Fault

__all__ = ["InputError", "Interrupted", "NoPlan"]


class InputError(ValueError):
    """Bad input. The message says where, what is wrong and how to mend it.

    It is a ``ValueError``.
    """


class NoPlan(InputError):
    """No plan was found that keeps every rule and limit. It is an `InputError`.

    Attributes
    ----------
    result : Result
        The plan that breaks them least. It is never ``optimal``, and reports mark its faults.
    results : list
        After `solve_many`, each shop's plan, or ``None`` where it has none that keeps the rules.

    Examples
    --------
    >>> import flowshop as fs
    >>> try:
    ...     fs.solve(fs.Instance([[3, 2], [1, 4]], at_most={"makespan": 6}))
    ... except NoPlan as error:
    ...     print(error.result.makespan, *error.faults)
    7 the plan's makespan is 7, but at_most allows 6
    """

    def __init__(
        self, message: str, result: Result, results: list[Result | None] | None = None
    ) -> None:
        super().__init__(message)
        self.result = result
        self.results: list[Result | None] = [None] if results is None else results

    @property
    def faults(self) -> tuple[Fault, ...]:
        """Where that plan breaks a rule or a limit, as `check` finds it."""
        return self.result._faults

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.result), vars(self)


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
