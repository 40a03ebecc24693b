"""A plan as a pandas or Polars frame, with the columns of its CSV file."""

from datetime import datetime, timedelta, timezone, tzinfo
from importlib import import_module
from typing import Any

from flowshop._common.checks import choice
from flowshop._common.extras import require_library
from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._model.shop_clock import clock_of
from flowshop._solver.result import Result
from flowshop.report._columns import Column, Columns
from flowshop.report._operations import plan_columns

_REQUIREMENTS = {"pandas": "pandas>=2", "polars": "polars>=1"}
# Types go by title, never by content, so that all plans of a shop have the same.
_NAMES = ("job", "stage", "machine", "family", "fault")
_WITH_BLANKS = ("changeover_start", "due", "late_by")


def frame(result: Result, library: str) -> Any:
    """The work of `Result.to_frame`."""
    library = choice("library", library, _REQUIREMENTS)
    require_library(_REQUIREMENTS[library], f"to_frame({library!r})")
    clock = clock_of(result.instance)
    clock.moment(result.makespan)  # Refuses a plan that ends past the year 9999.
    zone = clock.start.tzinfo if clock.start else None
    if clock.start and zone:
        # In UTC no hour comes twice. The library then moves whole columns to the zone.
        clock = Clock(clock.start.astimezone(timezone.utc).replace(tzinfo=None), clock.unit)
    build = _pandas if library == "pandas" else _polars
    whole = tables_of(result.instance).scale == 1
    return build(import_module(library), plan_columns(result, clock), whole, zone)


def _pandas(pd: Any, columns: Columns, whole: bool, zone: tzinfo | None) -> Any:
    def series(title: str, cells: Column) -> Any:
        if title in _NAMES:
            return pd.Series(cells, dtype=str)
        if title.endswith("_clock"):
            moments = pd.Series(cells, dtype="datetime64[us]")
            return moments.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else moments
        integers = "Int64" if title in _WITH_BLANKS else "int64"
        return pd.Series(cells, dtype=integers if whole else "float64")

    return pd.DataFrame({title: series(title, cells) for title, cells in columns.items()})


def _polars(pl: Any, columns: Columns, whole: bool, zone: tzinfo | None) -> Any:
    def series(title: str, cells: Column) -> Any:
        if title in _NAMES:
            return pl.Series(cells, dtype=pl.String)
        if title.endswith("_clock"):
            moments = pl.Series(cells, dtype=pl.Datetime("us"))
            if zone is None:
                return moments
            return moments.dt.replace_time_zone("UTC").dt.convert_time_zone(_zone_name(zone))
        return pl.Series(cells, dtype=pl.Int64 if whole else pl.Float64)

    return pl.DataFrame({title: series(title, cells) for title, cells in columns.items()})


def _zone_name(zone: tzinfo) -> str:
    """Polars knows only named zones. A fixed offset has a name if it is of whole hours."""
    if name := getattr(zone, "key", None):
        return str(name)
    hours, rest = divmod(zone.utcoffset(datetime.min) or timedelta(), timedelta(hours=1))
    # These names have the sign reversed.
    return f"Etc/GMT{-hours:+}" if hours and not rest and -12 <= hours <= 14 else "UTC"
