"""``--set FIELD=VALUE``: a method's settings, read by the types of its dataclass fields."""

from collections.abc import Iterable
from dataclasses import fields, replace
from difflib import get_close_matches
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from flowshop._common.checks import shown
from flowshop._solver.methods import METHODS, Method
from flowshop.errors import InputError

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "on", "1"), True),
    **dict.fromkeys(("false", "no", "off", "0"), False),
}


def with_settings(method: Method, assignments: Iterable[str]) -> Method:
    """Return the method with each ``FIELD=VALUE`` applied."""
    types, seen = _field_types(type(method)), set()
    for assignment in assignments:
        name, equals, text = (part.strip() for part in assignment.partition("="))
        field = name.lower().replace("-", "_")
        if not (field and equals):
            raise InputError(f"--set is {shown(assignment)}; give FIELD=VALUE. {_listing(method)}")
        if field not in types:
            raise InputError(f"--set {shown(name)}: {_unknown(field, method)} {_listing(method)}")
        if field in seen:
            raise InputError(f"--set gives {field} twice; give it once")
        seen.add(field)
        try:
            method = replace(method, **{field: _value(text, types[field])})
        except InputError as error:
            or_none = ", or none" if NoneType in get_args(types[field]) else ""
            raise InputError(f"--set {error}{or_none}") from None
    return method


def _field_types(kind: type[Method]) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in fields(kind)}


def _value(text: str, kind: Any) -> Any:
    """Convert text to a type. What does not convert stays text, for the method to refuse."""
    if get_origin(kind) is UnionType:
        return None if text.lower() == "none" else _value(text, get_args(kind)[0])
    if get_origin(kind) is tuple:
        return tuple(_value(item.strip(), get_args(kind)[0]) for item in text.split(",") if text)
    if kind is bool:
        return _TRUTHS.get(text.lower(), text)
    try:
        return kind(text)
    except ValueError:
        return text


def _text(value: object) -> str:
    """Write a value as `_value` reads it."""
    return ",".join(map(_text, value)) if isinstance(value, tuple) else str(value).lower()


def _unknown(field: str, method: Method) -> str:
    """Say which methods have this field, and which field of this method is nearest."""
    owners = [name for name, kind in METHODS.items() if field in _field_types(kind)]
    nearest = get_close_matches(field, _field_types(type(method)), 1)
    cause = f"it belongs to --method {' or '.join(owners)}" if owners else "no method has it"
    return f"{cause}; did you mean {nearest[0]}?" if nearest else f"{cause}."


def _listing(method: Method) -> str:
    if not fields(method):
        others = [name for name, kind in METHODS.items() if fields(kind)]
        return f"The method {method._name} has no settings; these do: {', '.join(others)}."
    lines = [f"{field.name}={_text(field.default)}" for field in fields(method)]
    return "\n  ".join([f"The settings of {method._name}, with their defaults:", *lines])
