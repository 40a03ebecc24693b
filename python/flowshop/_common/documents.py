"""Take values out of parsed JSON, with errors that say where the fault is."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flowshop._common.checks import shown
from flowshop.errors import InputError

_WANTED: dict[type, str] = {dict: "an object", list: "a list", str: "a string"}


def required(document: Any, key: str, kind: type = object) -> Any:
    """Return a value that must be there, and be a `kind`."""
    if not isinstance(document, dict):
        raise InputError(f'is {shown(document)}; give an object with "{key}"')
    if key not in document:
        raise InputError(f'"{key}" is missing; add it, or write the file again')
    if not isinstance(document[key], kind):
        raise InputError(f"{key} is {shown(document[key])}; give {_WANTED[kind]}")
    return document[key]


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a place in front of the message of any InputError."""
    try:
        yield
    except InputError as error:
        if not place:
            raise
        raise InputError(f"{place}: {error}") from None
