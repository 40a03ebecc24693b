"""Frozen records whose fields are each declared once.

A record class lists its fields as `Field` attributes. Checking, equality, hashing, pickling,
`replaced`, JSON, the format's version and the list of all times follow from that list.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar, Generic, NoReturn, TypeVar

from flowshop._common.checks import shown
from flowshop._model.times import Times
from flowshop.errors import InputError

T = TypeVar("T")
R = TypeVar("R", bound="Record")


class Field(Generic[T]):
    """One argument of a record, and the read-only attribute of the same name.

    A kind of field overrides `check`, and any other method whose default does not suit it.

    Parameters
    ----------
    default
        The argument's default. It is stored unchecked.
    since
        The format version that brought the field. A field later than version 1 is written only
        where it differs from its default, so that other documents stay as they were.
    """

    extra_keys: ClassVar[tuple[str, ...]] = ()
    """The keys that the field may write to JSON besides its name."""

    def __init__(self, *, default: object = None, since: int = 1) -> None:
        self.default, self.since = default, since

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, record: Any, owner: type | None = None) -> T:
        if record is None:
            return self  # type: ignore[return-value]
        try:
            value: T = record.__dict__[self.name]
        except KeyError:
            value = record.__dict__[self.name] = self.public(record)
        return value

    def __set__(self, record: Any, value: NoReturn) -> None:
        raise AttributeError(f"{self.name} cannot be changed")

    def check(self, value: Any, record: Any) -> object:
        """Return the value to store, which must itself be a valid argument, or raise InputError."""
        raise NotImplementedError

    def stored(self, record: "Record") -> Any:
        """Return what `check` returned, or the default."""
        return record._values[self.name]

    def is_idle(self, value: Any) -> bool:
        """Return whether a stored value says no more than the default, as setups of 0 do."""
        return False

    def stated(self, record: "Record") -> Any:
        """Return the stored value, or None where it says no more than the default."""
        value = self.stored(record)
        return None if value is self.default or self.is_idle(value) else value

    def public(self, record: Any) -> T:
        """Return the attribute's value. It is worked out once."""
        value: T = self.stored(record)
        return value

    def same(self, record: Any, other: Any) -> bool:
        """Return whether two records agree in this field."""
        return bool(self.stated(record) == self.stated(other))

    def hashed(self, record: Any) -> object:
        """Return what the field adds to the hash: quick to find, and equal where `same` holds."""
        return None

    def to_json(self, record: Any) -> dict[str, Any]:
        """Return the field's keys and values, in JSON's types."""
        return {self.name: self.__get__(record)}

    def from_json(self, document: Mapping[str, Any]) -> object:
        """Return the argument that a record's document, without its nulls, gives."""
        return document.get(self.name, self.default)

    def parts(self, record: Any) -> Iterable[tuple[str, "Record | Times"]]:
        """Return the times and the records that the field holds, each with its place."""
        value = self.stored(record)
        return [(self.name, value)] if isinstance(value, Times | Record) else ()

    def version(self, record: "Record") -> int:
        """Return the first format version that can hold the field's value."""
        if self.stated(record) is None:
            return 1
        inner = (version(part) for _, part in self.parts(record) if isinstance(part, Record))
        return max([self.since, *inner])


class Record:
    """The base of frozen records. A subclass's ``__init__`` hands its arguments to `_fill`."""

    _fields: ClassVar[dict[str, Field[Any]]] = {}
    _carried: ClassVar[tuple[str, ...]] = ()
    """Attributes that go with every copy, but count for neither equality nor JSON."""
    _values: dict[str, Any]

    def __init_subclass__(cls) -> None:
        own = {name: field for name, field in vars(cls).items() if isinstance(field, Field)}
        cls._fields = cls._fields | own

    def _fill(self, arguments: Mapping[str, Any]) -> None:
        values = self._values = {}
        for name, field in self._fields.items():
            value = arguments[name]
            values[name] = value if value is field.default else field.check(value, self)
        self._derive()

    def _derive(self) -> None:
        """Work out what follows from the fields. It is not pickled."""

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Return the arguments of a record like this one, but for `changes`."""
        return {**self._values, **changes}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record) or other._fields.keys() != self._fields.keys():
            return NotImplemented
        return self is other or all(field.same(self, other) for field in self._fields.values())

    def __hash__(self) -> int:
        return hash(tuple([field.hashed(self) for field in self._fields.values()]))

    def __getstate__(self) -> dict[str, Any]:
        return self._values | self._carried_values()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._values = dict(state)
        for name in state.keys() & self._carried:
            setattr(self, name, self._values.pop(name))
        self._derive()

    def _carried_values(self) -> dict[str, Any]:
        return {name: value for name in self._carried if (value := getattr(self, name))}


def replaced(record: R, **changes: Any) -> R:
    """Return a record like this one, but for the arguments that are given."""
    _refuse_unknown(changes, list(record._fields), "argument")
    changed = type(record)(**record._arguments(changes))
    vars(changed).update(record._carried_values())
    return changed


def stated(record: Record, name: str) -> Any:
    """Return a field's stored value, or None where it says no more than the default."""
    return record._fields[name].stated(record)


def named_times(record: Record) -> Iterator[tuple[str, Times]]:
    """Yield every group of times in a record and in the records within it, each with its place."""
    for name, field in record._fields.items():
        if record._values[name] is not field.default:
            for place, part in field.parts(record):
                if isinstance(part, Times):
                    yield place, part
                else:
                    yield from ((f"{place}.{inner}", times) for inner, times in named_times(part))


def version(record: Record) -> int:
    """Return the first format version that can hold the record."""
    return max(field.version(record) for field in record._fields.values())


def to_json(record: Record, *, later_only: bool = False) -> dict[str, Any]:
    """Describe a record in JSON's types; or only those fields that version 1 cannot hold."""
    document: dict[str, Any] = {}
    for field in record._fields.values():
        if field.version(record) > 1 or (field.since == 1 and not later_only):
            document |= field.to_json(record)
    return document


def from_json(kind: type[R], document: Mapping[str, Any]) -> R:
    """Undo `to_json`. A null counts as a key left out."""
    given = {key: value for key, value in document.items() if value is not None}
    fields = kind._fields.values()
    _refuse_unknown(given, [key for f in fields for key in (f.name, *f.extra_keys)], "key")
    return kind(**{field.name: field.from_json(given) for field in fields})


def _refuse_unknown(given: Mapping[str, Any], known: list[str], what: str) -> None:
    # Ignoring a mistyped name, such as "machine", would quietly give another shop.
    for name in sorted(given.keys() - known):
        raise InputError(f"{shown(name)} is not a known {what}; use {', '.join(known)}")
