"""What all methods share."""

from dataclasses import dataclass, fields
from typing import Any, ClassVar

from flowshop._model.instance import Instance

MAX_COUNT = 2**63 - 1
DEFAULT_SECONDS = 10.0
"""The time limit of a method that might otherwise never end."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Method:
    """The base of all methods, for annotations and ``isinstance``. Not for subclassing."""

    _name: ClassVar[str]
    """The name by which users and the core know the method."""

    def _default_time_limit(self) -> float | None:
        """Return the seconds allowed when ``solve`` is given no limit."""
        return None

    def _settings(self) -> dict[str, Any]:
        return dict(vars(self))

    def _check_fits(self, instance: Instance) -> None:
        """Raise ``InputError`` if the method cannot run on this shop."""

    def _check(self, field: str, check: Any, *limits: object) -> None:
        """Replace a field by what `check`, a function of `checks`, returns for it."""
        object.__setattr__(self, field, check(field, getattr(self, field), *limits))

    def __repr__(self) -> str:
        changed = (f for f in fields(self) if getattr(self, f.name) != f.default)
        settings = ", ".join(f"{f.name}={getattr(self, f.name)!r}" for f in changed)
        return f"{type(self).__name__}({settings})"
