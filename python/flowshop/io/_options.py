"""The options of `read`, checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from typing import Any

from flowshop._common import checks
from flowshop._common.checks import shown
from flowshop._model.aims import due_date_aim
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._names import find, listing, option
from flowshop.io._values import SECONDS

_NAMING = ("sheet", "job_column", "type_column", "weight_column", "dedicated_stage")
_OF_THE_SHOP = ("objective", "at_most", "overtaking", "start")


@dataclass(frozen=True)
class Options:
    sheet: str | None = None
    job_column: str | None = None
    stage_columns: Sequence[str] | None = None
    type_column: str | None = None
    weight_column: str | None = None
    dedicated_stage: str | None = None
    machines: Sequence[int] | Mapping[str, int] | None = None
    unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    zero_skips: bool | None = None
    rows: str | None = None
    objective: str | Sequence[str] | None = None
    at_most: Mapping[str, Any] | None = None
    start: datetime | None = None
    dates_from: datetime | None = None
    """A start for a table's dates alone. A shop without dates does not take it."""
    dates_zone: tzinfo | None = None
    """A zone in place of that in a plant's Settings."""
    overtaking: bool | None = None

    @classmethod
    def checked(cls, **options: Any) -> "Options":
        for name in ("objective", "at_most"):
            if isinstance(options.get(name), Mapping) and not options[name]:
                del options[name]  # An empty dict states nothing, so the file's holds.
        given = {name: _checked(name, v) for name, v in options.items() if v is not None}
        if isinstance(given.get("at_most", {}).get("makespan"), date):
            given.setdefault("start", given.get("dates_from"))
        return cls(**given)

    def for_tables(self) -> list[str]:
        """The options given that only a table can use."""
        names = (*_NAMING, "stage_columns", "decimal", "encoding")
        return [name for name in names if getattr(self, name) is not None]

    def for_shop(self) -> dict[str, Any]:
        """The options given that are arguments of `Instance`. A start needs the unit too."""
        names = (*_OF_THE_SHOP, *["unit"] * (self.start is not None))
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def typed_stage(self, stages: Sequence[str]) -> int:
        """The stage at which a job's type picks its machine."""
        if self.dedicated_stage is None:
            return len(stages) - 1
        return find(self.dedicated_stage, stages, "stage", "dedicated_stage")

    def machine_counts(self, stages: Sequence[str]) -> Sequence[int] | None:
        if isinstance(self.machines, Mapping):
            counts = [1] * len(stages)
            for stage, count in self.machines.items():
                counts[find(str(stage), stages, "stage", "machines")] = count
            return counts
        if self.machines is not None and len(self.machines) != len(stages):
            raise InputError(
                f"{option('machines')} has {len(self.machines)} numbers; "
                f"give one for each of the {len(stages)} stages: {listing(stages)}"
            )
        return self.machines


def needs_due(objective: str | Sequence[str] | None, at_most: Mapping[str, Any] | None) -> bool:
    """Whether any of these checked aims or limits goes by due times."""
    tiers = [objective] if isinstance(objective, str) else objective or ()
    return due_date_aim([*tiers, *(at_most or ())]) is not None


def _checked(name: str, value: Any) -> Any:
    if name in _NAMING:
        return _name(name, value)
    if name == "stage_columns":
        items = value.split(",") if isinstance(value, str) else checks.listed(name, value)
        if not items:
            raise InputError("stage_columns is empty; name at least one column")
        return [_name(name, item) for item in items]
    if name == "machines":
        return dict(value) if isinstance(value, Mapping) else checks.listed(name, value)
    if name in _OF_THE_SHOP:
        return Instance._fields[name].check(value, None)
    if name == "dates_from":
        return _checked("start", value)
    if name == "dates_zone":
        return value
    if name == "zero_skips":
        return checks.flag(name, value)
    if name == "decimal":
        marks = {".": ".", ",": ",", "point": ".", "comma": ","}
        if not isinstance(value, str) or value not in marks:
            raise InputError(f'decimal is {shown(value)}; give "." or ","')
        return marks[value]
    if name == "encoding":
        try:
            "a".encode(value)
        except (LookupError, TypeError, ValueError):
            raise InputError(
                f"encoding is {shown(value)}; give one such as utf-8, cp1252 or gb18030"
            ) from None
        return value
    return checks.choice(name, value, {"unit": SECONDS, "rows": ("jobs", "machines")}[name])


def _name(place: str, value: object) -> str:
    if isinstance(value, str):
        return value
    try:
        return str(checks.integer(place, value, 0, 10**9))
    except InputError:
        raise InputError(f"{place} is {shown(value)}; give a name, or a number from 1") from None
