"""Checks shared by the parts of a specification."""

from collections.abc import Collection, Iterator, Mapping, ValuesView
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

import numpy as np

from flowshop._common import checks
from flowshop._common.checks import shown
from flowshop._common.wording import printable
from flowshop.errors import InputError

_LONGEST_NAME = 500


@contextmanager
def within(place: str) -> Iterator[None]:
    """Say where in the specification an error lies."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def table(value: object, keys: Collection[str]) -> dict[str, Any]:
    """Copy a table. A misspelt key would silently change the study, so it is refused."""
    if not isinstance(value, Mapping):
        raise InputError(f"is {shown(value)}; give a table with keys from {', '.join(keys)}")
    for key in value:
        if key not in keys:
            close = get_close_matches(str(key), keys, 1)
            remedy = f"did you mean {close[0]}?" if close else f"choose from {', '.join(keys)}"
            raise InputError(f"has the unknown key {shown(key)}; {remedy}")
    return dict(value)


def several(key: str, value: object) -> list[Any]:
    """Take one value, or a list of at least one."""
    if value is None:
        raise InputError(f"{key} is missing; give it")
    many = isinstance(value, list | tuple | range | np.ndarray | Iterator | ValuesView)
    values = checks.listed(key, value) if many else [value]
    if not values:
        raise InputError(f"{key} is empty; give at least one")
    return values


def integers(key: str, value: object, low: int, high: int) -> list[int]:
    values = [checks.integer(key, one, low, high) for one in several(key, value)]
    distinct(key, values, "give each once")
    return values


def text(key: str, value: object) -> str:
    """Check a name, and write its control characters as escapes."""
    if not isinstance(value, str) or not value.strip() or len(value) > _LONGEST_NAME:
        raise InputError(f"{key} is {shown(value)}; give text of 1 to {_LONGEST_NAME} characters")
    return printable(value)


def distinct(what: str, values: Collection[object], remedy: str) -> None:
    seen = set()
    for value in values:
        if value in seen:
            raise InputError(f"{what} has {shown(value)} twice; {remedy}")
        seen.add(value)
